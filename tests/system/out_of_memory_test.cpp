// SPDX-License-Identifier: GPL-2.0
// Probes in which the nth allocation fails, for every n. Leaks show in the kmemleak scan that
// follows the system tests.
//
// The injection reaches kmalloc, in the kernel's own code too. It leaves out pages and the
// special caches, whose failures reach the driver through the same calls; the host tests fail each
// allocation of the core too.
#include <fcntl.h>
#include <unistd.h>

#include <list>

#include "lit_panel.hpp"

namespace harness {
namespace {

// Gives a kernel setting a value for as long as the object lives.
class ScopedSetting {
public:
    ScopedSetting(std::string path, const std::string& value)
        : path_(std::move(path)), before_(read_line(path_)) {
        write_file(path_, value);
    }
    ScopedSetting(const ScopedSetting&) = delete;
    ScopedSetting& operator=(const ScopedSetting&) = delete;
    ~ScopedSetting() { EXPECT_EQ(try_write(path_, before_), 0) << path_; }

private:
    std::string path_;
    std::string before_;
};

bool any_supply_is_on() {
    return std::ranges::any_of(matching("/sys/devices/platform/vpanel/regulator/*/state"),
                               [](const auto& state) { return read_line(state) == "enabled"; });
}

class OutOfMemory : public testing::Test {
protected:
    void SetUp() override {
        const std::string failslab = "/sys/kernel/debug/failslab/";
        if (!exists(failslab))
            GTEST_SKIP() << "this kernel has no CONFIG_FAILSLAB";
        // The stack dump tells where each failure fell.
        settings_.emplace_back(failslab + "verbose", "2");
        // The serial line is too slow for so many. attempt() looks for warnings in the log itself.
        settings_.emplace_back("/proc/sys/kernel/printk", "4");
        settings_.emplace_back(failslab + "ignore-gfp-wait", "N");
        settings_.emplace_back(failslab + "cache-filter", "Y");
        for (const std::string& cache : matching("/sys/kernel/slab/kmalloc-[0-9]*/failslab"))
            settings_.emplace_back(cache, "1");
        // Otherwise a cache that grows would count as an allocation, and move all the later ones.
        for (const std::string& order : matching("/sys/kernel/debug/fail_page_alloc/min-order"))
            settings_.emplace_back(order, "99");
    }

    // Stops after the first failure that falls inside the function named.
    void sweep(Bus bus, const std::string& last_function) {
        Board board({.bus = bus, .pins = reset_pin | vdd_supply | vbat_supply | fr_pin});
        const Device& device = board.device();
        bind_ = device.sysfs() + "/subsystem/drivers/" + device.driver() + "/bind";
        board.device().unbind();

        for (int nth = 1; !HasFailure(); ++nth) {
            const std::string stack = attempt(board, nth);
            if (calls(stack, last_function))
                break;
            nth += step_over_kernel_bug(board, nth, stack);
        }
        std::printf("%d allocations failed, and %d of them ended the probe\n", attempts_,
                    refusals_);
        ASSERT_EQ(device.rebind(), 0);
        EXPECT_TRUE(shows_noise(device, board.glass()));
    }

    [[nodiscard]] bool was_refused_in(const std::string& function) const {
        return calls(refused_, function);
    }

private:
    static bool calls(const std::string& stack, const std::string& function) {
        return stack.find(" " + function + "+0x") != std::string::npos;
    }

    // Gives the kernel's log of it, and leaves the device unbound.
    std::string attempt(Board& board, int nth) {
        Device& device = board.device();
        kernel_log().begin_test();
        kernel_log().allow("");
        const int error = bind_with_failure(bind_, base_name(device.sysfs()), nth);
        std::string log = kernel_log().text();
        ++attempts_;
        EXPECT_EQ(device.driver().empty(), error != 0) << log;
        if (error == 0) {
            // The kernel goes on without a device node if it cannot make one.
            if (!calls(log, "fb_device_create")) {
                EXPECT_TRUE(shows_noise(device, board.glass())) << log;
            }
            device.unbind();
        } else {
            refused_ += log;
            ++refusals_;
        }
        EXPECT_EQ(kernel_log().count("WARNING:") + kernel_log().count("BUG:"), 0) << log;
        EXPECT_TRUE(board.glass().goes_dark(0s)) << log;
        EXPECT_FALSE(any_supply_is_on()) << log;
        EXPECT_FALSE(exists(device.sysfs() + "/drm")) << log;
        return log;
    }

    // DRM's own error paths in Linux 6.12 do not survive three stretches of the probe, whatever the
    // driver. Each is known by the allocation before it. Gives how many the sweep has to pass over.
    int step_over_kernel_bug(Board& board, int nth, const std::string& stack) {
        // If either allocation of drm_sysfs_minor_alloc() fails, the clean-up oopses on the error
        // pointer.
        if (calls(stack, "drm_minor_alloc") && calls(stack, "__drmm_add_action"))
            return 2;
        // If the first allocation of drm_client_modeset_probe() fails, it leaks the connector.
        if (calls(stack, "drm_file_alloc"))
            return 1;
        if (!calls(stack, "drm_dev_register") || calls(stack, "drm_minor_register") ||
            !calls(stack, "sysfs_create_link"))
            return 0;
        // If the connector's registration fails, the device stays marked as registered and its
        // clean-up warns. The last allocation of that is a harmless one, so approach it from
        // behind.
        constexpr int beyond = 17;
        int later = nth + beyond;
        while (!HasFailure() && !calls(attempt(board, later), "drm_dev_register"))
            --later;
        std::printf("%d allocations of the connector's registration left out\n", later - nth - 1);
        return beyond;
    }

    static int bind_with_failure(const std::string& bind, const std::string& name, int nth) {
        const File bind_file(bind, O_WRONLY);
        const File countdown("/proc/thread-self/fail-nth", O_RDWR);
        const std::string number = std::to_string(nth);
        check(write(countdown.fd(), number.data(), number.size()) < 0 ? errno : 0, "arm fail-nth");
        const int error = write(bind_file.fd(), name.data(), name.size()) < 0 ? errno : 0;
        char left = 0;
        check(pread(countdown.fd(), &left, 1, 0) < 0 ? errno : 0, "read fail-nth");
        check(write(countdown.fd(), "0", 1) < 0 ? errno : 0, "disarm fail-nth");
        if (left != '0')
            throw std::runtime_error("the probe has fewer than " + number + " allocations");
        return error;
    }

    std::list<ScopedSetting> settings_;
    std::string bind_;
    std::string refused_; // the logs of the probes that failed
    int attempts_ = 0;
    int refusals_ = 0;
};

// The driver has made its last allocation, and can fail no more, once the console takes over.
TEST_F(OutOfMemory, AnywhereInAnI2cProbeLeavesNothingBehind) {
    sweep(Bus::i2c, "fbcon_fb_registered");
    for (const char* step :
         {"tinyoled_i2c_probe", "tinyoled_worker_init", "tinyoled_port_init", "tinyoled_lines_init",
          "port_allocate", "tinyoled_kms_init", "tinyoled_vblank_init", "tinyoled_sysfs_init",
          "tinyoled_backlight_init", "drm_dev_register", "tinyoled_fbdev_init"})
        EXPECT_TRUE(was_refused_in(step)) << step;
}

// From tinyoled_probe() on, the buses share their code.
TEST_F(OutOfMemory, InTheSpiPartOfAProbeLeavesNothingBehind) {
    sweep(Bus::spi, "tinyoled_probe");
    EXPECT_TRUE(was_refused_in("tinyoled_spi_probe"));
}

} // namespace
} // namespace harness
