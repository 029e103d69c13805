// SPDX-License-Identifier: GPL-2.0
// The order of supplies, reset, RAM and display. The model checks the datasheets' delays too.
#include "lit_panel.hpp"

namespace harness {
namespace {

// The wire log of 4-wire SPI as the steps of a power sequence, each with the time that it began.
// A step that repeats is listed once.
struct Steps {
    std::string order;
    std::map<std::string, Duration> time;
};

enum Direction { up, down };

// On the way up, switching off a display that is off already is no step.
Steps steps_in(const Glass& glass, Direction direction) {
    const std::map<std::string, std::string> pin_steps = {{"vdd 01", "logic-on"},
                                                          {"vdd 00", "logic-off"},
                                                          {"reset 01", "reset"},
                                                          {"vcc 01", "panel-on"},
                                                          {"vcc 00", "panel-off"}};
    Steps steps;
    for (const auto& [time, text] : wire_events(glass)) {
        const bool is_command = text.starts_with("command");
        std::string step;
        if (pin_steps.contains(text))
            step = pin_steps.at(text);
        else if (text.starts_with("data") && text.size() > 100)
            step = "ram";
        else if (is_command && text.ends_with(" af"))
            step = "display-on";
        else if (direction == down && text.starts_with("command ae"))
            step = "display-off";
        if (step.empty() || steps.order.ends_with(step))
            continue;
        steps.order += (steps.order.empty() ? "" : " ") + step;
        steps.time[step] = time;
    }
    return steps;
}

struct SupplyCase {
    const char* name;
    unsigned panel_supply;
    Duration before_logic_off;
};

class PowerSequence : public testing::TestWithParam<SupplyCase> {};

TEST_P(PowerSequence, FollowsTheDatasheetUpAsleepAndDown) {
    const SupplyCase& c = GetParam();
    Panel panel{.bus = Bus::spi, .pins = reset_pin | vdd_supply | c.panel_supply};
    if (c.panel_supply == vcc_supply) {
        panel.node += "solomon,external-vcc;";
        panel.wiring = "external-vcc;";
    }
    Board board(panel);
    Device& device = board.device();
    const Glass& glass = board.glass();
    const auto is_lit = [&] { return glass.registers()["lit"] == 1; };
    ASSERT_TRUE(eventually(is_lit));

    glass.control("log-on");
    device.unbind();
    const Steps steps = steps_in(glass, down);
    ASSERT_EQ(steps.order, "display-off panel-off logic-off");
    EXPECT_GE(steps.time.at("logic-off") - steps.time.at("panel-off"), c.before_logic_off);

    glass.control("log-on");
    ASSERT_EQ(device.rebind(), 0);
    ASSERT_TRUE(eventually(is_lit));
    EXPECT_EQ(steps_in(glass, up).order, "logic-on reset panel-on ram display-on");
    EXPECT_EQ(glass.registers()["pump"], c.panel_supply == vbat_supply);

    const Fb fb(device);
    const Picture picture = Picture::shapes(fb.width(), fb.height(), 1);
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));
    glass.control("log-on");
    fb.blank(true);
    EXPECT_EQ(steps_in(glass, down).order, "display-off panel-off");
    EXPECT_EQ(glass.registers()["pump"], 0);
    glass.control("log-on");
    fb.blank(false);
    EXPECT_TRUE(glass.shows(picture));
    EXPECT_EQ(steps_in(glass, up).order, "panel-on ram display-on");
}

const SupplyCase supply_cases[] = {
    {"OnItsPump", vbat_supply, 50ms},
    {"OnExternalVcc", vcc_supply, 100ms},
};
INSTANTIATE_TEST_SUITE_P(, PowerSequence, testing::ValuesIn(supply_cases), ByName());

// The supplies of these panels need at least 100 ms to settle.
TEST(PowerUp, ProbeDoesNotWaitForIt) {
    for (Panel panel : {Panel{}, panel_by_size("ssd1327-96x96"), Panel{.bus = Bus::spi}}) {
        SCOPED_TRACE(panel.glass);
        panel.pins = reset_pin | vdd_supply | vbat_supply;
        Board board(panel, {.console = true});
        const Glass& glass = board.glass();
        board.device().unbind();
        ASSERT_EQ(board.device().rebind(), 0);
        EXPECT_EQ(glass.registers()["display_on"], 0);
        EXPECT_TRUE(eventually([&] { return glass.registers()["lit"] == 1; }));
    }
}

