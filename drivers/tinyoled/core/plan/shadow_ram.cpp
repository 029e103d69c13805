// SPDX-License-Identifier: GPL-2.0-only
#include "shadow_ram.hpp"

namespace tinyoled {
namespace {

// Bit x of byte y becomes bit y of byte x.
constexpr u64 transpose_bits(u64 square) {
    const auto exchange_blocks = [&square](u32 distance, u64 mask) {
        const u64 moved = (square ^ square >> distance) & mask;
        square ^= moved | moved << distance;
    };
    exchange_blocks(7, 0x00AA00AA00AA00AA);
    exchange_blocks(14, 0x0000CCCC0000CCCC);
    exchange_blocks(28, 0x00000000F0F0F0F0);
    return square;
}
static_assert(transpose_bits(0xFF) == every_byte && transpose_bits(0x8000) == 0x02ULL << 56);

// One bit for each cell of the word that is not zero.
constexpr u32 nonzero_cells(u64 word, u32 cell_shift) {
    if (cell_shift) {
        constexpr u64 low = 0x7FFF7FFF7FFF7FFF;
        return (((((word & low) + low) | word) & ~low) >> 15) * 0x1000200040008000 >> 60;
    }
    constexpr u64 low = 0x7F7F7F7F7F7F7F7F;
    return (((((word & low) + low) | word) & ~low) >> 7) * 0x0102040810204080 >> 56;
}
static_assert(nonzero_cells(0x8000000000010001, 0) == 0x85);
static_assert(nonzero_cells(0x8000000000010001, 1) == 0xB);

} // namespace

void ShadowRam::set_up(const Config& config, const Port& port, Memory& memory) {
    config_ = &config;
    chip_ = config.chip;
    lines_ = config.lines;
    stride_ = (chip_->ram_line_bytes() + 7) / 8 * 8;
    wanted_ = memory.take<u8>(port, chip_->ram_lines() * stride_);
    shadow_ = memory.take<u8>(port, chip_->ram_lines() * stride_);
    dirty_ = memory.take<BitSet>(port, chip_->ram_lines());
}

void ShadowRam::place(u32 half, const Wiring& wiring) {
    canvas_offset_ = half * chip_->ram_line_bytes();
    first_cell_ = 0;
    end_cell_ = chip_->cells();
    // Paged chips are cleared to the edge, since a sideways scroll brings every column round.
    if (chip_->layout != Layout::rows)
        return;
    const u32 shift = 3 + chip_->cell_shift;
    first_cell_ = wiring.first_segment * chip_->bits >> shift;
    end_cell_ = (((wiring.first_segment + config_->segments) * chip_->bits - 1) >> shift) + 1;
}

void ShadowRam::compose(const Canvas& canvas, u32 start_line, const BitSet* changed) {
    if (chip_->layout == Layout::transposed) {
        compose_transposed(canvas, start_line);
        return;
    }
    for (u32 line = 0, count = chip_->ram_lines(); line < count; line++) {
        if (chip_->layout == Layout::pages)
            compose_page(canvas, line, start_line, changed);
        else
            compose_row(canvas, line, start_line, changed);
    }
}

void ShadowRam::compose_page(const Canvas& canvas, u32 page, u32 start_line,
                             const BitSet* changed) {
    const u8* rows[8];
    u32 visible = 0;
    bool touched = !changed;
    for (u32 bit = 0; bit < 8; bit++) {
        const u32 row = page * 8 + bit;
        const u32 scan = row < chip_->lines ? scan_line(row, start_line) : lines_;
        // A hidden row reads any line, and is masked off below.
        rows[bit] = canvas.line(scan < lines_ ? scan : 0);
        if (scan < lines_) {
            visible |= 1U << bit;
            touched = touched || changed->has(scan);
        }
    }
    if (!touched)
        return;
    if (!visible) {
        keep_shadow(page);
        return;
    }
    const u64 mask = visible * every_byte;
    const u8* shadow = this->shadow(page);
    u8* wanted = wanted_ + page * stride_;
    for (u32 group = 0, groups = stride_ / 8; group < groups; group++) {
        u64 square = 0;
#pragma GCC unroll 8
        for (u32 bit = 0; bit < 8; bit++)
            square |= u64(rows[bit][group]) << bit * 8;
        if (square)
            square = transpose_bits(square);
        store(wanted + group * 8, (square & mask) | (load<u64>(shadow + group * 8) & ~mask));
    }
    compare(page);
}

void ShadowRam::compose_row(const Canvas& canvas, u32 row, u32 start_line, const BitSet* changed) {
    const u32 scan = scan_line(row, start_line);
    if (scan >= lines_) {
        if (!changed)
            keep_shadow(row);
    } else if (!changed || changed->has(scan)) {
        const u32 first = first_cell_ << chip_->cell_shift;
        copy_bytes(wanted_ + row * stride_ + first, canvas.line(scan) + canvas_offset_ + first,
                   (end_cell_ << chip_->cell_shift) - first);
        compare(row);
    }
}

void ShadowRam::compose_transposed(const Canvas& canvas, u32 start_line) {
    const u32 pages = chip_->ram_lines();
    copy_bytes(wanted_, shadow_, pages * stride_);
    for (u32 scan = 0; scan < lines_; scan++) {
        const u8* line = canvas.line(scan);
        u8* column = wanted_ + wrap(scan + start_line, chip_->lines);
        for (u32 page = 0; page < pages; page++)
            column[page * stride_] = line[page];
    }
    for (u32 page = 0; page < pages; page++)
        compare(page);
}

void ShadowRam::keep_shadow(u32 line) {
    copy_bytes(wanted_ + line * stride_, shadow(line), stride_);
    dirty_[line] = {};
}

void ShadowRam::compare(u32 line) {
    BitSet cells;
    if (unknown_.has(line)) {
        cells.add_range(first_cell_, end_cell_);
    } else {
        const u8 *wanted = this->wanted(line), *shadow = this->shadow(line);
        const u32 shift = chip_->cell_shift, end = end_cell_ << shift;
        for (u32 at = first_cell_ << shift & ~7U; at < end; at += 8) {
            if (const u64 difference = load<u64>(wanted + at) ^ load<u64>(shadow + at))
                cells.add_bits(at >> shift, nonzero_cells(difference, shift));
        }
    }
    dirty_[line] = cells;
}

bool ShadowRam::in_sight(u32 line, u32 start_line) const {
    if (chip_->layout != Layout::pages)
        return chip_->layout == Layout::transposed || scan_line(line, start_line) < lines_;
    for (u32 row = 8 * line; row < min<u32>(8 * line + 8, chip_->lines); row++) {
        if (scan_line(row, start_line) < lines_)
            return true;
    }
    return false;
}

bool ShadowRam::dirty_next_slice(u32 cells, u32 start_line) {
    const u32 width = end_cell_ - first_cell_;
    for (bool first = true; refresh_line_ < chip_->ram_lines(); refresh_line_++) {
        if (!in_sight(refresh_line_, start_line)) {
            unknown_.add(refresh_line_);
            continue;
        }
        // A line is split only if it does not fit by itself.
        const u32 part = min(width - refresh_cells_, cells);
        if (!first && part < width)
            return false;
        first = false;
        const u32 from = first_cell_ + refresh_cells_;
        dirty_[refresh_line_].add_range(from, from + part);
        cells -= part;
        if ((refresh_cells_ += part) < width)
            return false;
        refresh_cells_ = 0;
    }
    return true;
}

void ShadowRam::mark_written() {
    for (u32 line = 0, count = chip_->ram_lines(); line < count; line++) {
        if (dirty_[line].empty())
            continue;
        copy_bytes(shadow_ + line * stride_, wanted(line), stride_);
        dirty_[line] = {};
        unknown_.remove(line);
    }
}

} // namespace tinyoled
