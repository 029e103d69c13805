// SPDX-License-Identifier: GPL-2.0
// One chip of each family, and of each kind of pixel. The host tests try every chip and glass.
#include <set>

#include "lit_panel.hpp"

namespace harness {
namespace {

struct ChipCase {
    const char* name;
    const char* glass; // its usual one
    Bus bus;
    std::set<std::string> effects = {};
    // The model has an oscillator for it.
    bool has_known_frame_rate = true;
};

const ChipCase chip_cases[] = {
    {"ssd1306", "ssd1306-128x64", Bus::i2c, {"scroll", "fade", "zoom"}},
    {"sh1106", "sh1106-128x64", Bus::i2c},
    {"sog320132a", "sog320132a", Bus::spi},
    {"ssd1325", "ssd1325-128x64", Bus::spi, {}, false},
    {"ssd1331", "ssd1331-96x64", Bus::spi, {}, false},
};

using EachFamily = testing::TestWithParam<ChipCase>;

// The node has nothing but the compatible.
TEST_P(EachFamily, ShowsItsPictureAndHasItsOwnFilesSizeAndFrameRate) {
    const ChipCase& chip = GetParam();
    Board board({.bus = chip.bus, .glass = chip.glass, .node = compatible(chip.name)});
    const Glass& glass = board.glass();
    const Device& device = board.device();
    const Fb fb(device);
    const Picture picture = Picture::noise(fb.width(), fb.height(), 1, depth_of(chip.name));
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));
    set_attribute(device, "invert", "1");
    EXPECT_TRUE(glass.shows(picture.inverted()));
    for (const char* effect : {"scroll", "fade", "zoom"})
        EXPECT_EQ(exists(device.sysfs() + "/" + effect), chip.effects.contains(effect)) << effect;

    const Kms kms(device);
    const drm_mode_get_connector& connector = kms.connector();
    EXPECT_EQ(fb.variable().width, connector.mm_width);
    EXPECT_EQ(fb.variable().height, connector.mm_height);
    // Pixels are square, and from 0.1 to 0.5 mm apart.
    const double pitch_mm = 1.0 * connector.mm_width / kms.width();
    EXPECT_NEAR(pitch_mm, 0.3, 0.2);
    EXPECT_NEAR(connector.mm_height, pitch_mm * kms.height(), 1.5);
    if (chip.has_known_frame_rate) {
        const drm_mode_modeinfo& mode = kms.mode();
        const auto period_ns = static_cast<double>(glass.registers()["frame_period_ns"]);
        EXPECT_NEAR(1e6 * mode.htotal * mode.vtotal / mode.clock / period_ns, 1, 0.005);
        EXPECT_NEAR(mode.vrefresh, 1e9 / period_ns, 0.6);
    }
}

INSTANTIATE_TEST_SUITE_P(, EachFamily, testing::ValuesIn(chip_cases), ByName());

} // namespace
} // namespace harness
