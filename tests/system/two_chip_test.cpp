// SPDX-License-Identifier: GPL-2.0
// The SOG320132A: two SSD1320 behind one piece of glass.
#include "lit_panel.hpp"

namespace harness {
namespace {

// The SPI core makes its devices, and so probes them, in the order of their nodes.
std::string board_with_nodes(bool left_then_right) {
    const std::string common = compatible("sog320132a") + "spi-max-frequency = <8000000>;";
    const std::string left = "oled@0 {" + common + R"(reg = <0>; dc-gpios = <&vpanel 1 0>;
        reset-gpios = <&vpanel 0 1>; solomon,companion = <&right>; };)";
    const std::string right = "right: oled@1 {" + common + "reg = <1>; };";
    return R"(/dts-v1/; /plugin/; &{/} { vpanel: vpanel {
        compatible = "tinyoled,vpanel"; gpio-controller; #gpio-cells = <2>;
        glass0 { glass = "sog320132a"; chip-select = <0>; dc-line = <1>; reset-line = <0>; };
        spi { #address-cells = <1>; #size-cells = <0>;)" +
           (left_then_right ? left + right : right + left) + "}; }; };";
}

TEST(TwoChips, MakeOneDeviceWhicheverProbesFirst) {
    for (const bool left_then_right : {true, false}) {
        SCOPED_TRACE(left_then_right ? "left node, then right" : "right node, then left");
        Board board = Board::from_overlay(board_with_nodes(left_then_right));
        EXPECT_TRUE(shows_noise(board.device_at(Bus::spi, 0), board.glass(), Depth::grey));
        const Device right = board.device_at(Bus::spi, 1);
        EXPECT_EQ(right.driver(), "tinyoled-spi");
        for (const char* kind : {"/drm", "/graphics", "/backlight"})
            EXPECT_FALSE(exists(right.sysfs() + kind)) << kind;
    }
}

TEST(TwoChips, BindWhenTheModuleLoadsLate) {
    Board board(two_chip_panel(), {.driver = Driver::none});
    use_only(Driver::tinyoled);
    EXPECT_TRUE(shows_noise(board.device(), board.glass(), Depth::grey));
}

} // namespace
} // namespace harness
