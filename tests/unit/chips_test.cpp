// SPDX-License-Identifier: GPL-2.0-only
// What each chip does under a node with nothing but its name, and the size of each glass.
#include <set>

#include "strict_rig.hpp"

namespace unit {
namespace {

struct ChipCase {
    const char* name;
    const char* glass; // its usual one
    unsigned bytes_a_pixel_change;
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

struct EveryChip : testing::TestWithParam<ChipCase> {
    void SetUp() override {
        rig.light({chip.name});
        ASSERT_TRUE(rig.shows_frame());
    }

    const ChipCase& chip = GetParam();
    StrictRig rig{{.glass = chip.glass, .bus = TINYOLED_SPI_4WIRE}};
};
INSTANTIATE_TEST_SUITE_P(, EveryChip, testing::ValuesIn(chip_cases), ByName());

TEST_P(EveryChip, SendsOnlyDifferencesAndScrollsByStartLine) {
    EXPECT_EQ(rig.draw().clocks, 0U);
    rig.frame.at(37, 21) ^= 0xFFFFFF;
    EXPECT_EQ(rig.draw().ram_bytes, chip.bytes_a_pixel_change);
    EXPECT_TRUE(rig.shows_frame());

    // The SH1107's start line moves along its columns.
    const bool sideways = std::string(chip.name) == "sh1107";
    const unsigned frame_bytes = rig.info.width * rig.info.height * std::min(rig.info.bits, 4U) / 8;
    for (const int step : {-3, 5}) {
        const int start_line = rig.panel.registers().scan.start_line;
        rig.frame = rig.frame.rolled(sideways ? step : 0, sideways ? 0 : step);
        EXPECT_EQ(rig.draw().ram_bytes < frame_bytes / 4, chip.scrolls_by_default);
        EXPECT_EQ(rig.panel.registers().scan.start_line != start_line, chip.scrolls_by_default);
        EXPECT_TRUE(rig.shows_frame());
    }
}

TEST_P(EveryChip, RecoversFromAFailedTransferAndFromLostState) {
    rig.allow_warning("panel lost");
    rig.bytes_until_failure = 100;
    rig.frame = rig.frame.inverted();
    rig.draw();
    rig.wait_ms(1000);
    EXPECT_TRUE(rig.shows_frame());
    EXPECT_EQ(rig.stats().errors, 1U);
    EXPECT_EQ(rig.count_in_log("panel lost"), 1);

    for (const auto fault : {&vpanel::Panel::brown_out, &vpanel::Panel::scramble}) {
        (rig.panel.*fault)();
        ASSERT_FALSE(rig.shows_frame());
        rig.set("refresh", "1");
        EXPECT_TRUE(rig.shows_frame());
    }
}

TEST_P(EveryChip, HasItsOwnControlsAndFrameRate) {
    for (const char* effect : {"scroll", "fade", "zoom"})
        EXPECT_EQ(rig.has_attribute(effect), chip.effects.contains(effect)) << effect;

    rig.set("invert", "1");
    EXPECT_TRUE(shows(rig, rig.frame.inverted()));
    rig.set("all_on", "1");
    EXPECT_TRUE(shows(rig, Frame::solid(rig.frame.width, rig.frame.height, 0xFFFFFF)));
    rig.set("invert", "0");
    rig.set("all_on", "0");
    EXPECT_TRUE(rig.shows_frame());

    unsigned dimmer = 0;
    for (const unsigned brightness : {8, 64, 160, 255}) {
        rig.set_brightness(brightness);
        EXPECT_GT(rig.panel.luminance(), dimmer) << "at brightness " << brightness;
        dimmer = rig.panel.luminance();
    }

    if (chip.has_known_frame_rate) {
        EXPECT_NEAR(1.0 * rig.info.frame_ns / rig.panel.chip().frame_period_ns(), 1, 0.005);
    }
}

using EveryGlass = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(, EveryGlass, testing::ValuesIn(every_glass), glass_name);

TEST_P(EveryGlass, NeedsOnlyItsSize) {
    const std::vector<tinyoled_bus> buses = buses_of(GetParam());
    const bool has_i2c = std::count(buses.begin(), buses.end(), TINYOLED_I2C);
    StrictRig rig({.glass = GetParam(), .bus = has_i2c ? TINYOLED_I2C : TINYOLED_SPI_4WIRE});
    rig.light(node_for(GetParam()));
    EXPECT_TRUE(rig.shows_frame());
    if (rig.panel.glass().lacks_reference_resistor) {
        EXPECT_TRUE(rig.panel.registers().internal_reference);
    }

    // Pixels are square, and from 0.1 to 0.5 mm apart.
    const double pitch_mm = 1.0 * rig.info.width_mm / rig.info.width;
    EXPECT_NEAR(pitch_mm, 0.3, 0.2);
    EXPECT_NEAR(rig.info.height_mm, pitch_mm * rig.info.height, 1.5);
}

TEST(GlassSize, IsTheActiveAreaOfTheModuleDatasheets) {
    struct {
        const char* glass;
        double width_mm, height_mm;
    } const modules[] = {{"ssd1306-128x64", 21.74, 10.86},
                         {"ssd1306-128x32", 22.38, 5.58},
                         {"ssd1307-96x32", 19.18, 6.38},
                         {"sog320132a", 89.9, 37.07}};
    for (const auto& module : modules) {
        Rig rig({.glass = module.glass, .bus = TINYOLED_SPI_4WIRE});
        ASSERT_EQ(rig.probe(node_for(module.glass)), TINYOLED_OK);
        EXPECT_NEAR(rig.info.width_mm, module.width_mm, 0.5) << module.glass;
        EXPECT_NEAR(rig.info.height_mm, module.height_mm, 0.5) << module.glass;
    }
}

TEST(ShadowImage, IsTheChipsRam) {
    const std::pair<const char*, int> first_columns[] = {
        {"ssd1306-128x64", 0}, {"sh1106-128x64", 2}, {"ssd1327-128x128", 0}, {"ssd1331-96x64", 0}};
    for (const auto& [glass, first] : first_columns) {
        StrictRig rig({.glass = glass, .bus = TINYOLED_SPI_4WIRE});
        rig.light(node_for(glass));
        ASSERT_TRUE(rig.shows_frame()) << glass;
        const Frame shown = rig.glass(), shadow = rig.shadow();
        ASSERT_EQ(shadow.width, shown.width + 2 * first) << glass;
        EXPECT_TRUE(shadow.cropped(first, 0, first + shown.width, shown.height).pixels ==
                    shown.pixels)
            << glass;
    }
}

// The SOG320132A: two SSD1320 behind one piece of glass.
struct TwoChips : testing::Test {
    StrictRig rig{{.glass = "sog320132a", .bus = TINYOLED_SPI_4WIRE, .wiring = {.reset = true}}};
};

TEST_F(TwoChips, UpdatesCrossTheSeamAndOddColumns) {
    rig.light({"sog320132a"});
    constexpr int seam = 160;
    const std::pair<Damage, unsigned> updates[] = {
        {{seam - 1, 0, seam + 1, 1}, 2}, {{seam - 7, 60, seam + 8, 69}, 8 * 9},
        {{seam - 1, 131, seam, 132}, 1}, {{seam, 130, seam + 1, 131}, 1},
        {{33, 7, 34, 27}, 20},           {{319, 131, 320, 132}, 1}};
    for (const auto& [area, bytes] : updates) {
        const auto [x1, y1, x2, y2] = area;
        rig.frame.paste(rig.frame.cropped(x1, y1, x2, y2).inverted(), x1, y1);
        rig.panel.reset_counters();
        rig.show(rig.frame, x1, y1, x2, y2);
        ASSERT_TRUE(rig.shows_frame());
        EXPECT_EQ(rig.panel.counters().ram_bytes, bytes) << "at " << x1 << ", " << y1;
    }
}

TEST_F(TwoChips, GetTheModuleDatasheetsSetUp) {
    rig.light({"sog320132a"});
    struct {
        std::string name;
        int left, right;
    } const set_up[] = {{"contrast", 0x6B, 0x6B},  {"clock", 0xC2, 0xC2},
                        {"precharge", 0x72, 0x72}, {"precharge_level", 0x1E, 0x1E},
                        {"vcomh", 0x30, 0x30},     {"internal_reference", 1, 1},
                        {"lines", 132, 132},       {"pads_swapped", 1, 1},
                        {"offset", 0x0E, 0x92},    {"mirrored", 0, 1},
                        {"scan_reversed", 1, 0}};
    for (const auto& [name, left, right] : set_up)
        rig.expect_registers({{name, left}, {"chip1." + name, right}});
    EXPECT_NEAR(1e9 / rig.info.frame_ns, 85, 0.5);

    rig.set_brightness(200);
    rig.expect_registers({{"contrast", 200}, {"chip1.contrast", 200}});
}

TEST_F(TwoChips, SwapNibblesExchangesNeighbouringColumns) {
    rig.light({"sog320132a", {{"solomon,swap-nibbles", {}}}});
    EXPECT_TRUE(
        shows(rig, Frame::drawn(320, 132, [&](int x, int y) { return rig.frame.at(x ^ 1, y); })));
}

TEST_F(TwoChips, AFailedTransferToEitherIsRepairedWithinASecond) {
    rig.allow_warning("panel lost");
    rig.light({"sog320132a"});
    for (const long bytes : {2, 15000}) {
        rig.bytes_until_failure = bytes;
        rig.draw_noise(bytes);
        rig.wait_ms(1000);
        EXPECT_TRUE(rig.shows_frame()) << bytes;
    }
    EXPECT_EQ(rig.stats().errors, 2U);
}

} // namespace
} // namespace unit
