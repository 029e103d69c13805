// SPDX-License-Identifier: GPL-2.0
// The console on the glass, compared with the glyphs of its font.
#include "harness.hpp"
#include "harness/checks.hpp"
#include "harness/text_screen.hpp"

namespace harness {
namespace {

struct FontCase {
    const char* name;
    const char* font;
    int columns;
    int rows;
    Panel panel;
    Colour ink = white;
};

void expect_text_fills_and_scrolls(TextScreen& screen, const Glass& glass, Colour ink) {
    const Picture size = glass.picture();
    const auto expected = [&] { return screen.rendered(size.width(), size.height(), ink); };
    for (int line = 0; line < screen.rows(); ++line)
        screen.print(sample_line(line, screen.columns()));
    ASSERT_TRUE(glass.shows(expected()));
    for (int line = 1; line <= 3; ++line) {
        screen.print(sample_line(screen.rows() + line, screen.columns() / line));
        ASSERT_TRUE(glass.shows(expected())) << "after " << line << " scrolled lines";
    }
}

class Fbcon : public testing::TestWithParam<FontCase> {};

TEST_P(Fbcon, ShowsTheFontsGlyphs) {
    const FontCase& c = GetParam();
    Board board(c.panel, {.console = true});
    TextScreen screen(board.device(), c.font);
    ASSERT_EQ(screen.columns(), c.columns);
    ASSERT_EQ(screen.rows(), c.rows);
    expect_text_fills_and_scrolls(screen, board.glass(), c.ink);
}

// The console's plain text is AAAAAAh.
const FontCase font_cases[] = {
    {"I2c4x6", "MINI4x6", 32, 10, {}},
    {"I2c6x8", "6x8", 21, 8, {}},
    {"I2c8x8", "VGA8x8", 16, 8, {}},
    {"Spi4x6", "MINI4x6", 32, 10, {.bus = Bus::spi}},
    {"Spi6x8", "6x8", 21, 8, {.bus = Bus::spi}},
    {"Spi8x8", "VGA8x8", 16, 8, {.bus = Bus::spi}},
    {"Grey6x8", "6x8", 16, 12, panel_by_size("ssd1327-96x96", Bus::spi), grey(10)},
    {"Colour6x8", "6x8", 16, 8, panel_by_size("ssd1331-96x64", Bus::spi), 0xADAAAD},
};
INSTANTIATE_TEST_SUITE_P(, Fbcon, testing::ValuesIn(font_cases), ByName());

TEST(FbconWithNoDeviceTree, ShowsTheFontThatEveryKernelHas) {
    Board board = Board::from_text("glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c",
                                   {.console = true});
    TextScreen screen(board.device_at(Bus::i2c, 0x3C), "VGA8x8");
    expect_text_fills_and_scrolls(screen, board.glass(), white);
}

} // namespace
} // namespace harness
