// SPDX-License-Identifier: GPL-2.0-only
// The picture that the driver draws by itself. A scenario compares every pixel of it with the
// manual's picture.
#include "strict_rig.hpp"

namespace unit {
namespace {

constexpr unsigned white = 0xFFFFFF;

void expect_test_card(const Frame& card, unsigned bits) {
    const int width = card.width, height = card.height;
    Frame border = Frame::solid(width, height, white), emptied = card;
    border.fill(1, 1, width - 1, height - 1, 0);
    emptied.fill(2, 2, width - 2, height - 2, 0);
    EXPECT_EQ(difference(emptied, border), "");

    EXPECT_EQ(difference(card.cropped(2, 2, 7, 7), Frame::solid(5, 5, white)), "") << "the mark";
    for (int y = 2; y < height / 2; y++)
        EXPECT_EQ(card.at(width - 4, y), y % 2 ? white : 0) << "row " << y;

    std::vector<unsigned> ramp = card.cropped(2, height - 3, width - 2, height - 2).pixels;
    ramp.erase(std::unique(ramp.begin(), ramp.end()), ramp.end());
    EXPECT_TRUE(std::is_sorted(ramp.begin(), ramp.end()));
    EXPECT_EQ(ramp.size(), 1U << bits);
}

TEST(TestCard, HasItsFourPartsOnEveryKindOfGlassAndGivesThePictureBack) {
    for (const Board& board : {Board{}, Board{"ssd1306-72x40", TINYOLED_SPI_4WIRE},
                               Board{"sh1107-64x128"}, Board{"sog320132a", TINYOLED_SPI_4WIRE}}) {
        SCOPED_TRACE(board.glass);
        StrictRig rig(board);
        rig.light(node_for(board.glass));
        rig.set("test_card", "1");
        const Frame card = rig.glass();
        expect_test_card(card, rig.info.bits);

        rig.draw_noise(1);
        EXPECT_TRUE(shows(rig, card));
        rig.set("test_card", "0");
        EXPECT_TRUE(rig.shows_frame());
    }
}

TEST(TestCard, FollowsTheNodesRotation) {
    StrictRig rig;
    rig.light({"ssd1306", {{"rotation", {90}}}});
    rig.set_power(TINYOLED_ASLEEP);
    rig.set("test_card", "1");
    expect_test_card(rig.glass().turned(3), 1);
}

} // namespace
} // namespace unit
