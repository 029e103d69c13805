// SPDX-License-Identifier: GPL-2.0-only
// Every format and shading against the plain conversion, and what each shading is for.
#include <numeric>

#include "checks.hpp"
#include "core/picture/dither.hpp"
#include "core/picture/pixel.hpp"
#include "plain_conversion.hpp"

namespace unit {
namespace {

using tinyoled::Shading;
using Mode = tinyoled::Dither;

constexpr tinyoled_format every_format[] = {TINYOLED_XRGB8888, TINYOLED_RGB888,   TINYOLED_RGB565,
                                            TINYOLED_GREY8,    TINYOLED_PALETTE8, TINYOLED_MONO_MSB,
                                            TINYOLED_MONO_LSB};

// Runs of black, of one value, of faint texture and of noise, so that every short cut is met.
Bytes patchy_bytes(size_t count, Random& random) {
    Bytes bytes;
    while (bytes.size() < count) {
        const unsigned kind = random() % 4, base = random();
        for (unsigned run = random() % (count / 8 + 2); run && bytes.size() < count; run--)
            bytes.push_back(kind == 0 ? 0
                                      : base + random() % (kind == 1   ? 1
                                                           : kind == 2 ? 24
                                                                       : 256));
    }
    return Bytes(bytes.begin(), bytes.end()); // with no spare capacity to hide an overrun
}

Frame transposed(const Frame& frame) {
    return Frame::drawn(frame.height, frame.width, [&](int x, int y) { return frame.at(y, x); });
}

using Conversion = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Glass, Conversion,
                         testing::Values("ssd1306-72x40", "ssd1306-96x39", "ssd1320-160x32",
                                         "ssd1322-128x64", "ssd1331-96x64"),
                         glass_name);

TEST_P(Conversion, IsThePlainOneForAnyFormatPlaceTurnAndShading) {
    Rig rig({.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE});
    rig.start();
    Random random(rig.info.width + rig.info.height);
    const Frame palette = Frame::noise(256, 1, random);
    for (const tinyoled_format format : every_format) {
        for (unsigned way = 0; way < 16; way++) {
            const bool turned = way & 4, small = way & 8;
            const Shading shading = {Mode(way & 3), tinyoled::u8(1 + random() % 255)};
            // Also lets go of the last source.
            rig.show(tinyoled_source{});
            if (rig.info.bits < 16) {
                ASSERT_TRUE(rig.store("dither", tinyoled::table::dithers[way & 3]));
                ASSERT_TRUE(rig.store("threshold", std::to_string(shading.threshold)));
            }

            Frame screen = Frame::solid(rig.info.width, rig.info.height).turned(turned);
            tinyoled_source source = {};
            source.format = format;
            source.palette = palette.pixels.data();
            source.quarter_turns = turned;
            source.x = random() % 11;
            source.y = random() % 3;
            if (small) {
                source.width = 1 + random() % screen.width;
                source.height = 1 + random() % screen.height;
                source.left = random() % (screen.width - source.width + 1);
                source.top = random() % (screen.height - source.height + 1);
            }
            const int width = small ? source.width : screen.width;
            const int height = small ? source.height : screen.height;
            const unsigned line = ((source.x + width) * bits_a_pixel(format) + 7) / 8;
            source.pitch = line + random() % 6;
            const Bytes memory =
                patchy_bytes(1 + source.pitch * (source.y + height - 1) + line, random);
            source.pixels = &memory[1];
            rig.show(source);

            // A pattern's rows lie along the scan lines.
            Frame part = decoded(source, width, height);
            part = turned ? transposed(shaded(transposed(part), shading, rig.info.bits))
                          : shaded(part, shading, rig.info.bits);
            screen.paste(part, source.left, source.top);
            ASSERT_TRUE(shows(rig, screen.turned(turned)))
                << "format " << format << ", way " << way;
        }
    }
}

TEST(Luminance, OfAGroupIsExactForEverySumAndEveryRgb565Colour) {
    for (unsigned value = 0; value < 0x10000; value++) {
        const unsigned lane = value % 8, xrgb = 0xFF000000 | value << 8 | value % 251;
        tinyoled::XrgbGroup wide = {{~0ULL, ~0ULL, ~0ULL, ~0ULL}};
        tinyoled::Rgb565Group narrow = {{~0ULL, ~0ULL}};
        wide.pair[lane / 2] ^= tinyoled::u64(~xrgb) << lane % 2 * 32;
        narrow.four[lane / 4] ^= tinyoled::u64(value ^ 0xFFFF) << lane % 4 * 16;
        const auto among_white = [lane](unsigned colour) {
            return ~(tinyoled::u64(255 - tinyoled::luminance(colour)) << lane * 8);
        };
        ASSERT_EQ(wide.shades(), among_white(xrgb));
        ASSERT_EQ(narrow.shades(), among_white(tinyoled::rgb565_to_xrgb(value)));
    }
}

TEST(Gamma, GivesThePlainLevelForEveryShadeAndValue) {
    tinyoled::Quantiser quantiser;
    for (unsigned gamma = 10; gamma <= 30; gamma++) {
        for (unsigned way = 0; way < 6; way++) {
            const Shading shading = {Mode(way / 2), tinyoled::u8(gamma * 8), tinyoled::u8(gamma)};
            const unsigned bits = way % 2 ? 4 : 1, top = way % 2 ? 15 : 1;
            unsigned char shades[256], levels[128];
            std::iota(shades, shades + 256, 0);
            quantiser.set(shading, bits);
            quantiser.quantise(shades, 256, gamma, levels);
            for (unsigned x = 0; x < 256; x++) {
                ASSERT_EQ(int(levels[x * bits / 8] >> x * bits % 8 & top),
                          level_of(x, shading, top, x, gamma))
                    << "gamma " << gamma << ", way " << way << ", shade " << x;
            }
        }
    }
}

TEST(Dither, KeepsBlackWhiteAndTheMeanAndStaysStill) {
    for (const char* glass : {"ssd1306-128x64", "ssd1327-128x128"}) {
        for (const char* dither : {"ordered", "blue-noise"}) {
            Rig rig({.glass = glass});
            rig.start();
            ASSERT_TRUE(rig.store("dither", dither));
            for (const unsigned grey : {0, 9, 60, 128, 200, 255}) {
                Frame frame = Frame::solid(rig.info.width, rig.info.height, grey * 0x010101);
                rig.show(frame);
                double sum = 0;
                for (const unsigned pixel : rig.glass().pixels)
                    sum += pixel & 255;
                EXPECT_NEAR(sum / frame.pixels.size(), grey, grey % 255 ? 2.5 : 0) << dither;

                rig.panel.reset_counters();
                frame.at(40, 20) ^= 0xFFFFFF;
                rig.show(frame);
                EXPECT_LE(rig.panel.counters().ram_bytes, 1U);
            }
        }
    }
}

TEST(Dither, TheThresholdMovesAndRedrawsWithoutDamage) {
    Rig rig;
    rig.start();
    rig.show(Frame::drawn(128, 64, [](int x, int) { return unsigned(x) * 2 * 0x010101; }));
    for (const int threshold : {1, 41, 254, 255}) {
        ASSERT_TRUE(rig.store("threshold", std::to_string(threshold)));
        EXPECT_EQ(rig.glass().lit_pixels(), (128 - (threshold + 1) / 2) * 64);
    }
}

struct Shaded : testing::Test {
    void use(Mode mode) {
        shading.dither = mode;
        rig.start();
        ASSERT_TRUE(rig.store("dither", tinyoled::table::dithers[int(mode)]));
    }

