// SPDX-License-Identifier: GPL-2.0-only
// What field reports say that real modules need. The host tests of this name try more chips.
#include "lit_panel.hpp"

namespace harness {
namespace {

const Bus buses[] = {Bus::i2c, Bus::spi, Bus::parallel_8080};

TEST(SlowReset, LightsAtTheFirstSetUp) {
    for (const Bus bus : buses) {
        Board board({.bus = bus,
                     .pins = reset_pin,
                     .wiring = "reset-hold-ms = <200>; reset-recovery-ms = <150>;"});
        EXPECT_TRUE(shows_noise(board.device(), board.glass()));
        EXPECT_EQ(stats(board.device())["errors"], 0);
        EXPECT_EQ(stats(board.device())["refreshes"], 0);
    }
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
    for (const Bus bus : {Bus::spi, Bus::parallel_8080}) {
        LitPanel panel({.bus = bus, .pins = reset_pin});
        panel.glass.control("hang");
        panel.draw_noise(1);
        sleep_for(31s);
        ASSERT_NE(panel.glass.picture(), panel.picture);
        set_attribute(panel.device, "refresh", "1");
        EXPECT_TRUE(panel.glass.shows(panel.picture, 0s));
    }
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

TEST(Dimming, StaysVisibleOnGlassThatTheLeastVcomhPutsOut) {
    for (const char* chip : {"ssd1306", "ssd1315"}) {
        LitPanel panel({.bus = Bus::spi, .glass = "ssd1306-128x64-weak", .node = compatible(chip)});
        panel.glass.allow_violation("");
        const std::int64_t usual = panel.glass.registers()["luminance"];
        set_attribute(panel.device, "dim_seconds", "1");
        sleep_for(2s);
        EXPECT_GT(panel.glass.registers()["luminance"], 0) << chip;
        EXPECT_LT(panel.glass.registers()["luminance"], usual) << chip;
    }
}

TEST(Dimming, ShortensASinoWealthChipsPrecharge) {
    LitPanel panel(panel_by_size("sh1106-128x64"));
    const std::int64_t usual = panel.glass.registers()["precharge"] & 15;
    set_brightness(panel.device, 4);
    EXPECT_LT(panel.glass.registers()["precharge"] & 15, usual);
}

TEST(SoldAsSsd1306, IsRightOnTheWiringThatTheNodeNames) {
    for (const auto& [glass, name] : {std::pair("sh1106-128x32-sequential", "ssd1306-128x32"),
                                      {"ch1115-128x64-masked", "ssd1306-128x64"}}) {
        Board board({.glass = glass, .node = compatible(name)});
        board.glass().allow_violation("");
        EXPECT_TRUE(shows_noise(board.device(), board.glass())) << glass;
        EXPECT_EQ(attribute(board.device(), "chip"), std::string(glass, 6));
    }
}

TEST(ShortSsd1307, KeepsTheOrderOfItsSegments) {
    Board board({.glass = "ssd1307",
                 .node = compatible("ssd1307") + "height = <16>;",
                 .wiring = "width = <128>; height = <16>; columns-mirrored; lines-reversed;"});
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

TEST(LoneLogicSupply, GoesOffOnlyAfterTheGlassHasDischarged) {
    LitPanel panel({.bus = Bus::spi, .pins = vdd_supply});
    panel.glass.control("log-on");
    panel.device.unbind();
    const std::vector<WireEvent> events = wire_events(panel.glass);
    ASSERT_EQ(events.back().text, "vdd 00");
    ASSERT_TRUE(events.front().text.starts_with("command ae"));
    EXPECT_GE(events.back().time - events.front().time, 100ms);
}

unsigned long lines_driven_high() {
    return std::stoul(read_line(board_files + "driven_lines")) &
           std::stoul(read_line(board_files + "high_lines"));
}

TEST(LoneLogicSupply, LeavesNoLineOfAParallelBusFeedingTheChip) {
    for (const Bus bus : {Bus::parallel_8080, Bus::parallel_6800}) {
        for (const char* lines : {"cs-gpios = <&vpanel 5 1>; rd-gpios = <&vpanel 7 1>;", ""}) {
            SCOPED_TRACE(lines);
            LitPanel panel(
                {.bus = bus, .node = ssd1306_node(lines), .pins = reset_pin | vdd_supply});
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
