// SPDX-License-Identifier: GPL-2.0
// Transfers that fail, and panels that are not there. The host tests sweep every position.
#include "text_panel.hpp"

namespace harness {
namespace {

// Does nothing more after the action, so only the driver can put things right.
void expect_repair(LitPanel& panel, int bytes, const std::function<void()>& action) {
    SCOPED_TRACE("failure after " + std::to_string(bytes) + " bytes");
    const std::int64_t failures = panel.glass.counters()["failures"];
    panel.glass.fail_after(bytes);
    action();
    sleep_for(1s);
    EXPECT_EQ(panel.glass.counters()["failures"], failures + 1);
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
}

using FailedTransfer = OnEachBus;

TEST_P(FailedTransfer, InAnUpdateACommandOrSetUpIsRepairedWithinASecond) {
    kernel_log().expect("panel lost: a write failed");
    LitPanel panel({.bus = GetParam(), .pins = reset_pin});
    const auto healthy = drive_of(panel.glass);
    expect_repair(panel, 600, [&] { panel.draw_noise(1); });
    EXPECT_EQ(drive_of(panel.glass), healthy);

    const int usual = std::stoi(read_line(panel.device.backlight() + "/brightness"));
    set_brightness(panel.device, 0);
    expect_repair(panel, 3, [&] { set_brightness(panel.device, usual); });
    EXPECT_EQ(drive_of(panel.glass), healthy);

    panel.fb.blank(true);
    panel.glass.control("brown-out");
    expect_repair(panel, 12, [&] { panel.fb.blank(false); });
    EXPECT_EQ(drive_of(panel.glass), healthy);
}

INSTANTIATE_TEST_SUITE_P(, FailedTransfer, testing::Values(Bus::i2c, Bus::spi), name_of_bus);

TEST(NoDeviceTree, FaultsAreRepaired) {
    kernel_log().expect("panel lost");
    Board board = text_board();
    const Device device = board.device_at(Bus::i2c, 0x3C);
    Glass& glass = board.glass();
    glass.allow_violation("");
    ASSERT_TRUE(shows_noise(device, glass));
    glass.fail_after(500);
    EXPECT_TRUE(shows_noise(device, glass, Depth::mono, 2));
    EXPECT_EQ(glass.counters()["failures"], 1);

    const Picture picture = Picture::noise(128, 64, 3);
    glass.control("unplug");
    Fb(device).write(picture);
    sleep_for(2s);
    glass.control("plug");
    EXPECT_TRUE(glass.shows(picture, 10s));
    glass.control("scramble");
    sleep_for(31s);
    EXPECT_TRUE(glass.shows(picture, 0s));
}

Duration time_of(const std::function<void()>& action) {
    const Duration start = now();
    action();
    return now() - start;
}

TEST(Unplugged, I2cPanelIsRetriedQuietlyAndComesBackWithTheNewestState) {
    kernel_log().expect("panel lost");
    LitPanel panel({.pins = reset_pin});
    set_brightness(panel.device, 9);
    const std::int64_t dim = panel.glass.registers()["luminance"];
    set_brightness(panel.device, 255);

    panel.glass.control("unplug");
    panel.draw_noise(1);
    sleep_for(10s);
    const std::int64_t early_failures = panel.glass.counters()["failures"];
    const Duration backed_off_at = now();
    for (unsigned round = 0; round < 4; ++round) {
        EXPECT_LT(time_of([&] { panel.draw_noise(round + 2); }), 100ms);
        EXPECT_LT(time_of([&] { set_brightness(panel.device, 12 - round); }), 100ms);
        sleep_for(10s);
    }
    set_attribute(panel.device, "invert", "1");
    const std::int64_t retries = panel.glass.counters()["failures"] - early_failures;
    EXPECT_LE(retries, (now() - backed_off_at) / 2s + 1);
    EXPECT_EQ(stats(panel.device)["failing"], 1);
    EXPECT_EQ(kernel_log().count("panel is back"), 0);

    panel.glass.control("plug");
    sleep_for(2200ms);
    EXPECT_TRUE(panel.glass.shows(panel.picture.inverted(), 0s));
    EXPECT_EQ(panel.glass.registers()["luminance"], dim);
    EXPECT_EQ(kernel_log().count("panel lost"), 1);
    EXPECT_EQ(kernel_log().count("panel is back"), 1);
}

TEST(Unplugged, PanelHoldsUpNoKmsClient) {
    kernel_log().expect("panel lost");
    Board board;
    const Kms kms(board.device());
    const Picture newest = Picture::noise(128, 64, 2);
    const Buffer first(kms, Picture::noise(128, 64, 1));
    const Buffer second(kms, newest);
    ASSERT_EQ(kms.set_mode(second), 0);

    board.glass().control("unplug");
    for (int round = 0; round < 10; ++round) {
        const Duration start = now();
        ASSERT_EQ(kms.page_flip(first), 0);
        kms.wait_for_flip();
        ASSERT_EQ(kms.set_dpms(false), 0);
        ASSERT_EQ(kms.commit(second), 0);
        ASSERT_EQ(second.dirty(), 0);
        EXPECT_LT(now() - start, 200ms);
        sleep_for(1s);
    }
    board.glass().control("plug");
    EXPECT_TRUE(board.glass().shows(newest, 2200ms));
}

TEST(Unplugged, PanelDoesNotHoldUpUnbind) {
    kernel_log().expect("panel lost");
    kernel_log().expect("cannot switch the panel off in order");
    LitPanel panel;
    panel.glass.control("unplug");
    panel.draw_noise(1);
    sleep_for(5s);
    EXPECT_LT(time_of([&] { panel.device.unbind(); }), 1s);
}

TEST(Unplugged, I2cPanelAtProbeGetsAClearMessageAndBindsOncePlugged) {
    kernel_log().expect("no panel answers at this address");
    Board board({.pins = reset_pin | vdd_supply, .wiring = "unplugged;"});
    EXPECT_EQ(board.device().driver(), "");

    board.glass().control("plug");
    write_file("/sys/bus/i2c/drivers_probe", base_name(board.device().sysfs()));
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

} // namespace
} // namespace harness
