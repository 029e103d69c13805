// SPDX-License-Identifier: GPL-2.0-only
// When a frame that is drawn through mmap counts as whole.
#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "core/api_fbdev.h"

namespace unit {
namespace {

using Bytes = std::vector<unsigned char>;
constexpr unsigned screen_size = 128 * 64 * 4;

Bytes noise(unsigned seed, unsigned lit_bytes = screen_size) {
    std::mt19937 random(seed);
    Bytes picture(screen_size);
    for (unsigned at = 0; at < lit_bytes; at++)
        picture[at] = static_cast<unsigned char>(random());
    return picture;
}

// A program, and the shim's part in watching it. Times are in microseconds.
class MmapFrame : public testing::Test {
protected:
    struct Shown {
        bool without_pause;
        Bytes picture;
    };

    void write(const Bytes& picture, unsigned begin = 0, unsigned end = screen_size) {
        if (open_ && !tinyoled_frame_write(&frame, time - began_, begin))
            show();
        if (!open_) {
            tinyoled_frame_begin(&frame, screen.data(), screen_size, begin);
            open_ = true;
            began_ = time;
            poll_at_ = time + TINYOLED_FIRST_POLL_US;
        }
        std::copy(&picture[begin], picture.data() + end, &screen[begin]);
    }

    void wait(unsigned us) {
        const unsigned end = time + us;
        while (open_ && poll_at_ <= end) {
            time = poll_at_;
            const unsigned next = tinyoled_frame_poll(&frame, time - began_);
            poll_at_ += next;
            if (!next)
                show();
        }
        time = end;
    }

    void wipe_and_draw(const Bytes& picture, unsigned us, unsigned bands) {
        write(Bytes(screen_size));
        for (unsigned band = 0; band < bands; band++) {
            wait(us / bands);
            write(picture, screen_size * band / bands, screen_size * (band + 1) / bands);
        }
    }

    Bytes screen = noise(1);
    tinyoled_frame frame{};
    std::vector<Shown> shown;
    unsigned time = 0;

private:
    void show() {
        shown.push_back({frame.ended_without_pause, screen});
        open_ = false;
    }

    bool open_ = false;
    unsigned began_ = 0, poll_at_ = 0;
};

TEST_F(MmapFrame, ACopiedFrameShowsWithinSixMilliseconds) {
    write(noise(2));
    wait(6'000);
    ASSERT_EQ(shown.size(), 1U);
    EXPECT_FALSE(frame.ended_without_pause);
}

TEST_F(MmapFrame, AWipeIsNeverShownIfTheRestFollowsInFortyMilliseconds) {
    unsigned seed = 1;
    for (const unsigned us : {2'000, 9'000, 16'000, 30'000, 40'000}) {
        for (const unsigned bands : {1, 2, 4, 8, 16, 64}) {
            for (const unsigned lit_bytes : {screen_size, screen_size / 3}) {
                screen = noise(++seed);
                const Bytes picture = noise(++seed, lit_bytes);
                shown.clear();
                wipe_and_draw(picture, us, bands);
                wait(100'000);
                ASSERT_EQ(shown.size(), 1U) << us << " us, " << bands << " bands";
                EXPECT_EQ(shown[0].picture, picture);
            }
        }
    }
}

TEST_F(MmapFrame, ARefilledScreenDoesNotWaitForTheDeadline) {
    wipe_and_draw(noise(2), 8'000, 4);
    wait(7'000);
    EXPECT_EQ(shown.size(), 1U);
}

TEST_F(MmapFrame, AScreenThatStaysWipedIsShownInTheEnd) {
    write(Bytes(screen_size));
    wait(50'000);
    ASSERT_EQ(shown.size(), 1U);
    EXPECT_FALSE(frame.ended_without_pause);
}

TEST_F(MmapFrame, TheNextWipeEndsAFrame) {
    for (const unsigned pause : {17'000, 0}) {
        screen = noise(1);
        shown.clear();
        std::vector<Bytes> pictures;
        for (unsigned index = 1; index <= 5; index++) {
            pictures.push_back(noise(index, screen_size - index * screen_size / 12));
            wipe_and_draw(pictures.back(), pause ? 16'000 : 32'000, 8);
            wait(pause);
        }
        wait(100'000);
        ASSERT_EQ(shown.size(), pictures.size()) << pause;
        for (unsigned index = 0; index < pictures.size(); index++)
            EXPECT_EQ(shown[index].picture, pictures[index]) << pause << " " << index;
    }
}

TEST_F(MmapFrame, AProgramThatNeverPausesGetsTwentyFramesASecond) {
    const Bytes pictures[] = {noise(2), noise(3)};
    for (unsigned pass = 0; time < 1'000'000; wait(200))
        write(pictures[pass++ % 2]);
    EXPECT_GE(shown.size(), 20U);
    for (const Shown& one : shown)
        EXPECT_TRUE(one.without_pause);
}

} // namespace
} // namespace unit
