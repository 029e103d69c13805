// SPDX-License-Identifier: GPL-2.0
// Settings that change the picture with no new frame, for which the worker reads the old one again.
#include "lit_panel.hpp"

namespace harness {
namespace {

TEST(Dither, ChangesThePictureThatIsAlreadyShown) {
    LitPanel panel;
    const Rect left{0, 0, 64, 64};
    panel.fb.write(Picture(128, 64).fill(left, 0x404040));
    ASSERT_TRUE(panel.glass.shows(Picture(128, 64)));
    set_attribute(panel.device, "threshold", "64");
    EXPECT_TRUE(panel.glass.shows(Picture(128, 64).fill(left, white)));

    set_attribute(panel.device, "threshold", "128");
    set_attribute(panel.device, "dither", "ordered");
    const Picture dithered = panel.glass.picture();
    int lit = 0;
    for (int pixel = 0; pixel < 64 * 64; ++pixel)
        lit += dithered.at(pixel % 64, pixel / 64) == white;
    EXPECT_NEAR(lit / (64.0 * 64), 0.25, 0.04);
}

TEST(TestCard, HidesNewFramesShowsOnABlankedPanelAndGivesThePictureBack) {
    LitPanel panel;
    set_attribute(panel.device, "test_card", "1");
    const Picture card = panel.glass.picture();
    EXPECT_EQ(card.cropped({2, 2, 5, 5}), Picture(5, 5, white)) << "the corner mark";
    panel.draw_noise(1);
    panel.glass.settle();
    EXPECT_TRUE(panel.glass.shows(card, 0s));
    set_attribute(panel.device, "test_card", "0");
    EXPECT_TRUE(panel.glass.shows(panel.picture));

    panel.fb.blank(true);
    set_attribute(panel.device, "test_card", "1");
    EXPECT_TRUE(panel.glass.shows(card, 0s));
    set_attribute(panel.device, "test_card", "0");
    EXPECT_TRUE(panel.glass.goes_dark());
}

} // namespace
} // namespace harness
