// SPDX-License-Identifier: GPL-2.0-only
// How luminance becomes the levels of the glass.
#pragma once

#include "../config/settings.hpp"

namespace tinyoled {

constexpr File threshold_file = "threshold", gamma_file = "gamma";

struct Shading {
    Dither dither = Dither::threshold;
    u8 threshold = row_at(threshold_file.index).range.usual;
    u8 gamma = row_at(gamma_file.index).range.usual; // in tenths

    bool operator==(const Shading&) const = default;
};

inline Shading shading_of(const Settings& settings) {
    return {Dither(settings["dither"]), u8(settings["threshold"]), u8(settings["gamma"])};
}

} // namespace tinyoled
