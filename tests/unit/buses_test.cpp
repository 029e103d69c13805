// SPDX-License-Identifier: GPL-2.0-only
// What is special to each bus, and buses that cannot send a long message.
#include <cerrno>

#include "strict_rig.hpp"

namespace unit {
namespace {

// Updates of every length modulo 8, so that packed words end at each bit of a byte.
TEST(EveryBus, ShowsUpdatesOfEveryLength) {
    for (const char* glass : {"ssd1306-128x64", "ssd1307-128x39", "ssd1307-96x32", "sh1106-128x64",
                              "ssd1320-160x32", "ssd1322-128x64", "ssd1351-128x128"}) {
        for (const tinyoled_bus bus :
             {TINYOLED_SPI_WORDS, TINYOLED_SPI_PACKED, TINYOLED_PARALLEL}) {
            SCOPED_TRACE(testing::Message() << glass << ", bus " << bus);
            StrictRig rig({.glass = glass, .bus = bus});
            rig.light(node_for(glass));
            ASSERT_TRUE(rig.shows_frame());
            const int pixels_a_byte = rig.info.bits == 4 ? 2 : 1;
            for (int length = 1; length <= 8; length++) {
                for (int x = 0; x < length * pixels_a_byte; x++)
                    rig.frame.at(2 * length + x, 3 * length) ^= 0xFFFFFF;
                EXPECT_EQ(rig.draw().disturbances, 0U);
                ASSERT_TRUE(rig.shows_frame()) << "length " << length;
            }
        }
    }
}

TEST(EveryBus, HasItsTrafficCounted) {
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_4WIRE}) {
        StrictRig rig({.bus = bus});
        rig.light({"ssd1306"});
        const tinyoled_stats before = rig.stats();
        rig.panel.reset_counters();
        for (const unsigned seed : {1, 2, 3, 3})
            rig.draw_noise(seed);

        const tinyoled_stats after = rig.stats();
        const vpanel::Counters& wire = rig.panel.counters();
        const auto bytes = after.bytes - before.bytes;
        EXPECT_EQ(after.frames - before.frames, 3U);
        EXPECT_EQ(after.messages - before.messages, wire.messages);
        EXPECT_EQ(bus == TINYOLED_I2C ? 9 * bytes + 11 * wire.messages : 8 * bytes, wire.clocks);
        EXPECT_EQ(after.errors + after.recoveries, 0U);
    }
}

TEST(EveryBus, HasItsErrorsRecoveriesAndRefreshesCounted) {
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_4WIRE}) {
        StrictRig rig({.bus = bus});
        rig.allow_warning("panel lost");
        rig.light({"ssd1306"});
        for (unsigned round = 1; round <= 2; round++) {
            rig.bytes_until_failure = 100;
            rig.draw_noise(round);
            rig.wait_ms(1000);
            rig.set("refresh", "1");
            const tinyoled_stats stats = rig.stats();
            EXPECT_EQ(stats.errors, round);
            EXPECT_EQ(stats.recoveries, round);
            EXPECT_EQ(stats.refreshes, round);
            EXPECT_FALSE(stats.failing);
        }
    }
}

unsigned long long longest_message_under(const Node& node) {
    StrictRig rig;
    rig.light(node);
    EXPECT_TRUE(rig.shows_frame());
    rig.draw_noise(1);
    EXPECT_TRUE(rig.shows_frame());
    return rig.panel.counters().longest_message;
}

TEST(I2cBus, NoMessageHoldsItForOver1300Clocks) {
    const auto longest = longest_message_under({"ssd1306"});
    EXPECT_LE(longest, 1300U);
    EXPECT_GT(longest, 1000U);
}

TEST(I2cBus, APropertySetsTheLongestMessage) {
    Node node = {"ssd1306", {{"solomon,max-message-clocks", {200}}}};
    EXPECT_EQ(longest_message_under(node), 200U);
    node.properties = {{"solomon,max-message-clocks", {10000}}, {"solomon,window-addressing", {}}};
    EXPECT_GT(longest_message_under(node), 9000U);
}

