// SPDX-License-Identifier: GPL-2.0-only
// The planner against exhaustive searches, and its cost model against the model's clock count.
#include <cstdlib>

#include "checks.hpp"
#include "core/hardware/catalogue.hpp"
#include "core/plan/planner.hpp"
#include "exhaustive.hpp"

namespace unit {
namespace {

using namespace tinyoled;

constexpr Costs i2c_costs = {
    .byte = 9, .segment = 20, .paired_bytes = 2, .commands_follow_data = true};
constexpr Costs spi_costs = {.byte = 8, .segment = 48};

const Node fast_ssd1306 = {"ssd1306", {{"solomon,window-addressing", {}}}};

class Bench {
public:
    Bench(const char* chip, const Costs& costs, Mode mode)
        : problem{*find_chip(chip), costs, dirty, {}} {
        port_.allocate = [](void*, unsigned size) { return std::calloc(1, size); };
        port_.release = [](void*, void* memory) { std::free(memory); };
        planner.set_up(problem.chip, true, port_, memory_);
        Meter unused(problem.chip, costs);
        problem.pointer.set_mode(problem.chip, mode, unused);
    }
    ~Bench() { memory_.release(port_); }

    BitSet dirty[max_lines];
    Problem problem;
    Planner planner;

private:
    Port port_ = {};
    Memory memory_;
};

// Scattered single bytes are the planner's hardest small cases. It does not change mode within
// an update, as the search may, so the bound is on the total.
TEST(Planner, IsWithinThreePercentOfAnUnrestrictedSearch) {
    for (const Costs& costs : {i2c_costs, spi_costs}) {
        for (const Mode mode : {Mode::page, Mode::window}) {
            Random random(1);
            int planned = 0, cheapest = 0;
            for (int round = 0; round < 40; round++) {
                Bench bench("ssd1306", costs, mode);
                SmallCase problem = {10, 12, 3, {}, mode == Mode::page};
                for (const size_t count = 1 + random() % 5; problem.dirty.size() < count;) {
                    const int column = 10 + random() % 12, page = random() % 3;
                    if (!bench.dirty[page].has(column))
                        problem.dirty.emplace_back(column, page);
                    bench.dirty[page].add(column);
                }
                const int cost = bench.planner.plan(bench.problem).cost;
                const int best = cheapest_cost(
                    problem, {int(costs.byte), int(costs.segment), costs.paired_bytes != 0});
                ASSERT_GE(cost, best);
                planned += cost;
                cheapest += best;
            }
            EXPECT_LE(planned * 100, cheapest * 103) << planned << " against " << cheapest;
        }
    }
}

// Tries every choice of gaps to write through, left to right and top to bottom.
u32 cheapest_bridging(const Problem& problem, const std::vector<Block>& runs) {
    u32 best = ~0U;
    for (u32 bridges = 0; bridges < 1U << runs.size(); bridges += 2) {
        std::vector<Block> blocks;
        for (size_t i = 0; i < runs.size(); i++) {
            if (bridges >> i & 1 && blocks.back().top == runs[i].top)
                blocks.back() = blocks.back().joined_with(runs[i]);
            else
                blocks.push_back(runs[i]);
        }
        best = min(best, problem.cost_of({blocks.data(), u32(blocks.size()), Mode::page}));
    }
    return best;
}

TEST(Planner, BridgesEveryCaseWithinThreePercentOfTheBest) {
    Random random(2);
    for (int round = 0; round < 300; round++) {
        Bench bench("sh1106", round % 2 ? i2c_costs : spi_costs, Mode::page);
        std::vector<Block> runs;
        for (u8 page = 0; page < 2; page++) {
            for (u8 left = random() % 40, count = 0; count < 5; count++) {
                const u8 right = left + random() % 4;
                bench.dirty[page].add_range(left, right + 1);
                runs.push_back({left, right, page, page, right});
                left = right + 2 + random() % 10;
            }
        }
        ASSERT_LE(bench.planner.plan(bench.problem).cost * 100,
                  cheapest_bridging(bench.problem, runs) * 103)
            << "round " << round;
    }
}

TEST(Planner, CoversEveryDirtyCellHoweverManyThereAre) {
    constexpr Costs free_addressing = {.byte = 9, .segment = 0};
    Random random(3);
    for (const char* chip : {"ssd1305", "sh1106", "sh1107", "ssd1320", "ssd1322", "ssd1351"}) {
        for (const u32 spacing : {2, 3, 5, 9, 40, 700}) {
            Bench bench(chip, free_addressing, Mode::unknown);
            const u32 lines = bench.problem.chip.ram_lines(), cells = bench.problem.chip.cells();
            for (u32 at = 0; at < lines * cells; at += spacing + random() % 2)
                bench.dirty[at / cells].add(at % cells);
            const Plan& plan = bench.planner.plan(bench.problem);
            for (u32 i = 0; i < plan.count; i++) {
                const Block& block = plan.blocks[i];
                for (u32 at = 0; at < block.cells(); at++)
                    bench.dirty[block.top + at / block.width()].remove(block.left +
                                                                       at % block.width());
            }
            for (u32 line = 0; line < lines; line++)
                ASSERT_TRUE(bench.dirty[line].empty()) << chip << ", spacing " << spacing;
        }
    }
}

TEST(Planner, LeavesTheWrongModeAfterAFewSmallUpdates) {
    Rig rig;
    rig.start(fast_ssd1306);
    Frame frame = Frame::solid(128, 64);
    for (int step = 0; step < 12; step++) {
        rig.panel.reset_counters();
        frame.at(step * 37 % 128, step * 24 % 64) = 0xFFFFFF;
        rig.show(frame);
    }
    EXPECT_EQ(rig.panel.registers().addressing, vpanel::Addressing::page);
    EXPECT_LE(rig.panel.counters().clocks, 76U);
}

std::vector<Bytes> sent(Rig& rig, const Frame& frame) {
    rig.messages.clear();
    rig.show(frame);
    std::vector<Bytes> messages;
    for (const Message& message : rig.messages)
        messages.push_back(message.bytes);
    return messages;
}

TEST(Wire, EveryMoveHasTheWholeAddressAndNoCommandFollowsPixels) {
    Rig rig;
    rig.start();
    Frame frame = Frame::solid(128, 64);
    frame.at(20, 9) = frame.at(30, 9) = frame.at(33, 9) = 0xFFFFFF;
    EXPECT_EQ(sent(rig, frame), (std::vector<Bytes>{{0x00, 0xB1, 0x04, 0x11},
                                                    {0x40, 0x02},
                                                    {0x00, 0xB1, 0x0E, 0x11},
                                                    {0x40, 0x02, 0x00, 0x00, 0x02}}));
    frame.at(34, 15) = 0xFFFFFF;
    EXPECT_EQ(sent(rig, frame), (std::vector<Bytes>{{0x00, 0xB1, 0x02, 0x12}, {0x40, 0x80}}));
}

TEST(Wire, ShortCutsSkipKnownNibblesAndPairShortCommandsWithinAnUpdate) {
    Rig rig({.glass = "sh1106-128x64"});
    rig.start({"sh1106", fast_ssd1306.properties});
    Frame frame = Frame::solid(128, 64);
    frame.at(20, 9) = frame.at(28, 16) = 0xFFFFFF;
    EXPECT_EQ(sent(rig, frame),
              (std::vector<Bytes>{{0x00, 0xB1, 0x06, 0x11},
                                  {0xC0, 0x02, 0x80, 0xB2, 0x80, 0x0E, 0x40, 0x01}}));
    frame.at(29, 16) = 0xFFFFFF;
    EXPECT_EQ(sent(rig, frame), (std::vector<Bytes>{{0x00, 0xB2, 0x0F, 0x11}, {0x40, 0x01}}));
}

TEST(Wire, EachUpdateSetsItsWindow) {
    Rig rig({.glass = "ssd1327-128x128"});
    rig.start();
    Frame frame = Frame::solid(128, 128);
    frame.at(20, 9) = 0xFFFFFF;
    EXPECT_EQ(sent(rig, frame),
              (std::vector<Bytes>{{0x00, 0x15, 10, 63, 0x75, 9, 127}, {0x40, 0xF0}}));
    frame.at(23, 9) = 0xFFFFFF;
    EXPECT_EQ(sent(rig, frame),
              (std::vector<Bytes>{{0x00, 0x15, 11, 63, 0x75, 9, 127}, {0x40, 0x0F}}));
}

TEST(Wire, ASlowAdapterGetsFewTransfersAndABusyOneIsNotTakenForIt) {
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_4WIRE}) {
        Rig rig({.bus = bus});
        rig.start(fast_ssd1306);
        const auto transfers_for_dots = [&](unsigned cost_ns) {
            Random random(5);
            rig.transfer_ns = cost_ns;
            for (int round = 0; round < 30; round++) {
                Frame frame = Frame::solid(128, 64);
                for (int dot = 0; dot < 12; dot++)
                    frame.at(random() % 128, random() % 64) = 0xFFFFFF;
                sent(rig, frame);
                EXPECT_TRUE(shows(rig, frame));
            }
            return rig.messages.size();
        };
        const size_t when_cheap = transfers_for_dots(0);
        EXPECT_GT(when_cheap, 8U);
        EXPECT_LE(transfers_for_dots(5'000'000), 4U);
        EXPECT_EQ(transfers_for_dots(0), when_cheap);
        // Another device is on the bus for most of the time.
        rig.busy_ns = 2'000'000;
        EXPECT_EQ(transfers_for_dots(0), when_cheap);
    }
}

