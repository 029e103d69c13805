// SPDX-License-Identifier: GPL-2.0
// Learning what the panel is with no device tree, or with a node that names the wrong chip.
#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {
namespace {

TEST(NoDeviceTree, NewDeviceGivesTheUsualModuleUpright) {
    for (const std::string chip : {"ssd1306", "sh1106"}) {
        SCOPED_TRACE(chip);
        Board board = Board::from_text("glass=" + chip + "-128x64:i2c-address=0x3c");
        write_file(board.i2c_adapter() + "/new_device", chip + " 0x3c\n");
        const Device device = board.device_at(Bus::i2c, 0x3C);
        EXPECT_TRUE(shows_noise(device, board.glass()));
        EXPECT_EQ(Fb(device).format(), Format::xrgb8888);

        write_file(board.i2c_adapter() + "/delete_device", "0x3c\n");
        EXPECT_TRUE(board.glass().goes_dark(0s));
    }
}

TEST(NoDeviceTree, SoftwareNodePropertiesAreObeyed) {
    Board board = Board::from_text(
        "glass=ssd1306:width=100:height=40:first-column=9:lines-reversed:pads-sequential:"
        "i2c-address=0x3d/device=ssd1306:reg=0x3d:solomon,width=100:solomon,height=40:"
        "solomon,col-offset=9:solomon,com-invdir:solomon,com-seq:solomon,segment-no-remap");
    EXPECT_TRUE(shows_noise(board.device_at(Bus::i2c, 0x3D), board.glass()));
}

struct DetectionCase {
    const char* name;
    const char* board; // its properties and its glass
    const char* driven_as;
};

const DetectionCase detection_cases[] = {
    {"Confirmed", "glass=sh1106-128x64", "sh1106"},
    {"AnSsd1306", "glass=ssd1306-128x64", "ssd1306"},
    {"CannotRead", "i2c-cannot-read/glass=sh1106-128x64", "ssd1306"},
    {"SmbusOnly", "i2c-smbus-block/glass=sh1106-128x64", "ssd1306"},
};

class Sh1106Detection : public testing::TestWithParam<DetectionCase> {};

TEST_P(Sh1106Detection, OverrulesTheNodeOnlyWhenSure) {
    const DetectionCase& c = GetParam();
    Board board =
        Board::from_text(c.board + std::string(":i2c-address=0x3c/") + "device=ssd1306:reg=0x3c");
    const Device device = board.device_at(Bus::i2c, 0x3C);
    const std::string driven_as = c.driven_as;
    EXPECT_EQ(read_line(device.sysfs() + "/chip"), driven_as);
    EXPECT_EQ(kernel_log().count("SH1106"), driven_as == "sh1106" ? 1 : 0);

    if (std::string(c.board).find("glass=" + driven_as) != std::string::npos) {
        EXPECT_TRUE(shows_noise(device, board.glass()));
    } else {
        // The node's word stands, so this SH1106 gets commands that it does not have.
        EXPECT_TRUE(eventually([&] { return !board.glass().violations().empty(); }));
        board.glass().allow_violation("");
    }
}

INSTANTIATE_TEST_SUITE_P(, Sh1106Detection, testing::ValuesIn(detection_cases), ByName());

} // namespace
} // namespace harness
