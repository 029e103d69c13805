// SPDX-License-Identifier: GPL-2.0
// From RAM to light: which cell each pad shows, how brightly and how often.
#include "controller.hpp"

namespace vpanel {

bool Controller::should_be_lit() const {
    const Registers& r = registers_;
    return plugged_ && logic_on_ && panel_on_ && r.display_on && !r.reserved_supply &&
           (r.pump || !uses_pump()) && (r.pin_high || !glass_.booster_on_pin) && fade_level_ > 0;
}

// The RAM row that a COM line shows.
int Controller::row_on_line(int line) const {
    const Scan& scan = shown_;
    int row = wrap((scan.reversed ? scan.lines - 1 - line : line) + scan.offset, chip_.rows);
    int skipped = 0;
    if (chip_.die == Die::ssd1325) {
        // Fitted to the two set-ups known to work: with the same offset, the glass shows rows
        // 0-63 scanned in reverse and rows 8-71 scanned forward.
        row = wrap(line + scan.offset, chip_.rows);
        if (row >= scan.lines)
            return unlit;
        if (scan.reversed)
            row = scan.lines - 1 - row;
        skipped = scan.reversed ? 0 : (chip_.rows - scan.lines) / 2;
    }
    if (row >= scan.lines || row < scan.first_lit_row || row > scan.last_lit_row)
        return unlit;
    if (scan.zoomed)
        row /= 2;
    if (row >= scan.area_top && row < scan.area_top + scan.area_rows) {
        row = scan.area_top + (row - scan.area_top + scan.area_shift) % scan.area_rows;
    }
    return (row + skipped + scan.start_line) % chip_.rows;
}

void Controller::map_pads() {
    const Command* pins = chip_.commands->find(0xDA);
    const bool orders_segments =
        chip_.die == Die::ssd1362 || (pins != nullptr && pins->op == Op::seg_pins);
    const PadOrder com_bonding = orders_segments ? sequential : bonding_.pads;
    const PadOrder seg_bonding = orders_segments ? bonding_.pads : sequential;
    const bool ram_shows = shown_lit_ && !shown_.all_on && !shown_.all_off;

    for (bool& visible : row_visible_)
        visible = false;
    const int lines = glass_.lines();
    for (int place = 0; place < lines; ++place) {
        const int bonded =
            bonding_.first_line + (bonding_.lines_reversed ? lines - 1 - place : place);
        const int pad = com_bonding.pad_of(bonded, chip_.rows);
        // Outside dual-COM mode the second bank, which lights every other line, stays idle.
        const bool idle = glass_.dual_com && !shown_.dual_com && place % 2 == 1;
        const int row = idle ? unlit : row_on_line(shown_.com_pads.line_of(pad, chip_.rows));
        row_of_line_[place] = static_cast<short>(row);
        if (row != unlit)
            row_visible_[row] = ram_shows;
    }

    for (bool& visible : segment_visible_)
        visible = false;
    const int last = chip_.segments - 1;
    for (int place = 0; place < glass_.segments(); ++place) {
        const int column = bonding_.first_column + place;
        const int pad =
            seg_bonding.pad_of(bonding_.columns_mirrored ? last - column : column, last + 1);
        const int line = shown_.seg_pads.line_of(pad, last + 1);
        const int segment = shown_.mirrored ? last - line : line;
        segment_of_place_[place] = static_cast<short>(segment);
        segment_visible_[segment] = true;
    }
}

u16 Controller::level(int segment, int line) const {
    const int row = row_of_line_[line];
    if (!shown_lit_ || row == unlit || shown_.all_off)
        return 0;
    const auto full = static_cast<u16>((1U << chip_.bits_per_pixel()) - 1);
    if (shown_.all_on)
        return full;
    const u16 value = ram_[cell_index(row, segment_of_place_[segment])];
    return shown_.inverted ? full ^ value : value;
}

// Black pixels add nothing, so dark glass and a black picture hash alike.
u64 Controller::picture_hash() const {
    if (!shown_lit_)
        return 0;
    u64 hash = 0;
    const int segments = glass_.segments();
    for (int line = 0; line < glass_.lines(); ++line) {
        for (int segment = 0; segment < segments; ++segment) {
            hash = (hash ^ level(segment, line)) * 0x9E3779B97F4A7C15ULL;
            hash ^= hash >> 29;
        }
    }
    return hash;
}

bool Controller::shows(Cell state) const {
    for (int row = 0; row < chip_.rows; ++row) {
        if (!row_visible_[row])
            continue;
        for (int segment = 0; segment < chip_.segments; ++segment) {
            if (segment_visible_[segment] && cells_[cell_index(row, segment)] == state)
                return true;
        }
    }
    return false;
}

bool Controller::update_glass() {
    if (frame_period_ns() != frame_period_) {
        frame_period_ = frame_period_ns();
        frame_epoch_ = monitor_.now;
    }

    const bool was_lit = shown_lit_;
    const bool remapped = should_be_lit() != was_lit || (was_lit && registers_.scan != shown_);
    bool changed = false;
    if (remapped) {
        const u64 before = picture_hash();
        shown_lit_ = should_be_lit();
        shown_ = registers_.scan;
        map_pads();
        changed = picture_hash() != before;
    }
    if (changed)
        monitor_.count_picture();

    const u32 brightness = luminance();
    if (was_lit && !shown_lit_)
        ++monitor_.counters.blackouts;
    if (was_lit && shown_lit_ && (changed || brightness != shown_luminance_)) {
        ++monitor_.counters.disturbances;
        monitor_.last_change = monitor_.now;
    }
    shown_luminance_ = brightness;
    return remapped;
}

// Current is proportional to contrast. For precharge and VCOMH only the direction is known, so
// their weights are arbitrary.
u32 Controller::luminance() const {
    const Registers& r = registers_;
    if (!shown_lit_ || (glass_.black_at_least_vcomh && r.vcomh == 0))
        return 0;
    u32 contrast = r.contrast[0] + 1U;
    if (chip_.layout == Layout::colour)
        contrast = (contrast + r.contrast[1] + r.contrast[2] + 2) / 3;
    if (chip_.die == Die::ssd1325)
        contrast *= 2;

    u32 value = contrast * 4000 * (r.master_current + 1U) / 16;
    const auto charge = [this](u8 phases) {
        return 14U + (chip_.is_sinowealth() ? phases & 0x0F : phases >> 4);
    };
    value = value * charge(r.precharge) / charge(chip_.reset_precharge);
    value = value * (chip_.vcomh_bits + u32{r.vcomh}) / (chip_.vcomh_bits + u32{chip_.reset_vcomh});
    value = value * static_cast<u32>(fade_level_) / fade_steps;
    if (glass_.lacks_reference_resistor && !r.internal_reference)
        value /= 16;
    return (value + 1023) / 1024;
}

u32 Controller::frame_period_ns() const {
    if (chip_.oscillator_khz == 0)
        return milliseconds(10);
    const Registers& r = registers_;
    // An SH110x gains 5% a step. The SSD dies' 4% is what gives the SOG320132A its stated 85 Hz.
    const int steps = (r.clock >> 4) - (chip_.reset_clock >> 4);
    const int percent = 100 + steps * (chip_.is_sinowealth() ? 5 : 4);
    const int code = r.clock & 0x0F;
    const int divider = chip_.die == Die::ssd1320 ? 1 << (code < 8 ? code : 8) : code + 1;
    const int row_clocks = r.row_clocks + (r.precharge >> 4) + (r.precharge & 0x0F);
    const auto clocks = static_cast<u32>(divider * row_clocks * r.scan.lines);
    const u32 hundreds = chip_.oscillator_khz * static_cast<u32>(percent);
    return static_cast<u32>(divide(clocks * 100'000'000ULL, hundreds).quotient);
}

Nanoseconds Controller::next_fr_edge() const {
    if (!chip_.has_fr || !registers_.display_on)
        return 0;
    return monitor_.now + frame_period_ - divide(since(frame_epoch_), frame_period_).remainder;
}

// SSD1307 section 7.4: start just after FR rises, and finish before the third edge.
void Controller::time_write_against_fr() {
    if (!in_burst_) {
        in_burst_ = true;
        const Nanoseconds phase = divide(since(frame_epoch_), frame_period_).remainder;
        const bool late = phase > frame_period_ / 4;
        if (late)
            ++monitor_.counters.late_writes;
        burst_deadline_ = monitor_.now - phase + (late ? 1ULL : 2ULL) * frame_period_;
    }
    if (burst_deadline_ != 0 && monitor_.now >= burst_deadline_) {
        ++monitor_.counters.torn_writes;
        burst_deadline_ = 0;
    }
}

} // namespace vpanel
