// SPDX-License-Identifier: GPL-2.0-only
// How shades become the levels of mono and grey glass, judged by the look of the glass alone.
#include <cmath>
#include <numeric>

#include "strict_rig.hpp"

namespace unit {
namespace {

constexpr unsigned white = 0xFFFFFF;

// Sixteen bands from black to white. All but those two fall between the levels of grey glass.
constexpr unsigned band_shades[] = {0,   8,   25,  42,  60,  77,  93,  111,
                                    128, 145, 162, 179, 196, 213, 247, 255};

Frame bands() {
    return Frame::drawn(128, 64,
                        [](int x, int y) { return band_shades[y / 16 * 4 + x / 32] * 0x010101; });
}

Frame band(const Frame& frame, int index) {
    const int left = index % 4 * 32, top = index / 4 * 16;
    return frame.cropped(left, top, left + 32, top + 16);
}

double mean_shade(const Frame& frame) {
    return std::accumulate(frame.pixels.begin(), frame.pixels.end(), 0.0) / 0x010101 /
           double(frame.pixels.size());
}

struct DitherCase {
    const char* name;
    const char* glass;
    const char* mode;
    unsigned step; // between two levels of the glass
};

struct Dithered : testing::TestWithParam<DitherCase> {
    void SetUp() override {
        rig.light(node_for(GetParam().glass));
        rig.set("dither", GetParam().mode);
    }

    Frame shown(const Frame& frame) {
        rig.show(frame);
        return rig.glass();
    }

