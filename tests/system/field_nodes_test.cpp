// SPDX-License-Identifier: GPL-2.0
// Nodes from the kernel's board files and from vendors' overlays, with the properties that they
// have there. Only what points into the board is changed: GPIO lines, supplies and pin control.
// The host tests have more, which none of the kernel's drivers shows rightly.
#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {
namespace {

struct FieldNode {
    std::string name;
    Panel panel;
    unsigned hz;
    unsigned fb_bits;
    // The kernel's own drivers that show this node rightly.
    std::vector<Driver> peers = {};
    std::string board_properties = "";
    bool overclocked = false;
};

std::string reset_flag(int flag) {
    return "reset-gpios = <&vpanel " + std::to_string(reset_line) + " " + std::to_string(flag) +
           ">;";
}

std::string geometry(unsigned width, unsigned height) {
    return number_property("solomon,width", width) + number_property("solomon,height", height) +
           number_property("solomon,page-offset", 0);
}

Panel on_i2c(const char* glass, const std::string& node, unsigned pins = 0, int address = 0x3C) {
    return {.glass = glass, .node = node, .pins = pins, .address = address};
}

Panel on_spi(const char* glass, const std::string& node, int flag = 1) {
    return {.bus = Bus::spi, .glass = glass, .node = node + reset_flag(flag), .pins = reset_pin};
}

const std::vector<Driver> both_peers = {Driver::ssd130x, Driver::ssd1307fb};
const std::string expander_and_fixed_supply =
    "gpio-can-sleep; fixed: fixed { supply-line = <6>; regulator-always-on; };";
const std::string fixed_vbat = "vbat-supply = <&fixed>;";
const std::string ssd1306fb = compatible("ssd1306fb-i2c");

const Panel yapp4_ssd1309 = on_i2c("ssd1309-128x64-yapp4",
                                   compatible("ssd1309fb-i2c") + geometry(128, 64) + fixed_vbat +
                                       "solomon,segment-no-remap; solomon,prechargep2 = <15>;",
                                   reset_pin);
const Panel yapp4_ssd1305 = on_i2c("ssd1305-128x64-yapp4",
                                   compatible("ssd1305fb-i2c") + geometry(128, 64) + fixed_vbat +
                                       "solomon,col-offset = <4>; solomon,prechargep2 = <15>;",
                                   reset_pin, 0x3D);

std::vector<FieldNode> kernel_boards() {
    const std::string osd9616 = ssd1306fb + geometry(96, 16) +
                                "solomon,com-seq; solomon,com-invdir;"
                                "solomon,prechargep1 = <2>; solomon,prechargep2 = <13>;";
    const std::string cfa10036 =
        ssd1306fb + geometry(128, 32) +
        "solomon,com-offset = <32>; solomon,com-lrremap; solomon,com-invdir;";
    return {
        {"imx28-cfa10036", on_i2c("ssd1306-128x32-cfa10036", cfa10036, reset_pin), 400'000, 1,
         both_peers},
        {"am335x-icev2", on_i2c("ssd1306-96x16", osd9616), 400'000, 1, both_peers},
        {"k3-am642-evm", on_i2c("ssd1306-96x16", osd9616 + fixed_vbat, reset_pin), 400'000, 1,
         both_peers, expander_and_fixed_supply},
        {"imx6dl-yapp4-ssd1309", yapp4_ssd1309, 100'000, 1, both_peers, expander_and_fixed_supply},
        {"imx6dl-yapp4-ssd1305", yapp4_ssd1305, 100'000, 1, both_peers, expander_and_fixed_supply},
    };
}

std::vector<FieldNode> raspberry_pi_overlays() {
    const std::string fbtft =
        "bgr = <0>; rotate = <0>; fps = <25>; buswidth = <8>; debug = <0>; bpp = <1>;";
    const std::string ssd1306 = compatible("ssd1306") + geometry(128, 64);
    std::vector<FieldNode> nodes = {
        {"rpi-ssd1306", on_i2c("ssd1306-128x64-rpi", ssd1306), 100'000, 32, {Driver::ssd130x}},
        {"rpi-ssd1306-old", on_i2c("ssd1306-128x64-rpi", ssd1306fb + geometry(128, 64)), 100'000, 1,
         both_peers},
        {"rpi-ssd1306-32-sequential-inverted",
         on_i2c("ssd1306-128x32",
                compatible("ssd1306") + geometry(128, 32) + "solomon,com-seq; solomon,com-invdir;"),
         100'000,
         32,
         {Driver::ssd130x}},
        {"rpi-ssd1327-spi",
         on_spi("ssd1327-128x128", compatible("ssd1327")),
         4'500'000,
         32,
         {Driver::ssd130x}},
    };
    for (const int flag : {0, 1}) {
        const std::string suffix = "-spi-reset-flag-" + std::to_string(flag);
        // With flag 0, ssd130x holds the chip in reset.
        nodes.push_back({"rpi-ssd1306" + suffix,
                         on_spi("ssd1306-128x64-rpi", ssd1306 + fbtft, flag), 10'000'000, 32,
                         std::vector<Driver>(flag, Driver::ssd130x)});
    }
    return nodes;
}

std::vector<FieldNode> other_overlays() {
    return {
        {"beagle-i2c1-ssd1306",
         on_i2c("ssd1306-128x64", ssd1306fb + geometry(128, 64) + "solomon,com-invdir;"), 400'000,
         1, both_peers},
        {.name = "fbtft-nine-bits",
         .panel = {.bus = Bus::spi_3_wire, .node = compatible("ssd1306") + "buswidth = <9>;"},
         .hz = 16'000'000,
         .fb_bits = 16,
         .overclocked = true},
        {"radxa-dragon-q6a",
         on_i2c("ssd1306-128x64-radxa",
                ssd1306fb + geometry(128, 64) +
                    R"(label = "SSD1306 OLED"; solomon,rotation = <0>; solomon,com-seq;
                       solomon,segment-no-remap; solomon,prechargep1 = <2>;
                       solomon,prechargep2 = <2>; supply-vcc = <&vcc>;)"),
         100'000, 1, both_peers},
    };
}

std::vector<FieldNode> all_nodes() {
    std::vector<FieldNode> nodes;
    for (const auto& group : {kernel_boards(), raspberry_pi_overlays(), other_overlays()})
        nodes.insert(nodes.end(), group.begin(), group.end());
    return nodes;
}

// What an eye could tell apart.
struct Look {
    Picture picture;
    std::int64_t luminance;
    std::int64_t frame_period_ns;
};

// ssd130x gets colours, which both drivers must cut at the same level. ssd1307fb takes only bits.
Look look_under(Driver peer, const Device& device, const Glass& glass) {
    const Picture size = glass.picture();
    const auto look = [&] {
        glass.settle(300ms);
        const Figures registers = glass.registers();
        return Look{glass.picture(), registers["luminance"], registers["frame_period_ns"]};
    };
    if (peer == Driver::ssd1307fb) {
        Fb(device).write(Picture::noise(size.width(), size.height(), 2));
        return look();
    }
    const Kms kms(device);
    const Buffer buffer(kms, Picture::noise(size.width(), size.height(), 3, Depth::rgb565));
    EXPECT_EQ(kms.commit(buffer), 0);
    // ssd130x believes that its address window outlives its own set-up, until the window changes.
    EXPECT_EQ(buffer.dirty({{8, 8, 8, 8}}), 0);
    EXPECT_EQ(buffer.dirty(), 0);
    return look();
}

const char* module_of(Driver peer, Bus bus) {
    if (peer == Driver::ssd1307fb)
        return "ssd1307fb";
    return bus == Bus::i2c ? "ssd130x-i2c" : "ssd130x-spi";
}

void expect_the_same_from_peers(const FieldNode& node, Board& board) {
    Device& device = board.device();
    Glass& glass = board.glass();
    std::vector<Look> ours;
    for (const Driver peer : node.peers)
        ours.push_back(look_under(peer, device, glass));
    device.unbind();
    EXPECT_EQ(glass.violations(), "");

    // The peers do not keep to the datasheets, and have their own things to say.
    glass.allow_violation("");
    kernel_log().allow("using dummy regulator");
    kernel_log().allow("not in virtual address space");
    for (std::size_t index = 0; index < ours.size(); ++index) {
        const std::string module = module_of(node.peers[index], node.panel.bus);
        SCOPED_TRACE(module);
        glass.control("brown-out");
        must_run("modprobe " + module);
        ASSERT_EQ(device.driver(), module);
        const Look theirs = look_under(node.peers[index], device, glass);
        EXPECT_EQ(difference(theirs.picture, ours[index].picture), "");
        EXPECT_NEAR(ours[index].luminance, theirs.luminance, 0.01 * theirs.luminance);
        EXPECT_EQ(ours[index].frame_period_ns, theirs.frame_period_ns);
        device.unbind();
        must_run("rmmod " + module);
    }
}

class FieldNodes : public testing::TestWithParam<FieldNode> {};

TEST_P(FieldNodes, ShowTheRightPictureAndTheSameAsTheKernelsDrivers) {
    const FieldNode& node = GetParam();
    for (const char* unused : {"bgr", "bpp", "debug", "fps", "supply-vcc"})
        kernel_log().allow(unused + std::string(" is ignored"));
    kernel_log().allow("if the picture is mirrored, add solomon,com-invdir");
    if (node.overclocked)
        kernel_log().expect("spi-max-frequency is");
    BoardOptions options{.properties = node.board_properties};
    (node.panel.bus == Bus::i2c ? options.i2c_hz : options.spi_hz) = node.hz;
    Board board(node.panel, options);
    {
        const Fb fb(board.device());
        EXPECT_EQ(fb.variable().bits_per_pixel, node.fb_bits);
        const Picture picture =
            Picture::noise(fb.width(), fb.height(), 1, depth_of(node.panel.glass));
        fb.write(picture);
        ASSERT_TRUE(board.glass().shows(picture));
    }
    if (!node.peers.empty() && is_installed(node.peers.front()))
        expect_the_same_from_peers(node, board);
}

INSTANTIATE_TEST_SUITE_P(, FieldNodes, testing::ValuesIn(all_nodes()), ByName());

// Some of these boards enable both nodes, which share a reset line, and fit one panel.
TEST(FieldBoards, Yapp4ShowsWhicheverPanelIsFitted) {
    kernel_log().expect("no panel answers");
    for (const int fitted : {0, 1}) {
        std::vector<Panel> panels = {yapp4_ssd1309, yapp4_ssd1305};
        panels[1 - fitted].glass = "";
        Board board =
            Board::with(panels, {.properties = expander_and_fixed_supply, .i2c_hz = 100'000});
        EXPECT_EQ(board.device(1 - fitted).driver(), "");
        EXPECT_TRUE(shows_noise(board.device(fitted), board.glass()));
    }
}

} // namespace
} // namespace harness
