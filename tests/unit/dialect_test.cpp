// SPDX-License-Identifier: GPL-2.0-only
// Nodes as people type them: each gives the clean result, or a message with the cause and the cure.
#include "checks.hpp"

namespace unit {
namespace {

using Lines = std::vector<std::string>;

Frame shown_by(Rig& rig, const Node& node) {
    rig.start(node);
    Frame frame = noise_for(rig, 1);
    rig.show(frame);
    return frame;
}

TEST(Dialects, WhatCanMeanOneThingIsObeyedWithNoWarning) {
    const std::pair<Node, const char*> cases[] = {
        {{"ssd1306", {{"com-seq", {}}}}, "ssd1306-128x64-seq"},
        {{"ssd1306", {{"Solomon,COM_SEQ", {}}}}, "ssd1306-128x64-seq"},
        {{"ssd1306", {{"acme,height", {32}}, {"pinctrl-0", {1}}, {"spi-cpol", {}}}},
         "ssd1306-128x32"},
        {{"ssd1306", {{"solomon,com-invdir", {}}, {"solomon,dclk-div", {0}}}}, "ssd1306-128x64"},
        {{"ssd1306", {{"buswidth", {8}}, {"width", {0}}, {"height", {0}}}}, "ssd1306-128x64"},
        {{"ssd1305", {{"col_offset", {2}}, {"lookup-table", {63, 63, 63, 63}}}},
         "ssd1305-128x64-col2"},
        {{"ssd1306fb",
          {{"width", {128}},
           {"height", {32}},
           {"segment-offset", {0}},
           {"page-offset", {0}},
           {"display-offset", {0}},
           {"multiplex-ratio", {31}},
           {"segment-remap", {}},
           {"com-invdir", {}},
           {"com-sequential", {}},
           {"prechargep", {0x22}}}},
         "ssd1306-128x32"},
        {{"ssd1309fb", {{"multiplex-ratio", {63}}}}, "ssd1309-128x64-yapp4"},
        {{"fb_sh1106"}, "sh1106-128x64"},
        {{"ssd1306-i2c"}, "ssd1306-128x64"},
        {{"ssd1306-72x40"}, "ssd1306-72x40"},
        {{"ssd1306-128x32", {{"solomon,com-invdir", {}}}}, "ssd1306-128x32"},
        {{"sh1106-128x64", {{"solomon,col-offset", {2}}}}, "sh1106-128x64"},
    };
    for (const auto& [node, glass] : cases) {
        Rig rig({.glass = glass});
        const Frame frame = shown_by(rig, node);
        EXPECT_TRUE(shows(rig, frame)) << node.model << " on " << glass;
        for (const std::string& line : rig.log)
            EXPECT_NE(line.find(" is read as "), std::string::npos) << line;
    }
}

TEST(Dialects, AnotherSpellingSaysHowItWasRead) {
    const std::pair<Node, Lines> cases[] = {
        {{"ssd1306", {{"rotation", {90}}, {"solomon,com-invdir", {}}}}, {}},
        {{"ssd1306", {{"acme,rotation", {90}}}}, {"acme,rotation is read as rotation"}},
        {{"ssd1306", {{"com-invdir", {0}}}}, {"com-invdir is read as solomon,com-invdir, off"}},
        {{"ssd1306", {{"Mirror_X", {}}}}, {"Mirror_X is read as solomon,mirror-x, on"}},
        {{"ssd1306", {{"rotation", {90}}, {"acme,rotation", {180}}}},
         {"acme,rotation is ignored: rotation overrides it"}},
    };
    for (const auto& [node, log] : cases) {
        Rig rig;
        ASSERT_EQ(rig.probe(node), TINYOLED_OK);
        EXPECT_EQ(rig.log, log);
    }
}

TEST(Dialects, ADividerOfZeroChangesNothingOnANamedGlass) {
    for (const char* glass : {"ssd1306-128x64", "ssd1327-128x128"}) {
        Rig plain({.glass = glass}), marked({.glass = glass});
        plain.start({glass});
        marked.start({glass, {{"solomon,dclk-div", {0}}}});
        ASSERT_EQ(marked.messages.size(), plain.messages.size());
        for (size_t index = 0; index < plain.messages.size(); index++)
            EXPECT_EQ(marked.messages[index].bytes, plain.messages[index].bytes);
        EXPECT_EQ(marked.log, Lines{});
    }
}

TEST(Dialects, WhatIsNotUsedGetsOneWarning) {
    const std::pair<Node, const char*> cases[] = {
        {{"ssd1306", {{"heigth", {32}}}}, "heigth is ignored: the driver has no such property"},
        {{"ssd1306", {{"reset_gpios", {1, 2, 1}}}},
         "reset_gpios is ignored: did you mean reset-gpios?"},
        {{"ssd1306", {{"fps", {25}}}}, "fps is ignored: each change is sent as it comes"},
        {{"ssd1306", {{"dc-gpios", {1, 2, 0}}}}, "dc-gpios is ignored: I2C has no such line"},
        {{"ssd1306", {{"width", {128, 32}}}},
         "width has 2 cells, but takes one; only the first, 128, is used"},
        {{"ssd1306", {}, {{"width", "128"}}},
         "width is the text \"128\", taken as a number; write it between < and >"},
        {{"ssd1306", {{"solomon,com-invdir", {0}}}},
         "solomon,com-invdir is on whatever its value, as under ssd130x; remove it for off"},
        {{"ssd1306", {{"solomon,com-invdir", {}}, {"solomon,lookup-table", {1, 2}}}},
         "solomon,lookup-table is ignored: only the ssd1305 has that command"},
        {{"ssd1306", {{"solomon,com-invdir", {}}, {"rotate", {180}}}},
         "rotate is ignored: so does ssd130x on such a node; write rotation"},
        {{"ssd1306", {{"solomon,com-invdir", {}}, {"solomon,height", {64}}, {"height", {32}}}},
         "height is ignored: solomon,height overrides it"},
    };
    for (const auto& [node, warning] : cases) {
        Rig rig;
        const Frame frame = shown_by(rig, node);
        EXPECT_TRUE(shows(rig, frame)) << warning;
        EXPECT_EQ(rig.log, Lines{warning});
    }
}

TEST(Dialects, AFlagThatDarkensOrMirrorsIsNamed) {
    const std::pair<Node, const char*> cases[] = {
        {{"ssd1306", {{"dc-gpios", {1, 24, 1}}}}, "dc-gpios is flagged active low"},
        {{"ssd1306", {{"reset-gpios", {1, 25, 0}}}}, "reset-gpios is flagged active high"},
        {{"ssd1306", {{"buswidth", {8}}, {"solomon,height", {64}}}}, "add solomon,com-invdir"},
    };
    for (const auto& [node, words] : cases) {
        Rig rig({.bus = TINYOLED_SPI_4WIRE});
        ASSERT_EQ(rig.probe(node), TINYOLED_OK);
        ASSERT_EQ(rig.log.size(), 1U);
        EXPECT_NE(rig.log[0].find(words), std::string::npos) << rig.log[0];
    }
}

TEST(Dialects, SilenceOnI2cNamesTheCauseThatTheNodeShows) {
    const auto complaint = [](unsigned address, const Node& node) {
        Rig rig({.i2c_address = address});
        rig.panel.set_plugged(false);
        EXPECT_EQ(rig.probe(node), TINYOLED_NO_ANSWER);
        EXPECT_EQ(rig.log.size(), 1U);
        return rig.log.at(0);
    };
    EXPECT_NE(complaint(0x78, {"ssd1306"}).find("set reg to 0x3c"), std::string::npos);
    EXPECT_NE(complaint(0x27, {"ssd1306"}).find("reg is 0x27"), std::string::npos);
    EXPECT_NE(complaint(0x3C, {"ssd1306", {{"reset-gpios", {1, 4, 0}}}}).find("active high"),
              std::string::npos);
}

TEST(Dialects, AFloodOfFaultsIsCutShort) {
    Node node = {"ssd1306"};
    for (int i = 0; i < 200; i++)
        node.properties["junk" + std::to_string(i)] = {};
    Rig rig;
    ASSERT_EQ(rig.probe(node), TINYOLED_OK);
    EXPECT_EQ(rig.log.size(), 25U);
}

TEST(Dialects, TheSummarySaysWhatWasUnderstood) {
    const std::pair<Node, const char*> cases[] = {
        {{"ssd1306"}, "ssd1306, 128x64, I2C, plain node, upright"},
        {{"ssd1306", {{"solomon,height", {32}}}},
         "ssd1306, 128x32, I2C, mainline node, mirrored top to bottom"},
        {{"ssd1306", {{"buswidth", {8}}, {"rotate", {90}}}},
         "ssd1306, 64x128, I2C, fbtft node, upright, turned 90 degrees"},
        {{"ssd1306", {{"multiplex-ratio", {63}}}},
         "ssd1306, 128x64, I2C, Zephyr node, upside down"},
    };
    for (const auto& [node, summary] : cases) {
        Rig rig;
        ASSERT_EQ(rig.probe(node), TINYOLED_OK);
        EXPECT_EQ(rig.summary(), summary);
    }
}

TEST(ExtraCommands, StartABoosterAndAreReplayedByRecovery) {
    const std::pair<Node, const char*> cases[] = {
        {{"ssd1327", {}, {{"solomon,extra-commands", "b503 / 0xB6 04"}}}, "ssd1327-128x128-zjy"},
        {{"ssd1351", {{"buswidth", {8}}, {"backlight", {2}}}}, "ssd1351-128x128-boost"},
        {{"ssd1351", {{"buswidth", {8}}, {"init", {0x10000B5, 0x03, 0x2000064}}}},
         "ssd1351-128x128-boost"},
    };
    for (const auto& [node, glass] : cases) {
        Rig rig({.glass = glass, .bus = TINYOLED_SPI_4WIRE});
        const Frame frame = shown_by(rig, node);
        EXPECT_TRUE(shows(rig, frame)) << glass;
        rig.panel.reset_counters();
        rig.wait_ms(31'000);
        EXPECT_EQ(rig.panel.counters().blackouts, 0U);
        rig.panel.brown_out();
        rig.wait_ms(31'000);
        EXPECT_TRUE(shows(rig, frame)) << glass;
        EXPECT_EQ(rig.log, Lines{});
        EXPECT_TRUE(broke_no_rule(rig));
    }
}

TEST(ExtraCommands, TakeThePlaceOfTheDriversOwn) {
    Rig rig;
    rig.start({"ssd1306", {}, {{"solomon,extra-commands", "DB 40/D5 F0"}}});
    rig.panel.reset_counters();
    rig.wait_ms(31'000);
    EXPECT_EQ(rig.panel.registers().vcomh, 0x40);
    EXPECT_EQ(rig.panel.registers().clock, 0xF0);
    EXPECT_EQ(rig.panel.counters().disturbances, 0U);
}

TEST(ExtraCommands, ThatWouldBreakThePictureAreRefusedBeforeAnyTraffic) {
    const char* cases[][2] = {{"20 00", "holds 20, which the driver sets itself"},
                              {"D5", "gives D5 0 arguments; allowed: 1"},
                              {"D5 80 DB 40", "gives D5 3 arguments; allowed: 1"},
                              {"D5 8", "holds 8; allowed: up to 64 hexadecimal bytes"}};
    for (const auto& [text, complaint] : cases) {
        Rig rig;
        EXPECT_EQ(rig.probe({"ssd1306", {}, {{"solomon,extra-commands", text}}}),
                  TINYOLED_BAD_NODE);
        EXPECT_NE(rig.log.at(0).find(complaint), std::string::npos) << rig.log[0];
        EXPECT_TRUE(rig.messages.empty());
    }
}

TEST(ExtraCommands, OfFbtftAreObeyedAsFarAsIsSafe) {
    Node node = {"ssd1306", {{"buswidth", {8}}}, {{"gamma", "8F"}}};
    for (const unsigned byte : {0xAE, 0xD5, 0xF0, 0x20, 0x01, 0x81, 0x10, 0xAF})
        node.properties["init"].push_back(0x1000000 | byte);
    Rig rig;
    const Frame frame = shown_by(rig, node);
    EXPECT_TRUE(shows(rig, frame));
    EXPECT_EQ(rig.panel.registers().clock, 0xF0);
    EXPECT_EQ(rig.panel.registers().contrast[0], 0x8F);
    EXPECT_EQ(rig.log, Lines{"init is obeyed, except for what the driver sets itself or does not "
                             "know: AE 20 AF"});
}

} // namespace
} // namespace unit
