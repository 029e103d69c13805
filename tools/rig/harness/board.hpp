// SPDX-License-Identifier: GPL-2.0
// A virtual board for as long as the object lives. Only one can exist at a time.
#pragma once

#include "board_source.hpp"
#include "device.hpp"
#include "glass.hpp"

namespace harness {

// Whether this kernel has the driver's modules.
bool is_installed(Driver driver);
// Loads them, and unloads those of the other drivers, which match the same nodes.
void use_only(Driver driver);

// Debian's stock kernels cannot, which leaves Board::from_text().
bool can_apply_overlays();

class Board {
public:
    // Returns once the kernel has tried every probe. One may have failed: see Device::driver().
    explicit Board(const Panel& panel = {}, const BoardOptions& options = {});
    static Board with(const std::vector<Panel>& panels, const BoardOptions& options = {});
    // For what Panel cannot express: the source of a whole overlay with a "vpanel" node, or the
    // text that the module takes where there is no device tree.
    static Board from_overlay(const std::string& source, const BoardOptions& options = {});
    static Board from_text(const std::string& text, const BoardOptions& options = {});
    Board(const Board&) = delete;
    Board& operator=(const Board&) = delete;
    // Unbinds the drivers, and fails the test on a violation, that power-down included.
    ~Board();

    // In the order of the panels, counting only glass that is fitted.
    Glass& glass(int index = 0) { return glass_.at(index); }
    // In the order of the panels.
    Device& device(int index = 0) { return devices_.at(index); }
    // By address, for a second chip, a raw overlay or a client made through new_device.
    [[nodiscard]] Device device_at(Bus bus, int address) const;

    [[nodiscard]] std::string i2c_adapter() const; // its directory in sysfs
    // Addresses the sensor, and gives how long that had to wait for the bus.
    [[nodiscard]] Duration sensor_wait() const;

private:
    Board(const char* loader, const std::string& content, const std::vector<Panel>& panels,
          const BoardOptions& options);

    std::vector<Glass> glass_;
    std::vector<Device> devices_;
};

} // namespace harness
