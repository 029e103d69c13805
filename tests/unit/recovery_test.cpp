// SPDX-License-Identifier: GPL-2.0-only
// Faults of the bus and of power, and the way back from each.
#include <cerrno>
#include <set>

#include "checks.hpp"

namespace unit {
namespace {

constexpr vpanel::Wiring fully_wired = {.reset = true, .logic_supply = true, .panel_supply = true};

long bytes_sent(const Rig& rig) {
    long total = 0;
    for (const Message& message : rig.messages)
        total += long(message.bytes.size());
    return total;
}

// Every byte of every command, and of the pixels at either end of a long message.
bool is_worth_failing(const std::vector<Message>& messages, long position, bool every_byte) {
    for (const Message& message : messages) {
        const long size = long(message.bytes.size());
        if (position < size)
            return every_byte || size < 100 || position < 2 || position == size - 1;
        position -= size;
    }
    return false;
}

// Runs `scenario` once to count its bytes, and then once for each place where it can fail.
void sweep(const Board& board, bool every_byte, const std::function<void(Rig&)>& before,
           const std::function<Frame(Rig&)>& scenario) {
    Rig healthy(board);
    before(healthy);
    healthy.messages.clear();
    scenario(healthy);
    ASSERT_GT(bytes_sent(healthy), 0);
    long skipped = 0;
    for (long position = 0; position < bytes_sent(healthy); position++) {
        // The first bytes of set-up are all commands; later ones repeat a pattern.
        if (!is_worth_failing(healthy.messages, position, every_byte) ||
            (!every_byte && position > 160 && ++skipped % 37))
            continue;
        Rig rig(board);
        before(rig);
        rig.bytes_until_failure = position;
        const Frame frame = scenario(rig);
        ASSERT_EQ(rig.bytes_until_failure, -1);
        rig.wait_ms(1000);
        ASSERT_TRUE(shows(rig, frame)) << "bus " << board.bus << ", byte " << position;
        ASSERT_EQ(rig.panel.luminance(), healthy.panel.luminance()) << "byte " << position;
        ASSERT_EQ(rig.panel.chip().frame_period_ns(), healthy.panel.chip().frame_period_ns());
        ASSERT_TRUE(broke_no_rule(rig)) << "bus " << board.bus << ", byte " << position;
    }
}

void sweep_set_up(const Board& board, bool every_byte) {
    sweep(
        board, every_byte, [](Rig&) {},
        [&](Rig& rig) {
            EXPECT_EQ(rig.probe(node_for(board.glass)), TINYOLED_OK);
            Frame frame = noise_for(rig, 1);
            tinyoled_mailbox_set_power(rig.mailbox, TINYOLED_LIT);
            rig.show(frame);
            return frame;
        });
}

void sweep_update(const Board& board, bool every_byte) {
    sweep(
        board, every_byte,
        [](Rig& rig) {
            rig.start();
            rig.show(noise_for(rig, 1));
        },
        [](Rig& rig) {
            Frame frame = noise_for(rig, 1).moved(0, -1);
            frame.fill(9, 3, 14, 12, 0xFFFFFF);
            tinyoled_mailbox_set_backlight(rig.mailbox, 20, true);
            rig.show(frame);
            return frame;
        });
}

TEST(Sweep, EveryByteOfSetUpOnI2c) {
    sweep_set_up({.wiring = fully_wired}, true);
}

TEST(Sweep, EveryByteOfSetUpOnSpi) {
    sweep_set_up({.glass = "ssd1307-96x32", .bus = TINYOLED_SPI_4WIRE}, true);
}

TEST(Sweep, EveryByteOfAnUpdateOnEveryBus) {
    for (const tinyoled_bus bus : buses_of("ssd1306-128x64"))
        sweep_update({.bus = bus}, true);
}

using Recovery = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Chip, Recovery, testing::ValuesIn(every_chip), glass_name);

TEST_P(Recovery, FromAFailureInAnyCommand) {
    const Board board = {.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE};
    sweep_set_up(board, false);
    sweep_update(board, false);
}

TEST_P(Recovery, FromNoiseAndBrownOutsWithinTheRefreshInterval) {
    for (const tinyoled_bus bus : buses_of(GetParam())) {
        Rig rig({.glass = GetParam(), .bus = bus, .seed = 5U + bus});
        rig.refresh_seconds = 10;
        rig.start();
        const Frame frame = noise_for(rig, 2);
        rig.show(frame);
        const unsigned luminance = rig.panel.luminance();
        const bool sino_wealth = rig.panel.chip().chip().is_sinowealth();
        const std::set<std::string> may_be_an_sh1106 = {"ssd1306", "ssd1309", "ssd1315"};
        const bool unidentified =
            bus != TINYOLED_I2C && may_be_an_sh1106.contains(node_for(GetParam()).model);
        for (int round = 0; round < 6; round++) {
            round ? rig.panel.scramble() : rig.panel.brown_out();
            const bool seen_as_reset = bus == TINYOLED_I2C && !rig.panel.registers().display_on;
            rig.wait_ms(10'000);
            // The periodic refresh leaves their analogue settings alone, the converter included.
            if ((sino_wealth || unidentified) && !seen_as_reset) {
                const bool converter_stopped = sino_wealth && rig.panel.dark();
                ASSERT_TRUE((round && converter_stopped) || shows(rig, frame)) << round;
                ASSERT_TRUE(rig.store("refresh", "1"));
            }
            ASSERT_TRUE(shows(rig, frame)) << "bus " << bus << ", round " << round;
            ASSERT_EQ(rig.panel.luminance(), luminance);
        }
    }
}

TEST_P(Recovery, FromAnythingThatAChipWithoutResetHoldsAtProbe) {
    for (unsigned seed = 1; seed <= 8; seed++) {
        const std::vector<tinyoled_bus> buses = buses_of(GetParam());
        Rig rig({.glass = GetParam(), .bus = buses[seed % buses.size()], .seed = seed});
        rig.panel.scramble();
        rig.start();
        const Frame frame = noise_for(rig, seed);
        rig.show(frame);
        ASSERT_TRUE(shows(rig, frame)) << "seed " << seed;
    }
}

TEST_P(Recovery, ARefreshDisturbsNothingOnAHealthyPanel) {
    Rig rig({.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE});
    rig.start();
    rig.show(noise_for(rig, 1));
    rig.show(noise_for(rig, 1).moved(0, -3));
    rig.panel.reset_counters();
    rig.wait_ms(61'000);
    EXPECT_EQ(rig.stats().refreshes, 2U);
    EXPECT_GT(rig.panel.counters().ram_bytes, 0U);
    EXPECT_EQ(rig.panel.counters().pictures, 0U);
    EXPECT_EQ(rig.panel.counters().disturbances + rig.panel.counters().blackouts, 0U);
    EXPECT_TRUE(broke_no_rule(rig));
}

TEST_P(Recovery, PowerFollowsTheDatasheetThroughSleepAndSuspend) {
    Rig rig({.glass = GetParam(), .bus = buses_of(GetParam()).back(), .wiring = fully_wired});
    rig.start();
    unsigned seed = 0;
    for (const tinyoled_power power : {TINYOLED_ASLEEP, TINYOLED_OFF, TINYOLED_ASLEEP}) {
        rig.set_power(power);
        const Frame frame = noise_for(rig, ++seed);
        rig.show(frame);
        EXPECT_TRUE(rig.panel.dark());
        EXPECT_EQ(rig.panel.chip().powered(), power == TINYOLED_ASLEEP);
        rig.set_power(TINYOLED_LIT);
        EXPECT_TRUE(shows(rig, frame));
    }
    rig.set_power(TINYOLED_ASLEEP);
    rig.set_power(TINYOLED_OFF);
    EXPECT_TRUE(rig.idle());
    EXPECT_TRUE(broke_no_rule(rig));
}

TEST_P(Recovery, ARefreshComesInSlicesAndHealsUnderAPictureThatNeverRests) {
    Rig rig({.glass = GetParam(), .bus = buses_of(GetParam()).back()});
    rig.refresh_seconds = 2;
    rig.start();
    Frame frame = noise_for(rig, 1);
    rig.show(frame);
    rig.panel.brown_out();
    for (unsigned step = 0; step < 600; step++) {
        frame.at(3, 3) = 0xFFFFFF * (step % 2);
        rig.panel.wait(5'000'000);
        const auto began = rig.panel.now();
        rig.show(frame, 3, 3, 4, 4);
        ASSERT_LT(rig.panel.now() - began, 4'500'000U) << "step " << step;
    }
    EXPECT_TRUE(shows(rig, frame));
}

TEST(Refresh, TakesUnderAFifthOfAPercentOfTheBusAndCanBeTurnedOff) {
    Rig rig;
    rig.start();
    rig.panel.reset_counters();
    rig.wait_ms(600'000);
    EXPECT_LT(rig.panel.counters().clocks, 600 * 400'000 / 500);
    EXPECT_GE(rig.stats().refreshes, 600U / 30);
    rig.refresh_seconds = 0;
    rig.work();
    EXPECT_TRUE(rig.idle());

    rig.panel.brown_out();
    ASSERT_TRUE(rig.store("refresh", "1\n"));
    EXPECT_TRUE(rig.panel.chip().lit());
}

TEST(Unplugged, BacksOffLogsTwiceAndComesBackWithTheNewest) {
    Rig rig({.wiring = {.reset = true}});
    rig.start();
    rig.panel.set_plugged(false);
    rig.show(noise_for(rig, 1));
    rig.wait_ms(10'000);
    rig.messages.clear();
    for (unsigned second = 0; second < 120; second++) {
        rig.show(noise_for(rig, second));
        rig.wait_ms(1000);
    }
    EXPECT_LE(rig.messages.size(), 60U);
    rig.set_brightness(99);
    rig.panel.set_plugged(true);
    rig.wait_ms(2100);
    EXPECT_TRUE(shows(rig, noise_for(rig, 119)));
    EXPECT_EQ(rig.panel.registers().contrast[0], 99);
    EXPECT_EQ(rig.log, (std::vector<std::string>{
                           "panel lost: a write failed with error -6; retrying", "panel is back"}));
    EXPECT_EQ(rig.stats().recoveries, 1U);
}

TEST(Unplugged, ALooseWireDoesNotFloodTheLog) {
    Rig rig({.glass = "ssd1306-96x16"});
    rig.start();
    for (unsigned glitch = 0; glitch < 500; glitch++) {
        rig.bytes_until_failure = 1;
        rig.show(noise_for(rig, glitch));
        rig.wait_ms(100);
    }
    EXPECT_EQ(rig.stats().errors, 500U);
    EXPECT_LE(rig.log.size(), 12U);
    EXPECT_EQ(rig.stats().message_limit, 143U);
}

TEST(Unplugged, AtProbeIsAClearRefusalThatLeavesThePowerOff) {
    Rig rig({.wiring = fully_wired});
    rig.panel.set_plugged(false);
    EXPECT_EQ(rig.probe({"ssd1306"}), TINYOLED_NO_ANSWER);
    ASSERT_EQ(rig.log.size(), 1U);
    EXPECT_NE(rig.log[0].find("no panel answers"), std::string::npos);
    rig.panel.set_plugged(true);
    EXPECT_FALSE(rig.panel.chip().powered());
    EXPECT_EQ(rig.live_allocations, 0);
}

TEST(Limits, DeclaredAndUndeclaredOnesAreKeptTo) {
    for (const char* glass : {"ssd1306-128x64", "ssd1320-160x32"}) {
        for (const tinyoled_bus bus : buses_of(glass)) {
            for (const unsigned limit : {2, 3, 8, 9, 17, 33}) {
                if (bus == TINYOLED_SPI_PACKED && limit < 9)
                    continue;
                for (const int error : {0, TINYOLED_REFUSED, -EIO}) {
                    Rig rig({.glass = glass,
                             .bus = bus,
                             .declared_limit = error ? 0 : limit,
                             .hidden_limit = error ? limit : 0,
                             .hidden_limit_error = error});
                    rig.start();
                    const Frame frame = noise_for(rig, limit);
                    rig.show(frame);
                    rig.wait_ms(1000);
                    ASSERT_TRUE(shows(rig, frame))
                        << glass << ", bus " << bus << ", " << limit << " bytes, error " << error;
                    EXPECT_LE(rig.log.size(), 3U);
                }
            }
        }
    }
}

TEST(Limits, AnyErrorThatOnlyLongMessagesGetShortensThem) {
    for (unsigned limit = 34; limit < 130; limit += 9) {
        Rig rig({.hidden_limit = limit, .hidden_limit_error = -EREMOTEIO});
        rig.start();
        for (unsigned minute = 0; minute < 30; minute++) {
            rig.wait_ms(60'000);
            rig.show(noise_for(rig, minute));
            ASSERT_TRUE(shows(rig, noise_for(rig, minute))) << limit << " bytes, minute " << minute;
        }
        EXPECT_LE(rig.log.size(), 4U);
        EXPECT_LE(rig.stats().errors, 12U);
    }
}

TEST(Limits, MessagesGrowAgainIfTheFailuresWereNoise) {
    Rig rig({.hidden_limit = 40, .hidden_limit_error = -EIO});
    rig.start();
    rig.wait_ms(1000);
    ASSERT_LE(rig.stats().message_limit, 40U);
    rig.lift_hidden_limit();
    rig.wait_ms(60'000);
    EXPECT_EQ(rig.stats().message_limit, 143U);
}

TEST(Power, ALoneRailComesFirstAndTheChipGetsTenMilliseconds) {
    Rig rig({.wiring = {.reset = true, .panel_supply = true}});
    rig.start();
    EXPECT_GE(rig.messages.at(0).at_ms, 20U);
    rig.set_power(TINYOLED_ASLEEP);
    rig.messages.clear();
    rig.wait_ms(100'000);
    EXPECT_TRUE(rig.messages.empty());
    rig.set_power(TINYOLED_LIT);
    rig.show(noise_for(rig, 1));
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
    EXPECT_TRUE(broke_no_rule(rig));
}

TEST(Memory, EachAllocationMayFailWithoutALeak) {
    for (long failing = 0;; failing++) {
        Rig rig({.wiring = fully_wired});
        rig.allocations_until_failure = failing;
        const tinyoled_result result = rig.probe({"ssd1306"});
        if (rig.allocations_until_failure >= 0) {
            EXPECT_EQ(result, TINYOLED_OK);
            EXPECT_GT(failing, 5);
            break;
        }
        EXPECT_EQ(result, TINYOLED_NO_MEMORY);
        EXPECT_EQ(rig.live_allocations, 0);
        EXPECT_FALSE(rig.panel.chip().powered());
    }
}

TEST(LogicSupply, ThatFailsToSwitchOffIsAskedAgain) {
    Rig rig({.wiring = {.reset = true, .logic_supply = true}});
    rig.start();
    rig.supply_failures = 2;
    rig.set_power(TINYOLED_OFF);
    EXPECT_EQ(rig.supplies_on, 0);
    EXPECT_TRUE(rig.log.empty());

    // One that stays on is not switched on a second time, which a regulator would count.
    rig.set_power(TINYOLED_LIT);
    rig.supply_failures = 100;
    rig.set_power(TINYOLED_OFF);
    EXPECT_EQ(rig.log.size(), 1U);
    rig.set_power(TINYOLED_LIT);
    rig.show(noise_for(rig, 1));
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
    EXPECT_EQ(rig.supplies_on, 1);
}

} // namespace
} // namespace unit
