// SPDX-License-Identifier: GPL-2.0-only
// What field reports say that real modules and adapters do not take.
#include <set>

#include "strict_rig.hpp"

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
    for (const tinyoled_bus bus : buses_of(GetParam())) {
        StrictRig rig({.glass = GetParam(), .bus = bus});
        rig.start();
        const int usual = rig.panel.registers().precharge & 15;
        rig.set_brightness(4);
        EXPECT_LT(rig.panel.registers().precharge & 15, usual) << "bus " << bus;
    }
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

TEST(Dimming, ByTheTimerIsSeenOnThatGlassUnderEitherName) {
    for (const char* chip : {"ssd1306", "ssd1315"}) {
        StrictRig rig({.glass = "ssd1306-128x64-weak", .bus = TINYOLED_SPI_4WIRE});
        rig.allow_violation("");
        rig.light({chip});
        ASSERT_TRUE(rig.shows_frame());
        const unsigned usual = rig.panel.luminance();
        rig.set("dim_seconds", "1");
        rig.wait_ms(2000);
        EXPECT_GT(rig.panel.luminance(), 0U) << chip;
        EXPECT_LT(rig.panel.luminance(), usual) << chip;
    }
}

TEST(SoldAsSsd1306, IsRightOnTheWiringThatTheNodeNames) {
    for (const char* glass : {"sh1106-128x32-sequential", "ch1115-128x64-masked"}) {
        const Node by_size = {"ssd1306", node_for(glass).properties};
        const Node by_name = {"ssd1306-128x" + std::to_string(vpanel::find_glass(glass)->height)};
        for (const Node& node : {by_size, by_name}) {
            StrictRig rig({.glass = glass});
            rig.allow_violation("");
            rig.light(node);
            EXPECT_TRUE(rig.shows_frame()) << glass << " as " << node.model;
            EXPECT_EQ(rig.attribute("chip"), std::string(glass, 6));
        }
    }
}

TEST(SoldAsSsd1306, ShowsWholeFramesAfterARefreshByHand) {
    for (const char* glass : {"ssd1309-128x64", "ssd1305-128x64", "ch1115-128x64"}) {
        StrictRig rig({.glass = glass, .bus = TINYOLED_SPI_4WIRE});
        rig.allow_violation("");
        rig.light({"ssd1306"});
        EXPECT_TRUE(rig.shows_frame()) << glass;
        rig.set("refresh", "1");
        rig.draw_noise(1);
        EXPECT_TRUE(rig.shows_frame()) << glass;
    }
}

