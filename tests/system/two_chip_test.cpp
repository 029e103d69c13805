// SPDX-License-Identifier: GPL-2.0
// The SOG320132A: two SSD1320 behind one piece of glass.
#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {
namespace {

constexpr int seam = 160;

Picture grey_noise(unsigned seed) {
    return Picture::noise(320, 132, seed, Depth::grey);
}

Panel module(const std::string& properties = "") {
    return {.bus = Bus::spi,
            .glass = "sog320132a",
            .node = compatible("sog320132a") + properties,
            .pins = reset_pin};
}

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
    Board board(module(), {.driver = Driver::none});
    use_only(Driver::tinyoled);
    EXPECT_TRUE(shows_noise(board.device(), board.glass(), Depth::grey));
}

TEST(TwoChips, UpdatesCrossTheSeamAndOddColumns) {
    Board board(module());
    const Glass& glass = board.glass();
    const Kms kms(board.device());
    Picture picture = grey_noise(1);
    Buffer buffer(kms, picture);
    ASSERT_EQ(kms.commit(buffer), 0);
    ASSERT_TRUE(glass.shows(picture));

    struct {
        Rect area;
        int bytes;
    } const updates[] = {{{seam - 1, 0, 2, 1}, 2},   {{seam - 7, 60, 15, 9}, 8 * 9},
                         {{seam - 1, 131, 1, 1}, 1}, {{seam, 130, 1, 1}, 1},
                         {{33, 7, 1, 20}, 20},       {{319, 131, 1, 1}, 1}};
    for (const auto& [area, bytes] : updates) {
        picture.paste(picture.cropped(area).inverted(), area.x, area.y);
        buffer.draw(picture, area);
        glass.reset_counters();
        ASSERT_EQ(buffer.dirty({area}), 0);
        ASSERT_TRUE(glass.shows(picture));
        EXPECT_EQ(glass.counters()["ram_bytes"], bytes) << "at " << area.x << ", " << area.y;
    }
}

TEST(TwoChips, GetTheModuleDatasheetsSetUp) {
    Board board(module());
    ASSERT_TRUE(shows_noise(board.device(), board.glass(), Depth::grey));
    struct {
        const char* name;
        int left, right;
    } const set_up[] = {{"contrast", 0x6B, 0x6B},  {"clock", 0xC2, 0xC2},
                        {"precharge", 0x72, 0x72}, {"precharge_level", 0x1E, 0x1E},
                        {"vcomh", 0x30, 0x30},     {"internal_reference", 1, 1},
                        {"lines", 132, 132},       {"pads_swapped", 1, 1},
                        {"offset", 0x0E, 0x92},    {"mirrored", 0, 1},
                        {"scan_reversed", 1, 0}};
    const Figures registers = board.glass().registers();
    for (const auto& setting : set_up) {
        EXPECT_EQ(registers[setting.name], setting.left) << setting.name;
        EXPECT_EQ(registers[std::string("chip1.") + setting.name], setting.right) << setting.name;
    }
    EXPECT_EQ(Kms(board.device()).mode().vrefresh, 85U);

    write_file(board.device().backlight() + "/brightness", "200");
    EXPECT_EQ(board.glass().registers()["contrast"], 200);
    EXPECT_EQ(board.glass().registers()["chip1.contrast"], 200);
}

TEST(TwoChips, SwapNibblesExchangesNeighbouringColumns) {
    Board board(module("solomon,swap-nibbles;"));
    const Picture picture = grey_noise(2);
    Picture exchanged = picture;
    for (int x = 0; x < picture.width(); ++x)
        exchanged.paste(picture.cropped({x, 0, 1, picture.height()}), x ^ 1, 0);
    Fb(board.device()).write(picture);
    EXPECT_TRUE(board.glass().shows(exchanged));
}

} // namespace
} // namespace harness
