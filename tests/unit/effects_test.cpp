// SPDX-License-Identifier: GPL-2.0-only
// What the controller does by itself once sysfs asks: scrolling, fading and zooming. The model
// reports any RAM access while it scrolls.
#include "strict_rig.hpp"

namespace unit {
namespace {

testing::AssertionResult comes_to_show(StrictRig& rig, const Frame& frame) {
    for (int step = 0; step < 40 && !shows(rig, frame); step++)
        rig.wait_ms(50);
    return shows(rig, frame);
}

Frame with_rows_rolled(Frame frame, int top, int rows, int right, int down) {
    frame.paste(frame.cropped(0, top, frame.width, top + rows).rolled(right, down), 0, top);
    return frame;
}

class EachScroll : public testing::TestWithParam<std::string> {
protected:
    void SetUp() override { rig.light(node_for(GetParam())); }

    void scroll(const std::string& how) {
        rig.set("scroll", how + " frames=64");
        rig.expect_registers({{"scroll_frames_per_step", 64}});
    }

    StrictRig rig{{.glass = GetParam()}};
};

TEST_P(EachScroll, MovesSidewaysAndDiagonallyUntilStopped) {
    const Frame frame = rig.frame;
    scroll("right");
    EXPECT_TRUE(comes_to_show(rig, frame.rolled(1, 0)));
    rig.panel.reset_counters();
    EXPECT_TRUE(comes_to_show(rig, frame.rolled(2, 0)));
    EXPECT_EQ(rig.panel.counters().clocks, 0U);

    scroll("left pages=1-2");
    EXPECT_TRUE(comes_to_show(rig, with_rows_rolled(frame, 8, 16, -1, 0)));

    scroll("right pages=0-1 rows=3 area=4+24");
    EXPECT_TRUE(
        comes_to_show(rig, with_rows_rolled(with_rows_rolled(frame, 0, 16, 1, 0), 4, 24, 0, -3)));
    EXPECT_EQ(rig.attribute("scroll"), "right pages=0-1 frames=64 rows=3 area=4+24");

    rig.set("scroll", "off");
    rig.expect_registers({{"scrolling", 0}});
    EXPECT_TRUE(rig.shows_frame());
}

TEST_P(EachScroll, ANewPictureStopsRepaintsAndResumes) {
    // A moved start line must not upset the pages that the scroll names.
    rig.frame = rig.frame.rolled(0, -3);
    rig.draw();
    scroll("left pages=0-1");
    ASSERT_TRUE(comes_to_show(rig, with_rows_rolled(rig.frame, 0, 16, -1, 0)));
    rig.frame.fill(20, 5, 50, 19, 0xFFFFFF);
    rig.draw();
    EXPECT_TRUE(rig.shows_frame());
    EXPECT_TRUE(comes_to_show(rig, with_rows_rolled(rig.frame, 0, 16, -1, 0)));
}

INSTANTIATE_TEST_SUITE_P(, EachScroll,
                         testing::Values("ssd1306-128x64", "ssd1306-128x32", "ssd1307-128x39",
                                         "ssd1309-128x64", "ssd1315-128x64"),
                         glass_name);

// The picture covers 128 of this chip's 132 columns, and the scroll runs round all of them.
TEST(HardwareScroll, BringsInTheSpareColumnsOfAnSsd1305Dark) {
    StrictRig rig({.glass = "ssd1305-128x64"});
    rig.light(node_for("ssd1305-128x64"));
    rig.set("scroll", "right frames=32");
    rig.expect_registers({{"scroll_frames_per_step", 32}});
    EXPECT_TRUE(comes_to_show(rig, rig.frame.moved(1, 0)));
}

using EachEffect = EachScroll;

TEST_P(EachEffect, FadeOutStaysDarkAndBlinkReturns) {
    const unsigned full = rig.panel.luminance();
    const auto reaches = [&](unsigned luminance) {
        for (int step = 0; step < 500 && rig.panel.luminance() != luminance; step++)
            rig.wait_ms(10);
        return rig.panel.luminance() == luminance;
    };
    rig.set("fade", "out frames=16");
    rig.expect_registers({{"fade_frames_per_step", 16}});
    for (const unsigned ms : {4000, 1000}) {
        rig.wait_ms(ms);
        EXPECT_EQ(rig.panel.luminance(), 0U);
    }
    rig.set("fade", "off");
    EXPECT_EQ(rig.panel.luminance(), full);

    rig.set("fade", "blink frames=8");
    EXPECT_EQ(rig.attribute("fade"), "blink frames=8");
    EXPECT_TRUE(reaches(0));
    EXPECT_TRUE(reaches(full));
    EXPECT_TRUE(rig.shows_frame());
}

TEST_P(EachEffect, ZoomDoublesTheRowsOfTheTopHalf) {
    rig.set("zoom", "1");
    EXPECT_TRUE(
        shows(rig, Frame::drawn(128, 64, [&](int x, int y) { return rig.frame.at(x, y / 2); })));
    rig.set("zoom", "0");
    EXPECT_TRUE(rig.shows_frame());
}

INSTANTIATE_TEST_SUITE_P(, EachEffect, testing::Values("ssd1306-128x64", "ssd1315-128x64"),
                         glass_name);

TEST(EffectValues, ZoomNeedsAlternatingComPins) {
    StrictRig rig({.glass = "ssd1306-128x32"});
    rig.start();
    EXPECT_FALSE(rig.store("zoom", "1"));
    rig.expect_registers({{"zoomed", 0}});
}

} // namespace
} // namespace unit
