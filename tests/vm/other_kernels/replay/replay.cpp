// SPDX-License-Identifier: GPL-2.0
// Plays recorded bus traffic into the panel model: replay GLASS i2c|4-wire|3-wire FILE
//
// The file has one event a line, with decimal numbers:
//     write BYTE...      an I2C message, or bytes on SPI
//     read BYTE...       an I2C read; only its length matters
//     dc|reset|cs LEVEL  a line changes
//     look               prints the glass as one line, row by row, with 1 for a lit pixel
//
// Violations go to standard error, one a line.
#include <fstream>
#include <iostream>
#include <memory>
#include <sstream>
#include <string>
#include <vector>

#include "vpanel/model/ports.hpp"

namespace vpanel {
namespace {

// A recording has no times, so each edge of reset is given more than any module needs.
constexpr Nanoseconds after_reset_edge = milliseconds(500);

void print_glass(const Panel& panel) {
    for (int y = 0; y < panel.height(); ++y) {
        for (int x = 0; x < panel.width(); ++x)
            std::cout << (panel.pixel(x, y) != 0 ? '1' : '0');
    }
    std::cout << '\n';
}

// Each play() returns whether the event is one of its own.
bool play(Panel& panel, const std::string& event, const std::vector<u8>& values) {
    if (event == "look") {
        print_glass(panel);
    } else if (event == "reset") {
        panel.set_reset_level(values.at(0) != 0);
        panel.wait(after_reset_edge);
    } else {
        return false;
    }
    return true;
}

bool play(I2cPort& port, const std::string& event, std::vector<u8>& values) {
    if (event == "write")
        return port.write(values.data(), values.size());
    return event == "read" && port.read(values.data(), values.size());
}

bool play(SpiPort& port, const std::string& event, const std::vector<u8>& values) {
    if (event == "write")
        port.transfer(values.data(), values.size());
    else if (event == "dc")
        port.set_dc(values.at(0) != 0);
    else if (event == "cs")
        port.deselect();
    else
        return false;
    return true;
}

template <typename BusPort>
void replay(Panel& panel, BusPort port, std::istream& recording) {
    for (std::string line; std::getline(recording, line);) {
        std::istringstream words(line);
        std::string event;
        words >> event;
        std::vector<u8> values;
        for (unsigned value = 0; words >> value;)
            values.push_back(static_cast<u8>(value));
        if (!play(panel, event, values) && !play(port, event, values))
            panel.monitor().violation() << "the panel does not take this " << event.c_str();
    }
    std::cerr << panel.violations();
}

} // namespace
} // namespace vpanel

int main(int argc, char** argv) {
    using namespace vpanel;
    const Glass* glass = argc == 4 ? find_glass(argv[1]) : nullptr;
    if (glass == nullptr) {
        std::cerr << "usage: replay GLASS i2c|4-wire|3-wire FILE\n";
        return 2;
    }
    const std::string bus = argv[2];
    std::ifstream recording(argv[3]);
    const auto panel = std::make_unique<Panel>(*glass, Wiring{.reset = true});
    if (bus == "i2c")
        replay(*panel, I2cPort(*panel), recording);
    else
        replay(*panel, SpiPort(*panel, bus == "3-wire" ? spi_3_wire : spi_4_wire), recording);
}
