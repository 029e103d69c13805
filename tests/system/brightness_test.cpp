// SPDX-License-Identifier: GPL-2.0
// The backlight device and the inputs beside it. The host's tests have each chip and each level.
#include "lit_panel.hpp"

namespace harness {
namespace {

Figures registers_at(const Device& device, const Glass& glass, int brightness) {
    set_brightness(device, brightness);
    return glass.registers();
}

TEST(Brightness, SetWhileBlankedShowsOnUnblank) {
    LitPanel panel;
    ASSERT_EQ(read_line(panel.device.backlight() + "/max_brightness"), "255");
    panel.fb.blank(true);
    EXPECT_EQ(registers_at(panel.device, panel.glass, 50)["lit"], 0);
    panel.fb.blank(false);
    EXPECT_EQ(panel.glass.registers()["contrast"], 50);
    EXPECT_EQ(read_line(panel.device.backlight() + "/actual_brightness"), "50");
}

TEST(Brightness, OtherWritersLeaveTheOwnersFilesAlone) {
    // With no overlay, so that it runs on the stock kernels: their backlight classes differ.
    Board board = Board::from_text("glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c");
    const Device device = board.device_at(Bus::i2c, 0x3c);
    const Glass& glass = board.glass();
    Fb fb(device);
    const Picture picture = Picture::noise(128, 64, 1);
    const std::string backlight = device.backlight();
    set_brightness(device, 100);
    set_attribute(device, "program_contrast", "200");
    EXPECT_EQ(glass.registers()["contrast"], 200);
    set_attribute(device, "brightness_limit", "8");
    // None of these is a write of the brightness.
    for (const bool blank : {false, true, false})
        fb.blank(blank);
    for (const char* power : {"1", "4", "0"})
        write_file(backlight + "/bl_power", power);
    EXPECT_EQ(glass.registers()["contrast"], 8);

    set_attribute(device, "sleep", "1");
    EXPECT_EQ(glass.registers()["lit"], 0);
    EXPECT_EQ(read_line(backlight + "/brightness"), "100");
    EXPECT_EQ(read_line(backlight + "/actual_brightness"), "100");
    EXPECT_EQ(read_line(backlight + "/bl_power"), "0");
    fb.write(picture);
    EXPECT_TRUE(glass.shows(picture));
    EXPECT_EQ(registers_at(device, glass, 100)["contrast"], 100);
}

TEST(Brightness, AnyPowerButZeroStaysDarkUnderDrawing) {
    LitPanel panel;
    write_file(panel.device.backlight() + "/bl_power", "1");
    panel.fb.write(panel.picture.inverted());
    set_attribute(panel.device, "sleep", "0");
    EXPECT_EQ(panel.glass.registers()["lit"], 0);
    write_file(panel.device.backlight() + "/bl_power", "0");
    EXPECT_TRUE(panel.glass.shows(panel.picture.inverted()));
}

TEST(Brightness, FromTheNodeHoldsFromTheFirstLight) {
    Board board({.node = ssd1306_node("default-brightness = <12>;")});
    ASSERT_TRUE(shows_noise(board.device(), board.glass()));
    EXPECT_EQ(read_line(board.device().backlight() + "/brightness"), "12");
    EXPECT_EQ(board.glass().registers()["contrast"], 12);
    EXPECT_EQ(board.glass().counters()["disturbances"], 0);
}

} // namespace
} // namespace harness