TEST(Wire, WholeFramesDoNotMakeASlowAdapterLookCheap) {
    Rig rig({.bus = TINYOLED_I2C});
    rig.start(fast_ssd1306);
    rig.transfer_ns = 1'000'000;
    for (int round = 0; round < 60; round++) {
        sent(rig, Frame::solid(128, 64, round % 2 ? 0 : 0xFFFFFF));
        if (round >= 30) {
            EXPECT_LE(rig.messages.size(), 2U) << round;
        }
    }
}

TEST(Wire, PackedWordsArePaddedWithAHarmlessCommand) {
    Rig rig({.bus = TINYOLED_SPI_PACKED});
    rig.start();
    rig.messages.clear();
    ASSERT_TRUE(rig.store("invert", "1"));
    ASSERT_EQ(rig.messages.size(), 1U);
    // 0 A7, and then 0 E3 seven times
    EXPECT_EQ(rig.messages[0].bytes, (Bytes{0x53, 0xB8, 0xDC, 0x6E, 0x37, 0x1B, 0x8D, 0xC6, 0xE3}));
}

TEST(Wire, NoI2cMessageOutlastsTheLimit) {
    for (const unsigned limit : {0, 29, 300, 9300}) {
        Rig rig;
        Node node = fast_ssd1306;
        if (limit)
            node.properties["solomon,max-message-clocks"] = {limit};
        rig.start(node);
        rig.show(noise_for(rig, 1));
        EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
        EXPECT_LE(rig.panel.counters().longest_message, limit ? limit : 1300);
        EXPECT_GT(rig.panel.counters().longest_message, (limit ? limit : 1300) * 9 / 10);
    }
}

