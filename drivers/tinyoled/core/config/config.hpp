// SPDX-License-Identifier: GPL-2.0-only
// A description, checked and resolved against the chip and glass tables.
#pragma once

#include "description.hpp"

namespace tinyoled {

constexpr u32 max_dies = 2;

struct Config : Module {
    const Description* node = nullptr;
    // The die has answered as one of this chip's kind, or the node vouches for it.
    bool die_known = false;

    u32 dies = 1;
    // Of the first die, upright. A second die sits at the far end of the glass, turned round.
    Wiring wiring;
    u32 segments = 0; // of one die, that the glass uses
    u32 roll = 0;     // scan lines by which solomon,page-offset moves the picture
    u32 quarter_turns = 0;
    u32 width_mm = 0;
    u32 height_mm = 0;
    u32 max_message_clocks = 0;
    u32 brightness = 0; // at the start

    // Whether traffic may go beyond what every die sold under the chip's name follows.
    bool short_cuts() const { return node->says("solomon,window-addressing"); }
    bool may_be_sino_wealth() const {
        return chip->sino_wealth || (!die_known && chip != node->stated_chip);
    }
    // Canvas bits for one pixel of the picture.
    u32 pixel_bits() const { return glass.has(two_segments_a_pixel) ? 8 : chip->bits; }
};

// The only way to a Config. Checks every value of the node, and the geometry, against this chip.
[[nodiscard]] bool resolve(const Description& node, const Chip& chip, bool swap_rows,
                           Config& config, Text& why);

// The chip that the node's values point to, before any die has answered.
const Chip& likeliest_chip(const Description& node);

// What was understood, for the log.
void summarise(const Config& config, Text& out);

} // namespace tinyoled
