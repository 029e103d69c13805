// SPDX-License-Identifier: GPL-2.0-only
// The program's continuous scroll: in the imitated RAM, or by the real chip if that looks the same.
#include "chip.hpp"

namespace tinyoled::standin {
namespace {

u32 remainder(u32 value, u32 size) {
    return value - quotient(value, size) * size;
}

// The places along an axis that have some property.
struct Span {
    u32 first = 0, count = 0;
    bool has_gap = false;

    void add(u32 place) {
        first = count ? first : place;
        has_gap |= place != first + count++;
    }
};

} // namespace

// Moves RAM by one column. What leaves at one end comes back at the other.
void Chip::rotate(Range pages, Range columns, bool up) {
    if (columns.first >= columns.last)
        return;
    const u32 moved = columns.last - columns.first;
    for (u32 page = pages.first; page <= pages.last; page++) {
        u8* low = min(&cell(page, columns.first), &cell(page, columns.last));
        const bool forward = up != mirrored_;
        const u8 leaving = low[forward ? moved : 0];
        __builtin_memmove(low + forward, low + !forward, moved);
        low[forward ? 0 : moved] = leaving;
    }
}

void Chip::catch_up() {
    const u32 steps = steps_owed_;
    if (!steps)
        return;
    steps_owed_ = 0;
    catch_ups_++;
    if (scroll_.columns.first < scroll_.columns.last) {
        const u32 columns = scroll_.columns.last - scroll_.columns.first + 1;
        const u32 step = max(scroll_.sideways, -scroll_.sideways);
        for (u32 left = remainder(remainder(steps, columns) * step, columns); left; left--)
            rotate(scroll_.pages, scroll_.columns, scroll_.sideways > 0);
    }
    if (area_rows_)
        area_shift_ =
            remainder(area_shift_ + remainder(steps, area_rows_) * scroll_.rows, area_rows_);
}

// No datasheet says what a step of the oscillator adds; 4% is the driver's estimate too.
u32 Chip::frame_100ns() const {
    const u32 percent = 100 + 4 * ((clock_ >> 4) - (die_.clock >> 4));
    const u32 clocks =
        ((clock_ & 15) + 1) * (row_clocks_ + (precharge_ & 15) + (precharge_ >> 4)) * lines_;
    return quotient(clocks * 10'000, die_.oscillator_khz * percent / 100);
}

u64 Chip::scroll_interval_ns() const {
    return scrolling_ && display_on_ ? u64(frame_100ns()) * 100 * scroll_.frames : 0;
}

// The pages may lie askew on the real chip's, and each needs its address.
u32 Chip::scroll_bytes(const tinyoled_outputs& outputs) const {
    const u32 all = (lines_of(outputs) + 7) / 8;
    const u32 asked = (scroll_.pages.last - scroll_.pages.first + 1U) << zoomed_;
    return ((scroll_.rows ? all : min(asked, all)) + 1) * (segments_of(outputs) + 10);
}

// 1 or -1 if the glass shows RAM's columns in order, and all the others are black in the pages that
// move, as they are in the real chip. Otherwise 0.
int Chip::column_direction(const tinyoled_outputs& outputs) const {
    const int count = segments_of(outputs), first = segment_tap(outputs, 0).offset;
    const int direction = count > 1 && segment_tap(outputs, 1).offset < first ? -1 : 1;
    for (int place = 0; place < count; place++) {
        const Tap tap = segment_tap(outputs, place);
        if (!tap.mask || tap.offset != first + direction * place)
            return 0;
    }
    for (u32 column = 0; column < die_.columns; column++) {
        if (u32(direction * (int(column) - first)) < u32(count))
            continue;
        for (u32 page = scroll_.pages.first; page <= scroll_.pages.last; page++) {
            if (ram_[page * max_columns + column])
                return 0;
        }
    }
    return direction;
}

// The lines that move sideways must be whole pages of the real chip's.
bool Chip::find_band(const tinyoled_outputs& outputs, tinyoled_standin_scroll& scroll) const {
    Span band;
    for (u32 place = 0; place < lines_of(outputs); place++) {
        const Tap tap = com_tap(outputs, place);
        const u32 page = tap.offset / max_columns;
        if (tap.mask && page >= scroll_.pages.first && page <= scroll_.pages.last)
            band.add(place);
    }
    const u32 end = band.first + band.count;
    scroll.first_page = band.first / 8;
    scroll.last_page = (end - 1) / 8;
    return band.count && !band.has_gap && band.first % 8 == 0 &&
           (end % 8 == 0 || end == lines_of(outputs));
}

// The lines that move up must all be on the glass, in either order.
bool Chip::find_area(const tinyoled_outputs& outputs, tinyoled_standin_scroll& scroll) const {
    Span area;
    u32 upright = 0, reversed = 0;
    for (u32 place = 0; place < lines_of(outputs); place++) {
        const u32 row = scan_row(outputs, place), inside = row - area_top_;
        if (row >= lines_ || inside >= area_rows_)
            continue;
        upright += inside == area.count;
        reversed += inside == area_rows_ - 1U - area.count;
        area.add(place);
    }
    if (!area.count || area.has_gap || max(upright, reversed) != area_rows_)
        return false;
    const u32 rows = modulo(scroll_.rows, area_rows_);
    scroll.rows = upright == area_rows_ ? rows : modulo(area_rows_ - rows, area_rows_);
    scroll.area_top = area.first;
    scroll.area_rows = area.count;
    return true;
}

tinyoled_standin_scroll Chip::real_scroll(const tinyoled_outputs& outputs) const {
    tinyoled_standin_scroll scroll = {};
    const bool all_columns = scroll_.columns.first == 0 && scroll_.columns.last == die_.columns - 1;
    if (!scrolling_ || outputs.scroll_columns != die_.columns || !all_columns ||
        max(scroll_.sideways, -scroll_.sideways) != 1 || !find_band(outputs, scroll) ||
        (scroll_.rows && area_rows_ && (zoomed_ || !find_area(outputs, scroll))))
        return {};
    scroll.sideways = column_direction(outputs) * (mirrored_ ? -1 : 1) * scroll_.sideways;
    scroll.step_us = frame_100ns() / 10 * scroll_.frames;
    scroll.start = catch_ups_;
    return scroll;
}

} // namespace tinyoled::standin
