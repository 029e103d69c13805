// SPDX-License-Identifier: GPL-2.0
// The console on the glass, compared with the glyphs of its font.
#include <fcntl.h>
#include <linux/tiocl.h>
#include <sys/ioctl.h>

#include "harness/text_screen.hpp"
#include "text_panel.hpp"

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
    Board board = text_board("", {.console = true});
    TextScreen screen(board.device_at(Bus::i2c, 0x3C), "VGA8x8");
    expect_text_fills_and_scrolls(screen, board.glass(), white);
}

// No udev runs here, so the console stays bound. scenarios/test_console.py has the rest.
class NoConsole : public TextPanel {
protected:
    NoConsole() : TextPanel(":solomon,no-console", {.console = true}) {}

    void expect_left_alone() {
        // The guest's clock races ahead while it waits for the host to read a program.
        const DriverParameter no_refresh("refresh_interval", 0);
        const Picture picture = Picture::noise(128, 64, 1);
        fb.write(picture);
        ASSERT_TRUE(glass.shows(picture));
        const Figures traffic = traffic_of(glass, [] {
            write_file("/dev/tty1", "\033c\033[9;0]a line\n");
            must_run("chvt 2; chvt 1");
            sleep_for(500ms);
        });
        EXPECT_EQ(traffic["clocks"], 0);
        EXPECT_EQ(attribute(device, "console"), "0");
    }

    Fb fb{device};
};

TEST_F(NoConsole, KeepsAPictureAndLetsThePanelGoIdle) {
    expect_left_alone();
    set_attribute(device, "blank_seconds", "1");
    EXPECT_TRUE(glass.goes_dark(2s));
}

TEST_F(NoConsole, IsSwitchedAtOnceUnderAnOpenFile) {
    for (int round = 0; round < 2; ++round) {
        set_attribute(device, "console", "1");
        TextScreen screen(device, "VGA8x8");
        screen.print("back");
        EXPECT_TRUE(glass.shows(screen.rendered(128, 64)));
        set_attribute(device, "console", "0");
        EXPECT_TRUE(glass.shows(Picture(128, 64), 0s)) << "the text is not left to burn in";
        expect_left_alone();
    }
    EXPECT_EQ(try_write(device.sysfs() + "/console", "2"), EINVAL);
}

class NoConsoleAfterText : public TextPanel {
protected:
    NoConsoleAfterText() : TextPanel("", {.console = true}) {
        for (int line = 0; line < screen.rows(); ++line)
            screen.print(sample_line(line, screen.columns()));
    }

    void expect_left_after_switching_off(const Picture& picture) {
        set_attribute(device, "console", "0");
        EXPECT_TRUE(glass.shows(picture));
        set_attribute(device, "console", "1");
        EXPECT_TRUE(glass.shows(screen.rendered(128, 64)));
    }

    Fb fb{device};
    TextScreen screen{device, "VGA8x8"};
    const Picture noise = Picture::noise(128, 64, 1);
};

TEST_F(NoConsoleAfterText, LeavesTheLinesThatAProgramDrewOn) {
    for (const unsigned depth : {1, 16, 32}) {
        fb.set_mode({depth});
        for (const Rect area : {noise.bounds(), Rect{0, 21, 128, 17}}) {
            const Picture left = Picture(128, 64).paste(noise.cropped(area), area.x, area.y);
            fb.write(noise, area);
            expect_left_after_switching_off(left);
            fb.draw(noise, area);
            expect_left_after_switching_off(left);
        }
    }
}

TEST_F(NoConsoleAfterText, LeavesOneLineForOneMappedPixel) {
    Picture picture = screen.rendered(128, 64);
    picture.at(70, 27) ^= white;
    fb.draw(picture, {70, 27, 1, 1});
    expect_left_after_switching_off(
        Picture(128, 64).paste(picture.cropped({0, 27, 128, 1}), 0, 27));
}

TEST_F(NoConsoleAfterText, ErasesOnlyWhatItHasDrawnOverAPicture) {
    fb.write(noise);
    write_file("/dev/tty1", "\033[3;5HX");
    set_attribute(device, "console", "0");
    EXPECT_TRUE(glass.shows(Picture(noise).fill({32, 16, 8, 8}, black)));
}

TEST_F(NoConsoleAfterText, EndsTheConsolesBlanking) {
    // What the blank timer does, and `setterm --blank force`.
    char request = TIOCL_BLANKSCREEN;
    const File terminal("/dev/tty1", O_RDWR | O_NOCTTY);
    terminal.ioctl(TIOCLINUX, &request, "blank");
    ASSERT_TRUE(glass.goes_dark());
    set_attribute(device, "console", "0");
    fb.write(noise);
    EXPECT_TRUE(glass.shows(noise));
    request = TIOCL_UNBLANKSCREEN;
    terminal.ioctl(TIOCLINUX, &request, "unblank");
}

// On a PC, the console goes to the VGA driver in between.
TEST_F(NoConsole, CanBeUnboundAndMappedAgain) {
    must_run("echo 0 > $(dirname $(grep -l 'frame buffer' /sys/class/vtconsole/*/name))/bind");
    fb_con2fbmap map{.console = 1, .framebuffer = 0};
    fb.file().ioctl(FBIOPUT_CON2FBMAP, &map, "FBIOPUT_CON2FBMAP");
    expect_left_alone();
    set_attribute(device, "console", "1");
    TextScreen screen(device, "VGA8x8");
    screen.print("back");
    EXPECT_TRUE(glass.shows(screen.rendered(128, 64)));
}

TEST(NoConsoleOnTwoPanels, EndsOnTheDummyConsoleWhicheverLeavesFirst) {
    for (const int leaving : {0x3C, 0x3D}) {
        const Board board = Board::from_text(
            "glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c:solomon,no-console/"
            "glass=ssd1306-128x64:i2c-address=0x3d/device=ssd1306:reg=0x3d:solomon,no-console",
            {.console = true});
        write_file("/dev/tty1", "before\n");
        board.device_at(Bus::i2c, leaving).unbind();
        set_attribute(board.device_at(Bus::i2c, leaving ^ 1), "console", "1");
        use_only(Driver::none);
        write_file("/dev/tty1", "after\n");
        // Only the system's own console is left: the dummy one, or on a PC the VGA one.
        const std::string left = must_run("cat /sys/class/vtconsole/*/name");
        EXPECT_TRUE(left == "(S) dummy device\n" || left == "(S) *CGA\n") << left;
    }
}

TEST(NoConsoleBesideAnother, LeavesThatOneItsConsole) {
    Board board = Board::with({{}, {}}, {.console = true});
    const int first = board.device(0).fb() == "/dev/fb0" ? 0 : 1, second = 1 - first;
    set_attribute(board.device(second), "console", "0");
    TextScreen screen(board.device(first), "VGA8x8");
    must_run("con2fbmap 2 " + board.device(second).fb().substr(7));
    ASSERT_TRUE(shows_noise(board.device(second), board.glass(second)));
    const auto print_on_tty2 = [] { must_run("chvt 2; echo text > /dev/tty2; chvt 1"); };
    EXPECT_EQ(traffic_of(board.glass(second), print_on_tty2)["clocks"], 0);
    must_run("con2fbmap 2 0");
    screen.print("still here");
    EXPECT_TRUE(board.glass(first).shows(screen.rendered(128, 64)));
}

} // namespace
} // namespace harness
