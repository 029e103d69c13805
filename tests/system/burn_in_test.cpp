// SPDX-License-Identifier: GPL-2.0
// The worker's timer dims and blanks a picture that stays the same. The host's tests have the
// orbit.
#include "lit_panel.hpp"

namespace harness {
namespace {

using Seconds = std::map<std::string, unsigned>;

// The parameter says whether the times come from the node, or else from sysfs.
class BurnIn : public testing::TestWithParam<bool> {
protected:
    LitPanel& start(const Seconds& times) {
        Panel kind;
        for (const auto& [name, seconds] : GetParam() ? times : Seconds{})
            kind.node += number_property("solomon," + name + "-seconds", seconds);
        panel_.emplace(kind);
        for (const auto& [name, seconds] : GetParam() ? Seconds{} : times)
            set_attribute(panel_->device, name + "_seconds", std::to_string(seconds));
        return *panel_;
    }

private:
    std::optional<LitPanel> panel_;
};

TEST_P(BurnIn, DimsThenBlanksAndWakesOnTheNextChange) {
    LitPanel& panel = start({{"dim", 10}, {"blank", 20}});
    const auto luminance = [&] { return panel.glass.registers()["luminance"]; };
    const std::int64_t awake = luminance();
    for (unsigned round = 1; round <= 2; ++round) {
        sleep_for(9s);
        EXPECT_EQ(luminance(), awake);
        sleep_for(2s);
        EXPECT_LT(luminance(), awake / 4);
        EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
        // The same frame again is no change.
        panel.fb.write(panel.picture);
        sleep_for(8s);
        EXPECT_GT(luminance(), 0);
        sleep_for(2s);
        EXPECT_TRUE(panel.glass.goes_dark(0s));
        sleep_for(60s);
        EXPECT_TRUE(panel.glass.goes_dark(0s));

        panel.draw_noise(round);
        EXPECT_TRUE(panel.glass.shows(panel.picture, 200ms));
        EXPECT_EQ(luminance(), awake);
    }
    for (unsigned round = 3; round <= 6; ++round) {
        sleep_for(8s);
        EXPECT_EQ(luminance(), awake) << "a change restarts the idle time";
        panel.draw_noise(round);
    }
}

INSTANTIATE_TEST_SUITE_P(, BurnIn, testing::Bool(),
                         [](const auto& info) { return info.param ? "ByNode" : "BySysfs"; });

} // namespace
} // namespace harness
