// SPDX-License-Identifier: GPL-2.0
// A chip on its glass, and how it is asked to look.
#pragma once

#include "glass.hpp"

namespace tinyoled {

struct Chip;

// Which of a chip's outputs the picture uses, and in which direction.
struct Wiring {
    u16 first_segment = 0;
    u8 offset = 0;
    bool segments_mirrored = false;
    bool scan_mirrored = false;

    bool operator==(const Wiring&) const = default;
};

struct Module {
    const Chip* chip = nullptr;
    // The node's flags have been merged in. Its size is before the node's rotation.
    Glass glass = {};
    u32 lines = 0;
    u8 clock = 0;
    u8 precharge = 0;
    u8 line_clocks = 0;
    u8 vcomh = 0;
    u8 area_colour = 0;
    u8 lookup_table[4] = {0x31, 0x3F, 0x3F, 0x3F};

    u32 frame_ns() const;
};

struct Scroll {
    enum Direction : u8 { off, right, left };

    Direction direction = off;
    u8 first_page = 0;
    u8 last_page = 0;
    u8 interval = 0; // an index into ScrollFormat::frames
    u8 rows = 0;     // a step; 0 scrolls sideways only
    u8 area_top = 0;
    u8 area_rows = 0;
    u8 start = 0; // tells one start of a scroll from the next

    bool operator==(const Scroll&) const = default;
};

struct Fade {
    // As in bits 5:4 of the argument of 23h
    enum Mode : u8 { off = 0, out = 2, blink = 3 };

    Mode mode = off;
    u8 frames = 8;
};

struct Look {
    Wiring wiring;
    u8 brightness;
    Fade fade;
    bool zoom, invert, all_on;
};

// Contrast alone leaves an OLED quite bright. Below this value the drive is weakened too.
constexpr u32 dim_below = 32;

// The contrast and the drive voltages.
void add_brightness(const Module& module, u32 brightness, Commands& out);

} // namespace tinyoled
