// SPDX-License-Identifier: GPL-2.0
// Several processes do all that can be done to two panels, at once and in a seeded order. Then each
// glass must show its framebuffer, with no redrawing. `make soak` sets STORM_SECONDS.
#include <fcntl.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstring>
#include <list>
#include <random>

#include "harness/process.hpp"
#include "text_panel.hpp"

namespace harness {
namespace {

constexpr int panels = 2;
constexpr Duration round_length = 2s;

// What one process does. The device may go at any moment, so a call that fails is no fault.
class Actor {
public:
    Actor(const std::vector<Device>& devices, unsigned seed) : devices_(devices), random_(seed) {}

    // Gives the number of steps that got through.
    int repeat(void (Actor::*step)(const Device&), Duration until) {
        int done = 0;
        for (; now() < until; sleep_for(below(20) * 1ms)) {
            try {
                (this->*step)(devices_[below(panels)]);
                ++done;
            } catch (const std::runtime_error&) {
                continue;
            }
        }
        return done;
    }

    void draw(const Device& device) {
        const File file(node(device, "graphics/fb*", "/dev/"), O_RDWR);
        fb_fix_screeninfo fixed{};
        file.ioctl(FBIOGET_FSCREENINFO, &fixed, "FBIOGET_FSCREENINFO");
        const Mapping mapping(file.fd(), fixed.smem_len);
        for (int strokes = 1 + below(8); strokes > 0; --strokes, sleep_for(below(3) * 2ms)) {
            const std::size_t begin = below(static_cast<int>(fixed.smem_len));
            const std::vector<char> ink(std::min<std::size_t>(below(9000), fixed.smem_len - begin),
                                        static_cast<char>(below(2) * 0xFF));
            if (below(4) != 0)
                std::memcpy(&mapping.bytes()[begin], ink.data(), ink.size());
            else if (pwrite(file.fd(), ink.data(), ink.size(), static_cast<off_t>(begin)) < 0)
                return;
        }
        if (below(4) == 0)
            fsync(file.fd());
    }

    void change_mode(const Device& device) {
        const File file(node(device, "graphics/fb*", "/dev/"), O_RDWR);
        fb_var_screeninfo mode{};
        file.ioctl(FBIOGET_VSCREENINFO, &mode, "FBIOGET_VSCREENINFO");
        if (below(4) != 0) {
            mode.yoffset = below(static_cast<int>(mode.yres_virtual - mode.yres) + 1);
            return file.ioctl(FBIOPAN_DISPLAY, &mode, "FBIOPAN_DISPLAY");
        }
        const unsigned depths[] = {1, 8, 16, 24, 32};
        mode.bits_per_pixel = depths[below(5)];
        mode.grayscale = 1;
        mode.yres_virtual = 64 * (1 + below(3));
        file.ioctl(FBIOPUT_VSCREENINFO, &mode, "FBIOPUT_VSCREENINFO");
    }

    void use_the_console(const Device& device) {
        const int number = 1 + below(3);
        const File terminal("/dev/tty" + std::to_string(number), O_RDWR | O_NOCTTY);
        if (below(3) == 0)
            ioctl(terminal.fd(), VT_ACTIVATE, number);
        if (below(3) == 0)
            set_attribute(device, "console", std::to_string(below(2)));
        write_file("/dev/tty" + std::to_string(number), "\033[?25lstorm\n");
    }

    void be_master(const Device& device) {
        node(device, "drm/card*", "/dev/dri/");
        const Kms kms(device);
        const Buffer buffer(kms, Picture::shapes(128, 64, random_()));
        check(below(3) == 0 ? kms.set_dpms(false) : kms.set_mode(buffer), "commit");
        sleep_for(below(30) * 1ms);
    }

    void change_a_setting(const Device& device) {
        const char* const names[] = {"invert", "mirror_x", "test_card", "swap_rows"};
        const char* const name = names[below(4)];
        set_attribute(device, name, "1");
        set_attribute(device, name, "0");
        sleep_for(below(100) * 1ms);
    }

