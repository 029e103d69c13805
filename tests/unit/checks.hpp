// SPDX-License-Identifier: GPL-2.0-only
// What the suites share.
#pragma once

#include <algorithm>

#include <gtest/gtest.h>

#include "rig.hpp"

namespace unit {

inline testing::AssertionResult shows(const Rig& rig, const Frame& frame) {
    const std::string wrong = difference(rig.glass(), frame.on_glass(rig.info.bits));
    return wrong.empty() ? testing::AssertionSuccess() : testing::AssertionFailure() << wrong;
}

inline testing::AssertionResult broke_no_rule(const Rig& rig) {
    return rig.panel.violation_count() ? testing::AssertionFailure() << rig.panel.violations()
                                       : testing::AssertionSuccess();
}

inline Frame noise_for(const Rig& rig, unsigned seed) {
    Random random(seed);
    return Frame::noise(rig.info.width, rig.info.height, random);
}

inline const std::vector<std::string> every_chip = {
    "ssd1305-128x64", "ssd1306-128x64", "ssd1307-128x39", "ssd1309-128x64",  "ssd1315-128x32",
    "sh1106-128x64",  "sh1107-64x128",  "ssd1320-160x32", "sog320132a",      "ssd1322-256x64",
    "ssd1325-128x64", "ssd1327-96x96",  "ssd1331-96x64",  "ssd1351-128x128", "ssd1312-128x32",
    "ssd1316-128x32", "ch1115-128x64",  "ch1116-128x64",  "sh1122-256x64",   "ssd1362-256x64",
    "ssd1363-256x128"};

inline std::vector<tinyoled_bus> buses_of(const std::string& glass) {
    const vpanel::Glass& found = *vpanel::find_glass(glass.c_str());
    std::vector<tinyoled_bus> buses = {TINYOLED_SPI_4WIRE};
    if (found.chips == 1 && (found.chip().interfaces & vpanel::i2c))
        buses.push_back(TINYOLED_I2C);
    if (found.chips == 1 && (found.chip().interfaces & vpanel::spi_3_wire))
        buses.insert(buses.end(), {TINYOLED_SPI_WORDS, TINYOLED_SPI_PACKED});
    return buses;
}

inline std::string glass_name(const testing::TestParamInfo<std::string>& info) {
    std::string name = info.param;
    std::replace(name.begin(), name.end(), '-', '_');
    return name;
}

// Names each instance of a parameterised test after its case's `name`.
struct ByName {
    template <typename Case>
    std::string operator()(const testing::TestParamInfo<Case>& info) const {
        return glass_name({info.param.name, info.index});
    }
};

} // namespace unit
