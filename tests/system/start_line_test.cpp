// SPDX-License-Identifier: GPL-2.0
// The start line as the driver uses it by itself: to scroll, and to draw out of sight.
#include "harness.hpp"
#include "harness/checks.hpp"
#include "harness/text_screen.hpp"

namespace harness {
namespace {

// The SSD1320's start line is moved only with the short cuts.
Panel scrolling_panel(const std::string& glass, Bus bus) {
    Panel panel = panel_by_size(glass, bus);
    if (glass == "sog320132a")
        panel.node += "solomon,window-addressing;";
    return panel;
}

struct RingCase {
    const char* name;
    Bus bus;
    int ring;       // rows of RAM
    int step;       // rows a frame
    int most_bytes; // that hold the new rows
};

class StartLineRing : public testing::TestWithParam<RingCase> {};

TEST_P(StartLineRing, AMovingListCostsOnlyItsNewRowsAllTheWayRound) {
    const RingCase& c = GetParam();
    Board board(scrolling_panel(c.name, c.bus));
    const Glass& glass = board.glass();
    const Kms kms(board.device());
    const int steps = c.ring / c.step + 1;
    const Picture list =
        Picture::noise(kms.width(), kms.height() + steps * c.step, 1, depth_of(c.name));
    const auto view = [&](int step) {
        return list.cropped({0, step * c.step, kms.width(), kms.height()});
    };
    Buffer buffer(kms, view(0));
    ASSERT_EQ(kms.commit(buffer), 0);
    const std::int64_t first_line = glass.registers()["start_line"];

    std::vector<int> journey;
    for (int step = 1; step <= steps; ++step)
        journey.push_back(step);
    journey.push_back(steps - 1);
    for (const int step : journey) {
        SCOPED_TRACE(testing::Message() << "step " << step);
        const Picture picture = view(step);
        buffer.draw(picture);
        glass.reset_counters();
        ASSERT_EQ(buffer.dirty(), 0);
        ASSERT_TRUE(glass.shows(picture));
        EXPECT_EQ(glass.registers()["start_line"], (first_line + step * c.step) % c.ring);
        EXPECT_LE(glass.counters()["ram_bytes"], c.most_bytes);
    }
}

// New rows can straddle two pages.
INSTANTIATE_TEST_SUITE_P(, StartLineRing,
                         testing::Values(RingCase{"ssd1306-128x64", Bus::i2c, 64, 5, 2 * 128},
                                         RingCase{"ssd1306-128x32", Bus::spi, 64, 7, 2 * 128},
                                         RingCase{"ssd1307-128x39", Bus::i2c, 39, 1, 128},
                                         RingCase{"ssd1307-96x32", Bus::spi, 39, 4, 2 * 96},
                                         RingCase{"sog320132a", Bus::spi, 160, 27, 27 * 160}),
                         ByName());

struct ConsoleCase {
    const char* name;
    Bus bus;
    const char* font;
    int most_bytes; // for a line
    Colour ink = white;
};

class StartLineConsole : public testing::TestWithParam<ConsoleCase> {};

TEST_P(StartLineConsole, AScrolledLineCostsThatLine) {
    const ConsoleCase& c = GetParam();
    Board board(scrolling_panel(c.name, c.bus), {.console = true});
    const Glass& glass = board.glass();
    const Picture size = glass.picture();
    TextScreen screen(board.device(), c.font);
    const auto expected = [&] { return screen.rendered(size.width(), size.height(), c.ink); };
    for (int line = 0; line < screen.rows(); ++line)
        screen.print(sample_line(line, screen.columns()));
    ASSERT_TRUE(glass.shows(expected()));

    for (int line = 0; line < 3; ++line) {
        const std::int64_t start_line = glass.registers()["start_line"];
        const Figures traffic = traffic_of(
            glass, [&] { screen.print(sample_line(screen.rows() + line, screen.columns())); });
        ASSERT_TRUE(glass.shows(expected()));
        EXPECT_NE(glass.registers()["start_line"], start_line);
        EXPECT_LE(traffic["ram_bytes"], c.most_bytes);
    }
}

// A line may be cleared, and then drawn. Glass that is no whole number of lines high also has the
// margin below them to keep dark.
INSTANTIATE_TEST_SUITE_P(
    , StartLineConsole,
    testing::Values(ConsoleCase{"ssd1306-128x64", Bus::i2c, "6x8", 2 * 128},
                    ConsoleCase{"ssd1307-128x39", Bus::i2c, "MINI4x6", 4 * 128},
                    ConsoleCase{"sog320132a", Bus::spi, "VGA8x8", 2 * 12 * 160, grey(10)}),
    ByName());

TEST(StartLine, StaysWhereMovingItWouldCostMore) {
    Board board;
    const Glass& glass = board.glass();
    const Fb fb(board.device());
    Picture picture = Picture::noise(128, 64, 1);
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));

    // One narrow pane scrolls beside a still picture.
    const Rect pane{96, 0, 32, 64};
    picture.paste(picture.cropped(pane).rolled(0, -1), pane.x, pane.y);
    const Figures traffic = traffic_of(glass, [&] { fb.write(picture); });
    EXPECT_TRUE(glass.shows(picture));
    EXPECT_EQ(glass.registers()["start_line"], 0);
    EXPECT_LE(traffic["ram_bytes"], pane.width * 8);
}

// The model counts a picture for each byte or command that changes what the eye sees.
TEST(StartLine, ALargeChangeOn128x32ShowsAtOnce) {
    Board board(panel_by_size("ssd1306-128x32"));
    const Glass& glass = board.glass();
    const Fb fb(board.device());
    ASSERT_TRUE(shows_noise(board.device(), glass));
    Picture picture(128, 32);
    for (unsigned seed = 2; seed < 5; ++seed) {
        picture = Picture::noise(128, 32, seed);
        EXPECT_EQ(traffic_of(glass, [&] { fb.write(picture); })["pictures"], 1);
        EXPECT_TRUE(glass.shows(picture));
    }

    // Far from the pointer, or writing on from there would be cheaper than addressing it.
    picture.at(70, 5) ^= white;
    EXPECT_EQ(traffic_of(glass, [&] { fb.write(picture); })["ram_bytes"], 1);
    EXPECT_TRUE(glass.shows(picture));
}

} // namespace
} // namespace harness
