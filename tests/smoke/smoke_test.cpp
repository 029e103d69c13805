// SPDX-License-Identifier: GPL-2.0
// Each way to draw, on the one panel that the guest booted with.
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "harness/fb.hpp"
#include "harness/glass.hpp"
#include "harness/kms.hpp"
#include "harness/text_screen.hpp"

namespace harness {
namespace {

class Smoke : public testing::Test {
protected:
    void SetUp() override { set_terminal(KD_GRAPHICS); }
    void TearDown() override { EXPECT_EQ(glass.violations(), ""); }

    // fbcon leaves a terminal in graphics mode alone.
    static void set_terminal(int mode) {
        const File terminal("/dev/tty0", O_RDWR | O_NOCTTY);
        ASSERT_EQ(ioctl(terminal.fd(), KDSETMODE, mode), 0);
    }

    const Device device{"/sys/class/graphics/fb0/device"};
    const Glass glass{"/sys/kernel/debug/tinyoled-vpanel/vpanel/glass0"};
};

TEST_F(Smoke, Write) {
    const Picture picture = Picture::noise(128, 64, 1);
    Fb(device).write(picture);
    EXPECT_TRUE(glass.shows(picture));
}

TEST_F(Smoke, Mmap) {
    const Picture picture = Picture::noise(128, 64, 2);
    Fb fb(device);
    fb.draw(picture);
    EXPECT_TRUE(glass.shows(picture));
}

TEST_F(Smoke, Kms) {
    const Picture first = Picture::noise(128, 64, 3), second = Picture::noise(128, 64, 4);
    const Kms kms(device);
    const Buffer front(kms, first), back(kms, second);
    ASSERT_EQ(kms.commit(front), 0);
    ASSERT_TRUE(glass.shows(first));
    ASSERT_EQ(kms.page_flip(back), 0);
    kms.wait_for_flip();
    EXPECT_TRUE(glass.shows(second));
}

TEST_F(Smoke, Console) {
    set_terminal(KD_TEXT);
    TextScreen screen(device, "VGA8x8");
    for (int line = 0; line <= screen.rows(); ++line)
        screen.print(sample_line(line, screen.columns()));
    EXPECT_TRUE(glass.shows(screen.rendered(128, 64)));
}

// Its /dev file, or "".
std::string standin() {
    for (const std::string& adapter : matching("/sys/class/i2c-dev/*")) {
        if (read_line(adapter + "/name").starts_with("tinyoled stand-in"))
            return "/dev/" + base_name(adapter);
    }
    return "";
}

TEST_F(Smoke, StandIn) {
    const Picture picture = Picture::noise(128, 64, 5);
    const std::vector<std::uint8_t> set_up = {0x00, 0xA8, 63, 0x20, 0,    0x21, 0,    127,
                                              0x22, 0,    7,  0xA1, 0xC8, 0x8D, 0x14, 0xAF};
    std::vector<std::uint8_t> data(1 + 128 * 8);
    data[0] = 0x40;
    for (int y = 0; y < 64; ++y) {
        for (int x = 0; x < 128; ++x)
            data[1 + y / 8 * 128 + x] |= (picture.at(x, y) != black) << y % 8;
    }

    must_run("modprobe -a i2c-dev tinyoled-standin");
    ASSERT_TRUE(eventually([] { return exists(standin()); }));
    const File bus(standin(), O_RDWR);
    ASSERT_EQ(ioctl(bus.fd(), I2C_SLAVE, 0x3C), 0);
    for (const auto& message : {set_up, data})
        ASSERT_EQ(write(bus.fd(), message.data(), message.size()), std::ssize(message));
    EXPECT_TRUE(glass.shows(picture));
}

} // namespace
} // namespace harness