using StartLine = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Chip, StartLine, testing::ValuesIn(every_chip), glass_name);

TEST_P(StartLine, ScrollsRightRoundTheRingInBothDirections) {
    Rig rig({.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE});
    Node node = node_for(GetParam());
    // The SH1107 scans across its picture.
    const unsigned turns = node.model == "sh1107";
    node.properties["rotation"] = {90 * turns};
    if (find_chip(node.model == "sog320132a" ? "ssd1320" : node.model.c_str())->start_line_unproved)
        node.properties["solomon,window-addressing"] = {};
    rig.start(node);
    Random random(4);
    const Frame page = Frame::noise(rig.info.width, 400, random);
    const auto view_from = [&](int top) {
        return Frame::drawn(rig.info.width, rig.info.height, [&](int x, int y) {
            // A scroll bar that stays where it is
            return x < 2 ? 0xFFFFFF * (y < 9) : page.at(x, top + y);
        });
    };
    rig.show(view_from(0));
    int top = 0;
    for (int step = 0; step < 36; step++) {
        top += step < 30 ? 7 : -3;
        const auto moves = rig.stats().start_line_moves;
        rig.panel.reset_counters();
        rig.show(view_from(top));
        ASSERT_TRUE(shows(rig, view_from(top).turned(turns))) << "step " << step;
        ASSERT_EQ(rig.stats().start_line_moves, moves + 1);
        ASSERT_LT(rig.panel.counters().ram_bytes * 8,
                  rig.info.width * rig.info.height * rig.info.bits * 3 / 4);
    }
    EXPECT_TRUE(broke_no_rule(rig));
}

TEST(StartLineChoice, StaysPutWhenOnlyASmallPartScrolls) {
    Rig rig;
    rig.start();
    Frame frame = noise_for(rig, 1);
    rig.show(frame);
    const Frame moved = frame.moved(0, -1);
    std::copy_n(moved.pixels.begin(), 128 * 8, frame.pixels.begin());
    rig.show(frame);
    EXPECT_TRUE(shows(rig, frame));
    EXPECT_EQ(rig.stats().start_line_moves, 0U);
}

TEST(StartLineChoice, ALargeChangeOnShortGlassShowsAllAtOnce) {
    for (const char* glass : {"ssd1306-128x32", "ssd1306-96x16", "ssd1322-256x64"}) {
        Rig rig({.glass = glass, .bus = TINYOLED_SPI_4WIRE});
        rig.start();
        for (unsigned scene = 0; scene < 6; scene++) {
            rig.panel.reset_counters();
            rig.show(noise_for(rig, scene));
            EXPECT_TRUE(shows(rig, noise_for(rig, scene)));
            EXPECT_EQ(rig.panel.counters().pictures, 1U) << glass << ", scene " << scene;
            // Off a page boundary, both halves share a page.
            rig.show(noise_for(rig, scene).moved(0, -3));
        }
    }
}

} // namespace
} // namespace unit
