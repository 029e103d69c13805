// SPDX-License-Identifier: GPL-2.0
// A panel's device as the kernel shows it, whichever driver has it.
#pragma once

#include "guest.hpp"

namespace harness {

class Device {
public:
    // From its directory in sysfs.
    explicit Device(std::string sysfs) : sysfs_(std::move(sysfs)) {}

    [[nodiscard]] const std::string& sysfs() const { return sysfs_; }
    // These wait for what they name, and throw if it does not appear.
    [[nodiscard]] std::string fb() const;        // /dev/fbN
    [[nodiscard]] std::string card() const;      // /dev/dri/cardN
    [[nodiscard]] std::string backlight() const; // its directory in sysfs
    [[nodiscard]] std::string debugfs() const;   // the DRM device's directory

    // The bound driver's name, or "".
    [[nodiscard]] std::string driver() const;
    void unbind();
    // To the driver that unbind() left. Gives 0 or the probe's errno value.
    [[nodiscard]] int rebind() const;

private:
    [[nodiscard]] std::string await(const std::string& pattern) const;

    std::string sysfs_;
    std::string last_driver_;
};

} // namespace harness
