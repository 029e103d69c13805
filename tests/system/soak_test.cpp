// SPDX-License-Identifier: GPL-2.0
// A seeded mix of drawing, blanking, faults and rebinding on two panels. `make soak` runs it for an
// hour; in `make test` it runs for long enough to stay in working order.
#include <array>
#include <random>
#include <utility>

#include "lit_panel.hpp"

namespace harness {
namespace {

constexpr int refresh_seconds = 10;

// Shrinking a cache also empties KASAN's quarantine of it.
std::int64_t kmalloc_bytes() {
    std::int64_t bytes = 0;
    for (const std::string& cache : matching("/sys/kernel/slab/kmalloc-[0-9]*")) {
        write_file(cache + "/shrink", "1");
        bytes += std::stoll(read_line(cache + "/objects")) *
                 std::stoll(read_line(cache + "/object_size"));
    }
    return bytes;
}

std::int64_t kib_in_use(const std::string& kind) {
    const std::string figures = read_file("/proc/meminfo");
    return std::stoll(figures.substr(figures.find("\n" + kind + ":") + kind.size() + 2));
}

// One panel, and what it ought to show.
class Subject {
public:
    Subject(Device& device, Glass& glass, std::mt19937& random)
        : device_(device), glass_(glass), random_(random) {
        start_afresh();
    }

    // Returns the name of what it did.
    std::string act() {
        const int choice = below(22);
        if (choice < 9)
            return draw();
        if (choice < 11) {
            fb_->blank(blanked_ = !blanked_ && below(2) == 0);
            return blanked_ ? "blank" : "unblank";
        }
        if (choice < 13) {
            set_brightness(device_, brightness_ = below(256));
            return "brightness";
        }
        if (choice < 14)
            return flip();
        if (choice < 19)
            return upset();
        if (choice < 20)
            return change_depth();
        if (choice < 21 && device_.driver().ends_with("i2c"))
            return come_late();
        rebind();
        return "rebind";
    }

    void rebind() {
        device_.unbind();
        check(device_.rebind(), "rebind");
        start_afresh();
    }

    // Looks at a moment by which the driver has promised to be right.
    testing::AssertionResult is_right() {
        // Nobody can keep to the rules of a chip whose state has changed in silence.
        if (std::exchange(silently_upset_, false))
            glass_.clear_violations();
        if (const std::string violations = glass_.violations(); !violations.empty())
            return testing::AssertionFailure() << violations;
        if (blanked_)
            return glass_.goes_dark(0s);
        const std::int64_t contrast = glass_.registers()["contrast"];
        if (contrast != std::max(brightness_, 1))
            return testing::AssertionFailure()
                   << "contrast " << contrast << ", not " << brightness_;
        return glass_.shows(picture_, 0s);
    }

    [[nodiscard]] Duration right_by() const { return right_by_; }

private:
    int below(int limit) { return static_cast<int>(random_() % limit); }

    void start_afresh() {
        fb_.emplace(device_);
        picture_ = Picture(128, 64);
        blanked_ = false;
        brightness_ = std::stoi(read_line(device_.backlight() + "/brightness"));
    }

    std::string draw() {
        const Rect area{below(96), below(48), 1 + below(32), 1 + below(16)};
        picture_.paste(Picture::noise(area.width, area.height, random_()), area.x, area.y);
        const int way = below(3);
        if (way == 0) {
            fb_->draw(picture_, area);
            return "mmap";
        }
        if (way == 1)
            picture_ = picture_.rolled(0, below(17) - 8);
        fb_->write(picture_);
        return way == 1 ? "scroll" : "write";
    }

    std::string change_depth() {
        const unsigned depths[] = {1, 8, 16, 24, 32};
        fb_->set_mode({.depth = depths[below(5)], .grey = true, .lines = 64U * (1 + below(3))});
        fb_->write(picture_);
        blanked_ = false;
        return "depth";
    }

    std::string come_late() {
        device_.unbind();
        glass_.control("unplug");
        EXPECT_NE(device_.rebind(), 0);
        sleep_for(below(5000) * 1ms);
        glass_.control("plug");
        start_afresh();
        // It gets its power in the middle of whatever the driver is doing.
        silently_upset_ = true;
        return "late panel";
    }

