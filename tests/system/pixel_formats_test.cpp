// SPDX-License-Identifier: GPL-2.0
// How the plane's formats and the depths of /dev/fb become light.
#include <unistd.h>

#include <optional>

#include "harness.hpp"
#include "harness/checks.hpp"
#include "harness/text_screen.hpp"

namespace harness {
namespace {

struct NamedGlass {
    const char* name;
};

class PlaneFormats : public testing::TestWithParam<NamedGlass> {};

TEST_P(PlaneFormats, EachShowsExactly) {
    const Depth glass_depth = depth_of(GetParam().name);
    Board board(panel_by_size(GetParam().name, Bus::spi));
    const Kms kms(board.device());
    std::optional<Buffer> buffers[2];
    unsigned seed = 0;
    for (const Format format : {Format::xrgb8888, Format::argb8888, Format::rgb888, Format::rgb565,
                                Format::r8, Format::r1}) {
        SCOPED_TRACE(testing::Message() << bits_per_pixel(format) << " bits");
        // Only black and white are the same in RGB565 and in 16 greys.
        const bool exact = bits_per_pixel(format) >= 24 ||
                           (format == Format::rgb565 && glass_depth == Depth::rgb565) ||
                           (format == Format::r8 && glass_depth == Depth::grey);
        Picture picture =
            Picture::noise(kms.width(), kms.height(), ++seed, exact ? glass_depth : Depth::mono);
        Buffer& buffer = buffers[seed % 2].emplace(kms, picture, BufferLayout{format, 4});
        ASSERT_EQ(kms.commit(buffer), 0);
        EXPECT_TRUE(board.glass().shows(picture));

        const Rect area{13, 5, 10, 7};
        buffer.draw(picture.fill(area, white), area);
        ASSERT_EQ(buffer.dirty({area}), 0);
        EXPECT_TRUE(board.glass().shows(picture));
    }
}

INSTANTIATE_TEST_SUITE_P(, PlaneFormats,
                         testing::Values(NamedGlass{"ssd1325-128x64"}, NamedGlass{"ssd1331-96x64"}),
                         ByName());

struct DepthCase {
    const char* name;
    std::string node;
    int parameter; // fb_depth; 0 leaves it to the node
    unsigned bits;
};

const std::string plain_node = compatible("ssd1306");
const std::string mainline_node = plain_node + "solomon,com-invdir;";
const std::string ssd1307fb_node = compatible("ssd1306fb-i2c") + "solomon,com-invdir;";
const std::string fbtft_node = plain_node + "buswidth = <8>;";

class FbDepth : public testing::TestWithParam<DepthCase> {};

TEST_P(FbDepth, TakesWriteMmapAndTheConsole) {
    const DriverParameter depth("fb_depth", GetParam().parameter);
    Board board({.node = GetParam().node}, {.console = true});
    const Glass& glass = board.glass();
    TextScreen screen(board.device(), "6x8");
    for (int line = 0; line < screen.rows() + 2; ++line)
        screen.print(sample_line(line, screen.columns()));
    EXPECT_TRUE(glass.shows(screen.rendered(128, 64)));

    Fb fb(board.device());
    ASSERT_EQ(fb.variable().bits_per_pixel, GetParam().bits);
    EXPECT_EQ(fb.fixed().line_length, 128 * GetParam().bits / 8);
    Picture picture = Picture::noise(128, 64, 1);
    fb.write(picture);
    EXPECT_TRUE(glass.shows(picture));
    const Rect area{11, 29, 43, 14};
    fb.write(picture.fill(area, white), area);
    EXPECT_TRUE(glass.shows(picture));

    picture = Picture::noise(128, 64, 2);
    fb.draw(picture);
    EXPECT_TRUE(glass.shows(picture));
    fb.draw(picture.fill(area, black), area);
    EXPECT_TRUE(glass.shows(picture));
}

INSTANTIATE_TEST_SUITE_P(, FbDepth,
                         testing::Values(DepthCase{"Ssd1307fbNodeIs1", ssd1307fb_node, 0, 1},
                                         DepthCase{"FbtftNodeIs16", fbtft_node, 0, 16},
                                         DepthCase{"MainlineNodeIs32", mainline_node, 0, 32},
                                         DepthCase{"Parameter1", plain_node, 1, 1},
                                         DepthCase{"Parameter16", ssd1307fb_node, 16, 16},
                                         DepthCase{"Parameter32", fbtft_node, 32, 32}),
                         ByName());

TEST(FbLayout, OneBitIsMono10WithTheLeftmostPixelInBit0) {
    Board board({.node = ssd1307fb_node});
    const Fb fb(board.device());
    EXPECT_EQ(fb.fixed().visual, FB_VISUAL_MONO10);
    EXPECT_EQ(fb.fixed().smem_len, 1024U);
    const std::uint8_t second_row[] = {0x01, 0xC0};
    ASSERT_EQ(pwrite(fb.file().fd(), second_row, sizeof(second_row), 16), 2);
    EXPECT_TRUE(
        board.glass().shows(Picture(128, 64).fill({0, 1, 1, 1}, white).fill({14, 1, 2, 1}, white)));
}

TEST(FbLayout, SixteenBitsAreRgb565) {
    Board board({.bus = Bus::spi,
                 .glass = "ssd1331-96x64",
                 .node = compatible("ssd1331") + "buswidth = <8>;"});
    const Fb fb(board.device());
    const fb_var_screeninfo& layout = fb.variable();
    EXPECT_EQ(fb.fixed().visual, FB_VISUAL_TRUECOLOR);
    EXPECT_EQ(std::pair(layout.red.offset, layout.red.length), std::pair(11U, 5U));
    EXPECT_EQ(std::pair(layout.green.offset, layout.green.length), std::pair(5U, 6U));
    EXPECT_EQ(std::pair(layout.blue.offset, layout.blue.length), std::pair(0U, 5U));

    const std::uint16_t pixels[] = {0xF800, 0x07E0, 0x001F};
    ASSERT_EQ(pwrite(fb.file().fd(), pixels, sizeof(pixels), 0), 6);
    Picture expected(96, 64);
    expected.at(0, 0) = 0xFF0000;
    expected.at(1, 0) = 0x00FF00;
    expected.at(2, 0) = 0x0000FF;
    EXPECT_TRUE(board.glass().shows(expected));
}

} // namespace
} // namespace harness
