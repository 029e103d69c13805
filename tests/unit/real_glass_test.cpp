// SPDX-License-Identifier: GPL-2.0-only
// What field reports say that real modules and adapters do not take.
#include <gmock/gmock.h>

#include "checks.hpp"

namespace unit {
namespace {

const std::vector<std::string> sino_wealth = {"sh1106-128x64", "sh1107-64x128", "sh1107-128x128",
                                              "sh1122-256x64", "ch1115-128x64", "ch1116-128x64"};

using SinoWealth = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Glass, SinoWealth, testing::ValuesIn(sino_wealth), glass_name);

TEST_P(SinoWealth, DoesNotBlinkAtThePeriodicRefresh) {
    for (const tinyoled_bus bus : buses_of(GetParam())) {
        Rig rig({.glass = GetParam(), .bus = bus});
        Node node = node_for(GetParam());
        node.texts["solomon,extra-commands"] = "DB 30";
        rig.start(node);
        rig.panel.reset_counters();
        rig.wait_ms(61'000);
        EXPECT_EQ(rig.stats().refreshes, 2U);
        EXPECT_EQ(rig.panel.counters().blinks, 0U) << "bus " << bus;
        ASSERT_TRUE(rig.store("refresh", "1"));
        EXPECT_GT(rig.panel.counters().blinks, 0U) << "bus " << bus;
    }
}

TEST_P(SinoWealth, IsDimmedWithAShorterPrecharge) {
    Rig rig({.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE});
    rig.start();
    const int usual = rig.panel.registers().precharge & 15;
    rig.set_brightness(4);
    EXPECT_LT(rig.panel.registers().precharge & 15, usual);
}

TEST(QuietRefresh, SparesAnSh1106UnderAnyName) {
    for (const char* name : {"ssd1306", "ssd1309", "sh1106"}) {
        for (const Board& board :
             {Board{.glass = "sh1106-128x64"}, Board{.glass = "sh1106-128x64", .can_read = false},
              Board{.glass = "sh1106-128x64", .bus = TINYOLED_SPI_4WIRE}}) {
            Rig rig(board);
            rig.start({name});
            rig.panel.reset_counters();
            rig.wait_ms(61'000);
            EXPECT_EQ(rig.panel.counters().blinks, 0U) << name << ", bus " << board.bus;
        }
    }
}

TEST(QuietRefresh, LosesNoChangeThatComesInTheMiddleOfIt) {
    Rig rig({.glass = "sh1106-128x64"}), undisturbed({.glass = "sh1106-128x64"});
    for (Rig* each : {&rig, &undisturbed})
        each->start();
    rig.panel.wait(30'000'000'000);
    rig.work();
    for (Rig* each : {&rig, &undisturbed})
        each->set_brightness(3);
    EXPECT_EQ(rig.panel.luminance(), undisturbed.panel.luminance());
    rig.set_power(TINYOLED_ASLEEP);
    EXPECT_FALSE(rig.panel.registers().pump);
    rig.set_power(TINYOLED_LIT);
    EXPECT_EQ(rig.panel.luminance(), undisturbed.panel.luminance());
}

TEST(Dimming, StaysVisibleOnGlassThatTheLeastVcomhPutsOut) {
    for (unsigned brightness = 1; brightness < 256; brightness += 1 + brightness / 4) {
        Rig rig({.glass = "ssd1306-128x64-weak"});
        rig.start(
            {"ssd1306", {{"solomon,dim-seconds", {1}}, {"default-brightness", {brightness}}}});
        EXPECT_GT(rig.panel.luminance(), 0U) << brightness;
        rig.wait_ms(2000);
        EXPECT_GT(rig.panel.luminance(), 0U) << "dimmed from " << brightness;
        rig.set_brightness(0);
        EXPECT_EQ(rig.panel.luminance(), 0U);
    }
}

TEST(SoldAsSsd1306, IsRightOnTheWiringThatTheNodeNames) {
    for (const char* glass : {"sh1106-128x32-sequential", "ch1115-128x64-masked"}) {
        Rig rig({.glass = glass});
        Node node = node_for(glass);
        node.model = "ssd1306";
        rig.start(node);
        rig.show(noise_for(rig, 1));
        EXPECT_TRUE(shows(rig, noise_for(rig, 1))) << glass;
        EXPECT_EQ(rig.attribute("chip").substr(0, 6), std::string(glass, 6));
    }
}

TEST(SoldAsSsd1306, HasTheWiringOfTheChipThatItsOwnerStates) {
    Rig rig({.glass = "sh1106-128x32"});
    rig.start({"ssd1306", {{"height", {32}}}, {{"solomon,chip", "sh1106"}}});
    rig.show(noise_for(rig, 1));
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

TEST(ShortSsd1307, KeepsTheOrderOfItsSegments) {
    Rig rig({.glass = "ssd1307-128x39"});
    rig.start({"ssd1307", {{"height", {16}}}});
    EXPECT_TRUE(rig.panel.registers().scan.seg_pads.alternating);
}

TEST(StuckBus, IsTriedFiveTimesInTenMinutesAndThePanelReturns) {
    Rig rig;
    rig.start();
    rig.bus_stuck = true;
    rig.messages.clear();
    const auto began = rig.now_ms();
    while (rig.now_ms() < began + 600'000) {
        rig.show(noise_for(rig, rig.now_ms()));
        rig.wait_ms(5000);
    }
    EXPECT_LE(rig.messages.size(), 5U);
    EXPECT_EQ(rig.log.size(), 1U);

    rig.show(noise_for(rig, 1));
    rig.bus_stuck = false;
    rig.wait_ms(301'000);
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

TEST(StuckBus, HoldsUpProbeAndShutdownForOneTimeOut) {
    Rig absent;
    absent.bus_stuck = true;
    EXPECT_NE(absent.probe({"ssd1306"}), TINYOLED_OK);
    EXPECT_EQ(absent.messages.size(), 1U);
    EXPECT_THAT(absent.log, testing::ElementsAre(testing::HasSubstr("the bus is stuck")));

    Rig rig;
    rig.start();
    rig.bus_stuck = true;
    rig.messages.clear();
    rig.set_power(TINYOLED_OFF);
    EXPECT_EQ(rig.messages.size(), 1U);
}

TEST(NoAck, ThatTheAdapterDisobeysNamesI2cGpio) {
    Rig rig;
    rig.panel.set_plugged(false);
    EXPECT_EQ(rig.probe({"ssd1306", {{"solomon,no-ack", {}}}}), TINYOLED_NO_ANSWER);
    EXPECT_THAT(rig.log.back(), testing::HasSubstr("i2c-gpio"));
}

TEST(LoneLogicSupply, GoesOffOnlyAfterTheGlassHasDischarged) {
    Rig rig({.wiring = {.logic_supply = true}});
    rig.start();
    rig.set_power(TINYOLED_OFF);
    EXPECT_GE(rig.now_ms(), rig.messages.back().at_ms + 100);
}

} // namespace
} // namespace unit