    // When the client leaves, /dev/fb gets the glass back, lit.
    std::string flip() {
        const Kms kms(device_);
        const Buffer buffers[2] = {{kms, Picture::shapes(128, 64, random_())},
                                   {kms, Picture::shapes(128, 64, random_())}};
        check(kms.set_mode(buffers[1]), "set the mode");
        for (int count = 0; count < 4; ++count) {
            check(kms.page_flip(buffers[count % 2]), "flip");
            kms.wait_for_flip();
        }
        blanked_ = false;
        return "flip";
    }

    std::string upset() {
        const int kind = below(6);
        if (kind < 3) {
            glass_.fail_after(below(1000));
            set_attribute(device_, "refresh", "1");
            glass_.fail_after(-1);
            return "failed transfer";
        }
        if (kind == 3) {
            glass_.control("unplug");
            draw();
            sleep_for(below(5000) * 1ms);
            glass_.control("plug");
        } else {
            glass_.control(kind == 4 ? "brown-out" : "scramble");
        }
        right_by_ = now() + refresh_seconds * 1s;
        silently_upset_ = true;
        return kind == 3 ? "unplug" : kind == 4 ? "brown-out" : "scramble";
    }

    Device& device_;
    Glass& glass_;
    std::mt19937& random_;
    std::optional<Fb> fb_;
    Picture picture_{0, 0};
    bool blanked_ = false;
    bool silently_upset_ = false;
    int brightness_ = 0;
    Duration right_by_{};
};

TEST(Soak, EndsWithTheRightPictureAndNoMoreMemoryInUse) {
    const Duration length = from_environment("SOAK_SECONDS", 60) * 1s;
    std::mt19937 random(from_environment("SOAK_SEED", 1));
    kernel_log().allow("panel lost");
    kernel_log().allow("no panel answers");
    const DriverParameter interval("refresh_interval", refresh_seconds);
    Board board = Board::with({{.pins = reset_pin | vdd_supply | vbat_supply}, {.bus = Bus::spi}});
    Subject subjects[2] = {{board.device(0), board.glass(0), random},
                           {board.device(1), board.glass(1), random}};
    const auto measure = [&] {
        for (Subject& subject : subjects)
            subject.rebind();
        sleep_for(2s);
        return std::array{kmalloc_bytes() / 1024, kib_in_use("VmallocUsed"), kib_in_use("Shmem")};
    };
    const auto before = measure();

    std::map<std::string, int> counts;
    for (const Duration end = now() + length; now() < end; ++counts["check"]) {
        std::string history;
        for (int step = 0; step < 8; ++step) {
            const int index = static_cast<int>(random() % 2);
            const std::string action = subjects[index].act();
            ++counts[action];
            history += " " + action + "(" + std::to_string(index) + ")";
            // Some pauses are too short for an update, so that the next action cuts into it.
            sleep_for(random() % (step % 2 == 0 ? 20 : 1000) * 1ms);
        }
        sleep_for(std::max(
            {Duration(1s), subjects[0].right_by() - now(), subjects[1].right_by() - now()}));
        for (Subject& subject : subjects)
            ASSERT_TRUE(subject.is_right())
                << "panel " << &subject - subjects << " after" << history;
    }
    for (const auto& [action, count] : counts)
        std::printf("%6d %s\n", count, action.c_str());

    const auto after = measure();
    const char* const kinds[] = {"kmalloc", "vmalloc", "shmem"};
    for (int kind = 0; kind < 3; ++kind) {
        std::printf("%s: %d KiB before, %d KiB after\n", kinds[kind],
                    static_cast<int>(before[kind]), static_cast<int>(after[kind]));
        // Kernel threads come and go, with their stacks.
        EXPECT_LT(after[kind], before[kind] + 256) << kinds[kind];
    }
    for (int index = 0; index < 2; ++index)
        EXPECT_TRUE(shows_noise(board.device(index), board.glass(index)));
}

} // namespace
} // namespace harness
