// SPDX-License-Identifier: GPL-2.0
// Programs that draw through mmap, and never say when a frame is whole. These rest on the guest
// counting instructions as time.
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstring>

#include "harness/process.hpp"
#include "text_panel.hpp"

namespace harness {
namespace {

void sleep_until(Duration time) {
    sleep_for(std::max(time - now(), Duration{}));
}

// The hard case, as on a Pi Zero. With two, QEMU would starve one while the other spins.
class OneProcessor {
public:
    OneProcessor() { set_others_online("0"); }
    OneProcessor(const OneProcessor&) = delete;
    OneProcessor& operator=(const OneProcessor&) = delete;
    ~OneProcessor() { set_others_online("1"); }

private:
    static void set_others_online(const char* state) {
        for (const std::string& file : matching("/sys/devices/system/cpu/cpu[1-9]/online"))
            EXPECT_EQ(try_write(file, state), 0) << file;
    }
};

class MmapFrames : public TextPanel {
protected:
    using Bytes = std::vector<std::uint8_t>;

    static Bytes bytes_of(const Picture& picture) {
        Bytes bytes(128 * 64 * 4);
        pack(picture, picture.bounds(), Format::xrgb8888, bytes, 128 * 4);
        return bytes;
    }

    void copy(const Bytes& frame) { std::memcpy(screen.data(), frame.data(), frame.size()); }

    // Wipes the screen, then draws it a band at a time, waiting before each.
    void draw_slowly(const Bytes& frame, Duration time, int bands, void (*wait)(Duration)) {
        const Duration began = now();
        const std::size_t band = frame.size() / bands;
        std::memset(screen.data(), 0, screen.size());
        for (int index = 0; index < bands; ++index) {
            wait(began + time * (index + 1) / bands);
            std::memcpy(&screen[index * band], &frame[index * band], band);
        }
    }

    void start_with(const Picture& first) {
        copy(bytes_of(first));
        ASSERT_TRUE(glass.shows(first));
        glass.settle();
        glass.reset_counters();
    }

    // Each pass leaves a count on the top line that no earlier pass left.
    void never_pause(Duration time) {
        std::uint32_t count = 0;
        for (const Duration end = now() + time; now() < end; spin_until(now() + 100us), ++count)
            for (int bit = 0; bit < 16; ++bit)
                std::memset(&screen[bit * 4], (count >> bit & 1) * 0xFF, 4);
    }

    std::int64_t frames_shown_in(Duration time) {
        const Figures before = stats(device);
        never_pause(time);
        return stats(device)["frames"] - before["frames"];
    }

