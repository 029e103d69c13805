// SPDX-License-Identifier: GPL-2.0-only
// What field reports say that real modules need. The host tests of this name try more chips.
#include "lit_panel.hpp"

namespace harness {
namespace {

TEST(SlowReset, LightsAtTheFirstSetUp) {
    Board board({.pins = reset_pin, .wiring = "reset-hold-ms = <200>; reset-recovery-ms = <150>;"});
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
    EXPECT_EQ(stats(board.device())["errors"], 0);
    EXPECT_EQ(stats(board.device())["refreshes"], 0);
}

TEST(SlowReset, EndsAfterTheProbeHasReturned) {
    for (const Bus bus : {Bus::i2c, Bus::spi}) {
        Board board({.bus = bus, .pins = reset_pin});
        board.device().unbind();
        board.glass().control("log-on");
        ASSERT_EQ(board.device().rebind(), 0);
        const Duration probed = now();
        ASSERT_TRUE(shows_noise(board.device(), board.glass()));

        Duration asserted{};
        Duration released{};
        for (const auto& [time, text] : wire_events(board.glass())) {
            if (text.starts_with("reset"))
                (text.ends_with("00") ? asserted : released) = time;
        }
        EXPECT_GE(released - asserted, 200ms);
        EXPECT_GT(released, probed);
    }
}

TEST(HungPanel, IsResetByAWriteToRefresh) {
    LitPanel panel({.bus = Bus::spi, .pins = reset_pin});
    panel.glass.control("hang");
    panel.draw_noise(1);
    panel.glass.settle();
    ASSERT_NE(panel.glass.picture(), panel.picture);
    set_attribute(panel.device, "refresh", "1");
    EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
}

TEST(HungPanel, IsNotResetUnderALiveNeighbour) {
    const Panel panel = {.bus = Bus::spi, .pins = reset_pin};
    Board board = Board::with({panel, panel});
    for (const int index : {0, 1})
        ASSERT_TRUE(shows_noise(board.device(index), board.glass(index)));
    const Picture neighbours = board.glass(0).picture();
    board.glass(0).reset_counters();
    board.glass(1).control("hang");
    set_attribute(board.device(1), "refresh", "1");
    EXPECT_EQ(board.glass(0).counters()["resets"], 0);
    EXPECT_TRUE(board.glass(0).shows(neighbours, 0s));
}

unsigned long lines_driven_high() {
    return std::stoul(read_line(board_files + "driven_lines")) &
           std::stoul(read_line(board_files + "high_lines"));
}

TEST(LoneLogicSupply, LeavesNoLineOfAParallelBusFeedingTheChip) {
    for (const Bus bus : {Bus::parallel_8080, Bus::parallel_6800}) {
        for (const char* lines : {"cs-gpios = <&vpanel 5 1>; rd-gpios = <&vpanel 7 1>;", ""}) {
            SCOPED_TRACE(lines);
            Panel small = panel_by_size("ssd1306-96x16", bus);
            small.node += lines;
            small.pins = reset_pin | vdd_supply;
            LitPanel panel(small);
            ASSERT_NE(lines_driven_high(), 0U);
            panel.device.unbind();
            EXPECT_EQ(lines_driven_high(), 0U);
            ASSERT_EQ(panel.device.rebind(), 0);
            EXPECT_TRUE(shows_noise(panel.device, panel.glass));
        }
    }
}

} // namespace
} // namespace harness
