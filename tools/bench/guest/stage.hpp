// SPDX-License-Identifier: GPL-2.0
// A virtual board with one panel, described in the way that the driver under test expects.
#pragma once

#include "harness/board.hpp"

namespace bench {

// luma.oled is a library, and runs with no kernel driver bound.
constexpr auto luma = harness::Driver::none;

struct Setup {
    harness::Driver driver;
    harness::Bus bus = harness::Bus::i2c;
    int width = 128;
    int height = 64;
    std::string properties; // more for the panel's node
    bool console = false;
    std::string chip;  // of 128x128 glass
    std::string board; // properties of the buses
    unsigned spi_hz = 4'000'000;
    unsigned i2c_hz = 400'000; // as the adapter states it; 0 for not at all
};

bool has_bus(harness::Driver driver, harness::Bus bus);
std::string bus_name(harness::Bus bus);
void set_refresh_interval(int seconds);

class Stage {
public:
    explicit Stage(const Setup& setup);
    // Records the datasheet rules that tinyoled broke. The peers are judged by their pictures.
    ~Stage();

    [[nodiscard]] const Setup& setup() const { return setup_; }
    harness::Board& board() { return board_; }
    harness::Glass& glass() { return board_.glass(); }
    harness::Device& device() { return board_.device(); }

private:
    Setup setup_;
    harness::Board board_;
};

} // namespace bench
