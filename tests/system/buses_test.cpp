// SPDX-License-Identifier: GPL-2.0
// 3-wire SPI, the parallel buses, and what is special to I2C and 4-wire SPI.
#include <sstream>

#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {
namespace {

// Updates of every length modulo 8, so that packed words end at each bit of a byte.
void expect_updates_of_each_length(Board& board) {
    const Glass& glass = board.glass();
    const Fb fb(board.device());
    Picture picture = Picture::noise(fb.width(), fb.height(), 1);
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));
    glass.settle(50ms);
    glass.reset_counters();

    for (int length = 1; length <= 8; ++length) {
        const Rect area{2 * length, length, length, 1};
        picture.paste(picture.cropped(area).inverted(), area.x, area.y);
        fb.write(picture, area);
        ASSERT_TRUE(glass.shows(picture)) << "length " << length;
    }
    EXPECT_EQ(glass.counters()["disturbances"], 0);
}

struct ThreeWireCase {
    const char* name;
    bool has_9_bit_words;
};

class ThreeWireSpi : public testing::TestWithParam<ThreeWireCase> {};

TEST_P(ThreeWireSpi, ShowsUpdatesOfEveryLength) {
    const ThreeWireCase& c = GetParam();
    Board board({.bus = Bus::spi_3_wire},
                {.properties = c.has_9_bit_words ? "spi-9-bit-words;" : ""});
    expect_updates_of_each_length(board);

    // The log gives a byte two digits and a 9-bit word three.
    board.glass().control("log-on");
    write_file(board.device().sysfs() + "/invert", "1");
    std::istringstream transfer(wire_events(board.glass()).at(0).text);
    std::string kind;
    std::string first_word;
    transfer >> kind >> first_word;
    EXPECT_EQ(first_word.size(), c.has_9_bit_words ? 3U : 2U);
}

const ThreeWireCase three_wire_cases[] = {{"Words", true}, {"Packed", false}};
INSTANTIATE_TEST_SUITE_P(, ThreeWireSpi, testing::ValuesIn(three_wire_cases), ByName());

struct ParallelCase {
    const char* name;
    Bus bus;
    bool has_chip_select;
};

class ParallelBus : public testing::TestWithParam<ParallelCase> {};

// The model reports lines that change in the wrong order. It checks their timing too, but the
// guest's GPIO calls alone outlast the datasheet's least times.
TEST_P(ParallelBus, ShowsUpdatesOfEveryLength) {
    const ParallelCase& c = GetParam();
    // Each byte is several calls to the GPIO lines, so the glass is the smallest.
    Panel panel = panel_by_size("ssd1306-96x16", c.bus);
    panel.pins = reset_pin;
    if (c.has_chip_select)
        panel.node += "cs-gpios = <&vpanel " + std::to_string(cs_line) + " 1>;";
    Board board(panel);
    EXPECT_EQ(board.device().driver(), "tinyoled-parallel");
    expect_updates_of_each_length(board);
}

const ParallelCase parallel_cases[] = {
    {"Intel8080", Bus::parallel_8080, true},
    {"Intel8080AlwaysSelected", Bus::parallel_8080, false},
    {"Motorola6800", Bus::parallel_6800, true},
    {"Motorola6800AlwaysSelected", Bus::parallel_6800, false},
};
INSTANTIATE_TEST_SUITE_P(, ParallelBus, testing::ValuesIn(parallel_cases), ByName());

TEST(I2cBus, PanelsAt3cAnd3dHaveTheirOwnDevices) {
    Board board = Board::with({{}, panel_by_size("ssd1306-128x32")});
    const Device& first = board.device(0);
    const Device& second = board.device(1);
    EXPECT_TRUE(first.sysfs().ends_with("003c") && second.sysfs().ends_with("003d"));
    EXPECT_NE(first.fb(), second.fb());
    EXPECT_NE(first.card(), second.card());

    const Picture tall = Picture::noise(128, 64, 1);
    const Picture low = Picture::noise(128, 32, 2);
    Fb(first).write(tall);
    Fb(second).write(low);
    EXPECT_TRUE(board.glass(0).shows(tall));
    EXPECT_TRUE(board.glass(1).shows(low));

    write_file(first.backlight() + "/brightness", "50");
    write_file(second.backlight() + "/brightness", "90");
    EXPECT_EQ(board.glass(0).registers()["contrast"], 50);
    EXPECT_EQ(board.glass(1).registers()["contrast"], 90);

    board.device(0).unbind();
    EXPECT_TRUE(board.glass(0).goes_dark());
    EXPECT_TRUE(shows_noise(second, board.glass(1), Depth::mono, 3));
}

TEST(I2cBus, ASensorGetsItsTurnDuringAFrame) {
    Board board({}, {.i2c_hz = 100'000});
    const Glass& glass = board.glass();
    ASSERT_TRUE(shows_noise(board.device(), glass));
    glass.reset_counters();
    Fb(board.device()).write(Picture::noise(128, 64, 2));
    ASSERT_TRUE(eventually([&] { return glass.counters()["ram_bytes"] > 0; }));
    static_cast<void>(board.sensor_wait());
    EXPECT_LT(glass.counters()["ram_bytes"], 1024 / 2);
}

TEST(SpiBus, AClockAboveTheRatingWorksWithOneWarning) {
    kernel_log().expect("spi-max-frequency is 16000000");
    Board board({.bus = Bus::spi}, {.spi_hz = 16'000'000});
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
    EXPECT_GT(board.glass().counters()["overclocked"], 0);
    EXPECT_EQ(kernel_log().count("spi-max-frequency is"), 1);
}

} // namespace
} // namespace harness
