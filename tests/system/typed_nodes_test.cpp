// SPDX-License-Identifier: GPL-2.0-only
// Nodes, names and words as people type them, through the kernel's own property calls.
#include "harness/process.hpp"
#include "lit_panel.hpp"

namespace harness {
namespace {

TEST(TypedNode, SaysWhatWasUnderstoodAndWhatWasNot) {
    kernel_log().expect("heigth is ignored: the driver has no such property");
    kernel_log().expect("com_seq is read as solomon,com-seq, on");
    kernel_log().expect("width is the text \"128\"");
    kernel_log().expect("width-mm has 2 cells");
    kernel_log().expect("ssd1306, 128x64, 4-wire SPI, plain node, upright, turned 180 degrees, "
                        "32-bit /dev/fb");
    Board board({.bus = Bus::spi,
                 .glass = "ssd1306-128x64-seq",
                 .node = ssd1306_node(R"(heigth = <32>; width = "128"; width-mm = <20 10>; com_seq;
                     rotate = <180>; label = "front"; spi-cpol; spi-cpha;)")});
    const Picture picture = Picture::noise(128, 64, 1);
    Fb(board.device()).write(picture);
    EXPECT_TRUE(board.glass().shows(picture.turned(180)));
}

TEST(TypedNode, ForZephyrWorks) {
    Board board({.bus = Bus::spi_3_wire,
                 .glass = "ssd1306-128x32",
                 .node = R"(compatible = "solomon,ssd1306fb"; width = <128>; height = <32>;
                     segment-offset = <0>; page-offset = <0>; display-offset = <0>;
                     multiplex-ratio = <31>; segment-remap; com-invdir; com-sequential;
                     prechargep = <0x22>; data-cmd-gpios = <&vpanel 1 0>;)",
                 .wiring = "dc-line = <1>;"});
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

TEST(TypedNode, BusWidthDecidesTheWires) {
    kernel_log().expect("dc-gpios is ignored: buswidth 9");
    {
        Board board({.bus = Bus::spi_3_wire,
                     .node = ssd1306_node("buswidth = <9>; dc-gpios = <&vpanel 1 0>;")});
        EXPECT_TRUE(shows_noise(board.device(), board.glass()));
    }
    kernel_log().expect("buswidth is 8, but dc-gpios is missing");
    Board board({.bus = Bus::spi_3_wire, .node = ssd1306_node("buswidth = <8>;")});
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

TEST(TypedNode, AResetFlagIsNamedOrOverruled) {
    const std::string node = ssd1306_node("reset-gpios = <&vpanel 0 0>;");
    {
        kernel_log().expect("reset-gpios is flagged active high");
        Board board({.node = node, .pins = reset_pin});
        board.glass().allow_violation("");
        EXPECT_EQ(board.device().driver(), "");
    }
    Board board({.node = node + "reset-active-low;", .pins = reset_pin});
    EXPECT_TRUE(shows_noise(board.device(), board.glass()));
}

TEST(TypedName, OfAnyOldDriverOrPresetBindsByNewDevice) {
    Board board = Board::from_text("glass=ssd1306-128x64:i2c-address=0x3c");
    for (const std::string name : {"ssd1306fb", "ssd1306fb-i2c", "ssd1306-i2c", "fb_ssd1306",
                                   "solomon,ssd1306", "ssd1306-128x64"}) {
        write_file(board.i2c_adapter() + "/new_device", name + " 0x3c\n");
        EXPECT_TRUE(shows_noise(board.device_at(Bus::i2c, 0x3C), board.glass())) << name;
        write_file(board.i2c_adapter() + "/delete_device", "0x3c\n");
    }
}

TEST(TypedWord, IsTakenAsTheKernelTakesIt) {
    const DriverParameter depth("fb_depth", 0), interval("refresh_interval", 30);
    const std::string parameters = "/sys/module/tinyoled/parameters/";
    write_file(parameters + "fb_depth", "16\r\n");
    write_file(parameters + "refresh_interval", "0X10\r\n");
    EXPECT_EQ(read_line(parameters + "fb_depth"), "16");
    EXPECT_EQ(read_line(parameters + "refresh_interval"), "16");
    kernel_log().expect("fb_depth is 17;");
    EXPECT_EQ(try_write(parameters + "fb_depth", "17\r\n"), EINVAL);

    LitPanel panel;
    set_attribute(panel.device, "test_card", "YES\r");
    set_attribute(panel.device, "console", "Off\r");
    EXPECT_EQ(attribute(panel.device, "test_card"), "1");
    EXPECT_EQ(attribute(panel.device, "console"), "0");
}

TEST(LiveCorrections, AnotherChipShowsThePictureAtOnce) {
    const Picture picture = Picture::noise(128, 64, 1);
    Board board({.bus = Bus::spi, .glass = "sh1106-128x64"});
    board.glass().allow_violation("");
    Fb(board.device()).write(picture);
    EXPECT_FALSE(board.glass().shows(picture, 200ms));
    set_attribute(board.device(), "chip", "sh1106");
    EXPECT_TRUE(board.glass().shows(picture, 0s));
}

TEST(LiveCorrections, AnotherChipHasItsOwnFilesAndFrameRate) {
    LitPanel panel({.bus = Bus::spi});
    panel.glass.allow_violation("");
    const std::string fade = panel.device.sysfs() + "/fade";
    const auto vblanks_a_second = [&] {
        std::uint32_t crtc = 0;
        int count = 0;
        for (const Duration end = now() + 1s; now() < end; ++count)
            panel.fb.file().ioctl(FBIO_WAITFORVSYNC, &crtc, "FBIO_WAITFORVSYNC");
        return count;
    };
    const int usual = vblanks_a_second();
    set_attribute(panel.device, "fade", "out");

    set_attribute(panel.device, "chip", "ssd1309");
    EXPECT_EQ(panel.glass.registers()["fade"], 0);
    EXPECT_FALSE(exists(fade));
    const int rate = vblanks_a_second();
    EXPECT_GT(std::abs(rate - usual), 3);
    EXPECT_NEAR(Kms(panel.device).mode().vrefresh, rate, 2);

    set_attribute(panel.device, "chip", "ssd1306");
    EXPECT_EQ(read_line(fade), "off");
    EXPECT_NEAR(vblanks_a_second(), usual, 1);
}

TEST(LiveCorrections, TheChipMayChangeUnderReadersAndWriters) {
    LitPanel panel({.bus = Bus::spi});
    panel.glass.allow_violation("");
    const Child reader([&] {
        for (;; sleep_for(1ms))
            shadow_of(panel.device);
    });
    const Child writer([&] {
        for (;; sleep_for(1ms))
            static_cast<void>(try_write(panel.device.sysfs() + "/fade", "off"));
    });
    for (int round = 0; round < 8; ++round)
        set_attribute(panel.device, "chip", round % 2 == 0 ? "sh1107" : "ssd1306");
    EXPECT_EQ(attribute(panel.device, "kind"), "mono");
}

} // namespace
} // namespace harness
