// SPDX-License-Identifier: GPL-2.0
// What every chip must do, and every glass that a size alone selects.
#include <set>

#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {
namespace {

struct ChipCase {
    const char* name;
    const char* glass; // its usual one
    int bytes_a_pixel_change;
    std::set<std::string> effects = {};
    // The model has an oscillator for it.
    bool has_known_frame_rate = true;
    bool scrolls_by_default = true;
};

const ChipCase chip_cases[] = {
    {"ssd1305", "ssd1305-128x64", 1, {"scroll"}},
    {"ssd1306", "ssd1306-128x64", 1, {"scroll", "fade", "zoom"}},
    {"ssd1307", "ssd1307-128x39", 1, {"scroll"}},
    {"ssd1309", "ssd1309-128x64", 1, {"scroll"}},
    {"ssd1315", "ssd1315-128x64", 1, {"scroll", "fade", "zoom"}},
    {"sh1106", "sh1106-128x64", 1},
    {"sh1107", "sh1107-128x128", 1},
    {"ssd1320", "ssd1320-160x160", 1, {}, true, false},
    {"sog320132a", "sog320132a", 1, {}, true, false},
    {"ssd1322", "ssd1322-256x64", 2, {}, false},
    {"ssd1325", "ssd1325-128x64", 1, {}, false},
    {"ssd1327", "ssd1327-128x128", 1, {}, false},
    {"ssd1331", "ssd1331-96x64", 2, {}, false},
    {"ssd1351", "ssd1351-128x128", 2, {}, false},
};

// The node has nothing but the compatible. Each test starts with noise on the glass.
class EveryChip : public testing::TestWithParam<ChipCase> {
protected:
    void SetUp() override { ASSERT_TRUE(show()); }

    testing::AssertionResult show() {
        fb.write(picture);
        return glass.shows(picture);
    }
    void set(const std::string& attribute, const std::string& value) {
        write_file(board.device().sysfs() + "/" + attribute, value);
    }

