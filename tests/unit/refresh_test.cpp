// SPDX-License-Identifier: GPL-2.0-only
// What the driver puts right by itself: failed transfers, and faults that the bus does not report.
#include "strict_rig.hpp"

namespace unit {
namespace {

using Fault = void (vpanel::Panel::*)();
constexpr Fault brown_out = &vpanel::Panel::brown_out, scramble = &vpanel::Panel::scramble;

void upset(StrictRig& rig, Fault fault) {
    (rig.panel.*fault)();
    ASSERT_FALSE(rig.shows_frame()) << "the fault did no harm";
}

std::string name_of_bus(const testing::TestParamInfo<tinyoled_bus>& info) {
    return info.param == TINYOLED_I2C         ? "I2c"
           : info.param == TINYOLED_SPI_4WIRE ? "Spi"
                                              : "Spi3Wire";
}

struct FailedTransfer : testing::TestWithParam<tinyoled_bus> {
    void SetUp() override {
        rig.allow_warning("panel lost: a write failed");
        rig.light({"ssd1306"});
        healthy = rig.drive();
    }
    void TearDown() override { EXPECT_GT(rig.count_in_log("panel lost: a write failed"), 0); }

    // Does nothing more after the action, so only the driver can put things right.
    void expect_repair(long bytes, const std::function<void()>& action) {
        SCOPED_TRACE("failure after " + std::to_string(bytes) + " bytes");
        const auto errors = rig.stats().errors;
        rig.bytes_until_failure = bytes;
        action();
        rig.wait_ms(1000);
        EXPECT_EQ(rig.stats().errors, errors + 1);
        EXPECT_TRUE(rig.shows_frame());
        EXPECT_EQ(rig.drive(), healthy);
    }

