// SPDX-License-Identifier: GPL-2.0-only
// Panels that come late, never acknowledge, or are wired as shops and old overlays have them.
#include <thread>

#include "lit_panel.hpp"

namespace harness {
namespace {

TEST(LatePanel, GetsOneLogLineAndLightsByItself) {
    kernel_log().expect("no panel answers");
    const std::pair<Duration, Duration> cases[] = {{3s, 5s}, {55s, 5s}, {200s, 30s}};
    int boards = 0;
    for (const auto& [absence, promise] : cases) {
        Board board({.wiring = "unplugged;"});
        sleep_for(absence);
        EXPECT_EQ(board.device().driver(), "");
        EXPECT_TRUE(matching("/dev/fb*").empty());
        EXPECT_EQ(kernel_log().count("no panel answers"), ++boards);
        board.glass().control("plug");
        sleep_for(promise);
        ASSERT_EQ(board.glass().registers()["lit"], 1);
        EXPECT_TRUE(shows_noise(board.device(), board.glass()));
    }
}

TEST(LatePanel, DoesNotCountAsBoundWhileItIsAskedAgain) {
    kernel_log().expect("no panel answers");
    Board board({.pins = reset_pin, .wiring = "unplugged;"});
    for (const Duration end = now() + 5s; now() < end; sleep_for(5ms))
        ASSERT_EQ(board.device().driver(), "");
}

TEST(LatePanel, IsForgottenWithItsDeviceAndWithTheDriver) {
    kernel_log().expect("no panel answers");
    { const Board gone({.wiring = "unplugged;"}); }
    sleep_for(5s);
    Board board({.wiring = "unplugged;"});
    must_run("rmmod tinyoled-i2c");
    board.glass().control("plug");
    sleep_for(5s);
    EXPECT_EQ(board.glass().registers()["lit"], 0);
    must_run("modprobe tinyoled-i2c");
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

TEST(LatePanel, ThatWasBoundAndUnboundByHandStaysUnbound) {
    kernel_log().expect("no panel answers");
    Board board({.wiring = "unplugged;"});
    sleep_for(70s);
    board.glass().control("plug");
    write_file("/sys/bus/i2c/drivers/tinyoled-i2c/bind", base_name(board.device().sysfs()));
    board.device().unbind();
    sleep_for(40s);
    EXPECT_EQ(board.device().driver(), "");
}

TEST(MuteModule, BindsWithItsProperty) {
    Board board({.node = ssd1306_node("solomon,no-ack;"), .wiring = "never-acknowledges;"});
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

TEST(OneRail, FeedsTheWholeModuleUnderAnyName) {
    for (const char* rail : {"vdd-supply = <&vdd>;", "vcc-supply = <&vdd>;",
                             "vbat-supply = <&vdd>;", "led-gpios = <&vpanel 7 0>;"}) {
        SCOPED_TRACE(rail);
        const int line = rail[0] == 'l' ? 7 : vdd_line;
        LitPanel panel({.node = ssd1306_node(rail), .wiring = number_property("vdd-line", line)});
        write_file("/sys/class/graphics/" + base_name(panel.device.fb()) + "/blank", "1");
        EXPECT_TRUE(panel.glass.goes_dark());
        write_file("/sys/class/graphics/" + base_name(panel.device.fb()) + "/blank", "0");
        EXPECT_TRUE(panel.glass.shows(panel.picture));
    }
}

TEST(ForeignRail, IsLeftAloneByADeviceWithNoNode) {
    const Panel fitted = {.node = "compatible = \"none\"; status = \"disabled\";"};
    Board board = Board::from_overlay(board_source({fitted}, {}) + R"(&{/} { rail {
        compatible = "regulator-fixed"; regulator-name = "vbat";
        gpio = <&vpanel 15 0>; enable-active-high; }; };)");
    write_file(board.i2c_adapter() + "/new_device", "ssd1306 0x3c");
    EXPECT_TRUE(shows_noise(board.device_at(Bus::i2c, 0x3C), board.glass()));
    EXPECT_EQ(must_run("cat $(dirname $(grep -lx vbat /sys/class/regulator/*/name))/num_users"),
              "0\n");
}

TEST(SharedDc, ServesTwoPanelsThatDrawAtOnce) {
    const Panel panel = {.bus = Bus::spi, .pins = reset_pin};
    Board board = Board::with({panel, panel});
    const auto draw = [&](int index) {
        Fb fb(board.device(index));
        for (unsigned seed = 0; seed <= 20; ++seed) {
            fb.write(Picture::noise(128, 64, 2 * seed + index));
            sleep_for(1ms);
        }
    };
    std::thread other(draw, 1);
    draw(0);
    other.join();
    for (const int index : {0, 1})
        EXPECT_TRUE(board.glass(index).shows(Picture::noise(128, 64, 40 + index)));
}

std::string gpio_state(const std::string& consumer) {
    return must_run("grep '|" + consumer + " *)' /sys/kernel/debug/gpio");
}

TEST(Lines, RdIsHeldHighAndAnOpenDrainResetIsLetGo) {
    Board board({.bus = Bus::parallel_8080,
                 .node = ssd1306_node("buswidth = <8>; rd-gpios = <&vpanel 7 1>;"
                                      "reset-gpios = <&vpanel 6 6>;"),
                 .wiring = number_property("reset-line", 6)});
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
    EXPECT_NE(gpio_state("rd").find(" out hi"), std::string::npos) << gpio_state("rd");
    const std::string driven = read_line(board_files + "driven_lines");
    EXPECT_EQ(std::stoul(driven) >> 6 & 3, 0b10U);
}

TEST(BoardQuirk, StartsTheBooster) {
    Board board({.bus = Bus::spi,
                 .glass = "ssd1327-128x128-zjy",
                 .node = compatible("ssd1327") + R"(solomon,extra-commands = "B6 04", "B5 03";)"});
    EXPECT_TRUE(shows_noise(board.device(), board.glass(), depth_of("ssd1327")));
}

} // namespace
} // namespace harness
