// SPDX-License-Identifier: GPL-2.0-only
// What each property of a node does, and what a node without it gets.
#include "strict_rig.hpp"

namespace unit {
namespace {

using Properties = decltype(Node::properties);

Node upright(const std::string& model, const Properties& properties = {}) {
    Node node = {model, properties};
    node.properties["solomon,com-invdir"] = {};
    return node;
}

Node sized(Node node, unsigned width, unsigned height) {
    node.properties["solomon,width"] = {width};
    node.properties["solomon,height"] = {height};
    return node;
}

// The usual module is upright with A1h and C8h.
constexpr vpanel::Bonding usual = {0, 0, true, true};

Board bonded(int width, int height, vpanel::Bonding bonding,
             vpanel::Die die = vpanel::Die::ssd1306) {
    return {.unlisted_glass = vpanel::Glass{"unlisted", die, width, height, {bonding}}};
}

Board on_spi(const char* glass) {
    return {.glass = glass, .bus = TINYOLED_SPI_4WIRE};
}

// Glass that reads upright only if the driver obeys the property that the case is named after.
struct WiringCase {
    const char* name;
    Board board;
    Node node;
};

const WiringCase wiring_cases[] = {
    {"ComInvdir", {}, upright("ssd1306")},
    {"NoComInvdir", bonded(128, 64, {.columns_mirrored = true}), sized({"ssd1306"}, 128, 64)},
    {"SegmentNoRemap", bonded(128, 64, {.lines_reversed = true}),
     upright("ssd1306", {{"solomon,segment-no-remap", {}}})},
    {"ComSeq", {"ssd1306-128x64-seq"}, upright("ssd1306", {{"solomon,com-seq", {}}})},
    {"NoComSeq", bonded(128, 32, usual), sized(upright("ssd1306"), 128, 32)},
    {"ComLrremap", bonded(128, 64, {0, 0, true, true, vpanel::alternating_swapped}),
     upright("ssd1306", {{"solomon,com-lrremap", {}}})},
    {"OddSize", bonded(101, 43, usual), sized(upright("ssd1306"), 101, 43)},
    {"ColOffset", bonded(100, 64, {13, 0, true, true}),
     sized(upright("ssd1306", {{"solomon,col-offset", {13}}}), 100, 64)},
    {"ColOffsetOfZero", bonded(64, 48, usual),
     sized(upright("ssd1306", {{"solomon,col-offset", {0}}}), 64, 48)},
    {"ComOffset", bonded(128, 48, {0, 10, true, true}),
     sized(upright("ssd1306", {{"solomon,com-offset", {10}}}), 128, 48)},
    {"AbsentColOffsetOn72x40", {"ssd1306-72x40"}, sized(upright("ssd1306"), 72, 40)},
    {"AbsentColOffsetOnSh1106", {"sh1106-128x64"}, sized(upright("sh1106"), 128, 64)},
    {"Ssd1305AtColumn2",
     {"ssd1305-128x64-col2"},
     sized(upright("ssd1305", {{"solomon,col-offset", {2}}}), 128, 64)},
    {"Ssd1305AtColumn4",
     {"ssd1305-128x64-col4"},
     sized(upright("ssd1305", {{"solomon,col-offset", {4}}}), 128, 64)},
    {"Ssd1322AtColumn24", on_spi("ssd1322-256x64-col24"),
     upright("ssd1322", {{"solomon,col-offset", {96}}})},
    {"SwapRedBlue", on_spi("ssd1351-128x128-bgr"), {"ssd1351", {{"solomon,swap-red-blue", {}}}}},
    {"ComSeqOrdersTheSsd1307sSegments",
     bonded(128, 39, {0, 0, true, true, vpanel::sequential}, vpanel::Die::ssd1307),
     upright("ssd1307", {{"solomon,com-seq", {}}})},
    {"AShortSsd1307KeepsTheOrderOfItsSegments",
     bonded(128, 16, usual, vpanel::Die::ssd1307),
     {"ssd1307", {{"height", {16}}}}},
    {"Ssd1307fbCompatible", {"ssd1307-128x39"}, upright("ssd1307fb-i2c")},
    {"PulseWidthsAtTheirLimits",
     {"ssd1305-128x64"},
     upright("ssd1305", {{"solomon,lookup-table", {0x1F, 0x3F, 0x1F, 0x3F}}})},
};

using WiringProperty = testing::TestWithParam<WiringCase>;
INSTANTIATE_TEST_SUITE_P(, WiringProperty, testing::ValuesIn(wiring_cases), ByName());

TEST_P(WiringProperty, GivesAnUprightPicture) {
    StrictRig rig(GetParam().board);
    rig.light(GetParam().node);
    EXPECT_TRUE(rig.shows_frame());
}

TEST(Binding, AnOffsetMovesThePictureRoundTheChipsRam) {
    const std::pair<Properties, int> offsets[] = {
        {{{"solomon,page-offset", {0}}, {"solomon,com-offset", {0}}, {"solomon,col-offset", {0}}},
         0},
        {{{"solomon,page-offset", {1}}}, 8},
        {{{"solomon,page-offset", {2}}}, 16},
        {{{"solomon,page-offset", {7}}}, 56},
        {{{"solomon,page-offset", {8}}}, 0},
        {{{"solomon,page-offset", {9}}}, 8},
        {{{"solomon,page-offset", {255}}}, 56},
        {{{"solomon,com-offset", {63}}}, 1}};
    for (const auto& [properties, down] : offsets) {
        StrictRig rig;
        rig.light(upright("ssd1306", properties));
        EXPECT_TRUE(shows(rig, rig.frame.rolled(0, down))) << testing::PrintToString(properties);
    }
}

TEST(Binding, TheSsd1305TakesItsLookupTableAndColourMode) {
    const std::pair<Properties, Bytes> cases[] = {
        {{{"solomon,lookup-table", {0x1F, 0x24, 0x30, 0x3F}}}, {0x91, 0x1F, 0x24, 0x30, 0x3F}},
        {{{"solomon,area-color-enable", {}}}, {0xD8, 0x30}},
        {{{"solomon,low-power", {}}}, {0xD8, 0x05}}};
    for (const auto& [properties, command] : cases) {
        SCOPED_TRACE(properties.begin()->first);
        StrictRig rig(on_spi("ssd1305-128x64"));
        rig.light(sized(upright("ssd1305", properties), 128, 64));
        EXPECT_TRUE(rig.shows_frame());
        EXPECT_NEAR(1.0 * rig.info.frame_ns / rig.panel.chip().frame_period_ns(), 1, 0.005);

        rig.messages.clear();
        rig.set("refresh", "1");
        const auto has_it = [&, &command = command](const Message& message) {
            const Bytes& sent = message.bytes;
            return !message.is_data && std::search(sent.begin(), sent.end(), command.begin(),
                                                   command.end()) != sent.end();
        };
        EXPECT_TRUE(std::any_of(rig.messages.begin(), rig.messages.end(), has_it));
    }
}

TEST(Binding, InternalIrefSelectsTheInternalReference) {
    StrictRig rig({"ssd1306b-128x64"});
    rig.light({"ssd1306", {{"solomon,internal-iref", {}}}});
    EXPECT_TRUE(rig.shows_frame());
    EXPECT_TRUE(rig.panel.registers().internal_reference);
}

TEST(Binding, ABareNodeGetsTheModuleDatasheetsSetUpWhateverTheChipHeld) {
    StrictRig rig;
    rig.panel.scramble();
    rig.light({"ssd1306"});
    EXPECT_TRUE(rig.shows_frame());
    rig.expect_registers({{"contrast", 0xCF},
                          {"clock", 0x80},
                          {"precharge", 0xF1},
                          {"vcomh", 0x30},
                          {"pump", 1},
                          {"lines", 64},
                          {"offset", 0},
                          {"start_line", 0},
                          {"mirrored", 1},
                          {"scan_reversed", 1},
                          {"pads_alternating", 1},
                          {"pads_swapped", 0}});
}

TEST(Binding, The128x32ModuleScansItsOwnLines) {
    StrictRig rig({"ssd1306-128x32"});
    rig.light(node_for("ssd1306-128x32"));
    EXPECT_TRUE(rig.shows_frame());
    rig.expect_registers({{"clock", 0x80}, {"pump", 1}, {"lines", 32}, {"pads_alternating", 0}});
}

} // namespace
} // namespace unit
