// SPDX-License-Identifier: GPL-2.0-only
// Small updates to a picture that the node or the plane turns, on each way of bonding a glass.
#include "strict_rig.hpp"

namespace unit {
namespace {

struct GlassCase {
    const char* name;
    Board board;
    Node node = node_for(board.glass);
};

const GlassCase glass_cases[] = {
    {"Usual", {}},
    {"OffCentre", {"ssd1306-72x40", TINYOLED_SPI_4WIRE}},
    {"OffCentreLines",
     {"ssd1306-128x32-cfa10036"},
     {"ssd1306",
      {{"solomon,height", {32}},
       {"solomon,com-offset", {32}},
       {"solomon,com-invdir", {}},
       {"solomon,com-lrremap", {}}}}},
    {"AtTheEdgeOfRam", {"ssd1305-128x32", TINYOLED_SPI_4WIRE}},
    {"PartialLastPage", {"ssd1307-128x39"}},
    {"Transposed", {"sh1107-64x128", TINYOLED_SPI_4WIRE}},
    {"Grey", {"ssd1327-96x96", TINYOLED_SPI_4WIRE}},
    {"Colour", {"ssd1331-96x64", TINYOLED_SPI_4WIRE}},
    {"TwoChips", {"sog320132a", TINYOLED_SPI_4WIRE}},
};

using Rotation = testing::TestWithParam<GlassCase>;
INSTANTIATE_TEST_SUITE_P(, Rotation, testing::ValuesIn(glass_cases), ByName());

TEST_P(Rotation, ByTheNodeTurnsFramesAndPartialUpdates) {
    for (const unsigned turns : {1, 2, 3}) {
        SCOPED_TRACE(turns);
        Node node = GetParam().node;
        node.properties["rotation"] = {90 * turns};
        StrictRig rig(GetParam().board);
        rig.light(node);
        ASSERT_TRUE(shows(rig, rig.frame.turned(turns)));

        // Off every page, byte and nibble boundary, and across the middle, where two chips meet.
        const int x = (rig.frame.width / 2 - 6) | 1, y = (rig.frame.height / 2 - 6) | 1;
        Random random(2);
        rig.frame.paste(Frame::noise(12, 10, random), x, y);
        rig.panel.reset_counters();
        rig.show(rig.frame, x, y, x + 12, y + 10);
        EXPECT_TRUE(shows(rig, rig.frame.turned(turns)));
        EXPECT_LT(rig.panel.counters().ram_bytes, rig.info.bits == 1 ? 150U : 600U);
    }
}

TEST_P(Rotation, ByThePlaneGivesAllEightOrientations) {
    StrictRig rig(GetParam().board);
    rig.start(GetParam().node);
    for (unsigned way = 0; way < 8; way++) {
        // With a reflection in y, no turn and one turn stand for two and three with one in x.
        const unsigned turns = way < 4 ? way : way % 2;
        const bool in_x = way / 2 == 2, in_y = way / 2 == 3;
        Frame frame = noise_for(rig, way).turned(turns % 2);
        tinyoled_source source = frame.source();
        source.quarter_turns = turns;
        source.reflect_x = in_x;
        source.reflect_y = in_y;
        rig.show(source);
        ASSERT_TRUE(shows(rig, frame.reflected(in_x, in_y).turned(turns))) << "way " << way;

        // Near a corner, where damage that was turned the wrong way would miss.
        frame.paste(frame.cropped(3, 1, 10, 6).inverted(), 3, 1);
        tinyoled_mailbox_damage(rig.mailbox, 3, 1, 10, 6);
        rig.work();
        EXPECT_TRUE(shows(rig, frame.reflected(in_x, in_y).turned(turns))) << "way " << way;
        // The frame is about to go.
        rig.show(tinyoled_source{});
    }
}

TEST(RotationByHalfATurn, IsLeftToTheChipsRemap) {
    StrictRig rig;
    rig.light({"ssd1306"});
    const Figures upright = rig.registers();
    tinyoled_source source = rig.frame.source();
    source.quarter_turns = 2;
    rig.show(source);
    EXPECT_TRUE(shows(rig, rig.frame.turned(2)));
    for (const char* name : {"mirrored", "scan_reversed"})
        EXPECT_NE(rig.registers().at(name), upright.at(name)) << name;
    EXPECT_EQ(difference(rig.shadow(), rig.frame), "");
}

} // namespace
} // namespace unit