    // Says how many bytes of RAM that took.
    unsigned long long show(const Frame& frame) {
        rig.panel.reset_counters();
        rig.show(frame);
        return rig.panel.counters().ram_bytes;
    }

    Frame window(int top) const {
        return Frame::drawn(128, 64, [&](int x, int y) { return scene.at(x, top + y); });
    }

    Rig rig;
    Shading shading;
    Random random{5};
    Frame scene = Frame::noise(128, 160, random);
};

using Legible = Shaded;

TEST_F(Legible, ShowsStrokesOfAnyColourOnAnyBackground) {
    use(Mode::legible);
    const std::pair<unsigned, unsigned> light_on_dark[] = {
        {0x0000FF, 0},        {0xFF0000, 0},        {0x404040, 0x101010}, {0x3A3A3A, 0x242424},
        {0xFFFFFF, 0xAAAAAA}, {0xFFFFFF, 0xFFFF00}, {0xFF5555, 0x0000AA}};
    for (const auto& [light, dark] : light_on_dark) {
        for (const bool lit_ink : {false, true}) {
            const auto is_ink = [](int x, int y) { return x % 4 == 1 || y % 4 == 1; };
            show(Frame::drawn(128, 64, [&, light = light, dark = dark](int x, int y) {
                return is_ink(x, y) == lit_ink ? light : dark;
            }));
            const Frame glass = rig.glass();
            for (int at = 4; at < 60; at++) {
                ASSERT_EQ(glass.at(at, 10) != 0, is_ink(at, 10) == lit_ink) << std::hex << light;
                ASSERT_EQ(glass.at(10, at) != 0, is_ink(10, at) == lit_ink) << std::hex << light;
            }
        }
    }
}

TEST_F(Legible, OutlinesAFaintButtonOnABackgroundThatStaysBlack) {
    use(Mode::legible);
    Frame frame = Frame::solid(128, 64, 0x242424), outline = Frame::solid(128, 64);
    frame.fill(10, 10, 60, 30, 0x343434);
    outline.fill(10, 10, 60, 30, 0xFFFFFF);
    outline.fill(11, 11, 59, 29, 0);
    show(frame);
    EXPECT_TRUE(shows(rig, outline));
}

TEST_F(Legible, LeavesBlackAndWhiteAlone) {
    use(Mode::legible);
    const Frame frame = window(0).on_glass(1);
    show(frame);
    EXPECT_TRUE(shows(rig, frame));
}

TEST_F(Legible, RedrawsTheNeighboursOfDamage) {
    use(Mode::legible);
    Frame frame = Frame::solid(128, 64, 0x909090);
    show(frame);
    for (int step = 0; step < 12; step++) {
        const int x = random() % 120, y = random() % 60;
        frame.fill(x, y, x + 8, y + 4, random());
        rig.show(frame, x, y, x + 8, y + 4);
        ASSERT_TRUE(shows(rig, shaded(frame, shading, 1))) << step;
    }
}

using DitheredScroll = Shaded;

TEST_F(DitheredScroll, TakesThePatternAlongAndSendsOnlyTheNewRows) {
    use(Mode::blue_noise);
    show(window(20));
    for (const int top : {21, 22, 25, 18, 17}) {
        EXPECT_LE(show(window(top)), 256U) << top;
        EXPECT_TRUE(shows(rig, shaded(window(top), shading, 1, top - 20))) << top;
    }
    EXPECT_EQ(show(window(17)), 0U);

    show(window(90));
    EXPECT_TRUE(shows(rig, shaded(window(90), shading, 1))) << "a new scene";
}

TEST_F(DitheredScroll, LeavesThePatternWhereAShadedPartStandsStill) {
    use(Mode::ordered);
    for (const int bar : {0, 30, 60}) {
        show(Frame::solid(128, 64));
        for (const int top : {20, 21, 27, 26}) {
            Frame frame = window(top);
            frame.fill(0, bar, 128, bar + 4, 0x606060);
            show(frame);
            ASSERT_TRUE(shows(rig, shaded(frame, shading, 1))) << bar << " " << top;
        }
    }
    show(Frame::solid(128, 64));
    for (int top = 0; top < 4; top++) {
        Frame frame = Frame::solid(128, 64, 0x606060);
        frame.paste(Frame::drawn(16, 16, [&](int x, int y) { return scene.at(x, y); }), 9, 9 + top);
        show(frame);
        ASSERT_TRUE(shows(rig, shaded(frame, shading, 1))) << "behind a sprite";
    }
}

} // namespace
} // namespace unit
