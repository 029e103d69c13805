// SPDX-License-Identifier: GPL-2.0-only
// From the program's RAM and registers to the picture that makes the driver light the same pads.
#include "chip.hpp"

namespace tinyoled::standin {
namespace {

constexpr u64 every_byte = 0x0101010101010101;

// A bit for each byte.
u8 nonzero_bytes(u64 word) {
    const u64 low_bits = 0x7F * every_byte;
    const u64 top_bits = (((word & low_bits) + low_bits) | word) & ~low_bits;
    return top_bits * 0x0002040810204081 >> 56;
}

// The line that has, in the program's order of pins, the pad that `line` has in the driver's.
u32 same_pad(u32 line, u32 count, PinOrder driver, PinOrder program) {
    const u32 bank = count / 2;
    u32 pad = driver.alternating ? line / 2 + (line & 1) * bank : line;
    if (driver.swapped != program.swapped)
        pad = wrap(pad + bank, count);
    if (!program.alternating)
        return pad;
    return pad < bank ? 2 * pad : 2 * (pad - bank) + 1;
}

PinOrder pins_of(const tinyoled_outputs& outputs, bool on_this_axis) {
    return on_this_axis ? PinOrder{outputs.alternating_pins, outputs.swapped_pins} : PinOrder{};
}

} // namespace

// Glass on a charge pump is dark after power-on. So a program that sends no set-up counts on one
// from elsewhere, as from the microcontroller of an Argon EON case, and takes it to be upright.
bool Chip::was_set_up_by_others(const tinyoled_outputs& outputs) const {
    return !configured_ && !outputs.external_supply && !outputs.transpose &&
           outputs.width == die_.columns && die_.find(0x8D);
}

Chip::Tap Chip::tap(u32 index, bool across_pages) const {
    return across_pages ? Tap{u16(index / 8 * max_columns), u8(1 << index % 8)}
                        : Tap{u16(index), 0xFF};
}

Chip::Tap Chip::segment_tap(const tinyoled_outputs& outputs, u32 place) const {
    const u32 count = die_.columns;
    if (was_set_up_by_others(outputs))
        return tap(place, false);
    if (outputs.segment[place] >= count)
        return {};
    const u32 segment = same_pad(outputs.segment[place], count,
                                 pins_of(outputs, die_.orders_segments), segment_pins_);
    return tap(mirrored_ && die_.sino_wealth ? count - 1 - segment : segment, die_.transposed);
}

u32 Chip::scan_row(const tinyoled_outputs& outputs, u32 place) const {
    const u32 count = die_.rows;
    if (outputs.com[place] >= count)
        return lines_;
    if (was_set_up_by_others(outputs))
        return place;
    const u32 com =
        same_pad(outputs.com[place], count, pins_of(outputs, !die_.orders_segments), com_pins_);
    return modulo((scan_reversed_ ? count + lines_ - 1 - com : com) + offset_, count);
}

Chip::Tap Chip::com_tap(const tinyoled_outputs& outputs, u32 place) const {
    u32 row = scan_row(outputs, place);
    if (row >= lines_)
        return {};
    row >>= zoomed_;
    if (row - area_top_ < area_rows_)
        row = area_top_ + modulo(row - area_top_ + area_shift_, area_rows_);
    return tap(modulo(row + start_line_, die_.rows), !die_.transposed);
}

void Chip::render(const tinyoled_outputs& outputs, tinyoled_standin_picture& picture) {
    zero_bytes(&picture, sizeof picture);
    tinyoled_standin_mode& mode = picture.mode;
    mode.scroll = real_scroll(outputs);
    if (steps_owed_ && !mode.scroll.sideways) {
        catch_up();
        mode.scroll = real_scroll(outputs);
    }
    mode.inverted = inverted_;
    mode.off = !display_on_ || (pump_off_ && !outputs.external_supply);
    if (mode.off)
        return;

    // The real chip's all-on would also light what the program's scan leaves out.
    mode.all_on = all_on_;
    for (u32 x = 0; x < outputs.width; x++) {
        across_[x] = outputs.transpose ? com_tap(outputs, x) : segment_tap(outputs, x);
        mode.all_on = mode.all_on && across_[x].mask;
    }
    const u8 flipped = inverted_ ? 0xFF : 0, forced = all_on_ ? 0xFF : 0;
    zero_bytes(cells_, sizeof cells_);
    for (u32 y = 0, fetched = ~0U; y < outputs.height; y++) {
        const Tap down = outputs.transpose ? segment_tap(outputs, y) : com_tap(outputs, y);
        mode.all_on = mode.all_on && down.mask;
        // The eight lines of a page share their cells.
        if (down.offset != fetched) {
            fetched = down.offset;
            for (u32 x = 0; x < outputs.width; x++)
                cells_[x] =
                    ((ram_[fetched + across_[x].offset] ^ flipped) | forced) & across_[x].mask;
        }
        for (u32 x = 0; x < outputs.width; x += 8)
            picture.bits[y][x / 8] = nonzero_bytes(load<u64>(cells_ + x) & down.mask * every_byte);
    }
}

} // namespace tinyoled::standin
