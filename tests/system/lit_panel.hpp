// SPDX-License-Identifier: GPL-2.0
// A panel that shows a picture already, and the driver's own files for it.
#pragma once

#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {

inline const std::string board_files = "/sys/kernel/debug/tinyoled-vpanel/vpanel/";

inline Figures stats(const Device& device) {
    return Figures(device.debugfs() + "/stats");
}

inline Picture shadow_of(const Device& device) {
    return Picture::from_netpbm(read_file(device.debugfs() + "/shadow"));
}

inline std::string attribute(const Device& device, const std::string& name) {
    return read_line(device.sysfs() + "/" + name);
}

inline void set_attribute(const Device& device, const std::string& name, const std::string& text) {
    write_file(device.sysfs() + "/" + name, text + "\n");
}

inline void set_brightness(const Device& device, int brightness) {
    write_file(device.backlight() + "/brightness", std::to_string(brightness));
}

// The registers that matter to the eye or the glass, but may not show in the picture.
inline std::map<std::string, std::int64_t> drive_of(const Glass& glass) {
    const Figures registers = glass.registers();
    std::map<std::string, std::int64_t> drive;
    for (const char* name : {"lit", "luminance", "contrast", "precharge", "vcomh", "clock", "pump",
                             "inverted", "scrolling", "fade", "locked"})
        drive[name] = registers[name];
    return drive;
}

inline std::string ssd1306_node(const std::string& properties) {
    return compatible("ssd1306") + properties;
}

inline Panel two_chip_panel() {
    Panel panel = panel_by_size("sog320132a", Bus::spi);
    panel.pins = reset_pin;
    return panel;
}

// What mono glass makes of a picture with the default threshold.
inline Picture in_mono(Picture picture) {
    for (int y = 0; y < picture.height(); ++y) {
        for (int x = 0; x < picture.width(); ++x) {
            Colour& c = picture.at(x, y);
            c = 3 * (c >> 16 & 255) + 6 * (c >> 8 & 255) + (c & 255) >= 1280 ? white : black;
        }
    }
    return picture;
}

struct LitPanel {
    explicit LitPanel(const Panel& panel = {}, const BoardOptions& options = {})
        : board(panel, options) {
        draw_noise(0);
        const testing::AssertionResult shown = glass.shows(picture);
        if (!shown)
            throw std::runtime_error(std::string("the first picture is wrong") + shown.message());
        glass.settle(20ms);
        glass.reset_counters();
    }

    void draw_noise(unsigned seed) {
        picture = Picture::noise(fb.width(), fb.height(), seed);
        fb.write(picture);
    }

    Board board;
    Glass& glass = board.glass();
    Device& device = board.device();
    Fb fb{device};
    Picture picture{0, 0};
};

using OnEachBus = testing::TestWithParam<Bus>;

inline std::string name_of_bus(const testing::TestParamInfo<Bus>& info) {
    return info.param == Bus::i2c ? "I2c" : info.param == Bus::spi ? "Spi" : "Spi3Wire";
}

} // namespace harness
