// SPDX-License-Identifier: GPL-2.0
// Vblank, the end of a flip, writes timed to FR, and the timers of an idle panel.
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <sstream>

#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {
namespace {

FlipEvent wait_for_vblanks(const Kms& kms, unsigned count) {
    drm_wait_vblank wait{.request = {_DRM_VBLANK_RELATIVE, count}};
    kms.file().ioctl(DRM_IOCTL_WAIT_VBLANK, &wait, "WAIT_VBLANK");
    return {std::chrono::seconds(wait.reply.tval_sec) +
                std::chrono::microseconds(wait.reply.tval_usec),
            wait.reply.sequence};
}

// By the test's own clock, so that wrong timestamps cannot hide a wrong rate.
double vblank_period_ns(const Kms& kms) {
    const FlipEvent first = wait_for_vblanks(kms, 2);
    const Duration began = now();
    const FlipEvent last = wait_for_vblanks(kms, 100);
    const Duration took = now() - began;
    EXPECT_NEAR(1.0 * (last.time - first.time) / took, 1, 0.01);
    return 1.0 * took.count() / (last.sequence - first.sequence);
}

double frame_period_ns(const Glass& glass) {
    return static_cast<double>(glass.registers()["frame_period_ns"]);
}

// Behind the driver's back, which makes the panel one whose oscillator is off its typical rate.
void detune_oscillator(const Board& board) {
    if (!exists("/sys/class/i2c-dev"))
        must_run("modprobe i2c-dev");
    const File adapter("/dev/" + base_name(board.i2c_adapter()), O_RDWR);
    const std::uint8_t faster_clock[] = {0x00, 0xD5, 0xB0};
    if (ioctl(adapter.fd(), I2C_SLAVE_FORCE, 0x3C) < 0 ||
        write(adapter.fd(), faster_clock, sizeof(faster_clock)) < 0)
        check(errno, "send D5h");
}

TEST(Vblank, ComesAtTheFrameRate) {
    for (const std::string size : {"64", "32"}) {
        Board board = Board::from_text("glass=ssd1306-128x" + size +
                                       ":i2c-address=0x3c/device=ssd1306:reg=0x3c:height=" + size);
        const Device device = board.device_at(Bus::i2c, 0x3C);
        ASSERT_TRUE(shows_noise(device, board.glass()));
        EXPECT_NEAR(vblank_period_ns(Kms(device)) / frame_period_ns(board.glass()), 1, 0.01);
    }
}

TEST(Vblank, FollowsFrWhereItIsWiredAndAlive) {
    Board board({.pins = fr_pin});
    const Glass& glass = board.glass();
    ASSERT_TRUE(shows_noise(board.device(), glass));
    const Kms kms(board.device());
    const double typical_ns = frame_period_ns(glass);
    detune_oscillator(board);
    ASSERT_LT(frame_period_ns(glass), 0.95 * typical_ns);
    EXPECT_NEAR(vblank_period_ns(kms) / frame_period_ns(glass), 1, 0.01);

    glass.control("fr-off");
    EXPECT_NEAR(vblank_period_ns(kms) / typical_ns, 1, 0.01);
}

// A frame takes this bus eight of the panel's frames.
TEST(Flip, CompletesOnlyOnceThePictureIsOnTheGlass) {
    Board board({}, {.i2c_hz = 100'000});
    const Glass& glass = board.glass();
    const Kms kms(board.device());
    const Picture pictures[] = {Picture::noise(128, 64, 1), Picture::noise(128, 64, 2)};
    const Buffer first(kms, pictures[0]);
    const Buffer second(kms, pictures[1]);
    ASSERT_EQ(kms.commit(first), 0);
    EXPECT_EQ(difference(pictures[0], glass.picture()), "") << "after a blocking commit";

    ASSERT_EQ(kms.page_flip(second), 0);
    EXPECT_NE(glass.picture(), pictures[1]) << "the call should not have waited";
    kms.wait_for_flip();
    const Duration completed = now();
    ASSERT_TRUE(glass.shows(pictures[1]));
    EXPECT_LE(glass.last_change(), completed);
}

// The slowest clock makes a frame last 180 ms, so that an update ends well inside one.
TEST(Flip, StartsAtOnceAndIsHeldToTheFrameRate) {
    Board board({.bus = Bus::spi,
                 .node = compatible("ssd1306") + "solomon,com-invdir; solomon,dclk-div = <16>;"});
    const Glass& glass = board.glass();
    const Kms kms(board.device());
    const Buffer buffers[] = {{kms, Picture::shapes(128, 64, 1)},
                              {kms, Picture::shapes(128, 64, 2)}};
    ASSERT_EQ(kms.commit(buffers[0]), 0);
    const Duration period(glass.registers()["frame_period_ns"]);

    FlipEvent last = wait_for_vblanks(kms, 1);
    for (int flip = 1; flip <= 4; ++flip) {
        ASSERT_EQ(kms.page_flip(buffers[flip % 2]), 0);
        const FlipEvent event = kms.wait_for_flip();
        EXPECT_EQ(event.sequence, last.sequence + 1);
        EXPECT_GT(glass.last_change(), last.time);
        EXPECT_LT(glass.last_change(), last.time + period / 2);
        last = event;
    }
}

// Whole frames, asked for at points spread over the panel's frame.
Figures traffic_of_frames(Board& board) {
    const Glass& glass = board.glass();
    const Kms kms(board.device());
    Picture picture = Picture::noise(kms.width(), kms.height(), 1);
    Buffer buffer(kms, picture);
    EXPECT_EQ(kms.commit(buffer), 0);
    // The kernel is still freeing what the last board left, which can stall a write for 4 ms.
    sleep_for(3s);
    const Duration period(glass.registers()["frame_period_ns"]);
    Figures traffic = traffic_of(glass, [&] {
        for (int frame = 0; frame < 7; ++frame) {
            picture = picture.inverted();
            buffer.draw(picture);
            sleep_for(period * frame / 7);
            EXPECT_EQ(buffer.dirty(), 0);
        }
    });
    EXPECT_TRUE(glass.shows(picture));
    return traffic;
}

Panel ssd1307(Bus bus, unsigned pins) {
    Panel panel = panel_by_size("ssd1307-128x39", bus);
    panel.pins = pins;
    return panel;
}

// On SPI a frame is written faster than it is scanned, and on I2C more slowly.
TEST(FrameSync, WritesStartAtFrAndDoNotTear) {
    for (const Bus bus : {Bus::spi, Bus::i2c}) {
        Board board(ssd1307(bus, fr_pin));
        const Figures traffic = traffic_of_frames(board);
        EXPECT_EQ(traffic["late_writes"], 0) << (bus == Bus::spi ? "SPI" : "I2C");
        EXPECT_EQ(traffic["torn_writes"], 0) << (bus == Bus::spi ? "SPI" : "I2C");
    }
}

TEST(FrameSync, WithoutTeGpiosWritesAreUntimed) {
    Board board(ssd1307(Bus::spi, 0));
    EXPECT_GT(traffic_of_frames(board)["late_writes"], 0);
}

TEST(FrameSync, ASilentLineFallsBackWithOneWarning) {
    const std::string warning = "te-gpios is silent";
    kernel_log().expect(warning);
    Board board(ssd1307(Bus::spi, fr_pin));
    board.glass().control("fr-off");
    EXPECT_GT(traffic_of_frames(board)["late_writes"], 0);

    board.glass().control("fr-on");
    EXPECT_EQ(traffic_of_frames(board)["late_writes"], 0);
    EXPECT_EQ(kernel_log().count(warning), 1);
}

// How long each of the driver's timers has still to run.
std::vector<Duration> driver_timers() {
    std::vector<Duration> timers;
    std::istringstream lines(read_file("/proc/timer_list"));
    for (std::string line; std::getline(lines, line);) {
        if (line.find("[tinyoled]") != std::string::npos && std::getline(lines, line))
            timers.emplace_back(std::stoll(line.substr(line.find("[in ") + 4)));
    }
    return timers;
}

TEST(Idle, NoTimerRunsButTheRefresh) {
    Board board = Board::from_text("glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c");
    const Glass& glass = board.glass();
    const Kms kms(board.device_at(Bus::i2c, 0x3C));
    const Buffer first(kms, Picture::noise(128, 64, 1));
    const Buffer second(kms, Picture::noise(128, 64, 2));
    ASSERT_EQ(kms.commit(first), 0);
    ASSERT_EQ(kms.page_flip(second), 0);
    kms.wait_for_flip();
    glass.settle();

    const std::vector<Duration> timers = driver_timers();
    ASSERT_EQ(timers.size(), 1U);
    EXPECT_GT(timers.front(), 20s);

    const DriverParameter never("refresh_interval", 0);
    EXPECT_EQ(traffic_of(glass, [] { sleep_for(1s); })["clocks"], 0);
    EXPECT_EQ(driver_timers().size(), 0U);
}

} // namespace
} // namespace harness