    const ChipCase& chip = GetParam();
    Board board{{.bus = Bus::spi, .glass = chip.glass, .node = compatible(chip.name)}};
    Glass& glass = board.glass();
    const Fb fb{board.device()};
    Picture picture = Picture::noise(fb.width(), fb.height(), 1, depth_of(chip.name));
};

TEST_P(EveryChip, SendsOnlyDifferencesAndScrollsByStartLine) {
    EXPECT_EQ(traffic_of(glass, [&] { fb.write(picture); })["clocks"], 0);
    picture.at(37, 21) ^= white;
    EXPECT_EQ(traffic_of(glass, [&] { EXPECT_TRUE(show()); })["ram_bytes"],
              chip.bytes_a_pixel_change);

    // The SH1107's start line moves along its columns.
    const bool sideways = std::string(chip.name) == "sh1107";
    const int frame_bits = depth_of(chip.name) == Depth::mono ? 1 : 4;
    for (const int step : {-3, 5}) {
        const std::int64_t start_line = glass.registers()["start_line"];
        picture = picture.rolled(sideways ? step : 0, sideways ? 0 : step);
        const Figures traffic = traffic_of(glass, [&] { EXPECT_TRUE(show()); });
        EXPECT_EQ(glass.registers()["start_line"] != start_line, chip.scrolls_by_default);
        EXPECT_EQ(traffic["ram_bytes"] < fb.width() * fb.height() * frame_bits / 8 / 4,
                  chip.scrolls_by_default);
    }
}

TEST_P(EveryChip, RecoversFromAFailedTransferAndFromLostState) {
    kernel_log().expect("panel lost");
    glass.fail_after(100);
    picture = picture.inverted();
    EXPECT_TRUE(show());
    EXPECT_EQ(glass.counters()["failures"], 1);

    for (const char* fault : {"brown-out", "scramble"}) {
        glass.settle(50ms);
        EXPECT_EQ(glass.violations(), "") << "before the " << fault;
        glass.control(fault);
        ASSERT_NE(glass.picture(), picture);
        set("refresh", "1");
        EXPECT_TRUE(glass.shows(picture)) << "after the " << fault;
    }
}

TEST_P(EveryChip, HasItsOwnControlsAndFrameRate) {
    for (const char* effect : {"scroll", "fade", "zoom"})
        EXPECT_EQ(exists(board.device().sysfs() + "/" + effect), chip.effects.contains(effect))
            << effect;

    set("invert", "1");
    EXPECT_TRUE(glass.shows(picture.inverted()));
    set("all_on", "1");
    EXPECT_TRUE(glass.shows(Picture(fb.width(), fb.height(), white)));
    set("invert", "0");
    set("all_on", "0");
    EXPECT_TRUE(glass.shows(picture));

    std::int64_t dimmer = 0;
    for (const char* brightness : {"8", "64", "160", "255"}) {
        write_file(board.device().backlight() + "/brightness", brightness);
        const std::int64_t luminance = glass.registers()["luminance"];
        EXPECT_GT(luminance, dimmer) << "at brightness " << brightness;
        dimmer = luminance;
    }

    if (chip.has_known_frame_rate) {
        const drm_mode_modeinfo mode = Kms(board.device()).mode();
        const double period_ns = 1e6 * mode.htotal * mode.vtotal / mode.clock;
        EXPECT_NEAR(period_ns / glass.registers()["frame_period_ns"], 1, 0.005);
    }
}

INSTANTIATE_TEST_SUITE_P(, EveryChip, testing::ValuesIn(chip_cases), ByName());

struct GlassCase {
    const char* name;
    Bus bus = Bus::i2c;
};

class EveryGlass : public testing::TestWithParam<GlassCase> {};

TEST_P(EveryGlass, NeedsOnlyItsSize) {
    const std::string name = GetParam().name;
    Board board(panel_by_size(name, GetParam().bus));
    EXPECT_TRUE(shows_noise(board.device(), board.glass(), depth_of(name)));
    // This glass has no reference resistor.
    if (name.ends_with("72x40")) {
        EXPECT_EQ(board.glass().registers()["internal_reference"], 1);
    }

    // Pixels are square, and from 0.1 to 0.5 mm apart.
    const Kms kms(board.device());
    const double pitch_mm = 1.0 * kms.connector().mm_width / kms.width();
    EXPECT_NEAR(pitch_mm, 0.3, 0.2);
    EXPECT_NEAR(kms.connector().mm_height, pitch_mm * kms.height(), 1.5);
}

const GlassCase glass_cases[] = {
    {"ssd1305-128x32"},
    {"ssd1305-128x64"},
    {"ssd1306-128x64"},
    {"ssd1306-128x32"},
    {"ssd1306-96x16"},
    {"ssd1306-72x40"},
    {"ssd1306-64x48"},
    {"ssd1306-64x32"},
    {"ssd1307-128x39"},
    {"ssd1307-96x32"},
    {"ssd1309-128x64"},
    {"ssd1315-128x64"},
    {"ssd1315-128x32"},
    {"ssd1315-96x16"},
    {"ssd1315-72x40"},
    {"ssd1315-64x48"},
    {"ssd1315-64x32"},
    {"sh1106-128x64"},
    {"sh1107-64x128"},
    {"sh1107-128x128"},
    {"ssd1320-160x160"},
    {"ssd1320-160x132"},
    {"ssd1320-160x32"},
    {"ssd1322-256x64", Bus::spi},
    {"ssd1322-128x64", Bus::spi},
    {"ssd1325-128x64", Bus::spi},
    {"ssd1327-128x128"},
    {"ssd1327-96x96"},
    {"ssd1331-96x64", Bus::spi},
    {"ssd1351-128x128", Bus::spi},
};
INSTANTIATE_TEST_SUITE_P(, EveryGlass, testing::ValuesIn(glass_cases), ByName());

TEST(GlassSize, IsTheActiveAreaOfTheModuleDatasheets) {
    struct {
        const char* glass;
        double width_mm, height_mm;
    } const modules[] = {{"ssd1306-128x64", 21.74, 10.86},
                         {"ssd1306-128x32", 22.38, 5.58},
                         {"ssd1307-96x32", 19.18, 6.38},
                         {"sog320132a", 89.9, 37.07}};
    for (const auto& module : modules) {
        SCOPED_TRACE(module.glass);
        Board board(panel_by_size(module.glass, Bus::spi));
        const Kms kms(board.device());
        EXPECT_NEAR(kms.connector().mm_width, module.width_mm, 0.5);
        EXPECT_NEAR(kms.connector().mm_height, module.height_mm, 0.5);
        const Fb fb(board.device());
        EXPECT_EQ(fb.variable().width, kms.connector().mm_width);
        EXPECT_EQ(fb.variable().height, kms.connector().mm_height);
    }
}

TEST(GlassSize, TheSh1107sPortraitGlassServesAsLandscape) {
    Panel panel = panel_by_size("sh1107-128x64");
    panel.glass = "sh1107-64x128";
    Board board(panel);
    const Picture picture = Picture::noise(128, 64, 1);
    Fb(board.device()).write(picture);
    EXPECT_TRUE(board.glass().shows(picture.turned(90)));
}

} // namespace
} // namespace harness
