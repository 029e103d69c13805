// SPDX-License-Identifier: GPL-2.0
// The timer and the parameter of the periodic repaint. The host tests have what it heals and costs.
#include "lit_panel.hpp"

namespace harness {
namespace {

void upset(LitPanel& panel, const std::string& fault) {
    panel.glass.control(fault);
    ASSERT_NE(panel.glass.picture(), panel.picture) << fault << " did no harm";
}

TEST(Refresh, ComesAtTheDefaultIntervalUnseenAndHealsABrownOut) {
    LitPanel panel({.pins = reset_pin});
    set_brightness(panel.device, 20);
    const auto healthy = drive_of(panel.glass);
    panel.glass.reset_counters();
    sleep_for(65s);
    const Figures counters = panel.glass.counters();
    EXPECT_EQ(counters["ram_bytes"], 2 * 1024);
    for (const char* sign : {"pictures", "blackouts", "disturbances", "resets"})
        EXPECT_EQ(counters[sign], 0) << sign;

    // The worst moment for a fault is just after a refresh.
    set_attribute(panel.device, "refresh", "1");
    upset(panel, "brown-out");
    sleep_for(30s);
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
    EXPECT_EQ(drive_of(panel.glass), healthy);
}

TEST(Refresh, ComesWhileAClientKeepsDrawing) {
    LitPanel panel;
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

TEST(Refresh, CanBeTurnedOffAndForcedThroughSysfs) {
    LitPanel panel({.bus = Bus::spi});
    const DriverParameter interval("refresh_interval", 0);
    upset(panel, "scramble");
    sleep_for(100s);
    EXPECT_EQ(panel.glass.counters()["messages"], 0);

    set_attribute(panel.device, "refresh", "1");
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
}

} // namespace
} // namespace harness