TEST(SoldAsSsd1306, HasTheWiringOfTheChipThatItsOwnerStates) {
    Rig rig({.glass = "sh1106-128x32"});
    rig.start({"ssd1306", {{"height", {32}}}, {{"solomon,chip", "sh1106"}}});
    rig.show(noise_for(rig, 1));
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

TEST(StuckBus, IsTriedFiveTimesInTenMinutesAndThePanelReturns) {
    StrictRig rig({.wiring = {.reset = true}});
    rig.allow_warning("panel lost");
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
    ASSERT_EQ(absent.log.size(), 1U);
    EXPECT_NE(absent.log[0].find("the bus is stuck"), std::string::npos) << absent.log[0];

    Rig rig;
    rig.start();
    rig.bus_stuck = true;
    rig.messages.clear();
    rig.set_power(TINYOLED_OFF);
    EXPECT_EQ(rig.messages.size(), 1U);
}

TEST(StuckBus, WhoseReadsAloneTimeOutIsNotReadAtEveryRefresh) {
    Rig rig({.glass = "sh1106-128x64"});
    rig.reads_stuck = true;
    rig.start();
    rig.show(noise_for(rig, 1));
    rig.wait_ms(600'000);
    EXPECT_LE(rig.read_timeouts, 2);
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

TEST(Ssd1312, HasAnInternalReferenceForGlassThatNeedsIt) {
    Rig rig({.glass = "ssd1312-128x64"});
    rig.start({"ssd1312", {{"solomon,internal-iref", {}}}});
    EXPECT_TRUE(rig.panel.registers().internal_reference);
    EXPECT_TRUE(broke_no_rule(rig));
}

TEST(NoAck, ThatTheAdapterDisobeysNamesI2cGpio) {
    Rig rig;
    rig.panel.set_plugged(false);
    EXPECT_EQ(rig.probe({"ssd1306", {{"solomon,no-ack", {}}}}), TINYOLED_NO_ANSWER);
    EXPECT_NE(rig.log.back().find("i2c-gpio"), std::string::npos) << rig.log.back();
}

TEST(LoneLogicSupply, GoesOffOnlyAfterTheGlassHasDischarged) {
    Rig rig({.wiring = {.logic_supply = true}});
    rig.start();
    rig.set_power(TINYOLED_OFF);
    EXPECT_GE(rig.now_ms(), rig.messages.back().at_ms + 100);
}

constexpr vpanel::Wiring slow_reset = {
    .reset = true, .reset_hold_ms = 200, .reset_recovery_ms = 150};

TEST(SlowReset, LightsAtTheFirstSetUpAndAfterASuspend) {
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_4WIRE, TINYOLED_SPI_WORDS,
                                   TINYOLED_SPI_PACKED, TINYOLED_PARALLEL}) {
        for (const bool switched : {false, true}) {
            Board board = {.bus = bus, .wiring = slow_reset};
            board.wiring.logic_supply = board.wiring.panel_supply = switched;
            StrictRig rig(board);
            rig.start();
            for (const unsigned seed : {1, 2}) {
                rig.show(noise_for(rig, seed));
                EXPECT_TRUE(shows(rig, noise_for(rig, seed))) << "bus " << bus;
                rig.set_power(TINYOLED_OFF);
                rig.set_power(TINYOLED_LIT);
            }
            EXPECT_EQ(rig.stats().errors, 0U);
            EXPECT_EQ(rig.stats().refreshes, 0U);
        }
    }
}

TEST(SlowReset, IsNotWaitedForInAProbeThatIsAnswered) {
    for (const tinyoled_bus bus : buses_of("ssd1306-128x64")) {
        Rig rig({.bus = bus, .wiring = {.reset = true}});
        ASSERT_EQ(rig.probe({"ssd1306"}), TINYOLED_OK);
        EXPECT_LT(rig.now_ms(), 20U) << "bus " << bus;
    }
}

TEST(SlowReset, IsGivenToAnI2cPanelThatHangs) {
    Rig rig({.wiring = slow_reset});
    rig.start();
    rig.panel.hang();
    rig.show(noise_for(rig, 1));
    rig.wait_ms(1000);
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

TEST(Refresh, ByHandResetsAPanelThatCannotSayThatItHangs) {
    for (const tinyoled_bus bus : {TINYOLED_SPI_4WIRE, TINYOLED_SPI_PACKED, TINYOLED_PARALLEL}) {
        StrictRig rig({.bus = bus, .wiring = {.reset = true}});
        rig.start();
        rig.panel.reset_counters();
        rig.panel.hang();
        rig.show(noise_for(rig, 1));
        tinyoled_mailbox_doubt(rig.mailbox);
        rig.work();
        rig.wait_ms(61'000);
        ASSERT_EQ(rig.panel.counters().resets, 0U);
        ASSERT_FALSE(shows(rig, noise_for(rig, 1)));

        ASSERT_TRUE(rig.store("refresh", "1"));
        EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
    }
}

TEST(StartLine, ThatNobodyHasProvedMovesOnlyWithShortCuts) {
    const std::set<std::string> unproved = {"ssd1312", "ssd1316", "ssd1320",
                                            "ssd1363", "sh1122",  "sog320132a"};
    for (const std::string& glass : every_glass) {
        for (const bool fast : {false, true}) {
            Rig rig({.glass = glass, .bus = TINYOLED_SPI_4WIRE});
            Node node = node_for(glass);
            if (fast)
                node.properties["solomon,window-addressing"] = {};
            rig.start(node);
            const Frame first = noise_for(rig, 1);
            // One of the two is along the chip's lines.
            for (const std::pair<int, int>& by : {std::pair(0, 0), {0, 3}, {3, 3}}) {
                const Frame moved = Frame::drawn(first.width, first.height, [&](int x, int y) {
                    return first.at((x + by.first) % first.width, (y + by.second) % first.height);
                });
                rig.show(moved);
                EXPECT_TRUE(shows(rig, moved)) << glass;
            }
            EXPECT_EQ(rig.stats().start_line_moves > 0, fast || !unproved.contains(node.model))
                << glass << (fast ? ", fast" : "");
        }
    }
}

struct Adapter {
    unsigned hz, stated_hz, message_ns;
};

// A driver that sends each frame whole, in one message, pays the adapter's cost once.
TEST(RealAdapter, IsNoSlowerThanWholeFramesWhateverItStates) {
    for (const Adapter adapter : {Adapter{400'000, 0, 1'000'000},
                                  {100'000, 0, 1'000'000},
                                  {1'000'000, 0, 500'000},
                                  {400'000, 0, 4'000'000},
                                  {250'000, 400'000, 1'000'000},
                                  {400'000, 400'000, 1'000'000}}) {
        for (const int dots : {40, 200, 4000}) {
            Rig rig({.i2c_hz = adapter.hz, .stated_i2c_hz = adapter.stated_hz});
            rig.transfer_ns = adapter.message_ns;
            rig.start({"ssd1306", {{"solomon,window-addressing", {}}}});
            Random random(dots);
            vpanel::Nanoseconds slowest = 0;
            for (int round = 0; round < 60; round++) {
                Frame frame = Frame::solid(128, 64);
                for (int dot = 0; dot < dots; dot++)
                    frame.at(random() % 128, random() % 64) = 0xFFFFFF;
                const vpanel::Nanoseconds began = rig.panel.now();
                rig.show(frame);
                if (round >= 4)
                    slowest = std::max(slowest, rig.panel.now() - began);
                ASSERT_TRUE(shows(rig, frame));
            }
            EXPECT_LE(slowest, 1.1 * (9236e9 / adapter.hz + adapter.message_ns))
                << adapter.hz << " Hz, stated " << adapter.stated_hz << ", " << dots << " dots";
        }
    }
}

TEST(RealAdapter, ThatIsOnlySlowInItsClockKeepsMessagesShort) {
    for (const unsigned stated_hz : {0, 400'000}) {
        Rig rig({.i2c_hz = 50'000, .stated_i2c_hz = stated_hz});
        rig.start({"ssd1306", {{"solomon,window-addressing", {}}}});
        for (unsigned seed = 0; seed < 30; seed++)
            rig.show(noise_for(rig, seed));
        EXPECT_LE(rig.panel.counters().longest_message, 1300U);
    }
}

} // namespace
} // namespace unit
