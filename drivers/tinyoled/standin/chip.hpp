// SPDX-License-Identifier: GPL-2.0-only
// The chip that a program believes it is talking to: its registers and its RAM.
#pragma once

#include "api.h"
#include "clues.hpp"
#include "contrast.hpp"
#include "dies.hpp"

namespace tinyoled::standin {

// By subtraction: the values are small, and on small ARM cores `%` is a run-time call.
constexpr u32 modulo(u32 value, u32 size) {
    while (value >= size)
        value -= size;
    return value;
}

constexpr u32 segments_of(const tinyoled_outputs& outputs) {
    return outputs.transpose ? outputs.height : outputs.width;
}

constexpr u32 lines_of(const tinyoled_outputs& outputs) {
    return outputs.transpose ? outputs.width : outputs.height;
}

// The order in which the lines of one axis reach their pads, which lie in two banks.
struct PinOrder {
    bool alternating = false;
    bool swapped = false;
};

class Chip {
public:
    // As after power-on, but with black RAM.
    explicit Chip(const Die& die);

    const Die& die() const { return die_; }

    // Says whether the picture may have changed.
    bool command(u8 byte);
    // Takes at least one byte, but stops before the pointer is `stop`. Says how many it took.
    u32 write(const u8* bytes, u32 count, u32 stop);
    u8 read();
    u8 status() const { return die_.status | (display_on_ ? 0 : 0x40); }

    // Where the next byte of data goes.
    u32 pointer() const { return page_ << 8 | column_; }
    bool display_on() const { return display_on_; }
    Contrast& contrast() { return contrast_; }
    const Clues& clues() const { return clues_; }
    void end_message();
    // Whether the number of lines has been sent since the last call, as every set-up does.
    bool take_set_up();

    // 0 unless a scroll is running.
    u64 scroll_interval_ns() const;
    // They move RAM only when that is next needed, since the real chip may be showing them.
    void add_scroll_steps(u32 steps) { steps_owed_ += steps; }
    // At most, on the real bus, for one picture of a scroll that the real chip does not show.
    u32 scroll_bytes(const tinyoled_outputs& outputs) const;

    // What the glass on these outputs would show.
    void render(const tinyoled_outputs& outputs, tinyoled_standin_picture& picture);

private:
    enum class Addressing : u8 { horizontal, vertical, page };

    struct Range {
        u8 first, last;
    };

    struct Scroll {
        Range pages, columns;
        int sideways = 1; // toward higher column addresses
        u8 rows = 0;
        u16 frames = 5;
    };

    // One axis' share of a pixel's address: the two offsets add up, and the masks intersect.
    struct Tap {
        u16 offset;
        u8 mask;
    };

    void execute(Action action);
    void set_column(u32 kept_bits, u32 new_bits);
    void set_up_scroll(bool diagonal);
    Range scroll_pages() const;
    Range scroll_columns() const;
    void rotate(Range pages, Range columns, bool up);
    u8& cell(u32 page, u32 column);
    void advance();
    void catch_up();
    u32 frame_100ns() const;
    int column_direction(const tinyoled_outputs& outputs) const;
    bool find_band(const tinyoled_outputs& outputs, tinyoled_standin_scroll& scroll) const;
    bool find_area(const tinyoled_outputs& outputs, tinyoled_standin_scroll& scroll) const;
    tinyoled_standin_scroll real_scroll(const tinyoled_outputs& outputs) const;

    bool was_set_up_by_others(const tinyoled_outputs& outputs) const;
    Tap tap(u32 index, bool across_pages) const;
    Tap segment_tap(const tinyoled_outputs& outputs, u32 place) const;
    // The scan row that lights this place; `lines_` or more if none does.
    u32 scan_row(const tinyoled_outputs& outputs, u32 place) const;
    Tap com_tap(const tinyoled_outputs& outputs, u32 place) const;

    const Die& die_;

    // The command whose arguments are arriving. The end of a message does not end it.
    const Opcodes* pending_ = nullptr;
    u8 opcode_ = 0;
    u8 arguments_[max_arguments] = {};
    u8 argument_count_ = 0;
    bool locked_ = false;

    Addressing addressing_ = Addressing::page;
    Range column_window_, page_window_;
    u8 column_ = 0, page_ = 0;
    u8 start_column_ = 0;
    int modify_column_ = -1;
    u8 read_latch_ = 0;

    u8 lines_;
    bool set_up_ = false;
    // Any part of a set-up has ever come.
    bool configured_ = false;
    u8 start_line_ = 0, offset_ = 0;
    bool mirrored_ = false, scan_reversed_ = false;
    PinOrder com_pins_, segment_pins_;
    bool zoomed_ = false, all_on_ = false, inverted_ = false;
    bool display_on_ = false;
    // In this message, the display has been switched on or drawn on.
    bool in_use_ = false;
    // Only once the program says so: a module may have a supply that its node does not mention.
    bool pump_off_ = false;
    Contrast contrast_;
    Clues clues_;
    u8 clock_, precharge_ = 0x22, row_clocks_;

    Scroll scroll_;
    bool scrolling_ = false;
    u8 area_top_ = 0, area_rows_, area_shift_ = 0;
    u32 steps_owed_ = 0;
    u8 catch_ups_ = 0;

    u8 ram_[max_pages * max_columns] = {};
    // For render(), and too large for a kernel's stack.
    Tap across_[TINYOLED_MAX_OUTPUTS] = {};
    u8 cells_[TINYOLED_MAX_OUTPUTS + 7] = {};
};

} // namespace tinyoled::standin
