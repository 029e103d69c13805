// SPDX-License-Identifier: GPL-2.0
// Dimming, blanking and shifting a picture that stays the same.
#include <set>

#include "lit_panel.hpp"

namespace harness {
namespace {

using Seconds = std::map<std::string, unsigned>;

// The parameter says whether the times come from the node, or else from sysfs.
class BurnIn : public testing::TestWithParam<bool> {
protected:
    LitPanel& start(const Seconds& times, Panel kind = {}) {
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

using Offset = std::pair<int, int>;

// Where the picture is on the glass, with black and nothing else where it has moved away.
std::optional<Offset> offset_of(const Picture& picture, const Picture& glass) {
    for (int index = 0; index < 9; ++index) {
        const Offset offset{index % 3 - 1, index / 3 - 1};
        Picture moved(picture.width(), picture.height());
        if (glass == moved.paste(picture, offset.first, offset.second))
            return offset;
    }
    return {};
}

TEST_P(BurnIn, ShiftsByOnePixelAtATimeAndNeverWraps) {
    LitPanel& panel = start({{"shift", 4}}, GetParam() ? Panel{} : panel_by_size("ssd1306-72x40"));
    std::set<Offset> visited;
    Offset last{0, 0};
    sleep_for(2s);
    for (int step = 0; step < 9; ++step, sleep_for(4s)) {
        const std::optional<Offset> offset = offset_of(panel.picture, panel.glass.picture());
        if (!offset)
            FAIL() << "step " << step << " is not the picture moved by a pixel";
        EXPECT_LE(std::abs(offset->first - last.first), 1);
        EXPECT_LE(std::abs(offset->second - last.second), 1);
        visited.insert(last = *offset);
    }
    EXPECT_EQ(visited.size(), 9U);

    sleep_for(4s);
    panel.draw_noise(1);
    panel.glass.settle();
    EXPECT_NE(offset_of(panel.picture, panel.glass.picture()).value_or(Offset{}), Offset{});
    set_attribute(panel.device, "shift_seconds", "0");
    EXPECT_TRUE(panel.glass.shows(panel.picture));
}

TEST_P(BurnIn, ShiftingDoesNotKeepThePanelAwake) {
    const LitPanel& panel = start({{"shift", 2}, {"blank", 9}}, {.bus = Bus::spi});
    sleep_for(10s);
    EXPECT_TRUE(panel.glass.goes_dark(0s));
}

INSTANTIATE_TEST_SUITE_P(, BurnIn, testing::Bool(),
                         [](const auto& info) { return info.param ? "ByNode" : "BySysfs"; });

TEST(BurnInMeasures, AreOffByDefault) {
    const LitPanel panel;
    sleep_for(10min);
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
    EXPECT_EQ(panel.glass.counters()["pictures"], 0);
    EXPECT_EQ(panel.glass.counters()["disturbances"], 0);
}

} // namespace
} // namespace harness
