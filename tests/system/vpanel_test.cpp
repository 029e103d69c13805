// SPDX-License-Identifier: GPL-2.0
// The virtual board's own parts, driven from user space with no panel driver, so that a fault or a
// limit that other suites rely on is known to happen.
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <numeric>
#include <thread>

#include "harness.hpp"

namespace harness {
namespace {

using Bytes = std::vector<std::uint8_t>;

BoardOptions bare(const std::string& properties = "") {
    return {.driver = Driver::none, .properties = properties};
}

class I2cClient {
public:
    explicit I2cClient(const Board& board) : file_(node_of(board), O_RDWR) {
        check(ioctl(file_.fd(), I2C_SLAVE, 0x3C) < 0 ? errno : 0, "I2C_SLAVE");
    }

    int write(const Bytes& bytes) const {
        return ::write(file_.fd(), bytes.data(), bytes.size()) < 0 ? errno : 0;
    }
    int smbus(std::uint8_t direction, std::uint32_t size, i2c_smbus_data& data) const {
        i2c_smbus_ioctl_data request{direction, 0x00, size, &data};
        return file_.try_ioctl(I2C_SMBUS, &request);
    }

private:
    static std::string node_of(const Board& board) {
        if (!exists("/sys/class/i2c-dev"))
            must_run("modprobe i2c-dev");
        return "/dev/" + base_name(board.i2c_adapter());
    }

    File file_;
};

class Lines {
public:
    Lines(const std::vector<int>& lines, std::uint64_t flags, std::uint64_t levels = 0)
        : file_(request(lines, flags, levels), "request GPIO lines") {}

    void set(std::uint64_t levels) const {
        gpio_v2_line_values values{levels, ~0ULL};
        file_.ioctl(GPIO_V2_LINE_SET_VALUES_IOCTL, &values, "set GPIO lines");
    }
    std::optional<Duration> next_edge() const {
        pollfd ready{file_.fd(), POLLIN};
        gpio_v2_line_event event{};
        if (poll(&ready, 1, 200) != 1 || read(file_.fd(), &event, sizeof(event)) < 0)
            return std::nullopt;
        return Duration(event.timestamp_ns);
    }

private:
    static int request(const std::vector<int>& lines, std::uint64_t flags, std::uint64_t levels) {
        const File chip(
            "/dev/" + base_name(matching("/sys/devices/platform/vpanel/gpiochip*").at(0)), O_RDWR);
        gpio_v2_line_request request{};
        for (const int line : lines)
            request.offsets[request.num_lines++] = line;
        request.config.flags = flags;
        request.config.num_attrs = 1;
        request.config.attrs[0] = {{.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = levels},
                                   ~0ULL};
        chip.ioctl(GPIO_V2_GET_LINE_IOCTL, &request, "request GPIO lines");
        return request.fd;
    }

