// SPDX-License-Identifier: GPL-2.0
// The driver's account of itself, against the virtual panel's.
#include "lit_panel.hpp"

namespace harness {
namespace {

TEST(Debugfs, CountsWhatCrossedTheBusAndShowsTheChipsRam) {
    LitPanel panel;
    const Figures before = stats(panel.device);
    for (unsigned seed = 1; seed <= 3; ++seed) {
        panel.draw_noise(seed);
        ASSERT_TRUE(panel.glass.shows(panel.picture));
    }
    panel.fb.write(panel.picture);
    panel.glass.settle();

    const Figures after = stats(panel.device);
    const Figures wire = panel.glass.counters();
    const std::int64_t bytes = after["bytes"] - before["bytes"];
    EXPECT_EQ(after["frames"] - before["frames"], 3);
    EXPECT_EQ(after["messages"] - before["messages"], wire["messages"]);
    EXPECT_EQ(9 * bytes + 11 * wire["messages"], wire["clocks"]);
    EXPECT_EQ(after["errors"], 0);
    EXPECT_EQ(after["recoveries"], 0);
    EXPECT_EQ(difference(panel.picture, shadow_of(panel.device)), "");
}

TEST(Debugfs, CountsErrorsRecoveriesAndRefreshes) {
    kernel_log().expect("panel lost");
    LitPanel panel({.bus = Bus::spi});
    for (int round = 1; round <= 2; ++round) {
        panel.glass.fail_after(100);
        panel.draw_noise(round);
        sleep_for(1s);
        set_attribute(panel.device, "refresh", "1");
        const Figures figures = stats(panel.device);
        for (const char* name : {"errors", "recoveries", "refreshes"})
            EXPECT_EQ(figures[name], round) << name;
        EXPECT_EQ(figures["failing"], 0);
    }
}

TEST(Debugfs, ShowsAColourChipsRam) {
    Board board(panel_by_size("ssd1331-96x64", Bus::spi));
    ASSERT_TRUE(shows_noise(board.device(), board.glass(), Depth::rgb565));
    EXPECT_EQ(difference(board.glass().picture(), shadow_of(board.device())), "");
}

} // namespace
} // namespace harness