    void take_the_driver_away(const Device& device) {
        sleep_for(below(1500) * 1ms);
        if (below(3) == 0) {
            must_run("rmmod tinyoled-i2c; rmmod tinyoled 2> /dev/null; modprobe tinyoled-i2c");
        } else {
            Device copy = device;
            copy.unbind();
            check(copy.rebind(), "rebind");
        }
    }

private:
    int below(int limit) { return static_cast<int>(random_() % limit); }

    static std::string node(const Device& device, const std::string& pattern, const char* folder) {
        const std::vector<std::string> found = matching(device.sysfs() + "/" + pattern);
        check(found.empty() ? ENODEV : 0, pattern);
        return folder + base_name(found.front());
    }

    const std::vector<Device>& devices_;
    std::mt19937 random_;
};

// Only by reading, which repairs nothing.
Picture picture_in_framebuffer(const Device& device) {
    const File file(device.fb(), O_RDONLY);
    fb_var_screeninfo mode{};
    file.ioctl(FBIOGET_VSCREENINFO, &mode, "FBIOGET_VSCREENINFO");
    const std::string memory = read_file(device.fb());
    Picture picture(128, 64);
    for (unsigned index = 0; index < 128 * 64; ++index) {
        const unsigned bit = (mode.yoffset * 128 + index) * mode.bits_per_pixel;
        std::uint32_t pixel = 0;
        std::memcpy(&pixel, &memory.at(bit / 8), (mode.bits_per_pixel + 7) / 8);
        const auto level = [&](const fb_bitfield& field) {
            const unsigned full = (1U << field.length) - 1;
            return (pixel >> bit % 8 >> field.offset & full) * 255 / full;
        };
        picture.at(static_cast<int>(index % 128), static_cast<int>(index / 128)) =
            level(mode.red) << 16 | level(mode.green) << 8 | level(mode.blue);
    }
    return in_mono(picture);
}

TEST(Storm, LeavesEachGlassShowingItsFramebuffer) {
    Board board = Board::from_text("glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c/"
                                   "glass=ssd1306-128x64:i2c-address=0x3d/device=ssd1306:reg=0x3d",
                                   {.console = true});
    const std::vector<Device> devices = {board.device_at(Bus::i2c, 0x3C),
                                         board.device_at(Bus::i2c, 0x3D)};
    // A refresh would not hide a lost write, but it would be one more thing to wait for.
    const DriverParameter no_refresh("refresh_interval", 0);
    std::mt19937 seeds(from_environment("SOAK_SEED", 1));

    const Duration length = from_environment("STORM_SECONDS", 6) * 1s;
    for (int round = 0; round < length / round_length; ++round) {
        const Duration end = now() + round_length;
        std::list<Child> children;
        for (const auto step :
             {&Actor::draw, &Actor::draw, &Actor::change_mode, &Actor::use_the_console,
              &Actor::be_master, &Actor::change_a_setting, &Actor::take_the_driver_away}) {
            if (step == &Actor::take_the_driver_away && round % 2 == 0)
                continue;
            children.emplace_back([&, step, seed = seeds()] {
                // The drawing goes on longest, so that no other step repairs what it loses.
                Actor actor(devices, seed);
                int done = actor.repeat(step, end + (step == &Actor::draw ? 200ms : 0ms));
                for (const Duration late = now() + patience; done == 0 && now() < late;)
                    done = actor.repeat(step, now() + 1ms);
                check(done > 0 ? 0 : ENODATA, "a step that never got through");
            });
        }
        for (Child& child : children)
            ASSERT_TRUE(child.succeeds()) << "round " << round;

        for (int index = 0; index < panels; ++index) {
            const Glass& glass = board.glass(index);
            const auto wrong = [&] {
                return difference(picture_in_framebuffer(devices[index]), glass.picture());
            };
            ASSERT_TRUE(eventually([&] { return glass.registers()["lit"] && wrong().empty(); }))
                << "panel " << index << " in round " << round << ": " << wrong();
        }
    }
    must_run("chvt 1");
}

} // namespace
} // namespace harness
