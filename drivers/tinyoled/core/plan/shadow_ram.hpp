// SPDX-License-Identifier: GPL-2.0-only
// One chip's display RAM: what it holds (the shadow), what it should hold, and where they differ.
#pragma once

#include "../picture/canvas.hpp"

namespace tinyoled {

class ShadowRam {
public:
    void set_up(const Config& config, const Port& port, Memory& memory);

    // Takes the given half of the canvas, and writes only columns that can reach the glass.
    void place(u32 half, const Wiring& wiring);

    // From now on every line is written whole when it is next on the glass.
    void forget() { unknown_.add_range(0, chip_->ram_lines()); }
    void forget(u32 first_line, u32 end_line) { unknown_.add_range(first_line, end_line); }

    // Works out the RAM that shows the canvas with this start line. Bits that stay out of sight
    // keep what they hold. Only scan lines in `changed` are looked at, unless it is null.
    void compose(const Canvas& canvas, u32 start_line, const BitSet* changed);

    const BitSet* dirty() const { return dirty_; }
    const u8* wanted(u32 line) const { return wanted_ + line * stride_; }
    const u8* shadow(u32 line) const { return shadow_ + line * stride_; }

    // Makes up to `cells` cells dirty, going on from where the last call stopped, so that a whole
    // round writes all that is in sight. Says whether the round has ended.
    bool dirty_next_slice(u32 cells, u32 start_line);
    void start_refresh() { refresh_line_ = refresh_cells_ = 0; }

    // The dirty cells have been sent.
    void mark_written();

private:
    // The scan line that shows this row of the ring; `lines_` or more if none does.
    u32 scan_line(u32 row, u32 start_line) const {
        return wrap(row + chip_->lines - start_line, chip_->lines);
    }

    void compose_page(const Canvas& canvas, u32 page, u32 start_line, const BitSet* changed);
    void compose_row(const Canvas& canvas, u32 row, u32 start_line, const BitSet* changed);
    void compose_transposed(const Canvas& canvas, u32 start_line);
    bool in_sight(u32 line, u32 start_line) const;
    void keep_shadow(u32 line);
    void compare(u32 line);

    const Config* config_ = nullptr;
    const Chip* chip_ = nullptr;
    u32 lines_ = 0;
    u32 stride_ = 0;
    u32 canvas_offset_ = 0;
    u32 first_cell_ = 0;
    u32 end_cell_ = 0;
    u8* wanted_ = nullptr;
    u8* shadow_ = nullptr;
    BitSet* dirty_ = nullptr;
    BitSet unknown_;
    u32 refresh_line_ = 0;
    u32 refresh_cells_ = 0;
};

} // namespace tinyoled