    StrictRig rig{{.bus = GetParam(), .wiring = {.reset = true}}};
    Figures healthy;
};
INSTANTIATE_TEST_SUITE_P(, FailedTransfer,
                         testing::Values(TINYOLED_I2C, TINYOLED_SPI_4WIRE, TINYOLED_SPI_PACKED),
                         name_of_bus);

TEST_P(FailedTransfer, InAnUpdateIsRepairedWithinASecond) {
    for (const long bytes : {0, 1, 2, 3, 5, 8, 143, 144, 600, 1000})
        expect_repair(bytes, [&] { rig.draw_noise(bytes + 1); });
}

TEST_P(FailedTransfer, InsideACommandIsRepairedWithinASecond) {
    // Leaving the lowest brightness takes three commands of two bytes.
    for (long bytes = 0; bytes < 6; bytes++) {
        rig.set_brightness(0);
        expect_repair(bytes, [&] { rig.set_brightness(rig.info.brightness); });
    }
}

TEST_P(FailedTransfer, InSetUpIsRepairedWithinASecond) {
    for (const long bytes : {0, 4, 9, 12, 15, 19, 22, 27, 31, 36, 41, 700}) {
        rig.set_power(TINYOLED_ASLEEP);
        rig.panel.brown_out();
        expect_repair(bytes, [&] { rig.set_power(TINYOLED_LIT); });
    }
}

using PeriodicRefresh = testing::TestWithParam<tinyoled_bus>;
INSTANTIATE_TEST_SUITE_P(, PeriodicRefresh, testing::Values(TINYOLED_I2C, TINYOLED_SPI_4WIRE),
                         name_of_bus);

TEST_P(PeriodicRefresh, HealsABrownOutAndNoiseWithinItsInterval) {
    Node node = {"ssd1306"};
    // SPI cannot ask, and a die that may be an SH1106 is not sent its analogue settings again.
    if (GetParam() != TINYOLED_I2C)
        node.texts["solomon,chip"] = "ssd1306";
    StrictRig rig({.bus = GetParam()});
    rig.light(node);
    rig.set_brightness(20);
    const Figures healthy = rig.drive();
    for (int round = 0; round < 8; round++) {
        // The worst moment for a fault is just after a refresh.
        rig.set("refresh", "1");
        upset(rig, round == 0 ? brown_out : scramble);
        rig.wait_ms(30'000);
        EXPECT_TRUE(rig.shows_frame()) << round;
        EXPECT_EQ(rig.drive(), healthy) << round;
    }
}

TEST_P(PeriodicRefresh, ComesWhileAClientKeepsDrawing) {
    StrictRig rig({.bus = GetParam()});
    rig.refresh_seconds = 2;
    rig.light({"ssd1306"});
    upset(rig, brown_out);
    // Until the refresh, the driver cannot know that the chip is back in its reset mode.
    rig.allow_violation("is not for page addressing mode");
    for (int x = 0; x < 80; x += 8) {
        rig.frame.fill(x, 20, x + 4, 21, 0xFFFFFF);
        rig.draw();
        rig.wait_ms(200);
    }
    EXPECT_TRUE(rig.shows_frame());
}

TEST_P(PeriodicRefresh, CanBeTurnedOffAndForced) {
    StrictRig rig({.bus = GetParam()});
    rig.refresh_seconds = 0;
    rig.light({"ssd1306"});
    upset(rig, scramble);
    rig.messages.clear();
    rig.wait_ms(100'000);
    EXPECT_TRUE(rig.messages.empty());
    rig.set("refresh", "1");
    EXPECT_TRUE(rig.shows_frame());
}

void expect_nothing_seen(const vpanel::Counters& counters) {
    EXPECT_EQ(counters.pictures, 0U);
    EXPECT_EQ(counters.blackouts, 0U);
    EXPECT_EQ(counters.disturbances, 0U);
    EXPECT_EQ(counters.resets, 0U);
}

TEST_P(PeriodicRefresh, DoesNotShowOnAHealthyPanel) {
    StrictRig rig({.bus = GetParam(), .wiring = {.reset = true}});
    rig.light({"ssd1306"});
    // A scrolled picture leaves the start line off zero, which a repaint has to keep.
    rig.show(rig.frame.rolled(0, -8));
    ASSERT_NE(rig.panel.registers().scan.start_line, 0);
    rig.panel.reset_counters();
    rig.wait_ms(95'000);
    EXPECT_EQ(rig.panel.counters().ram_bytes, 3 * 1024U);
    expect_nothing_seen(rig.panel.counters());
}

TEST_P(PeriodicRefresh, DoesNotBlinkAnSh1106AndStillRepairsAReset) {
    StrictRig rig({.glass = "sh1106-128x64", .bus = GetParam()});
    rig.light({"sh1106"});
    rig.set_brightness(20);
    const Figures healthy = rig.drive();
    rig.panel.reset_counters();
    rig.wait_ms(65'000);
    EXPECT_EQ(rig.panel.counters().ram_bytes / 1024, 2U);
    EXPECT_EQ(rig.panel.counters().blinks, 0U);

    upset(rig, brown_out);
    rig.wait_ms(30'000);
    EXPECT_TRUE(rig.shows_frame());
    // Only I2C has the status byte that shows a reset.
    EXPECT_EQ(rig.drive() == healthy, GetParam() == TINYOLED_I2C);
}

TEST(RefreshOfOtherGlass, IsUnseenWhenHealthyAndHealsNoise) {
    for (const Board& board :
         {Board{"ssd1306-128x32"}, Board{"ssd1327-128x128", TINYOLED_SPI_4WIRE},
          Board{"sog320132a", TINYOLED_SPI_4WIRE, {.reset = true}}}) {
        SCOPED_TRACE(board.glass);
        StrictRig rig(board);
        rig.light(node_for(board.glass));
        rig.panel.reset_counters();
        rig.wait_ms(30'000);
        EXPECT_GT(rig.panel.counters().ram_bytes, 0U);
        expect_nothing_seen(rig.panel.counters());

        upset(rig, scramble);
        rig.wait_ms(30'000);
        EXPECT_TRUE(rig.shows_frame());
    }
}

TEST(Unplugged, SpiPanelComesBackAtTheNextRefresh) {
    StrictRig rig({.bus = TINYOLED_SPI_4WIRE, .wiring = {.reset = true}});
    rig.light({"ssd1306"});
    rig.panel.set_plugged(false);
    rig.wait_ms(60'000);
    const auto began = rig.now_ms();
    rig.draw_noise(1);
    EXPECT_LT(rig.now_ms() - began, 100U);
    rig.set_brightness(77);
    rig.wait_ms(60'000);
    ASSERT_FALSE(rig.panel.chip().lit());

    rig.panel.set_plugged(true);
    rig.wait_ms(30'000);
    EXPECT_TRUE(rig.shows_frame());
    EXPECT_EQ(rig.panel.registers().contrast[0], 77);
}

} // namespace
} // namespace unit
