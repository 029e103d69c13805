// SPDX-License-Identifier: GPL-2.0-only
// The node rules: what each kind of node means, and what is refused.
#include "strict_rig.hpp"

namespace unit {
namespace {

TEST(Node, MainlineFlagsAreOffUnlessPresent) {
    Rig rig;
    rig.start({"ssd1306", {{"solomon,width", {128}}}});
    const Frame frame = noise_for(rig, 1);
    rig.show(frame);
    EXPECT_TRUE(shows(rig, frame.reflected(false, true)));
    EXPECT_EQ(rig.panel.registers().precharge, 0x22);
    EXPECT_EQ(rig.panel.registers().contrast[0], 0x7F);
}

TEST(Node, ABareOneGetsTheModuleDatasheetsSetUp) {
    Rig rig;
    rig.start({"ssd1306"});
    const vpanel::Registers& registers = rig.panel.registers();
    EXPECT_EQ((Bytes{registers.contrast[0], registers.precharge, registers.vcomh, registers.clock}),
              (Bytes{0xCF, 0xF1, 0x30, 0x80}));
    EXPECT_TRUE(registers.pump);
    EXPECT_EQ(rig.info.width_mm, 22U);
    EXPECT_EQ(rig.info.height_mm, 11U);
    EXPECT_NEAR(rig.info.frame_ns, rig.panel.chip().frame_period_ns(), 10'000);
}

TEST(Node, ItsKindPicksTheFramebufferDepth) {
    const std::pair<Node, unsigned> cases[] = {
        {{"ssd1306"}, 32},
        {{"ssd1306fb-i2c"}, 1},
        {{"ssd1306", {{"buswidth", {8}}}}, 16},
        {{"ssd1306", {{"buswidth", {8}}, {"solomon,height", {64}}}}, 32},
        {{"ssd1306", {{"buswidth", {8}}, {"solomon,external-vcc", {}}}}, 16},
    };
    for (const auto& [node, depth] : cases) {
        Rig rig;
        ASSERT_EQ(rig.probe(node), TINYOLED_OK);
        EXPECT_EQ(rig.info.fb_depth, depth);
    }
}

TEST(Node, AnAbsentColumnComesFromTheGlassAndAZeroIsObeyed) {
    for (const bool given : {false, true}) {
        Rig rig({.glass = "sh1106-128x64"});
        Node node = {"sh1106", {{"solomon,com-invdir", {}}}};
        if (given)
            node.properties["solomon,col-offset"] = {0};
        rig.start(node);
        rig.show(noise_for(rig, 1));
        EXPECT_TRUE(shows(rig, noise_for(rig, 1).moved(given ? -2 : 0, 0)));
    }
}

TEST(Node, TheSh1107TakesALandscapeSizeOrAFirstColumn) {
    StrictRig landscape({.glass = "sh1107-64x128"});
    landscape.start({"sh1107", {{"width", {128}}, {"height", {64}}}});
    landscape.show(noise_for(landscape, 1));
    EXPECT_TRUE(shows(landscape, noise_for(landscape, 1).turned(1)));

    Rig offset({.glass = "sh1107-64x128"});
    offset.start({"sh1107",
                  {{"solomon,width", {64}},
                   {"solomon,segment-no-remap", {}},
                   {"solomon,col-offset", {32}}}});
    offset.show(noise_for(offset, 1));
    EXPECT_TRUE(shows(offset, noise_for(offset, 1)));
}

TEST(Node, ABadValueIsRefusedByNameBeforeAnyTraffic) {
    const std::pair<Node, const char*> cases[] = {
        {{"ssd1306", {{"solomon,width", {129}}}},
         "solomon,width is 129; allowed on this ssd1306: 1 to 128"},
        {{"ssd1306", {{"height", {15}}}}, "height is 15; allowed on this ssd1306: 16 to 64"},
        {{"ssd1307", {{"solomon,height", {0xFFFFFFFF}}}},
         "solomon,height is 4294967295; allowed on this ssd1307: 16 to 39"},
        {{"ssd1306", {{"solomon,width", {96}}, {"solomon,col-offset", {33}}}},
         "solomon,col-offset is 33; allowed on this ssd1306: 0 to 32"},
        {{"ssd1306", {{"solomon,com-offset", {}}}},
         "solomon,com-offset is not a 32-bit number; allowed on this ssd1306: 0 to 63"},
        {{"ssd1306", {{"rotation", {45}}}}, "rotation is 45; allowed: 0, 90, 180 or 270"},
        {{"ssd1320", {{"solomon,dclk-div", {3}}}},
         "solomon,dclk-div is 3; allowed on this ssd1320: 1, 2, 4, 8 or 16"},
        {{"ssd1305", {{"solomon,lookup-table", {31, 63, 64, 40}}}},
         "solomon,lookup-table holds 64; allowed: 31 to 63"},
        {{"ssd1351"}, "the ssd1351 has no I2C interface"},
        {{"sog320132a"}, "solomon,companion is missing; the sog320132a takes two SPI nodes"},
        {{"ssd9999"}, "compatible ssd9999 names no known chip"},
    };
    for (const auto& [node, message] : cases) {
        Rig rig;
        EXPECT_EQ(rig.probe(node), TINYOLED_BAD_NODE);
        EXPECT_EQ(rig.log, std::vector<std::string>{message});
        EXPECT_TRUE(rig.messages.empty());
    }
}

TEST(Identify, AnSh1106SoldAsAnSsd1306IsDrivenAsWhatItIs) {
    for (const Node& node :
         {Node{"ssd1306"},
          Node{"ssd1306", {{"solomon,com-invdir", {}}, {"solomon,col-offset", {0}}}}}) {
        Rig rig({.glass = "sh1106-128x64"});
        rig.start(node);
        rig.show(noise_for(rig, 1));
        EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
        EXPECT_EQ(rig.attribute("chip"), "sh1106");
        EXPECT_EQ(rig.log.size(), 1U);
        EXPECT_TRUE(broke_no_rule(rig));
    }
}

TEST(Identify, OneFailedWriteDoesNotHideAnSh1106) {
    for (long position = 0; position < 70; position++) {
        Rig rig({.glass = "sh1106-128x64"});
        rig.bytes_until_failure = position;
        ASSERT_EQ(rig.probe({"ssd1306"}), TINYOLED_OK);
        ASSERT_EQ(rig.bytes_until_failure, -1);
        EXPECT_EQ(rig.attribute("chip"), "sh1106") << "byte " << position;
    }
}

TEST(Identify, ReadBackDecidesWhateverTheStatusAndInBothDirections) {
    const char* cases[][3] = {{"ssd1306", "sh1106-128x64", "sh1106"},
                              {"ssd1309", "ch1116-128x64", "sh1106"},
                              {"ssd1315", "ch1115-128x64", "ch1115"},
                              {"sh1106", "ssd1306-128x64", "ssd1306"},
                              {"ssd1309", "ssd1309-128x64", "ssd1309"}};
    for (const auto& [model, glass, chip] : cases) {
        for (const unsigned char status : {0x00, 0x06, 0x08, 0x16, 0x3C, 0xA5}) {
            Rig rig({.glass = glass});
            rig.panel.chip().set_status_bits(status);
            rig.start({model});
            rig.show(noise_for(rig, 1));
            EXPECT_EQ(rig.attribute("chip"), chip) << glass << ", status " << +status;
            EXPECT_TRUE(shows(rig, noise_for(rig, 1))) << glass;
        }
    }
}

TEST(Identify, OverrulesTheNodeOnlyWhenSureAndSaysSo) {
    struct {
        const char* chip;
        std::optional<unsigned char> status = {};
        bool scrambled = false;
        bool can_read = true;
    } const cases[] = {{"sh1106"},
                       {"sh1106", 0},
                       {"sh1106", 22},
                       {"sh1106", {}, true},
                       {"ssd1306"},
                       {"ssd1306", 8},
                       {"ssd1306", {}, false, false}};
    const Node mainline = {"ssd1306",
                           {{"solomon,width", {128}},
                            {"solomon,height", {64}},
                            {"solomon,page-offset", {0}},
                            {"solomon,com-invdir", {}}}};
    for (const auto& c : cases) {
        for (const Node& node : {Node{"ssd1306"}, mainline}) {
            SCOPED_TRACE(&c - cases);
            const std::string chip = c.chip;
            StrictRig rig({.glass = chip + "-128x64", .can_read = c.can_read});
            if (c.status)
                rig.panel.chip().set_status_bits(*c.status);
            if (c.scrambled)
                rig.panel.scramble();
            rig.light(node);
            EXPECT_EQ(rig.attribute("chip"), chip);
            EXPECT_EQ(rig.count_in_log("SH1106"), chip == "sh1106" ? 1 : 0);
            EXPECT_TRUE(rig.shows_frame());
        }
    }
}

TEST(Identify, TheNodesValuesAreCheckedAgainstTheDieFound) {
    const Node node = {"ssd1306", {{"col-offset", {2}}}};
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_4WIRE}) {
        Rig rig({.glass = "sh1106-128x64", .bus = bus});
        rig.start(node);
        rig.show(noise_for(rig, 1));
        EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
    }
    Rig real;
    EXPECT_EQ(real.probe(node), TINYOLED_BAD_NODE);
    EXPECT_EQ(real.log.back(), "col-offset is 2; allowed on this ssd1306: 0 to 0");
}

TEST(Identify, AnUnclearAnswerLeavesTheNodesWordStanding) {
    Rig misleading;
    misleading.panel.chip().set_status_bits(8);
    ASSERT_EQ(misleading.probe({"ssd1306"}), TINYOLED_OK);
    EXPECT_EQ(misleading.attribute("chip"), "ssd1306");

    Rig deaf({.glass = "sh1106-128x64", .can_read = false});
    ASSERT_EQ(deaf.probe({"ssd1306"}), TINYOLED_OK);
    EXPECT_EQ(deaf.attribute("chip"), "ssd1306");
}

} // namespace
} // namespace unit
