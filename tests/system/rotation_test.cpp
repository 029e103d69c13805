// SPDX-License-Identifier: GPL-2.0
// How the node's rotation and the plane's reach the core. The host tests turn every kind of glass.
#include "harness/text_screen.hpp"
#include "lit_panel.hpp"

namespace harness {
namespace {

Panel turned(int degrees) {
    return {.bus = Bus::spi, .node = ssd1306_node(number_property("rotation", degrees))};
}

TEST(RotationByTheNode, TurnsFramesAndPartialUpdates) {
    Board board(turned(270));
    const Fb fb(board.device());
    Picture picture = Picture::noise(64, 128, 1);
    fb.write(picture);
    ASSERT_TRUE(board.glass().shows(picture.turned(270)));

    board.glass().reset_counters();
    const Rect area{27, 59, 12, 10};
    fb.write(picture.paste(Picture::noise(area.width, area.height, 2), area.x, area.y), area);
    EXPECT_TRUE(board.glass().shows(picture.turned(270)));
    EXPECT_LT(board.glass().counters()["ram_bytes"], 150);
}

TEST(RotationOfPlaneAndNode, AddsUpForEveryValueOfTheProperty) {
    Board board(turned(90));
    const Kms kms(board.device());
    ASSERT_EQ(kms.width(), 64);
    for (unsigned value = 0; value < 16; ++value) {
        const int turns = static_cast<int>(value % 4);
        const unsigned rotation = 1U << turns | value / 4 << 4;
        SCOPED_TRACE("rotation " + std::to_string(rotation));
        const auto on_glass = [&](Picture picture) {
            if ((rotation & DRM_MODE_REFLECT_X) != 0)
                picture = picture.mirrored();
            if ((rotation & DRM_MODE_REFLECT_Y) != 0)
                picture = picture.turned(180).mirrored();
            return picture.turned(90 * turns + 90);
        };
        const int width = turns % 2 == 0 ? 64 : 128;
        Picture picture = Picture::noise(width, 192 - width, rotation);
        Buffer buffer(kms, picture);
        ASSERT_EQ(kms.commit(buffer, {.properties = {{"rotation", rotation}}}), 0);
        ASSERT_TRUE(board.glass().shows(on_glass(picture)));

        // Near a corner, where damage that was turned the wrong way would miss.
        const Rect area{3, 1, 7, 5};
        buffer.draw(picture.paste(picture.cropped(area).inverted(), area.x, area.y), area);
        ASSERT_EQ(kms.commit(buffer, {.damage = {area}}), 0);
        EXPECT_TRUE(board.glass().shows(on_glass(picture)));
    }
}

TEST(RotationOfTheConsole, FollowsTheNodeAsTextScrolls) {
    for (const int degrees : {90, 180}) {
        SCOPED_TRACE(degrees);
        Board board(turned(degrees), {.console = true});
        TextScreen screen(board.device(), "VGA8x8");
        const int width = degrees == 180 ? 128 : 64;
        ASSERT_EQ(screen.columns(), width / 8);
        for (int line = 0; line < screen.rows() + 2; ++line) {
            screen.print(sample_line(line, screen.columns()));
            if (line >= screen.rows() - 1) {
                ASSERT_TRUE(
                    board.glass().shows(screen.rendered(width, 192 - width).turned(degrees)));
            }
        }
    }
}

} // namespace
} // namespace harness
