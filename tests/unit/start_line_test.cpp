// SPDX-License-Identifier: GPL-2.0-only
// What scrolling costs on the commonest modules, and when the start line stays where it is.
#include "strict_rig.hpp"

namespace unit {
namespace {

// The SSD1320's start line is moved only with the short cuts.
Node scrolling_node(const std::string& glass) {
    Node node = node_for(glass);
    if (glass == "sog320132a")
        node.properties["solomon,window-addressing"] = {};
    return node;
}

int start_line(const Rig& rig) {
    return rig.panel.registers().scan.start_line;
}

struct RingCase {
    const char* name;
    tinyoled_bus bus;
    int ring;            // rows of RAM
    int step;            // rows a frame
    unsigned most_bytes; // that hold the new rows
};

// New rows can straddle two pages.
const RingCase ring_cases[] = {{"ssd1306-128x64", TINYOLED_I2C, 64, 5, 2 * 128},
                               {"ssd1306-128x32", TINYOLED_SPI_4WIRE, 64, 7, 2 * 128},
                               {"ssd1307-128x39", TINYOLED_I2C, 39, 1, 128},
                               {"ssd1307-96x32", TINYOLED_SPI_4WIRE, 39, 4, 2 * 96},
                               {"sog320132a", TINYOLED_SPI_4WIRE, 160, 27, 27 * 160}};

using StartLineRing = testing::TestWithParam<RingCase>;
INSTANTIATE_TEST_SUITE_P(, StartLineRing, testing::ValuesIn(ring_cases), ByName());

TEST_P(StartLineRing, AMovingListCostsOnlyItsNewRowsAllTheWayRound) {
    const RingCase& c = GetParam();
    StrictRig rig({c.name, c.bus});
    rig.start(scrolling_node(c.name));
    const int width = rig.info.width, height = rig.info.height, steps = c.ring / c.step + 1;
    Random random(1);
    const Frame list = Frame::noise(width, height + steps * c.step, random);
    rig.show(list.cropped(0, 0, width, height));
    const int first_line = start_line(rig);

    for (int step = 1; step <= steps + 1; step++) {
        // The last step goes back.
        const int top = (step > steps ? steps - 1 : step) * c.step;
        rig.frame = list.cropped(0, top, width, top + height);
        EXPECT_LE(rig.draw().ram_bytes, c.most_bytes) << "step " << step;
        ASSERT_TRUE(rig.shows_frame()) << "step " << step;
        EXPECT_EQ(start_line(rig), (first_line + top) % c.ring) << "step " << step;
    }
}

struct TextCase {
    const char* name;
    tinyoled_bus bus;
    int line_height;
    unsigned most_bytes; // for a line
};

// Glass that is no whole number of lines high has a margin below them to keep dark.
const TextCase text_cases[] = {{"ssd1306-128x64", TINYOLED_I2C, 8, 2 * 128},
                               {"ssd1307-128x39", TINYOLED_I2C, 6, 4 * 128},
                               {"sog320132a", TINYOLED_SPI_4WIRE, 8, 2 * 12 * 160}};

using StartLineText = testing::TestWithParam<TextCase>;
INSTANTIATE_TEST_SUITE_P(, StartLineText, testing::ValuesIn(text_cases), ByName());

// As a console does it: the new line is cleared, and then drawn.
TEST_P(StartLineText, AScrolledLineCostsThatLine) {
    const TextCase& c = GetParam();
    StrictRig rig({c.name, c.bus});
    rig.light(scrolling_node(c.name));
    const int width = rig.info.width, height = rig.info.height;
    const int margin = height - height % c.line_height, last_line = margin - c.line_height;
    rig.frame.fill(0, margin, width, height, 0);
    rig.draw();

    Random random(1);
    for (int line = 0; line < 3; line++) {
        const int before = start_line(rig);
        rig.frame = rig.frame.moved(0, -c.line_height);
        const auto bytes_to_clear = rig.draw().ram_bytes;
        rig.frame.paste(Frame::noise(width, c.line_height, random), 0, last_line);
        EXPECT_LE(bytes_to_clear + rig.draw().ram_bytes, c.most_bytes);
        ASSERT_TRUE(rig.shows_frame());
        EXPECT_NE(start_line(rig), before);
    }
}

TEST(StartLineChoice, StaysPutWhenANarrowPaneScrollsBesideAStillPicture) {
    StrictRig rig;
    rig.light({"ssd1306"});
    rig.frame.paste(rig.frame.cropped(96, 0, 128, 64).rolled(0, -1), 96, 0);
    EXPECT_LE(rig.draw().ram_bytes, 32 * 8U);
    EXPECT_TRUE(rig.shows_frame());
    EXPECT_EQ(start_line(rig), 0);
}

// The model counts a picture for each byte or command that changes what the eye sees.
TEST(StartLineChoice, OnlyALargeChangeOn128x32IsDrawnOutOfSight) {
    StrictRig rig({"ssd1306-128x32"});
    rig.light(node_for("ssd1306-128x32"));
    for (unsigned seed = 2; seed < 5; seed++) {
        rig.frame = noise_for(rig, seed).on_glass(1);
        EXPECT_EQ(rig.draw().pictures, 1U);
        EXPECT_TRUE(rig.shows_frame());
    }
    rig.frame.at(70, 5) ^= 0xFFFFFF;
    EXPECT_EQ(rig.draw().ram_bytes, 1U);
    EXPECT_TRUE(rig.shows_frame());
}

} // namespace
} // namespace unit
