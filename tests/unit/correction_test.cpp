// SPDX-License-Identifier: GPL-2.0-only
// The corrections: each changes one thing, in the picture's own terms, at once.
#include "strict_rig.hpp"

namespace unit {
namespace {

// Away from the edges, where a moved picture wraps or leaves something behind.
Frame middle(Frame frame) {
    return Frame::drawn(frame.width - 8, frame.height - 8,
                        [&](int x, int y) { return frame.at(x + 4, y + 4); });
}

using Corrections = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Chip, Corrections, testing::ValuesIn(every_chip), glass_name);

TEST_P(Corrections, MirrorAndMoveThePictureHoweverItIsTurned) {
    for (unsigned turns = 0; turns < 4; turns++) {
        Rig rig({.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE});
        Node node = node_for(GetParam());
        node.properties["rotation"] = {90 * turns};
        rig.start(node);
        const Frame frame = noise_for(rig, 1).on_glass(rig.info.bits);
        rig.show(frame);
        ASSERT_TRUE(rig.store("move_x", "3") && rig.store("move_y", "-2"));
        for (const bool in_x : {false, true}) {
            for (const bool in_y : {false, true}) {
                ASSERT_TRUE(rig.store("mirror_x", in_x ? "on" : "off") &&
                            rig.store("mirror_y", in_y ? "on" : "off"));
                const Frame expected = frame.moved(3, -2).reflected(in_x, in_y).turned(turns);
                ASSERT_EQ(difference(middle(rig.glass()), middle(expected)), "")
                    << turns << " turns, mirrors " << in_x << in_y;
            }
        }
    }
}

TEST(Correction, CuresEachWrongModuleLiveAndAsAProperty) {
    struct Case {
        const char *model, *glass, *attribute, *value;
        Node cured;
    };
    const Case cases[] = {
        {"ssd1306", "ssd1306-128x64-rpi", "mirror_y", "1", {"ssd1306", {{"solomon,mirror-y", {}}}}},
        {"ssd1306",
         "ssd1306-128x64-seq",
         "swap_rows",
         "1",
         {"ssd1306", {{"solomon,swap-rows", {}}}}},
        {"ssd1305", "ssd1305-128x64-col4", "move_x", "4", {"ssd1305", {{"solomon,move-x", {4}}}}},
        {"ssd1306",
         "sh1106-128x64",
         "chip",
         "SH1106",
         {"ssd1306", {}, {{"solomon,chip", "sh1106"}}}},
        {"sh1106",
         "ssd1309-128x64",
         "chip",
         "ssd1309",
         {"sh1106", {}, {{"solomon,chip", "ssd1309"}}}},
    };
    for (const Case& c : cases) {
        Rig live({.glass = c.glass, .bus = TINYOLED_SPI_4WIRE});
        live.start({c.model});
        live.show(noise_for(live, 1));
        EXPECT_FALSE(shows(live, noise_for(live, 1))) << c.glass;
        ASSERT_TRUE(live.store(c.attribute, c.value)) << live.complaint;
        EXPECT_TRUE(shows(live, noise_for(live, 1))) << c.glass;

        Rig booted({.glass = c.glass, .bus = TINYOLED_SPI_4WIRE});
        booted.start(c.cured);
        booted.show(noise_for(booted, 1));
        EXPECT_TRUE(shows(booted, noise_for(booted, 1))) << c.glass;
        EXPECT_EQ(booted.attribute(c.attribute), live.attribute(c.attribute));
    }
}

TEST(Correction, OfBothMirrorsIsHalfATurnAndAMoveWrapsRound) {
    StrictRig rig({.bus = TINYOLED_SPI_4WIRE});
    rig.light({"ssd1306"});
    rig.set("mirror_x", "1");
    rig.set("mirror_y", "1");
    EXPECT_TRUE(shows(rig, rig.frame.turned(2)));
    rig.set("mirror_x", "0");
    rig.set("mirror_y", "0");
    rig.set("move_y", "-5");
    EXPECT_TRUE(shows(rig, rig.frame.rolled(0, -5)));
}

TEST(Correction, AChipThatTheNodeDoesNotFitIsRefused) {
    Rig rig;
    rig.start();
    EXPECT_FALSE(rig.store("chip", "ssd1307"));
    EXPECT_EQ(rig.complaint, "height is 64; allowed on this ssd1307: 16 to 39");
    EXPECT_EQ(rig.attribute("chip"), "ssd1306");
}

TEST(Correction, AnotherChipWaitsForMemory) {
    Rig rig({.glass = "sh1106-128x64", .bus = TINYOLED_SPI_4WIRE});
    rig.start({"ssd1306"});
    rig.show(noise_for(rig, 1));
    const long held = rig.live_allocations;
    rig.allocations_until_failure = 3;
    ASSERT_TRUE(rig.store("chip", "sh1106"));
    EXPECT_EQ(rig.live_allocations, held);
    rig.work();
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

} // namespace
} // namespace unit
