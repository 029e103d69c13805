// SPDX-License-Identifier: GPL-2.0
// Nodes that the kernel's property calls or the shim might trip over. The host tests have each
// property at its limits and past them.
#include "lit_panel.hpp"

namespace harness {
namespace {

struct BadNode {
    std::string node;
    std::string complaint;
};

// One board takes all the nodes, since no glass is needed to refuse one.
void expect_refused(Bus bus, const std::vector<BadNode>& nodes) {
    std::vector<Panel> panels;
    for (const BadNode& bad : nodes) {
        const int address = static_cast<int>(panels.size()) + (bus == Bus::i2c ? 8 : 0);
        panels.push_back({.bus = bus, .glass = "", .node = bad.node, .address = address});
    }
    kernel_log().allow("failed with error -22");
    Board board = Board::with(panels);
    for (int index = 0; index < std::ssize(nodes); ++index) {
        const Device& device = board.device(index);
        EXPECT_EQ(device.driver(), "") << nodes[index].node;
        kernel_log().expect(base_name(device.sysfs()) + ": " + nodes[index].complaint);
    }
}

TEST(NodeThatMakesNoSense, OnI2cIsRefusedWithTheReason) {
    const std::string table = compatible("ssd1305") + "solomon,lookup-table = ";
    expect_refused(
        Bus::i2c,
        {{ssd1306_node("solomon,width;"), "solomon,width is not a 32-bit number"},
         {ssd1306_node("solomon,height = [40];"), "solomon,height is not a 32-bit number"},
         {ssd1306_node("solomon,width = <0>;"), "solomon,width is 0; allowed"},
         {ssd1306_node("solomon,col-offset = <0xffffffff>;"), "solomon,col-offset is 4294967295"},
         {ssd1306_node("solomon,move-x = <(-256)>;"), "solomon,move-x is -256; allowed"},
         {ssd1306_node("solomon,dither = \"fine\";"), "solomon,dither is fine; allowed"},
         {table + "[1f 1f 1f];", "solomon,lookup-table is not 4 bytes"},
         {table + "<0xffffffff>;", "solomon,lookup-table holds 255"},
         {table + "<0>;", "solomon,lookup-table holds 0"}});
}

TEST(NodeThatMakesNoSense, OnSpiIsRefusedWithTheReason) {
    const std::string half = compatible("sog320132a");
    const auto left = [&](int dc_line, const std::string& companion) {
        return half + "dc-gpios = <&vpanel " + std::to_string(dc_line) + " 0>;" +
               (companion.empty() ? "" : "solomon,companion = " + companion + ";");
    };
    const std::string wrong_kind = "error -22: solomon,companion points at the wrong kind of node";
    kernel_log().allow("could not find phandle");
    expect_refused(Bus::spi_3_wire,
                   {{left(10, "<&oled0>"), "error -22: solomon,companion points at its own node"},
                    {left(11, "<0>"), "error -22: solomon,companion points at no node"},
                    {left(12, "<0xffffffff>"), "error -22: solomon,companion points at"},
                    {left(13, "<&vdd>"), wrong_kind},
                    {left(14, "<&oled5>"), wrong_kind},
                    {left(15, "<&oled4>"), wrong_kind},
                    {left(16, ""), "solomon,companion is missing"},
                    {compatible("ssd1305"), "dc-gpios is missing"}});
}

// A left half with these properties, and a right half that is correct apart from those.
std::string pair_source(const std::string& left, const std::string& right) {
    const std::string link = "solomon,companion = <&oled1>;";
    return board_source(
        {{.bus = Bus::spi_3_wire, .glass = "", .node = left + link},
         {.bus = Bus::spi_3_wire, .glass = "", .node = compatible("sog320132a") + right}},
        {});
}

TEST(NodeThatMakesNoSense, WithACompanionIsRefusedWithTheReason) {
    const std::string dc = "dc-gpios = <&vpanel 1 0>;";
    const std::string half = compatible("sog320132a");
    const BadNode pairs[] = {
        {pair_source(half + dc, "status = \"disabled\";"), "points at a disabled node"},
        {pair_source(half, ""), "dc-gpios is missing"},
        {pair_source(half + dc + "solomon,width = <160>;", ""), "solomon,width is 160"},
        {pair_source(ssd1306_node(dc), ""),
         "solomon,companion is set, but the ssd1306 is one chip"}};
    kernel_log().allow("failed with error -22");
    for (const auto& [source, complaint] : pairs) {
        kernel_log().expect(complaint);
        const Board board = Board::from_overlay(source);
        EXPECT_EQ(board.device_at(Bus::spi, 0).driver(), "") << complaint;
    }
}

// These give the mode its fastest and slowest clock, and the worker its longest sleep.
TEST(NodeAtItsLimits, OfTimingSizeAndPolicyShowsItsPicture) {
    for (const bool top : {false, true}) {
        SCOPED_TRACE(top ? "upper limits" : "lower limits");
        std::string node = ssd1306_node("solomon,com-invdir;");
        for (const auto& [name, least, most] : {std::tuple("solomon,prechargep1", 1, 15),
                                                {"solomon,prechargep2", 1, 15},
                                                {"solomon,dclk-div", 1, 16},
                                                {"solomon,dclk-frq", 0, 15},
                                                {"default-brightness", 0, 255},
                                                {"solomon,blank-seconds", 0, 86400},
                                                {"width-mm", 1, 1000},
                                                {"height-mm", 1, 1000}})
            node += number_property(name, top ? most : least);
        const LitPanel panel({.bus = Bus::spi, .node = node});
        EXPECT_EQ(panel.glass.registers()["contrast"], top ? 255 : 1);
        EXPECT_EQ(panel.fb.variable().width, top ? 1000U : 1U);
        EXPECT_EQ(panel.fb.variable().height, top ? 1000U : 1U);
    }
}

TEST(NodeAtItsLimitsOfSize, ShowsItsPictureUnderAConsoleThatDoesNotFit) {
    const std::string upright = "columns-mirrored; lines-reversed;";
    const Panel panels[] = {
        {.glass = "ssd1306",
         .node = ssd1306_node("solomon,com-invdir; solomon,width = <1>; solomon,height = <16>;"
                              "solomon,col-offset = <127>; solomon,com-seq;"),
         .wiring = upright + "width = <1>; height = <16>; first-column = <127>; pads-sequential;"},
        {.glass = "sh1106",
         .node = compatible("sh1106") + "solomon,com-invdir; solomon,width = <132>;"
                                        "solomon,height = <1>; solomon,col-offset = <0>;",
         .wiring = upright + "width = <132>; height = <1>;"}};
    for (const Panel& panel : panels) {
        Board board(panel, {.console = true});
        must_run("printf 'some text\\n\\033[?25l' > /dev/tty1");
        // The kernel refuses to set any mode under 8x8, so this writes with no Fb.
        const Picture size = board.glass().picture();
        const Picture picture = Picture::noise(size.width(), size.height(), 1);
        std::vector<std::uint8_t> frame(4 * size.width() * size.height());
        pack(picture, picture.bounds(), Format::xrgb8888, frame, 4 * size.width());
        write_file(board.device().fb(), {frame.begin(), frame.end()});
        EXPECT_TRUE(board.glass().shows(picture)) << panel.glass;
        must_run("printf '\\033c' > /dev/tty1");
    }
}

} // namespace
} // namespace harness
