// SPDX-License-Identifier: GPL-2.0
// Turning and reflecting the picture, by the node and by the plane's property.
#include <bit>

#include "harness/text_screen.hpp"
#include "lit_panel.hpp"

namespace harness {
namespace {

struct GlassCase {
    const char* name;
    Panel panel;
};

Panel turned(Panel panel, int degrees) {
    panel.node += number_property("rotation", degrees);
    return panel;
}

// Off every page, byte and nibble boundary, and across the middle, where two chips meet.
Rect scribble(Picture& picture, unsigned seed, Depth depth) {
    const Rect area{(picture.width() / 2 - 6) | 1, (picture.height() / 2 - 6) | 1, 12, 10};
    picture.paste(Picture::noise(area.width, area.height, seed, depth), area.x, area.y);
    return area;
}

using Rotation = testing::TestWithParam<GlassCase>;

TEST_P(Rotation, ByTheNodeTurnsFramesAndPartialUpdates) {
    const Depth depth = depth_of(GetParam().panel.glass);
    for (const int degrees : {90, 180, 270}) {
        SCOPED_TRACE(degrees);
        Board board(turned(GetParam().panel, degrees));
        const Fb fb(board.device());
        Picture picture = Picture::noise(fb.width(), fb.height(), 1, depth);
        fb.write(picture);
        ASSERT_TRUE(board.glass().shows(picture.turned(degrees)));

        board.glass().reset_counters();
        const Rect area = scribble(picture, 2, depth);
        fb.write(picture, area);
        EXPECT_TRUE(board.glass().shows(picture.turned(degrees)));
        EXPECT_LT(board.glass().counters()["ram_bytes"], depth == Depth::mono ? 150 : 600);
    }
}

void expect_plane_orientation(const Kms& kms, const Glass& glass, Depth depth, unsigned rotation,
                              int node_degrees = 0) {
    SCOPED_TRACE("rotation " + std::to_string(rotation));
    const int degrees = 90 * std::countr_zero(rotation);
    const auto on_glass = [&](Picture picture) {
        if ((rotation & DRM_MODE_REFLECT_X) != 0)
            picture = picture.mirrored();
        if ((rotation & DRM_MODE_REFLECT_Y) != 0)
            picture = picture.turned(180).mirrored();
        return picture.turned(degrees + node_degrees);
    };
    const bool sideways = degrees % 180 != 0;
    Picture picture = Picture::noise(sideways ? kms.height() : kms.width(),
                                     sideways ? kms.width() : kms.height(), rotation, depth);
    Buffer buffer(kms, picture);
    ASSERT_EQ(kms.commit(buffer, {.properties = {{"rotation", rotation}}}), 0);
    ASSERT_TRUE(glass.shows(on_glass(picture)));

    // Near a corner, where damage that was turned the wrong way would miss.
    const Rect area{3, 1, 7, 5};
    buffer.draw(picture.paste(picture.cropped(area).inverted(), area.x, area.y), area);
    ASSERT_EQ(kms.commit(buffer, {.damage = {area}}), 0);
    EXPECT_TRUE(glass.shows(on_glass(picture)));
}

TEST_P(Rotation, ByThePlaneGivesAllEightOrientations) {
    Board board(GetParam().panel);
    const Kms kms(board.device());
    for (int turns = 0; turns < 4; ++turns) {
        for (const unsigned reflection : {0, turns < 2 ? DRM_MODE_REFLECT_X : DRM_MODE_REFLECT_Y}) {
            // With REFLECT_Y, no turn and one turn stand for two and three with REFLECT_X.
            const unsigned turn = 1U << (reflection == 0 ? turns : turns % 2);
            expect_plane_orientation(kms, board.glass(), depth_of(GetParam().panel.glass),
                                     turn | reflection);
        }
    }
}

const GlassCase glass_cases[] = {
    {"Usual", {}},
    {"OffCentre", panel_by_size("ssd1306-72x40", Bus::spi)},
    {"OffCentreLines",
     {.glass = "ssd1306-128x32-cfa10036",
      .node = ssd1306_node("solomon,height = <32>; solomon,com-offset = <32>;"
                           "solomon,com-invdir; solomon,com-lrremap;")}},
    {"AtTheEdgeOfRam", panel_by_size("ssd1305-128x32", Bus::spi)},
    {"PartialLastPage", panel_by_size("ssd1307-128x39")},
    {"Transposed", panel_by_size("sh1107-64x128", Bus::spi)},
    {"Grey", panel_by_size("ssd1327-96x96", Bus::spi)},
    {"Colour", panel_by_size("ssd1331-96x64", Bus::spi)},
    {"TwoChips", two_chip_panel()},
};
INSTANTIATE_TEST_SUITE_P(, Rotation, testing::ValuesIn(glass_cases), ByName());

TEST(RotationOfPlaneAndNode, AddsUpForEveryValueOfTheProperty) {
    Board board(turned({.bus = Bus::spi}, 90));
    const Kms kms(board.device());
    ASSERT_EQ(kms.width(), 64);
    for (unsigned value = 0; value < 16; ++value)
        expect_plane_orientation(kms, board.glass(), Depth::mono, 1U << value % 4 | value / 4 << 4,
                                 90);
}

TEST(RotationByHalfATurn, IsLeftToTheChipsRemap) {
    Board board;
    const Kms kms(board.device());
    const Picture picture = Picture::noise(128, 64, 1);
    const Buffer buffer(kms, picture);
    ASSERT_EQ(kms.commit(buffer), 0);
    const Figures upright = board.glass().registers();

    ASSERT_EQ(kms.commit(buffer, {.properties = {{"rotation", DRM_MODE_ROTATE_180}}}), 0);
    EXPECT_TRUE(board.glass().shows(picture.turned(180)));
    for (const char* name : {"mirrored", "scan_reversed"})
        EXPECT_NE(board.glass().registers()[name], upright[name]) << name;
    EXPECT_EQ(difference(picture, shadow_of(board.device())), "");
}

TEST(RotationOfTheConsole, FollowsTheNodeAsTextScrolls) {
    for (const int degrees : {0, 90, 180, 270}) {
        SCOPED_TRACE(degrees);
        Board board(turned({}, degrees), {.console = true});
        TextScreen screen(board.device(), "VGA8x8");
        const int width = degrees % 180 == 0 ? 128 : 64;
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
