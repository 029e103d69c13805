// SPDX-License-Identifier: GPL-2.0-only
// Adapters that are stuck, or that do not do what they say.
#include "lit_panel.hpp"

namespace harness {
namespace {

const std::string fast = "solomon,window-addressing;";

int timeouts() {
    return std::stoi(read_line(board_files + "i2c_timeouts"));
}

TEST(StuckBus, HoldsUpProbeForOneTimeOutAndIsAskedFiveTimesInTenMinutesAtMost) {
    kernel_log().expect("the bus is stuck");
    Board board({.pins = reset_pin}, {.properties = "i2c-stuck;"});
    EXPECT_EQ(timeouts(), 1);
    sleep_for(600s);
    EXPECT_LE(timeouts(), 5);
    EXPECT_EQ(kernel_log().count("the bus is stuck"), 1);

    write_file(board_files + "i2c_stuck", "0");
    sleep_for(305s);
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

BoardOptions imitating(const std::string& adapter) {
    return {.properties = "i2c-imitates = \"" + adapter + "\";"};
}

const Panel mute_module = {.node = ssd1306_node("solomon,no-ack;"),
                           .wiring = "never-acknowledges;"};

TEST(MuteModule, IsSentToI2cGpioByAnAdapterThatOnlyOffersToGoOn) {
    kernel_log().expect("i2c-gpio");
    for (const char* adapter : {"bcm2835", "omap"}) {
        const int before = kernel_log().count("does not obey solomon,no-ack");
        Board board(mute_module, imitating(adapter));
        EXPECT_EQ(board.device().driver(), "") << adapter;
        EXPECT_EQ(kernel_log().count("does not obey solomon,no-ack"), before + 1) << adapter;
    }
}

TEST(MuteModule, LightsOnAnAdapterThatGoesOnWithoutOfferingTo) {
    Board board(mute_module, imitating("meson"));
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

TEST(UsbBridge, ThatKeepsEightBitsOfALengthGetsEveryByte) {
    kernel_log().expect("the bus turns down long writes");
    // Messages of 261, 517 and 1,037 bytes would be cut to 5, 5 and 13.
    for (const unsigned clocks : {0, 2360, 4664, 9344}) {
        SCOPED_TRACE(clocks);
        const std::string limit =
            clocks ? number_property("solomon,max-message-clocks", clocks) : "";
        BoardOptions options = imitating("cp2112");
        options.properties += "i2c-message-cost-ns = <1000000>;";
        options.i2c_hz = 0;
        LitPanel panel({.node = ssd1306_node(fast + limit)}, options);
        for (unsigned seed = 1; seed < 4; ++seed) {
            panel.draw_noise(seed);
            EXPECT_TRUE(panel.glass.shows(panel.picture));
        }
    }
}

TEST(UsbBridge, ThatCutsSpiTransfersInSilenceGetsEveryByte) {
    for (const Bus bus : {Bus::spi, Bus::spi_3_wire}) {
        Board board({.bus = bus}, {.properties = R"(spi-imitates = "ch341";)"});
        EXPECT_TRUE(shows_noise(board.device(), board.glass()));
    }
}

TEST(UsbBridge, ThatStatesNoClockGetsEachFrameInOneMessage) {
    LitPanel panel({.node = ssd1306_node(fast)},
                   {.properties = "i2c-message-cost-ns = <1000000>;", .i2c_hz = 0});
    for (unsigned seed = 1; seed < 6; ++seed) {
        const Figures traffic = traffic_of(panel.glass, [&] {
            panel.draw_noise(seed);
            EXPECT_TRUE(panel.glass.shows(panel.picture));
        });
        if (seed > 3) {
            EXPECT_EQ(traffic["messages"], 1) << "frame " << seed;
        }
    }
}

} // namespace
} // namespace harness