TEST(I2cBus, BehindABridgeThatStatesNoClockGetsEachFrameInOneMessage) {
    StrictRig rig({.stated_i2c_hz = 0});
    rig.transfer_ns = 1'000'000;
    rig.light({"ssd1306", {{"solomon,window-addressing", {}}}});
    for (unsigned seed = 1; seed < 30; seed++) {
        rig.messages.clear();
        rig.draw_noise(seed);
        EXPECT_TRUE(rig.shows_frame());
        EXPECT_TRUE(seed <= 3 || rig.messages.size() == 1) << "frame " << seed;
    }
}

TEST(SpiBus, AClockAboveTheRatingWorksWithOneWarning) {
    const std::string warning = "spi-max-frequency is 16000000";
    for (const unsigned hz : {10'000'000, 16'000'000}) {
        StrictRig rig({.bus = TINYOLED_SPI_4WIRE, .spi_hz = hz});
        rig.allow_warning(warning);
        rig.light({"ssd1306"});
        rig.draw_noise(1);
        EXPECT_TRUE(rig.shows_frame());
        const bool too_fast = hz > 10'000'000;
        EXPECT_EQ(rig.panel.counters().overclocked > 0, too_fast);
        EXPECT_EQ(rig.count_in_log(warning), too_fast ? 1 : 0);
    }
}

struct Limit {
    const char* name;
    Board board;
};

const Limit limits[] = {
    {"Declared2", {.declared_limit = 2, .can_read = false}},
    {"Declared8", {.declared_limit = 8}},
    {"Declared33", {.declared_limit = 33, .can_read = false}},
    {"Declared61", {.declared_limit = 61}},
    {"Hidden8", {.hidden_limit = 8}},
    {"Hidden60", {.hidden_limit = 60}},
    {"HiddenBehindEio", {.hidden_limit = 32, .hidden_limit_error = -EIO}},
    {"Spi4", {.bus = TINYOLED_SPI_4WIRE, .declared_limit = 4}},
    {"Spi63", {.bus = TINYOLED_SPI_4WIRE, .declared_limit = 63}},
    {"SpiPacked", {.bus = TINYOLED_SPI_PACKED, .declared_limit = 32}},
    {"SpiWords", {.bus = TINYOLED_SPI_WORDS, .declared_limit = 31}},
    {"TwoChips", {.glass = "sog320132a", .bus = TINYOLED_SPI_4WIRE, .declared_limit = 250}},
};

using LimitedBus = testing::TestWithParam<Limit>;
INSTANTIATE_TEST_SUITE_P(, LimitedBus, testing::ValuesIn(limits), ByName());

TEST_P(LimitedBus, CarriesPicturesAndSettings) {
    const Board& board = GetParam().board;
    const bool hidden = board.hidden_limit;
    const unsigned limit = hidden ? board.hidden_limit : board.declared_limit;
    const std::string warning = "the bus turns down long writes";
    StrictRig rig(board);
    if (hidden) {
        rig.allow_warning("panel lost");
        rig.allow_warning(warning);
    }
    rig.light(node_for(board.glass));
    rig.wait_ms(1000);
    ASSERT_TRUE(rig.shows_frame());
    const tinyoled_stats before = rig.stats();
    EXPECT_LE(before.message_limit, limit);
    EXPECT_GT(before.message_limit, limit / 2);
    EXPECT_EQ(before.errors > 0, hidden);
    EXPECT_EQ(rig.count_in_log(warning) > 0, hidden);

    rig.draw_noise(1);
    EXPECT_TRUE(rig.shows_frame());
    rig.frame.fill(37, 5, 87, 18, 0xFFFFFF);
    rig.draw();
    EXPECT_TRUE(rig.shows_frame());
    rig.set_brightness(99);
    EXPECT_EQ(rig.panel.registers().contrast[0], 99);
    EXPECT_EQ(rig.stats().errors, before.errors);
}

} // namespace
} // namespace unit
