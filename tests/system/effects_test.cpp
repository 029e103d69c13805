// SPDX-License-Identifier: GPL-2.0
// The controller's own effects through sysfs. The host's tests have each chip and each effect.
#include <cerrno>

#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {
namespace {

// A panel that shows noise. The model reports any RAM access while it scrolls.
struct LitPanel {
    explicit LitPanel(const std::string& name) : board(panel_by_size(name)) {
        fb.write(picture);
        EXPECT_TRUE(glass.shows(picture));
    }

    std::string path(const std::string& attribute) {
        return board.device().sysfs() + "/" + attribute;
    }
    void set(const std::string& attribute, const std::string& value) {
        write_file(path(attribute), value + "\n");
    }

    Board board;
    const Glass& glass = board.glass();
    const Fb fb{board.device()};
    Picture picture = Picture::noise(fb.width(), fb.height(), 1);
};

TEST(Effects, AScrollMovesForFreeUntilStopped) {
    LitPanel panel("ssd1306-128x64");
    panel.set("scroll", "right frames=25");
    EXPECT_EQ(panel.glass.registers()["scroll_frames_per_step"], 25);
    EXPECT_TRUE(panel.glass.shows(panel.picture.rolled(1, 0)));
    panel.glass.reset_counters();
    EXPECT_TRUE(panel.glass.shows(panel.picture.rolled(2, 0)));
    EXPECT_EQ(panel.glass.counters()["clocks"], 0);
    panel.set("scroll", "off");
    EXPECT_TRUE(panel.glass.shows(panel.picture));
}

TEST(EffectValues, ABadOneGetsEinvalAndChangesNothing) {
    LitPanel panel("ssd1306-128x64");
    struct {
        const char* attribute;
        const char* good;
        std::vector<const char*> bad;
    } const cases[] = {
        {"invert", "1", {"2", "-1", "maybe"}},
        {"zoom", "1", {"2", "0 0"}},
        {"all_on", "1", {"2", "0x"}},
        {"fade", "blink frames=128", {"in", "out frames=12", "out frames=136", "off frames=8"}},
        {"scroll",
         "left pages=2-5 frames=256 rows=0 area=0+64",
         {"up", "right frames=6", "right pages=3-2", "right pages=0-8", "right rows=64",
          "right area=60+5", "right rows=8 area=0+8"}},
    };
    for (const auto& c : cases) {
        panel.set(c.attribute, c.good);
        const Figures traffic = traffic_of(panel.glass, [&] {
            for (const char* bad : c.bad)
                EXPECT_EQ(try_write(panel.path(c.attribute), bad), EINVAL) << bad;
        });
        EXPECT_EQ(traffic["clocks"], 0) << c.attribute;
        EXPECT_EQ(read_line(panel.path(c.attribute)), c.good);
    }
}

} // namespace
} // namespace harness
