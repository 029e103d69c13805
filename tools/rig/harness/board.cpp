// SPDX-License-Identifier: GPL-2.0
#include "board.hpp"

#include <fcntl.h>
#include <linux/kd.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <map>
#include <stdexcept>

namespace harness {
namespace {

const std::string debugfs = "/sys/kernel/debug/tinyoled-vpanel";
const std::string sysfs = "/sys/devices/platform/vpanel";

struct Modules {
    Driver driver;
    std::vector<std::string> names; // those that bind to devices, as sysfs spells them
};

const Modules all_modules[] = {
    {Driver::tinyoled, {"tinyoled_i2c", "tinyoled_spi", "tinyoled_parallel"}},
    {Driver::ssd130x, {"ssd130x_i2c", "ssd130x_spi"}},
    {Driver::ssd1307fb, {"ssd1307fb"}},
    {Driver::fbtft, {"fb_ssd1306", "fb_sh1106", "fb_ssd1305", "fb_ssd1331", "fb_ssd1351"}},
};

// Starting a program is slow on the debug kernel, and many tests have the same board.
const std::string& compile(const std::string& source) {
    static std::map<std::string, std::string> compiled;
    std::string& blob = compiled[source];
    if (blob.empty()) {
        write_file("/tmp/board.dts", source);
        const Outcome outcome = run_program(
            {"dtc", "-q", "-I", "dts", "-O", "dtb", "-o", "/tmp/board.dtbo", "/tmp/board.dts"});
        if (outcome.status != 0)
            throw std::runtime_error(outcome.output + source);
        blob = read_file("/tmp/board.dtbo");
    }
    return blob;
}

// fbcon leaves a terminal in graphics mode alone.
void let_console_draw(bool draw) {
    if (!exists("/dev/tty0"))
        return;
    const File terminal("/dev/tty0", O_RDWR | O_NOCTTY);
    if (ioctl(terminal.fd(), KDSETMODE, draw ? KD_TEXT : KD_GRAPHICS) < 0)
        check(errno, "KDSETMODE");
}

std::vector<std::string> panel_devices() {
    std::vector<std::string> paths;
    for (const char* pattern : {"/i2c-*/*-00??", "/spi_master/spi*/spi*.*",
                                "/*/spi_master/spi*/spi*.*", "/vpanel:parallel:*"}) {
        const std::vector<std::string> found = matching(sysfs + pattern);
        paths.insert(paths.end(), found.begin(), found.end());
    }
    return paths;
}

bool has_loader(const std::string& name) {
    if (!exists(debugfs))
        must_run("modprobe tinyoled-vpanel");
    return exists(debugfs + "/" + name);
}

} // namespace

bool can_apply_overlays() {
    return has_loader("overlay");
}

bool is_installed(Driver driver) {
    const auto* modules = std::ranges::find(all_modules, driver, &Modules::driver);
    if (modules == std::end(all_modules))
        return true;
    static std::map<Driver, bool> installed;
    if (!installed.contains(driver))
        installed[driver] = run_program({"modprobe", "-n", modules->names.front()}).status == 0;
    return installed[driver];
}

void use_only(Driver driver) {
    for (const Modules& modules : all_modules) {
        for (const std::string& name : modules.names) {
            const bool loaded = exists("/sys/module/" + name + "/initstate");
            if (loaded && modules.driver != driver)
                must_run("rmmod " + name);
            else if (!loaded && modules.driver == driver)
                must_run("modprobe " + name);
        }
    }
}

Board::Board(const Panel& panel, const BoardOptions& options)
    : Board("overlay", compile(board_source({panel}, options)), {panel}, options) {}

Board Board::with(const std::vector<Panel>& panels, const BoardOptions& options) {
    return {"overlay", compile(board_source(panels, options)), panels, options};
}

Board Board::from_overlay(const std::string& source, const BoardOptions& options) {
    return {"overlay", compile(source), {}, options};
}

Board Board::from_text(const std::string& text, const BoardOptions& options) {
    return {"board", text, {}, options};
}

Board::Board(const char* loader, const std::string& content, const std::vector<Panel>& panels,
             const BoardOptions& options) {
    if (!has_loader(loader))
        throw std::runtime_error("this kernel has no CONFIG_OF_OVERLAY");
    if (exists(sysfs))
        throw std::runtime_error("a virtual board exists already");
    use_only(options.driver);
    let_console_draw(options.console);

    write_file(debugfs + "/" + loader, content);
    try {
        if (!exists(sysfs + "/driver"))
            throw std::runtime_error("the virtual panel refused the board");
        for (const std::string& directory : matching(debugfs + "/vpanel/glass*"))
            glass_.emplace_back(directory);
        for (const Panel& panel : panels) {
            const int index = static_cast<int>(devices_.size());
            const bool is_parallel =
                panel.bus == Bus::parallel_8080 || panel.bus == Bus::parallel_6800;
            devices_.push_back(
                device_at(panel.bus, is_parallel ? index : address_of(panel, index)));
        }
    } catch (...) {
        write_file(debugfs + "/remove", "1");
        throw;
    }
}

Board::~Board() {
    try {
        for (const std::string& path : panel_devices()) {
            Device device(path);
            if (!device.driver().empty())
                device.unbind();
        }
        for (const Glass& glass : glass_) {
            const std::string violations = glass.unexpected_violations();
            if (!violations.empty())
                ADD_FAILURE() << "The virtual panel reports:\n" << violations;
        }
    } catch (const std::exception& error) {
        ADD_FAILURE() << error.what();
    }
    EXPECT_EQ(try_write(debugfs + "/remove", "1"), 0) << "the board could not be removed";
}

Device Board::device_at(Bus bus, int address) const {
    char pattern[64];
    const char* format = "/vpanel:parallel:oled%d";
    if (bus == Bus::i2c)
        format = "/i2c-*/*-%04x";
    else if (bus == Bus::spi || bus == Bus::spi_3_wire)
        format = "/spi_master/spi*/spi*.%d";
    std::snprintf(pattern, sizeof(pattern), format, address);

    std::vector<std::string> paths = matching(sysfs + pattern);
    // Behind a bridge
    if (paths.empty())
        paths = matching(sysfs + "/*" + pattern);
    if (paths.empty())
        throw std::runtime_error("no device at " + sysfs + pattern);
    return Device(paths.front());
}

std::string Board::i2c_adapter() const {
    return matching(sysfs + "/i2c-*").at(0);
}

Duration Board::sensor_wait() const {
    return Duration(std::stoll(read_line(debugfs + "/vpanel/sensor_wait_ns")));
}

} // namespace harness
