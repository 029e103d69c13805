// SPDX-License-Identifier: GPL-2.0
// The backlight device, judged by the model's luminance. The model reports any register value that
// a datasheet forbids.
#include "lit_panel.hpp"

namespace harness {
namespace {

Figures registers_at(const Device& device, const Glass& glass, int brightness) {
    set_brightness(device, brightness);
    return glass.registers();
}

TEST(Brightness, RisesSteadilyThroughEveryStep) {
    LitPanel panel({.bus = Bus::spi});
    ASSERT_EQ(read_line(panel.device.backlight() + "/max_brightness"), "255");
    std::vector<std::int64_t> levels;
    for (int brightness = 0; brightness <= 255; ++brightness)
        levels.push_back(registers_at(panel.device, panel.glass, brightness)["luminance"]);

    std::printf("luminance runs from %d to %d\n", static_cast<int>(levels.front()),
                static_cast<int>(levels.back()));
    EXPECT_GT(levels.front(), 0);
    // Contrast 0 is out of range on some dies, so the first two steps are alike.
    for (int step = 1; step <= 255; ++step) {
        EXPECT_GT(levels[step], levels[step - 1]) << step;
        EXPECT_LT(levels[step] - levels[step - 1], levels.back() / 25) << step;
    }
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
    EXPECT_EQ(panel.glass.counters()["ram_bytes"], 0);
}

TEST(Brightness, RisesOnEveryKindOfChip) {
    for (const char* glass : {"ssd1307-96x32", "ssd1315-128x64", "sh1106-128x64", "ssd1325-128x64",
                              "ssd1320-160x32", "ssd1331-96x64"}) {
        Board board(panel_by_size(glass, Bus::spi));
        std::int64_t last = 0;
        for (const int brightness : {0, 15, 24, 40, 128, 255}) {
            const Figures registers = registers_at(board.device(), board.glass(), brightness);
            EXPECT_GT(registers["luminance"], last) << glass << " at " << brightness;
            last = registers["luminance"];
        }
    }
}

TEST(Brightness, AtItsLowEndLowersPrechargeAndVcomhButNotTheFrameRate) {
    LitPanel panel;
    const Figures full = registers_at(panel.device, panel.glass, 255);
    const Figures least = registers_at(panel.device, panel.glass, 0);
    EXPECT_EQ(full["precharge"], 0xF1);
    EXPECT_EQ(least["precharge"] >> 4, 1);
    EXPECT_EQ(full["vcomh"], 0x30);
    EXPECT_EQ(least["vcomh"], 0x00);
    EXPECT_EQ(least["frame_period_ns"], full["frame_period_ns"]);
}

TEST(Brightness, IsTheSameOnBothOfTwoChips) {
    Board board(two_chip_panel());
    std::int64_t last = 0;
    for (const int brightness : {0, 20, 255}) {
        const Figures registers = registers_at(board.device(), board.glass(), brightness);
        EXPECT_GT(registers["luminance"], last);
        last = registers["luminance"];
        EXPECT_EQ(registers["chip1.luminance"], last);
    }
}

TEST(Brightness, SetWhileBlankedShowsOnUnblank) {
    LitPanel panel;
    panel.fb.blank(true);
    EXPECT_EQ(registers_at(panel.device, panel.glass, 50)["lit"], 0);
    panel.fb.blank(false);
    EXPECT_EQ(panel.glass.registers()["contrast"], 50);
    EXPECT_EQ(read_line(panel.device.backlight() + "/actual_brightness"), "50");
}

TEST(Brightness, OtherWritersLeaveTheOwnersFilesAlone) {
    LitPanel panel;
    const std::string backlight = panel.device.backlight();
    set_brightness(panel.device, 100);
    set_attribute(panel.device, "program_contrast", "200");
    EXPECT_EQ(panel.glass.registers()["contrast"], 200);
    set_attribute(panel.device, "brightness_limit", "8");
    // None of these is a write of the brightness.
    for (const bool blank : {false, true, false})
        panel.fb.blank(blank);
    for (const char* power : {"1", "4", "0"})
        write_file(backlight + "/bl_power", power);
    EXPECT_EQ(panel.glass.registers()["contrast"], 8);

    set_attribute(panel.device, "sleep", "1");
    EXPECT_EQ(panel.glass.registers()["lit"], 0);
    EXPECT_EQ(read_line(backlight + "/brightness"), "100");
    EXPECT_EQ(read_line(backlight + "/actual_brightness"), "100");
    EXPECT_EQ(read_line(backlight + "/bl_power"), "0");
    panel.fb.write(panel.picture);
    EXPECT_TRUE(panel.glass.shows(panel.picture));
    EXPECT_EQ(registers_at(panel.device, panel.glass, 100)["contrast"], 100);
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
