// SPDX-License-Identifier: GPL-2.0
// A virtual board, described in a few words and written out as a device-tree overlay.
#pragma once

#include <string>
#include <vector>

namespace harness {

enum class Bus { i2c, spi, spi_3_wire, parallel_8080, parallel_6800 };

// Optional pins. Each is wired to the glass and named in the node, unless the node names it itself.
// Every panel shares the board's one reset line and its supplies.
enum Pins : unsigned {
    reset_pin = 1,
    vdd_supply = 2,
    vcc_supply = 4,
    vbat_supply = 8,
    fr_pin = 16
};

// The lines, for nodes that spell out their own, as in "reset-gpios = <&vpanel 0 0>;". The
// supplies are &vdd and &vcc, the PWM is <&vpanel 0 period 0>, and the nodes are &oled0, &oled1...
enum Line {
    reset_line = 0,
    dc_line = 1,
    vdd_line = 2,
    vcc_line = 3,
    strobe_line = 4,
    cs_line = 5,
    first_fr_line = 8, // one a panel
    first_db_line = 16,
};

struct Panel {
    Bus bus = Bus::i2c;
    // Empty if nothing is fitted. The sog320132a gets its second node, &oled0_right, by itself.
    std::string glass = "ssd1306-128x64";
    // The node's properties. What the bus needs (reg, dc-gpios...) is added where it is missing.
    std::string node = R"(compatible = "solomon,ssd1306";)";
    unsigned pins = 0;
    // More properties of the glass, such as "external-vcc;" or "scrambled;".
    std::string wiring;
    // The I2C address or the chip select. By default 3Ch or 0, plus the panel's place in the list.
    int address = -1;
};

enum class Driver { tinyoled, ssd130x, ssd1307fb, fbtft, none };

struct BoardOptions {
    Driver driver = Driver::tinyoled;
    // Properties of the board, such as "i2c-smbus-block;" or "spi-9-bit-words;".
    std::string properties;
    // What the adapter's node states; 0 for nothing, at 400 kHz.
    unsigned i2c_hz = 400'000;
    unsigned spi_hz = 4'000'000;
    // Lets fbcon draw. Otherwise the glass stays dark until a client sets a mode.
    bool console = false;
};

int address_of(const Panel& panel, int index);
std::string board_source(const std::vector<Panel>& panels, const BoardOptions& options);

} // namespace harness
