// SPDX-License-Identifier: GPL-2.0
#include "chip.hpp"

namespace tinyoled {

Command ScrollFormat::command(const Scroll& scroll) const {
    const bool diagonal = scroll.rows;
    const Opcode& opcode = diagonal ? ssd130x::scroll_diagonally : ssd130x::scroll_sideways;
    Command command(opcode.code + (scroll.direction == Scroll::left),
                    diagonal ? diagonal_step : sideways_step, scroll.first_page, scroll.interval,
                    scroll.last_page);
    if (diagonal)
        command.append(scroll.rows);
    for (const u8 argument : diagonal ? diagonal_tail : sideways_tail)
        command.append(argument);
    return command;
}

namespace ssd130x {
namespace {

// clang-format off
constexpr Opcode reserved[] = {
    column_low, column_high, addressing_mode, column_window, page_window, fade, scroll_sideways,
    scroll_diagonally, scrolling, start_line, op::contrast, mirror_segments, scroll_area, all_on,
    invert, op::multiplex, op::display, page, scan_direction, display_offset, zoom, pins, op::nop,
    op::lock};
// clang-format on
constexpr Opcode tuning[] = {pump_voltage, charge_pump,      lookup_table, current_reference,
                             clock,        precharge_period, area_colour,  vcomh};

// Clocks move from the charging phase to the discharging one, which keeps the frame rate.
u32 precharge_phases(const Module& module, u32 brightness) {
    const u32 shift = module.chip->sino_wealth ? 0 : 4;
    const u32 charge = module.precharge >> shift & 15;
    const u32 discharge = module.precharge >> (4 - shift) & 15;
    const u32 wanted = 1 + (charge - 1) * min(brightness, dim_below) / dim_below;
    const u32 moved = min(charge - wanted, 15 - discharge);
    return (charge - moved) << shift | (discharge + moved) << (4 - shift);
}

} // namespace

constexpr Vocabulary vocabulary = {reserved, tuning};

bool is_analogue(const u8* command, u32 size) {
    // To Solomon's chips, ADh without bit 7 selects the reference that some glass is dark without.
    if (*command == current_reference.code)
        return size > 1 && command[1] & 0x80;
    // DCh is the SH1122's precharge level.
    return (*command & 0xF0) == pump_voltage.code || *command == clock.code ||
           *command == precharge_period.code || *command == vcomh.code || *command == 0xDC;
}

void fit(const Module& module, Commands& out) {
    const Chip& chip = *module.chip;
    out.add(op::multiplex(module.lines - 1));
    out.add(clock(module.clock));
    if (chip.row_order_bit)
        out.add(pins(0x02 | (module.glass.has(sequential_pins) ? 0 : chip.row_order_bit) |
                     (module.glass.has(swapped_pins) ? chip.bank_swap_bit : 0)));
    // Early SSD1306 dies lack the command, so they get it only for glass that needs it.
    if (module.glass.has(needs_reference))
        out.add(chip.internal_reference);
}

void adjust(const Module& module, const Look& look, Commands& out) {
    out.add(mirror_segments.with(look.wiring.segments_mirrored));
    out.add(scan_direction.with(look.wiring.scan_mirrored ? 8 : 0));
    out.add(display_offset(look.wiring.offset));
    add_brightness(module, look.brightness, out);
    out.add(precharge_period(precharge_phases(module, look.brightness)));
    // All-on has to stay all on, and some chips invert it too.
    out.add(invert.with(look.invert && !look.all_on));
    out.add(all_on.with(look.all_on));
}

} // namespace ssd130x
} // namespace tinyoled
