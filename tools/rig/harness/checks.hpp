// SPDX-License-Identifier: GPL-2.0
// The nodes, steps and questions that several suites share.
#pragma once

#include <algorithm>

#include "board.hpp"
#include "fb.hpp"

namespace harness {

// Names each instance of a parameterised test after its case's `name`.
struct ByName {
    template <typename Case>
    std::string operator()(const testing::TestParamInfo<Case>& info) const {
        std::string name = info.param.name;
        std::replace(name.begin(), name.end(), '-', '_');
        return name;
    }
};

// The compatible property of a chip or module, with its maker's prefix.
std::string compatible(const std::string& model);
// "name = <value>;"
std::string number_property(const std::string& name, unsigned value);
// A named glass, such as "ssd1306-72x40", under a node that gives only its chip and size.
Panel panel_by_size(const std::string& glass, Bus bus = Bus::i2c);
// The kind of pixel of a chip, or of a glass named after one.
Depth depth_of(const std::string& model);

// Writes noise to /dev/fb and waits for it on the glass.
[[nodiscard]] testing::AssertionResult shows_noise(const Device& device, const Glass& glass,
                                                   Depth depth = Depth::mono, unsigned seed = 1);
// The glass's counters for one action, taken between two quiet spells of the bus.
Figures traffic_of(const Glass& glass, const std::function<void()>& action);

// A line of the wire log, such as "vdd 01" or "command ae 8d 10".
struct WireEvent {
    Duration time;
    std::string text;
};
std::vector<WireEvent> wire_events(const Glass& glass);

// Sets a parameter of the tinyoled module for as long as the object lives.
class DriverParameter {
public:
    DriverParameter(const std::string& name, int value);
    DriverParameter(const DriverParameter&) = delete;
    DriverParameter& operator=(const DriverParameter&) = delete;
    ~DriverParameter();

private:
    std::string path_;
    std::string former_;
};

} // namespace harness
