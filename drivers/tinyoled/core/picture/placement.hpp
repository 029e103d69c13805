// SPDX-License-Identifier: GPL-2.0-only
// Turns rotation and reflection into work for the chip's remap and for the converter.
#pragma once

#include "../config/settings.hpp"

namespace tinyoled {

// One of the eight ways to lay a rectangle down: exchange the axes, then mirror the result.
struct Orientation {
    bool transpose = false;
    bool mirror_x = false;
    bool mirror_y = false;

    bool operator==(const Orientation&) const = default;

    constexpr Orientation transposed() const { return {!transpose, mirror_y, mirror_x}; }

    // Counter-clockwise: the top right corner goes to the top left.
    constexpr Orientation turned(u32 quarter_turns) const {
        Orientation result = *this;
        for (u32 turn = 0; turn < (quarter_turns & 3); turn++) {
            result = result.transposed();
            result.mirror_y = !result.mirror_y;
        }
        return result;
    }
};

// Where the picture goes on the canvas, whose x runs along the segments and y along the scan.
struct Placement {
    bool transpose = false;
    bool mirror_lines = false; // by software, since the chip cannot
    bool dies_exchanged = false;
    Wiring wiring[max_dies];
    // The part of a move for which the chip has no room
    int shift_x = 0;
    int shift_y = 0;

    bool operator==(const Placement& other) const {
        return transpose == other.transpose && mirror_lines == other.mirror_lines &&
               dies_exchanged == other.dies_exchanged && wiring[0] == other.wiring[0] &&
               shift_x == other.shift_x && shift_y == other.shift_y;
    }
};

// The glass stays on the same outputs, which are now counted from the other end.
Wiring mirrored(const Config& config, Wiring wiring, bool segments, bool scan);

// `plane` is what the client asked for, on top of the corrections and the node's rotation.
Placement place(const Config& config, const Settings& settings, Orientation plane);

} // namespace tinyoled