    StrictRig rig{{.glass = GetParam().glass, .bus = TINYOLED_SPI_4WIRE}};
    const unsigned step = GetParam().step;
};

const DitherCase dither_cases[] = {{"OrderedMono", "ssd1306-128x64", "ordered", 255},
                                   {"BlueNoiseMono", "ssd1306-128x64", "blue-noise", 255},
                                   {"OrderedGrey", "ssd1325-128x64", "ordered", 17},
                                   {"BlueNoiseGrey", "ssd1325-128x64", "blue-noise", 17}};
INSTANTIATE_TEST_SUITE_P(, Dithered, testing::ValuesIn(dither_cases), ByName());

TEST_P(Dithered, MixesTheTwoNearestLevelsInProportion) {
    const Frame glass = shown(bands());
    for (int index = 0; index < 16; index++) {
        const Frame part = band(glass, index);
        EXPECT_NEAR(mean_shade(part), band_shades[index], step * 0.04 + 0.5);
        const auto [least, most] = std::minmax_element(part.pixels.begin(), part.pixels.end());
        EXPECT_LE(*most - *least, step * 0x010101);
    }
    const Frame exact = noise_for(rig, 1).on_glass(1);
    EXPECT_EQ(difference(shown(exact), exact), "");
}

TEST_P(Dithered, IsFixedToPositionSoAStillAreaCostsNothing) {
    rig.frame = bands();
    Frame expected = shown(rig.frame);
    EXPECT_EQ(rig.draw().messages, 0U);

    for (Frame* frame : {&rig.frame, &expected})
        frame->fill(41, 19, 47, 23, white);
    EXPECT_LE(rig.draw().ram_bytes, 16U);
    EXPECT_EQ(difference(rig.glass(), expected), "");
}

TEST_P(Dithered, RepeatsEveryEightPixelsOnlyIfOrdered) {
    const Frame glass = shown(Frame::solid(128, 64, 0x5D5D5D));
    const bool repeats =
        glass.pixels == glass.rolled(8, 0).pixels && glass.pixels == glass.rolled(0, 8).pixels;
    EXPECT_EQ(repeats, GetParam().mode == std::string("ordered"));
    // White noise would leave some blocks far too light or dark.
    for (int y = 0; y < 64; y += 8) {
        for (int x = 0; x < 128; x += 8)
            EXPECT_NEAR(mean_shade(glass.cropped(x, y, x + 8, y + 8)), 0x5D, step * 0.08);
    }
}

TEST_P(Dithered, WithGammaMixesInLinearLight) {
    rig.set("gamma", "22");
    const Frame glass = shown(bands());
    for (int index = 0; index < 16; index++) {
        EXPECT_NEAR(mean_shade(band(glass, index)), 255 * std::pow(band_shades[index] / 255.0, 2.2),
                    step * 0.04 + 0.5);
    }
}

TEST(DitheredList, MovesTheStartLineAndSendsOnlyTheNewRows) {
    StrictRig rig;
    rig.light({"ssd1306"});
    rig.set("dither", "blue-noise");
    Random random(1);
    const Frame list = Frame::noise(128, 80, random).on_glass(4);
    rig.show(list.cropped(0, 0, 128, 64));
    for (int top = 3; top <= 9; top += 3) {
        const Frame before = rig.glass();
        const int start_line = rig.panel.registers().scan.start_line;
        rig.frame = list.cropped(0, top, 128, top + 64);
        EXPECT_LE(rig.draw().ram_bytes, 2 * 128U);
        EXPECT_EQ(difference(rig.glass().cropped(0, 0, 128, 61), before.cropped(0, 3, 128, 64)),
                  "");
        EXPECT_EQ(rig.panel.registers().scan.start_line, (start_line + 3) % 64);
    }
}

TEST(DitherLegible, ShowsStrokesThatTheThresholdLoses) {
    StrictRig rig;
    rig.light({"ssd1306"});
    const auto strokes = [](unsigned ink, unsigned paper) {
        Frame frame = Frame::solid(128, 64, paper);
        for (int x = 8; x < 120; x += 4)
            frame.fill(x, 8, x + 1, 56, ink);
        return frame;
    };
    for (const unsigned ink : {0x0000FF, 0xFF0000, 0x404040}) {
        rig.set("dither", "threshold");
        rig.show(strokes(ink, 0x080808));
        ASSERT_EQ(rig.glass().lit_pixels(), 0);
        rig.set("dither", "legible");
        EXPECT_TRUE(shows(rig, strokes(white, 0))) << ink;
    }
}

TEST(DitherThreshold, IsTheDefaultAndMovesWithoutANewFrame) {
    StrictRig rig;
    rig.light({"ssd1306"});
    EXPECT_EQ(rig.attribute("dither"), "threshold");
    EXPECT_EQ(rig.attribute("threshold"), "128");
    const Frame frame = bands();
    rig.show(frame);
    for (const unsigned threshold : {1, 60, 61, 255, 128}) {
        rig.set("threshold", std::to_string(threshold));
        const auto cut = [&](int x, int y) {
            return frame.at(x, y) % 256 >= threshold ? white : 0;
        };
        EXPECT_TRUE(shows(rig, Frame::drawn(128, 64, cut))) << threshold;
    }
}

TEST(DitherThreshold, OnGreyGlassMovesShadesButNotBlackOrWhite) {
    StrictRig rig({.glass = "ssd1325-128x64", .bus = TINYOLED_SPI_4WIRE});
    rig.light({"ssd1325"});
    rig.show(bands());
    for (const auto& [threshold, middle] : {std::pair("1", 0x888888U), {"255", 0x777777U}}) {
        rig.set("threshold", threshold);
        const Frame glass = rig.glass();
        EXPECT_EQ(glass.at(0, 0), 0U);
        EXPECT_EQ(glass.at(127, 63), white);
        EXPECT_EQ(band(glass, 8).at(0, 0), middle);
    }
}

TEST(Luminance, AMonoPixelIsLitFromHalfUp) {
    // The kernel weighs red, green and blue as 3, 6 and 1. Each pair lies either side of 128.
    const unsigned pairs[][2] = {{0x7F7F7F, 0x808080},
                                 {0x00D500, 0x00D600},
                                 {0xFF5500, 0xFF5600},
                                 {0x00AAFF, 0x00ABFF},
                                 {0xFF00FF, 0x00FF00}};
    StrictRig rig({.bus = TINYOLED_SPI_4WIRE});
    rig.light({"ssd1306"});
    const auto is_above = [](int x) { return x % 23 >= 11; };
    rig.show(Frame::drawn(128, 64, [&](int x, int) { return pairs[x / 23 % 5][is_above(x)]; }));
    EXPECT_TRUE(shows(rig, Frame::drawn(128, 64, [&](int x, int) { return white * is_above(x); })));
}

TEST(Luminance, SixteenGreysAreLinear) {
    StrictRig rig({.glass = "sog320132a", .bus = TINYOLED_SPI_4WIRE});
    rig.start();
    Frame ramp = Frame::solid(320, 132);
    for (unsigned value = 0; value < 256; value++)
        ramp.at(32 + value, 0) = value * 0x010101;
    ramp.paste({3, 1, {0xFF0000, 0x00FF00, 0x0000FF}}, 0, 1);
    rig.show(ramp);

    const auto light = [&](int x, int y) { return int(rig.panel.pixel(x, y) & 255); };
    constexpr int under_one_level = 16;
    for (int value = 1; value < 256; value++) {
        EXPECT_GE(light(32 + value, 0), light(31 + value, 0)) << value;
        EXPECT_NEAR(light(32 + value, 0), value, value % 17 == 0 ? 0 : under_one_level) << value;
    }
    EXPECT_NEAR(light(0, 1), 0.3 * 255, under_one_level);
    EXPECT_NEAR(light(1, 1), 0.6 * 255, under_one_level);
    EXPECT_NEAR(light(2, 1), 0.1 * 255, under_one_level);
}

} // namespace
} // namespace unit