    File file_;
};

class VirtualPanel : public testing::Test {
protected:
    void SetUp() override {
        if (!can_apply_overlays())
            GTEST_SKIP() << "this kernel cannot apply overlays";
    }
};

TEST_F(VirtualPanel, BytesBeforeAFailureArrive) {
    Board board({}, bare());
    const I2cClient client(board);
    board.glass().control("log-on");
    board.glass().fail_after(5);
    EXPECT_EQ(client.write({0x00, 0xA7}), 0);
    EXPECT_EQ(client.write({0x00, 0x81, 0x11, 0xA6}), EIO);
    EXPECT_EQ(board.glass().registers()["contrast"], 0x11);
    EXPECT_EQ(board.glass().registers()["inverted"], 1);
    EXPECT_EQ(client.write({0x00, 0xA6}), 0);
    EXPECT_NE(board.glass().wire_log().find("write 00 81 11\n"), std::string::npos);
}

TEST_F(VirtualPanel, UnpluggingLosesTheState) {
    Board board({}, bare());
    const I2cClient client(board);
    EXPECT_EQ(client.write({0x00, 0x81, 0x11}), 0);
    board.glass().control("unplug");
    EXPECT_EQ(client.write({0x00, 0xE3}), ENXIO);
    board.glass().control("plug");
    EXPECT_EQ(client.write({0x00, 0xE3}), 0);
    EXPECT_EQ(board.glass().registers()["contrast"], 0x7F);
}

TEST_F(VirtualPanel, WriteLimitsRefuseLongMessages) {
    kernel_log().expect("msg too long");
    for (const char* limit : {"i2c-max-write = <3>;", "i2c-hidden-write-limit = <3>;"}) {
        const Board board({}, bare(limit));
        const I2cClient client(board);
        EXPECT_EQ(client.write({0x00, 0xE3, 0xE3}), 0) << limit;
        EXPECT_EQ(client.write({0x00, 0xE3, 0xE3, 0xE3}), EOPNOTSUPP) << limit;
    }
}

TEST_F(VirtualPanel, AnSmbusAdapterTakesOnlySmbus) {
    Board board({.glass = "sh1106-128x64"}, bare("i2c-smbus-block;"));
    const I2cClient client(board);
    EXPECT_EQ(client.write({0x00, 0xE3}), EOPNOTSUPP);
    i2c_smbus_data data{.block = {2, 0x81, 0x22}};
    EXPECT_EQ(client.smbus(I2C_SMBUS_WRITE, I2C_SMBUS_I2C_BLOCK_DATA, data), 0);
    EXPECT_EQ(board.glass().registers()["contrast"], 0x22);
    EXPECT_EQ(client.smbus(I2C_SMBUS_READ, I2C_SMBUS_BYTE_DATA, data), 0);
    EXPECT_EQ(data.byte, 0x48);
}

TEST_F(VirtualPanel, TheSensorWaitsForALongMessage) {
    const Board board({}, {.driver = Driver::none, .i2c_hz = 10'000});
    const I2cClient client(board);
    EXPECT_LT(board.sensor_wait(), 200ms);
    std::jthread writer([&] { client.write(Bytes(1000, 0x40)); });
    sleep_for(200ms);
    EXPECT_GT(board.sensor_wait(), 200ms);
}

TEST_F(VirtualPanel, FrPulsesAtTheFrameRateUntilSilenced) {
    Board board({.pins = fr_pin}, bare());
    const Lines fr({first_fr_line}, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING);
    EXPECT_FALSE(fr.next_edge()) << "the display is off";
    ASSERT_EQ(I2cClient(board).write({0x00, 0xAF}), 0);

    std::vector<Duration> gaps;
    for (Duration last = fr.next_edge().value(); gaps.size() < 21; last += gaps.back())
        gaps.push_back(fr.next_edge().value() - last);
    std::ranges::sort(gaps);
    EXPECT_NEAR(gaps[10].count(), board.glass().registers()["frame_period_ns"], 1e6);

    board.glass().control("fr-off");
    EXPECT_TRUE(eventually([&] { return !fr.next_edge(); }));
}

TEST_F(VirtualPanel, ParallelLinesReachTheChip) {
    Board board({.bus = Bus::parallel_8080}, bare());
    std::vector<int> data_lines(8);
    std::iota(data_lines.begin(), data_lines.end(), int{first_db_line});
    const Lines data(data_lines, GPIO_V2_LINE_FLAG_OUTPUT);
    const Lines wr({strobe_line}, GPIO_V2_LINE_FLAG_OUTPUT, 1);
    for (const int byte : {0x81, 0x5A}) {
        wr.set(0);
        data.set(byte);
        wr.set(1);
    }
    EXPECT_EQ(board.glass().registers()["contrast"], 0x5A);
}

TEST_F(VirtualPanel, OneResetLineServesTwoPanels) {
    Board board = Board::with({{.pins = reset_pin}, {.pins = reset_pin}}, bare());
    const Lines reset({reset_line}, GPIO_V2_LINE_FLAG_OUTPUT, 0);
    EXPECT_EQ(board.glass(0).counters()["resets"], 1);
    EXPECT_EQ(board.glass(1).counters()["resets"], 1);
    EXPECT_EQ(I2cClient(board).write({0x00, 0xE3}), ENXIO);
    EXPECT_NE(board.glass().unexpected_violations().find("reset is low"), std::string::npos);
    board.glass().clear_violations();
}

TEST(GlassInTheHarness, IsDarkOnlyIfEveryChipSaysSo) {
    const Glass glass("/tmp");
    const auto is_dark = [&](const std::string& registers) {
        write_file("/tmp/registers", registers);
        return static_cast<bool>(glass.goes_dark(0s));
    };
    EXPECT_TRUE(is_dark("lit 0\n"));
    EXPECT_TRUE(is_dark("lit 0\nchip1.lit 0\n"));
    EXPECT_FALSE(is_dark("lit 1\n"));
    EXPECT_FALSE(is_dark("lit 0\nchip1.lit 1\n"));
    EXPECT_THROW(is_dark(""), std::runtime_error);
    EXPECT_THROW(is_dark("glowing 1\n"), std::runtime_error);
}

TEST(VirtualPanelFromText, ABoardNeedsNoDeviceTree) {
    Board board =
        Board::from_text("glass=ssd1309:width=100:height=40:first-column=3:i2c-address=0x3c/"
                         "device=ssd1309:reg=0x3d:solomon,height=40",
                         bare());
    EXPECT_EQ(I2cClient(board).write({0x00, 0xA5, 0xAF}), 0);
    EXPECT_TRUE(board.glass().shows(Picture(100, 40, white)));
    EXPECT_TRUE(exists(board.device_at(Bus::i2c, 0x3D).sysfs() + "/software_node"));
}

} // namespace
} // namespace harness