// The regulator core offers any rail called "vdd" or "vcc" to a device that asks for that name.
TEST(PowerUp, ARailThatTheNodeDoesNotNameIsLeftAlone) {
    Board board;
    ASSERT_TRUE(shows_noise(board.device(), board.glass()));
    const std::vector<std::string> rails = matching("/sys/devices/platform/vpanel/regulator/*");
    ASSERT_EQ(rails.size(), 2U);
    for (const std::string& rail : rails)
        EXPECT_EQ(read_line(rail + "/state"), "disabled") << read_line(rail + "/name");
}

void stick_supplies(bool stuck) {
    write_file(board_files + "supplies_stuck", stuck ? "1" : "0");
}

TEST(StuckSupply, IsReportedOnceAndAskedAgainUntilItSwitches) {
    kernel_log().expect("panel lost: a supply failed");
    kernel_log().allow("vcc: failed to disable");
    Board board({.pins = reset_pin | vdd_supply | vbat_supply});
    const Glass& glass = board.glass();
    const Fb fb(board.device());
    const Picture picture = Picture::noise(128, 64, 1);
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));

    fb.blank(true);
    stick_supplies(true);
    fb.blank(false);
    sleep_for(20s);
    EXPECT_TRUE(glass.goes_dark(0s));
    EXPECT_EQ(kernel_log().count("panel lost"), 1);
    stick_supplies(false);
    EXPECT_TRUE(glass.shows(picture, 10s));
    // The glass lights a moment before the driver knows that it has recovered, and until then a
    // blank does not wait for the panel.
    ASSERT_TRUE(eventually([&] { return stats(board.device())["failing"] == 0; }));

    // The display is switched off by command, whatever its supply does.
    stick_supplies(true);
    fb.blank(true);
    EXPECT_TRUE(glass.goes_dark(0s));
    stick_supplies(false);
    fb.blank(false);
    EXPECT_TRUE(glass.shows(picture, 10s));
}

TEST(StuckSupply, FailsTheProbeWithItsReasonAndLeavesNothingOn) {
    kernel_log().expect("supply");
    kernel_log().allow("failed with error");
    Board board({.pins = reset_pin | vdd_supply | vbat_supply});
    board.device().unbind();
    stick_supplies(true);
    EXPECT_NE(board.device().rebind(), 0);
    stick_supplies(false);
    for (const std::string& rail : matching("/sys/devices/platform/vpanel/regulator/*"))
        EXPECT_EQ(read_line(rail + "/num_users"), "0") << read_line(rail + "/name");
    ASSERT_EQ(board.device().rebind(), 0);
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

struct ModuleCase {
    const char* name;
    Bus bus;
};

class PowerDown : public testing::TestWithParam<ModuleCase> {};

// With no reset pin or supply to cut, only commands can darken the glass.
TEST_P(PowerDown, UnbindAndRmmodLeaveTheGlassDark) {
    Board board({.bus = GetParam().bus});
    const Glass& glass = board.glass();
    ASSERT_TRUE(shows_noise(board.device(), glass));
    board.device().unbind();
    EXPECT_TRUE(glass.goes_dark(0s));
    EXPECT_EQ(glass.registers()["pump"], 0);

    ASSERT_EQ(board.device().rebind(), 0);
    ASSERT_TRUE(shows_noise(board.device(), glass, Depth::mono, 2));
    must_run(std::string("rmmod ") + GetParam().name);
    EXPECT_TRUE(glass.goes_dark(0s));
}

INSTANTIATE_TEST_SUITE_P(, PowerDown,
                         testing::Values(ModuleCase{"tinyoled-i2c", Bus::i2c},
                                         ModuleCase{"tinyoled-spi", Bus::spi},
                                         ModuleCase{"tinyoled-parallel", Bus::parallel_8080}),
                         ByName());

} // namespace
} // namespace harness
