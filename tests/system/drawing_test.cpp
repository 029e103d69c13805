// SPDX-License-Identifier: GPL-2.0
// Every way for a client to get a picture onto an SSD1306.
#include "harness/text_screen.hpp"
#include "text_panel.hpp"

namespace harness {
namespace {

struct Link {
    const char* name;
    Bus bus;
    bool has_device_tree;
};

Board board_for(const Link& link) {
    if (link.has_device_tree)
        return Board({.bus = link.bus});
    return text_board();
}

// A pixel, a sliver inside a page, areas across page boundaries, and the far corner and edges.
constexpr Rect awkward_areas[] = {{0, 0, 1, 1},    {5, 10, 9, 3},   {17, 5, 30, 6}, {61, 15, 7, 34},
                                  {127, 63, 1, 1}, {0, 31, 128, 2}, {127, 1, 1, 62}};

class Drawing : public testing::TestWithParam<Link> {
protected:
    void invert(Rect area) { picture.paste(picture.cropped(area).inverted(), area.x, area.y); }

    Board board = board_for(GetParam());
    const Device device = board.device_at(GetParam().bus, address_of({.bus = GetParam().bus}, 0));
    const Glass& glass = board.glass();
    Picture picture = Picture::noise(128, 64, 1);
};

TEST_P(Drawing, WriteShowsFramesAndRectangles) {
    const Fb fb(device);
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));
    for (const Rect area : awkward_areas) {
        invert(area);
        fb.write(picture, area);
        ASSERT_TRUE(glass.shows(picture));
    }
}

TEST_P(Drawing, MmapShowsFramesAndRectangles) {
    Fb fb(device);
    fb.draw(picture);
    ASSERT_TRUE(glass.shows(picture));
    for (const Rect area : awkward_areas) {
        invert(area);
        fb.draw(picture, area);
        ASSERT_TRUE(glass.shows(picture));
    }
}

TEST_P(Drawing, PageFlipsAlternateTwoBuffers) {
    const Kms kms(device);
    EXPECT_EQ(kms.driver_name(), "tinyoled");
    Buffer front(kms, picture);
    Buffer back(kms, picture, {.padding = 20, .offset = 64});
    ASSERT_EQ(kms.set_mode(front), 0);
    ASSERT_TRUE(glass.shows(picture));
    for (unsigned frame = 0; frame < 4; ++frame) {
        Buffer& next = frame % 2 == 0 ? back : front;
        picture = Picture::shapes(128, 64, frame);
        next.draw(picture);
        ASSERT_EQ(kms.page_flip(next), 0);
        kms.wait_for_flip();
        ASSERT_TRUE(glass.shows(picture));
    }
}

TEST_P(Drawing, DirtyfbAndDamageClipsShowRectangles) {
    const Kms kms(device);
    Buffer buffer(kms, picture);
    ASSERT_EQ(kms.commit(buffer), 0);
    for (const Rect area : awkward_areas) {
        invert(area);
        buffer.draw(picture, area);
        ASSERT_EQ(buffer.dirty({area}), 0);
        ASSERT_TRUE(glass.shows(picture)) << "by dirtyfb";
        invert(area);
        buffer.draw(picture, area);
        ASSERT_EQ(kms.commit(buffer, {.damage = {area}}), 0);
        ASSERT_TRUE(glass.shows(picture)) << "by FB_DAMAGE_CLIPS";
    }
}

TEST_P(Drawing, OnlyTheDamageIsTaken) {
    const Kms kms(device);
    Buffer buffer(kms, picture);
    ASSERT_EQ(kms.commit(buffer), 0);

    const std::vector<Rect> clips = {{3, 2, 10, 9}, {90, 13, 21, 6}};
    for (const Rect clip : clips)
        invert(clip);
    const Picture within_clips = picture;
    invert({0, 48, 128, 16});
    buffer.draw(picture);
    ASSERT_EQ(kms.commit(buffer, {.damage = clips}), 0);
    EXPECT_TRUE(glass.shows(within_clips));
    ASSERT_EQ(buffer.dirty(), 0);
    EXPECT_TRUE(glass.shows(picture));
}

TEST_P(Drawing, AnImportedBufferShows) {
    if (!exists("/dev/udmabuf") && run("modprobe udmabuf").status != 0)
        GTEST_SKIP() << "this kernel has no udmabuf";
    const Kms kms(device);
    Buffer buffer(kms, picture, {.imported = true});
    ASSERT_EQ(kms.commit(buffer), 0);
    ASSERT_TRUE(glass.shows(picture));

    const Rect area = awkward_areas[2];
    invert(area);
    buffer.draw(picture, area);
    ASSERT_EQ(buffer.dirty({area}), 0);
    EXPECT_TRUE(glass.shows(picture));
}

TEST_P(Drawing, OnlyWhatDiffersIsSent) {
    Fb fb(device);
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));
    EXPECT_EQ(traffic_of(glass, [&] { fb.write(picture); })["clocks"], 0);
    EXPECT_EQ(traffic_of(glass, [&] { fb.draw(picture); })["clocks"], 0);

    invert({70, 21, 1, 1});
    EXPECT_EQ(traffic_of(glass, [&] { fb.write(picture); })["ram_bytes"], 1);
    EXPECT_TRUE(glass.shows(picture));

    const Kms kms(device);
    const Buffer same(kms, picture);
    EXPECT_EQ(traffic_of(glass, [&] { EXPECT_EQ(kms.commit(same), 0); })["clocks"], 0);
}

INSTANTIATE_TEST_SUITE_P(, Drawing,
                         testing::Values(Link{"Spi", Bus::spi, true},
                                         Link{"NoDeviceTree", Bus::i2c, false}),
                         ByName());

TEST(StartLineConsole, AScrolledLineCostsThatLine) {
    Board board({}, {.console = true});
    const Glass& glass = board.glass();
    TextScreen screen(board.device(), "6x8");
    for (int line = 0; line < screen.rows(); ++line)
        screen.print(sample_line(line, screen.columns()));
    ASSERT_TRUE(glass.shows(screen.rendered(128, 64)));

    for (int line = 0; line < 3; ++line) {
        const std::int64_t start_line = glass.registers()["start_line"];
        const Figures traffic = traffic_of(
            glass, [&] { screen.print(sample_line(screen.rows() + line, screen.columns())); });
        ASSERT_TRUE(glass.shows(screen.rendered(128, 64)));
        EXPECT_NE(glass.registers()["start_line"], start_line);
        // A line may be cleared, and then drawn.
        EXPECT_LE(traffic["ram_bytes"], 2 * 128);
    }
}

} // namespace
} // namespace harness
