// SPDX-License-Identifier: GPL-2.0
// Faults that the bus does not report, and the periodic repaint that heals them.
#include "lit_panel.hpp"

namespace harness {
namespace {

void upset(LitPanel& panel, const std::string& fault) {
    panel.glass.control(fault);
    ASSERT_NE(panel.glass.picture(), panel.picture) << fault << " did no harm";
}

using Refresh = OnEachBus;

TEST_P(Refresh, HealsABrownOutAndNoiseWithinTheDefaultInterval) {
    // SPI cannot ask, and a die that may be an SH1106 is not sent its analogue settings again.
    const char* vouch = GetParam() == Bus::spi ? R"(solomon,chip = "ssd1306";)" : "";
    LitPanel panel({.bus = GetParam(), .node = ssd1306_node(vouch)});
    set_brightness(panel.device, 20);
    const auto healthy = drive_of(panel.glass);
    for (int round = 0; round < 8; ++round) {
        // The worst moment for a fault is just after a refresh.
        set_attribute(panel.device, "refresh", "1");
        upset(panel, round == 0 ? "brown-out" : "scramble");
        sleep_for(30s);
        EXPECT_TRUE(panel.glass.shows(panel.picture, 0s)) << round;
        EXPECT_EQ(drive_of(panel.glass), healthy) << round;
    }
}

TEST_P(Refresh, ComesWhileAClientKeepsDrawing) {
    LitPanel panel({.bus = GetParam()});
    const DriverParameter interval("refresh_interval", 2);
    upset(panel, "brown-out");
    // Until the refresh, the driver cannot know that the chip is back in its reset mode.
    panel.glass.allow_violation("is not for page addressing mode");
    for (int x = 0; x < 10; ++x) {
        const Rect dot{x * 8, 20, 4, 1};
        panel.fb.write(panel.picture.fill(dot, white), dot);
        sleep_for(200ms);
    }
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
}

TEST_P(Refresh, CanBeTurnedOffAndForcedThroughSysfs) {
    LitPanel panel({.bus = GetParam()});
    const DriverParameter interval("refresh_interval", 0);
    upset(panel, "scramble");
    sleep_for(100s);
    EXPECT_EQ(panel.glass.counters()["messages"], 0);

    set_attribute(panel.device, "refresh", "1");
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
}

TEST_P(Refresh, DoesNotShowOnAHealthyPanel) {
    LitPanel panel({.bus = GetParam(), .pins = reset_pin});
    // A scrolled picture leaves the start line off zero, which a repaint has to keep.
    panel.fb.write(panel.picture.rolled(0, -8));
    sleep_for(1s);
    ASSERT_NE(panel.glass.registers()["start_line"], 0);
    panel.glass.reset_counters();

    sleep_for(95s);
    const Figures counters = panel.glass.counters();
    EXPECT_EQ(counters["ram_bytes"], 3 * 1024);
    for (const char* sign : {"pictures", "blackouts", "disturbances", "resets"})
        EXPECT_EQ(counters[sign], 0) << sign;
}

TEST_P(Refresh, DoesNotBlinkAnSh1106AndStillRepairsAReset) {
    LitPanel panel(panel_by_size("sh1106-128x64", GetParam()));
    set_brightness(panel.device, 20);
    panel.glass.settle(50ms);
    const auto healthy = drive_of(panel.glass);
    panel.glass.reset_counters();
    sleep_for(65s);
    EXPECT_EQ(panel.glass.counters()["ram_bytes"] / 1024, 2);
    EXPECT_EQ(panel.glass.counters()["blinks"], 0);

    upset(panel, "brown-out");
    sleep_for(30s);
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
    // Only I2C has the status byte that shows a reset.
    EXPECT_EQ(drive_of(panel.glass) == healthy, GetParam() == Bus::i2c);
}

INSTANTIATE_TEST_SUITE_P(, Refresh, testing::Values(Bus::i2c, Bus::spi), name_of_bus);

TEST(RefreshOfOtherGlass, IsUnseenWhenHealthyAndHealsNoise) {
    for (const Panel& kind : {panel_by_size("ssd1306-128x32"),
                              panel_by_size("ssd1327-128x128", Bus::spi), two_chip_panel()}) {
        SCOPED_TRACE(kind.glass);
        LitPanel panel(kind);
        sleep_for(30s);
        const Figures counters = panel.glass.counters();
        EXPECT_GT(counters["ram_bytes"], 0);
        for (const char* sign : {"pictures", "blackouts", "disturbances"})
            EXPECT_EQ(counters[sign], 0) << sign;

        upset(panel, "scramble");
        sleep_for(30s);
        EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
    }
}

TEST(RefreshCost, IsUnderAFifthOfAPercentOfA400KhzBus) {
    LitPanel panel;
    constexpr int seconds = 300;
    sleep_for(seconds * 1s);
    const double share = static_cast<double>(panel.glass.counters()["clocks"]) / 400e3 / seconds;
    std::printf("refresh takes %.3f%% of the bus\n", 100 * share);
    EXPECT_GE(stats(panel.device)["refreshes"], seconds / 30);
    EXPECT_LT(share, 0.002);
}

} // namespace
} // namespace harness
