// SPDX-License-Identifier: GPL-2.0-only
// Nodes from vendors' overlays for panels on SPI, with the properties that they have there. Those
// that one of the kernel's own drivers shows rightly are compared with it in the guest instead.
#include "strict_rig.hpp"

namespace unit {
namespace {

using Properties = decltype(Node::properties);

struct FieldNode {
    std::string name;
    std::string glass;
    Properties properties;
    unsigned reset_flag;
    unsigned hz;
    unsigned fb_bits;
    bool overclocked = false;
    int quarter_turns = 0;
};

Properties of_raspberry_pi(unsigned bpp, unsigned width, unsigned height,
                           const std::string& prefix = "solomon,") {
    return {{"bgr", {0}},
            {"rotate", {0}},
            {"fps", {25}},
            {"buswidth", {8}},
            {"debug", {0}},
            {"bpp", {bpp}},
            {prefix + "width", {width}},
            {prefix + "height", {height}},
            {prefix + "page-offset", {0}}};
}

std::vector<FieldNode> field_nodes() {
    const Properties bare = {{"fps", {30}}, {"buswidth", {8}}};
    const Properties freetronics = {
        {"fps", {30}}, {"buswidth", {8}}, {"backlight", {2}}, {"bgr", {}}};
    const Properties oledb = {
        {"width", {96}}, {"height", {39}}, {"rotate", {180}}, {"buswidth", {8}}, {"debug", {3}}};
    const Properties oledc = {{"width", {128}},  {"height", {128}}, {"fps", {40}},
                              {"regwidth", {8}}, {"buswidth", {8}}, {"backlight", {2}},
                              {"debug", {3}}};
    std::vector<FieldNode> nodes = {
        {"rpi-ssd1331-spi", "ssd1331-96x64", of_raspberry_pi(16, 96, 64), 1, 4'500'000, 32},
        {"fbtft-adafruit13m", "ssd1306-128x64", bare, 1, 16'000'000, 16, true},
        {"fbtft-freetronicsoled128", "ssd1351-128x128", freetronics, 1, 20'000'000, 16},
        {"beagle-oledb-click", "ssd1306-96x39", oledb, 0, 6'000'000, 16, false, 2},
        {"beagle-oledc-click", "ssd1351-128x128", oledc, 0, 6'000'000, 16}};
    for (const unsigned flag : {0, 1}) {
        const std::string suffix = "-spi-reset-flag-" + std::to_string(flag);
        nodes.push_back({"rpi-sh1106" + suffix, "sh1106-128x64",
                         of_raspberry_pi(1, 128, 64, "sinowealth,"), flag, 4'000'000, 16});
        nodes.push_back({"rpi-ssd1351" + suffix, "ssd1351-128x128", of_raspberry_pi(16, 128, 128),
                         flag, 4'500'000, 32});
    }
    for (const std::string glass : {"sh1106-128x64", "ssd1305-128x64", "ssd1306-128x64",
                                    "ssd1325-128x64", "ssd1331-96x64", "ssd1351-128x128"})
        nodes.push_back(
            {"fbtft-bare-" + node_for(glass).model, glass, bare, 1, 32'000'000, 16, true});
    return nodes;
}

using FieldNodes = testing::TestWithParam<FieldNode>;
INSTANTIATE_TEST_SUITE_P(, FieldNodes, testing::ValuesIn(field_nodes()), ByName());

TEST_P(FieldNodes, ShowTheRightPicture) {
    const FieldNode& field = GetParam();
    Node node = {node_for(field.glass).model, field.properties};
    node.properties["reset-gpios"] = {1, 0, field.reset_flag};
    node.properties["dc-gpios"] = {1, 1, 0};
    StrictRig rig({.glass = field.glass,
                   .bus = TINYOLED_SPI_4WIRE,
                   .wiring = {.reset = true},
                   .spi_hz = field.hz});
    for (const std::string unused : {"bgr", "bpp", "debug", "fps", "regwidth"})
        rig.allow_warning(unused + " is ignored");
    rig.allow_warning("spi-max-frequency is");
    rig.light(node);
    EXPECT_TRUE(shows(rig, rig.frame.turned(field.quarter_turns)));
    EXPECT_EQ(rig.info.fb_depth, field.fb_bits);
    EXPECT_EQ(rig.count_in_log("spi-max-frequency is"), field.overclocked ? 1 : 0);
}

} // namespace
} // namespace unit
