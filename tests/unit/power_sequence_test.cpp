// SPDX-License-Identifier: GPL-2.0-only
// The order of supplies, reset, RAM and display. The model checks the datasheets' delays too.
#include "strict_rig.hpp"

namespace unit {
namespace {

enum Direction { up, down };

// On the way up, switching off a display that is off already is no step.
std::string step_of(const Message& message, Direction direction) {
    if (message.is_data)
        return message.bytes.size() > 32 ? "ram" : "";
    if (message.bytes.back() == 0xAF)
        return "display-on";
    return direction == down && message.bytes.front() == 0xAE ? "display-off" : "";
}

// The steps on 4-wire SPI and the pins since the last call. A step that repeats is listed once.
std::string take_steps(Rig& rig, Direction direction) {
    std::string order;
    const auto add = [&](const std::string& step) {
        if (!order.ends_with(step))
            order += (order.empty() ? "" : " ") + step;
    };
    for (size_t sent = 0; sent <= rig.messages.size(); sent++) {
        for (const PinEvent& event : rig.pin_events) {
            if (event.messages_before == sent)
                add(event.what);
        }
        if (sent < rig.messages.size())
            add(step_of(rig.messages[sent], direction));
    }
    rig.messages.clear();
    rig.pin_events.clear();
    return order;
}

enum Supply { pump, vcc, vcc_in_place_of_the_pump };

struct SupplyCase {
    const char* name;
    const char* glass;
    Supply supply;
    unsigned ms_before_logic_off;
};

const SupplyCase supply_cases[] = {
    {"Ssd1306OnItsPump", "ssd1306-128x64", pump, 50},
    {"Ssd1306OnExternalVcc", "ssd1306-128x64", vcc_in_place_of_the_pump, 100},
    {"Ssd1307Module", "ssd1307-96x32", vcc, 100},
    {"Ssd1307", "ssd1307-128x39", vcc, 80},
    {"Sog320132a", "sog320132a", vcc, 100},
    {"Ssd1322", "ssd1322-256x64", vcc, 0},
};

using PowerSequence = testing::TestWithParam<SupplyCase>;
INSTANTIATE_TEST_SUITE_P(, PowerSequence, testing::ValuesIn(supply_cases), ByName());

TEST_P(PowerSequence, FollowsTheDatasheetUpAsleepAndDown) {
    const SupplyCase& c = GetParam();
    const bool external_vcc = c.supply == vcc_in_place_of_the_pump;
    StrictRig rig(
        {.glass = c.glass, .bus = TINYOLED_SPI_4WIRE, .wiring = {true, true, true, external_vcc}});
    Node node = node_for(c.glass);
    if (external_vcc)
        node.properties["solomon,external-vcc"] = {};
    rig.start(node);
    EXPECT_EQ(take_steps(rig, up), "logic-on reset panel-on ram display-on");
    EXPECT_EQ(rig.panel.registers().pump, c.supply == pump);

    rig.draw_noise(1);
    ASSERT_TRUE(rig.shows_frame());
    rig.messages.clear();
    rig.set_power(TINYOLED_ASLEEP);
    EXPECT_EQ(take_steps(rig, down), "display-off panel-off");
    EXPECT_FALSE(rig.panel.registers().pump);
    rig.set_power(TINYOLED_LIT);
    EXPECT_TRUE(rig.shows_frame());
    EXPECT_EQ(take_steps(rig, up), "panel-on ram display-on");

    rig.set_power(TINYOLED_OFF);
    const std::vector<PinEvent> events = rig.pin_events;
    ASSERT_EQ(take_steps(rig, down), "display-off panel-off logic-off");
    EXPECT_GE(events.back().at_ms - events.front().at_ms, c.ms_before_logic_off);
}

// RAM starts as noise, so any light before it is written makes a picture.
TEST(PowerUp, RamIsWrittenBeforeTheGlassLights) {
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_4WIRE}) {
        StrictRig rig({.bus = bus});
        rig.start({"ssd1306"});
        EXPECT_TRUE(rig.panel.chip().lit());
        EXPECT_EQ(rig.panel.counters().pictures, 0U);
        EXPECT_EQ(rig.glass().lit_pixels(), 0);
    }
}

// Each seed leaves other registers: scrolling, zoomed, inverted or half way through a command.
TEST(PowerUp, AModuleWithNoResetPinMayHoldAnything) {
    const char* glass = "ssd1306-128x32";
    StrictRig clean({glass});
    clean.light(node_for(glass));
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_PACKED}) {
        for (unsigned seed = 11; seed <= 24; seed++) {
            SCOPED_TRACE(testing::Message() << "bus " << bus << ", seed " << seed);
            StrictRig rig({.glass = glass, .bus = bus, .seed = seed});
            rig.panel.scramble();
            rig.light(node_for(glass));
            EXPECT_TRUE(rig.shows_frame());
            EXPECT_EQ(rig.drive(), clean.drive());
            rig.expect_registers({{"scrolling", 0}, {"fade", 0}});
        }
    }
}

TEST(LoneLogicSupply, GoesOffLongAfterTheDisplay) {
    StrictRig rig({.bus = TINYOLED_SPI_4WIRE, .wiring = {.logic_supply = true}});
    rig.light({"ssd1306"});
    rig.messages.clear();
    rig.pin_events.clear();
    rig.set_power(TINYOLED_OFF);
    EXPECT_GE(rig.pin_events.at(0).at_ms, rig.messages.at(0).at_ms + 100);
    EXPECT_EQ(take_steps(rig, down), "display-off logic-off");
}

} // namespace
} // namespace unit
