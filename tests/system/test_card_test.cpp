// SPDX-License-Identifier: GPL-2.0
// The picture that the driver draws by itself. A scenario compares every pixel of it with the
// manual's picture.
#include "lit_panel.hpp"

namespace harness {
namespace {

void expect_test_card(const Picture& card, Depth depth) {
    const int width = card.width();
    const int height = card.height();
    const Rect inside{2, 2, width - 4, height - 4};
    Picture border(width, height, white);
    border.fill({1, 1, width - 2, height - 2}, black);
    EXPECT_EQ(difference(border, Picture(card).fill(inside, black)), "");

    EXPECT_EQ(card.cropped({2, 2, 5, 5}), Picture(5, 5, white)) << "the corner mark";
    for (int y = 2; y < height / 2; ++y)
        EXPECT_EQ(card.at(width - 4, y), y % 2 == 1 ? white : black) << "row " << y;

    std::vector<Colour> ramp;
    for (int x = 2; x < width - 2; ++x)
        ramp.push_back(card.at(x, height - 3));
    ramp.erase(std::unique(ramp.begin(), ramp.end()), ramp.end());
    EXPECT_TRUE(std::ranges::is_sorted(ramp));
    EXPECT_EQ(ramp.size(), depth == Depth::mono ? 2U : 16U);
}

TEST(TestCard, HasItsFourPartsOnEveryKindOfGlassAndGivesThePictureBack) {
    for (const Panel& kind : {Panel{}, panel_by_size("ssd1306-72x40", Bus::spi),
                              panel_by_size("sh1107-64x128"), two_chip_panel()}) {
        SCOPED_TRACE(kind.glass);
        LitPanel panel(kind);
        set_attribute(panel.device, "test_card", "1");
        const Picture card = panel.glass.picture();
        expect_test_card(card, depth_of(kind.glass));

        panel.draw_noise(1);
        panel.glass.settle();
        EXPECT_TRUE(panel.glass.shows(card, 0s));
        set_attribute(panel.device, "test_card", "0");
        EXPECT_TRUE(panel.glass.shows(panel.picture));
    }
}

TEST(TestCard, ShowsOnABlankedPanelAndFollowsTheNodesRotation) {
    Board board({.node = ssd1306_node("rotation = <90>;")});
    const Fb fb(board.device());
    fb.blank(true);
    set_attribute(board.device(), "test_card", "1");
    expect_test_card(board.glass().picture().turned(270), Depth::mono);
    set_attribute(board.device(), "test_card", "0");
    EXPECT_TRUE(board.glass().goes_dark());
}

} // namespace
} // namespace harness