    OneProcessor one_processor;
    Fb fb{device};
    Mapping mapping{fb.file().fd(), fb.fixed().smem_len};
    std::span<std::uint8_t> screen = mapping.bytes();
    Picture picture = Picture::noise(128, 64, 1);
};

TEST_F(MmapFrames, ASlowRedrawSendsOnlyWhatChangedInTheEnd) {
    struct Pace {
        Duration time;
        int bands;
        void (*wait)(Duration);
    };
    start_with(picture);
    int x = 0;
    for (const Pace& pace : {Pace{16ms, 16, spin_until},
                             {40ms, 4, spin_until},
                             {30ms, 1, spin_until},
                             {16ms, 8, sleep_until},
                             {36ms, 8, sleep_until}}) {
        picture.at(++x, 20) ^= white;
        const Bytes frame = bytes_of(picture);
        const auto draw = [&] { draw_slowly(frame, pace.time, pace.bands, pace.wait); };
        EXPECT_EQ(traffic_of(glass, draw)["ram_bytes"], 1) << "pace " << x;
        EXPECT_TRUE(glass.shows(picture, 0s));
    }
}

// Each frame keeps the bus for 23 ms, so the worker is ready again in the middle of a later one.
TEST_F(MmapFrames, AWorkerThatComesLateDoesNotReadAHalfDrawnFrame) {
    const Picture pictures[] = {picture, picture.inverted()};
    const Bytes frames[] = {bytes_of(pictures[0]), bytes_of(pictures[1])};
    start_with(picture);
    for (const Duration drawing : {6ms, 9ms, 14ms}) {
        copy(frames[1]);
        sleep_for(3ms);
        copy(frames[0]);
        sleep_for(22ms - drawing / 2);
        draw_slowly(frames[1], drawing, 4, spin_until);
        glass.settle();
        EXPECT_EQ(glass.counters()["ram_bytes"], 1024);
        start_with(picture);
    }
}

TEST_F(MmapFrames, AQuickFrameDoesNotWait) {
    start_with(picture);
    const auto delay = [&](const std::function<void()>& afterwards) {
        picture.at(9, 9) ^= white;
        const Bytes frame = bytes_of(picture);
        const Duration began = now();
        draw_slowly(frame, 0ms, 1, spin_until);
        afterwards();
        EXPECT_TRUE(glass.shows(picture, 0s));
        return glass.last_change() - began;
    };
    // Generous, for the debug kernel: a frame that is held back takes 46 ms.
    EXPECT_LT(delay([] { sleep_for(60ms); }), 20ms);
    EXPECT_LT(delay([] { spin_until(now() + 60ms); }), 20ms);
}

TEST_F(MmapFrames, FsyncAndPanShowEvenAWipedScreen) {
    picture = Picture(128, 64).fill({0, 0, 9, 8}, white);
    for (const bool by_pan : {false, true}) {
        start_with(picture);
        std::memset(screen.data(), 0, screen.size());
        spin_until(now() + 5ms);
        ASSERT_EQ(by_pan ? fb.pan(0) : fsync(fb.file().fd()), 0);
        spin_until(now() + 15ms);
        EXPECT_EQ(glass.counters()["ram_bytes"], 9);
    }
}

TEST_F(MmapFrames, AProgramThatWipesAtASteadyRateNeverFlickers) {
    // Each frame has less in it than the last, and the deadline would fall in the next one.
    start_with(picture);
    const Duration began = now();
    for (int index = 1; index <= 6; ++index) {
        const Bytes frame = bytes_of(picture.fill({0, 0, 128, index * 4}, black));
        sleep_until(began + index * 35ms);
        draw_slowly(frame, 16ms, 4, sleep_until);
    }
    glass.settle();
    EXPECT_TRUE(glass.shows(picture, 0s));
    EXPECT_LE(glass.counters()["ram_bytes"], 6 * 128);
}

TEST_F(MmapFrames, ASettingShowsBeforeItsWriteReturns) {
    set_attribute(device, "test_card", "1");
    const Picture card = glass.picture();
    const Child writer([&] { never_pause(1h); });
    for (int round = 0; round < 4; ++round) {
        set_attribute(device, "test_card", "0");
        EXPECT_FALSE(glass.shows(card, 0s));
        set_attribute(device, "test_card", "1");
        EXPECT_TRUE(glass.shows(card, 0s));
    }
}

TEST_F(MmapFrames, AProgramThatNeverPausesIsStillShown) {
    start_with(picture);
    EXPECT_GE(frames_shown_in(300ms), 6);
}

TEST_F(MmapFrames, SoIsOneAtRealTimePriority) {
    start_with(picture);
    sched_param priority{10};
    ASSERT_EQ(sched_setscheduler(0, SCHED_FIFO, &priority), 0);
    const std::int64_t frames = frames_shown_in(300ms);
    priority = {0};
    sched_setscheduler(0, SCHED_OTHER, &priority);
    EXPECT_GE(frames, 6);
}

TEST_F(MmapFrames, SoIsOneBesideALoopThatSetsTheBrightness) {
    start_with(picture);
    const Child dimmer([&] {
        setpriority(PRIO_PROCESS, 0, -20);
        for (int level = 0;; level ^= 200)
            set_brightness(device, level);
    });
    EXPECT_GE(frames_shown_in(300ms), 6);
}

} // namespace
} // namespace harness
