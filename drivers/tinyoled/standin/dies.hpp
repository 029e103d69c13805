// SPDX-License-Identifier: GPL-2.0-only
// The chips that the stand-in can be: how each reads the bytes that it is sent.
#pragma once

#include "../core/base/types.hpp"

namespace tinyoled::standin {

constexpr u32 max_columns = 132;
constexpr u32 max_pages = 16;
constexpr u32 max_arguments = 7;

enum class Action : u8 {
    none,
    column_low,
    column_high,
    page,
    addressing,
    addressing_in_opcode,
    column_window,
    page_window,
    begin_modify,
    end_modify,
    lock,
    contrast,
    clock,
    precharge,
    pulse_width,
    set_up_sideways,
    set_up_diagonal,
    // These can change the picture.
    start_line_in_opcode,
    start_line,
    zoom,
    all_on,
    invert,
    display,
    converter,
    scroll_area,
    scrolling,
    scroll_once,
    // These also belong to a set-up.
    offset,
    multiplex,
    mirror,
    scan_direction,
    pins,
    pins_in_opcode,
    charge_pump,
};

struct Opcodes {
    u8 first, last;
    u8 arguments;
    Action action;
};

struct Die {
    const char* name;
    // Its own first, then those that it has in common with others.
    List<Opcodes> opcodes[3];
    u8 columns = 128;
    u8 rows = 64;
    // It mirrors as it scans, has no windows, and its RAM can be read.
    bool sino_wealth = false;
    // A RAM column is a COM line.
    bool transposed = false;
    // What DAh orders
    bool orders_segments = false;
    // What it answers, less the bit that says "off"
    u8 status;

    // Modules with this chip and with that one are sold under one name. One is Sino Wealth's.
    const char* rival = nullptr;

    u16 oscillator_khz = 370;
    u8 clock = 0x80;
    u8 row_clocks = 50;
    // The frames between two steps of a scroll, by code
    u16 scroll_frames[8] = {5, 64, 128, 256, 3, 4, 25, 2};
    // The first argument of a scroll's set-up is its step; its last two are columns.
    bool scroll_takes_step = false;
    bool scroll_takes_columns = false;

    constexpr u32 pages() const { return (rows + 7U) / 8; }
    // Null for a byte that it ignores.
    const Opcodes* find(u8 opcode) const;
};

const Die* find_die(const char* name);

} // namespace tinyoled::standin
