// SPDX-License-Identifier: GPL-2.0-only
// Each property of the node at its limits and past them, and values that make no sense.
#include <set>

#include "strict_rig.hpp"

namespace unit {
namespace {

void expect_refused(const Node& node, const std::string& complaint,
                    tinyoled_bus bus = TINYOLED_I2C) {
    SCOPED_TRACE(complaint);
    Rig rig({.bus = bus});
    EXPECT_EQ(rig.probe(node), TINYOLED_BAD_NODE);
    EXPECT_TRUE(rig.messages.empty());
    ASSERT_EQ(rig.warnings.size(), 1U);
    EXPECT_TRUE(rig.warnings[0].starts_with(complaint)) << rig.warnings[0];
}

void expect_refused(const char* model, const char* property, unsigned value,
                    tinyoled_bus bus = TINYOLED_I2C) {
    expect_refused({model, {{property, {value}}}},
                   property + (" is " + std::to_string(value)) + "; allowed", bus);
}

struct Range {
    const char* name;
    unsigned least;
    unsigned most;
};

void expect_refused_outside(const char* model, const std::vector<Range>& ranges,
                            tinyoled_bus bus = TINYOLED_I2C) {
    for (const auto& [name, least, most] : ranges) {
        std::set<unsigned> values = {most + 1, 0xFFFFFFFF};
        if (least > 0)
            values.insert({0, least - 1});
        for (const unsigned value : values)
            expect_refused(model, name, value, bus);
    }
}

const std::vector<Range> drive_and_policy = {{"solomon,prechargep1", 1, 15},
                                             {"solomon,prechargep2", 1, 15},
                                             {"solomon,dclk-frq", 0, 15},
                                             {"default-brightness", 0, 255},
                                             {"solomon,max-message-clocks", 29, 36875},
                                             {"solomon,dim-seconds", 0, 86400},
                                             {"solomon,blank-seconds", 0, 86400},
                                             {"solomon,shift-seconds", 0, 86400}};

TEST(NodePastItsLimits, InGeometryIsRefusedByName) {
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_PACKED}) {
        expect_refused_outside("ssd1306",
                               {{"solomon,width", 1, 128},
                                {"solomon,height", 16, 64},
                                {"width", 1, 128},
                                {"height", 16, 64},
                                {"solomon,page-offset", 0, 255},
                                {"solomon,com-offset", 0, 63},
                                {"width-mm", 1, 1000},
                                {"height-mm", 1, 1000},
                                {"rotation", 0, 270}},
                               bus);
    }
    expect_refused_outside("sh1107", {{"sinowealth,width", 1, 128},
                                      {"sinowealth,height", 1, 128},
                                      {"solomon,col-offset", 0, 127},
                                      {"solomon,com-offset", 0, 127}});
    expect_refused("ssd1307", "solomon,height", 40);
    expect_refused("sh1106", "solomon,col-offset", 5);
    for (const unsigned column : {5U, 0xFFFFFFFF})
        expect_refused("ssd1306", "solomon,col-offset", column);
}

TEST(NodePastItsLimits, InDriveOrPolicyIsRefusedByName) {
    expect_refused_outside("ssd1306", drive_and_policy);
    expect_refused_outside("ssd1306", {{"solomon,threshold", 1, 255}, {"solomon,gamma", 10, 30}});
    // A divider of 0 stands for none.
    for (const unsigned divider : {17U, 0xFFFFFFFF})
        expect_refused("ssd1306", "solomon,dclk-div", divider);
}

TEST(NodeThatMakesNoSense, IsRefusedWithTheReason) {
    expect_refused({"ssd1306", {{"buswidth", {8}}, {"rotate", {0xFFFFFFFF}}}},
                   "rotate is 4294967295");
    expect_refused({"ssd1331"}, "the ssd1331 has no I2C interface");
    const std::pair<std::vector<unsigned>, std::string> tables[] = {
        {{0x1F, 0x1F, 0x1F}, "is not 4 bytes"},
        {{0xFF, 0xFF, 0xFF, 0xFF}, "holds 255"},
        {{0, 0, 0, 0}, "holds 0"},
        {{0x1F, 0x3F, 0x1E, 0x3F}, "holds 30"},
        {{0x1F, 0x3F, 0x40, 0x3F}, "holds 64"}};
    for (const auto& [table, complaint] : tables) {
        expect_refused({"ssd1305", {{"solomon,lookup-table", table}}},
                       "solomon,lookup-table " + complaint);
    }
}

void expect_limits_obeyed(tinyoled_bus bus, bool top) {
    SCOPED_TRACE(testing::Message() << "bus " << bus << (top ? ", upper" : ", lower") << " limits");
    std::vector<Range> ranges = {
        {"solomon,dclk-div", 1, 16}, {"width-mm", 1, 1000}, {"height-mm", 1, 1000}};
    ranges.insert(ranges.end(), drive_and_policy.begin(), drive_and_policy.end());
    Node node = {"ssd1306", {{"solomon,com-invdir", {}}, {"solomon,window-addressing", {}}}};
    for (const Range& range : ranges)
        node.properties[range.name] = {top ? range.most : range.least};

    StrictRig rig({.bus = bus});
    rig.allow_warning("solomon,max-message-clocks is ignored: it is for I2C");
    rig.light(node);
    EXPECT_TRUE(rig.shows_frame());
    rig.expect_registers({{"precharge", top ? 0xFF : 0x11},
                          {"clock", top ? 0xFF : 0x00},
                          {"contrast", top ? 255 : 1}});
    EXPECT_EQ(rig.info.width_mm, top ? 1000U : 1U);
    EXPECT_EQ(rig.info.height_mm, top ? 1000U : 1U);
    for (const char* name : {"dim_seconds", "blank_seconds", "shift_seconds"})
        EXPECT_EQ(rig.attribute(name), top ? "86400" : "0");
    if (bus == TINYOLED_I2C) {
        rig.panel.reset_counters();
        rig.set("refresh", "1");
        const auto longest = rig.panel.counters().longest_message;
        EXPECT_TRUE(top ? longest > 1300 : longest == 29) << longest;
    }
}

TEST(NodeAtItsLimits, OfDriveAndPolicyIsObeyed) {
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_4WIRE}) {
        for (const bool top : {false, true})
            expect_limits_obeyed(bus, top);
    }
}

} // namespace
} // namespace unit
