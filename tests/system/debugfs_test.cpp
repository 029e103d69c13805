// SPDX-License-Identifier: GPL-2.0
// The driver's account of itself, against the virtual panel's.
#include "lit_panel.hpp"

namespace harness {
namespace {

using Debugfs = OnEachBus;

TEST_P(Debugfs, CountsWhatCrossedTheBus) {
    LitPanel panel({.bus = GetParam()});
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
    EXPECT_EQ(GetParam() == Bus::i2c ? 9 * bytes + 11 * wire["messages"] : 8 * bytes,
              wire["clocks"]);
    EXPECT_EQ(after["errors"], 0);
    EXPECT_EQ(after["recoveries"], 0);
}

TEST_P(Debugfs, CountsErrorsRecoveriesAndRefreshes) {
    kernel_log().expect("panel lost");
    LitPanel panel({.bus = GetParam()});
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

INSTANTIATE_TEST_SUITE_P(, Debugfs, testing::Values(Bus::i2c, Bus::spi), name_of_bus);

TEST(DebugfsShadow, IsTheChipsRamAsAnImage) {
    const std::pair<const char*, int> first_columns[] = {
        {"ssd1306-128x64", 0}, {"sh1106-128x64", 2}, {"ssd1327-128x128", 0}, {"ssd1331-96x64", 0}};
    for (const auto& [glass, first_column] : first_columns) {
        SCOPED_TRACE(glass);
        Board board(panel_by_size(glass, Bus::spi));
        ASSERT_TRUE(shows_noise(board.device(), board.glass(), depth_of(glass)));
        const Picture shown = board.glass().picture();
        const Picture shadow = shadow_of(board.device());
        ASSERT_EQ(shadow.width(), shown.width() + 2 * first_column);
        EXPECT_EQ(
            difference(shown, shadow.cropped({first_column, 0, shown.width(), shown.height()})),
            "");
    }
}

} // namespace
} // namespace harness
