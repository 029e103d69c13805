// SPDX-License-Identifier: GPL-2.0
// Boards that list two panels on one reset line, and have only one of them fitted.
#include "lit_panel.hpp"

namespace harness {
namespace {

using ResetLineOfAnEmptySocket = OnEachBus;

TEST_P(ResetLineOfAnEmptySocket, LeavesTheLivePanelAloneInEitherProbeOrder) {
    const bool on_i2c = GetParam() == Bus::i2c;
    if (on_i2c)
        kernel_log().expect("no panel answers");
    const Panel live{.bus = GetParam(), .pins = reset_pin | vdd_supply};
    Panel missing = live;
    missing.glass = "";
    if (!on_i2c)
        missing.node += "dc-gpios = <&vpanel 6 0>;";

    for (const int live_index : {0, 1}) {
        SCOPED_TRACE(live_index);
        Board board =
            Board::with(live_index == 0 ? std::vector{live, missing} : std::vector{missing, live});
        Glass& glass = board.glass();
        Device& fitted = board.device(live_index);
        Device& socket = board.device(1 - live_index);
        const auto probe_socket = [&] {
            write_file(socket.sysfs() + "/subsystem/drivers_probe", base_name(socket.sysfs()));
            // SPI cannot tell that nothing is there.
            EXPECT_EQ(socket.driver().empty(), on_i2c);
            sleep_for(500ms);
        };
        const auto drop_socket = [&] {
            if (!on_i2c)
                socket.unbind();
        };

        Picture picture = Picture::noise(128, 64, 1);
        Fb(fitted).write(picture);
        ASSERT_TRUE(glass.shows(picture));

        glass.reset_counters();
        drop_socket();
        probe_socket();
        drop_socket();
        EXPECT_EQ(glass.counters()["resets"], 0);
        EXPECT_EQ(glass.counters()["blackouts"], 0);
        EXPECT_TRUE(glass.shows(picture, 0s));

        fitted.unbind();
        probe_socket();
        ASSERT_EQ(fitted.rebind(), 0);
        picture = Picture::noise(128, 64, 2);
        Fb(fitted).write(picture);
        EXPECT_TRUE(glass.shows(picture));
    }
}

INSTANTIATE_TEST_SUITE_P(, ResetLineOfAnEmptySocket, testing::Values(Bus::i2c, Bus::spi),
                         name_of_bus);

TEST(ResetLineOfALostPanel, IsNotPulsedUnderItsLiveNeighbour) {
    kernel_log().expect("panel lost");
    Board board = Board::with({{.pins = reset_pin}, {.pins = reset_pin}});
    const Picture picture = Picture::noise(128, 64, 1);
    Fb(board.device(0)).write(picture);
    ASSERT_TRUE(board.glass(0).shows(picture));
    board.glass(0).reset_counters();

    const Fb neighbour(board.device(1));
    board.glass(1).control("unplug");
    neighbour.write(picture.inverted());
    sleep_for(20s);
    board.glass(1).control("plug");
    EXPECT_TRUE(board.glass(1).shows(picture.inverted()));
    EXPECT_EQ(board.glass(0).counters()["resets"], 0);
    EXPECT_TRUE(board.glass(0).shows(picture, 0s));
}

} // namespace
} // namespace harness
