// SPDX-License-Identifier: GPL-2.0
// The SSD1320: sixteen greys, with the commands of the monochrome chips.
#include "catalogue.hpp"

namespace tinyoled {
namespace {

using namespace ssd130x;

constexpr Opcode portrait{0x25, 1};
constexpr Opcode long_start_line{0xA2, 1};
constexpr Opcode precharge_level{0xBC, 1};
// Not in the chip's table, but in the SOG320132A's set-up
constexpr Opcode set_vp{0xBD, 1};
constexpr Opcode grey_table{0xBE, 15};
constexpr Opcode linear_greys{0xBF};

constexpr Command setup[] = {horizontal_mode, portrait(0), current_reference(0x10), linear_greys()};

// clang-format off
constexpr Opcode reserved[] = {
    addressing_mode, column_window, page_window, portrait, start_line, op::contrast,
    mirror_segments, long_start_line, all_on, invert, op::multiplex, op::display, scan_direction,
    display_offset, pins, op::lock};
constexpr Opcode tuning[] = {
    current_reference, precharge_level, set_vp, grey_table, linear_greys, clock, area_colour,
    precharge_period, vcomh};
constexpr Vocabulary grey_vocabulary = {reserved, tuning};

constexpr u16 sog_half = reverse_scan | swapped_pins | high_nibble_first;

constexpr Glass glass[] = {
    {.width = 160, .height = 160, .width_mm = 45, .height_mm = 45},
    {.width = 160, .height = 132, .width_mm = 45, .height_mm = 37, .offset = 0x0E,
     .flags = sog_half, .clock = 0xC2, .command = set_vp(0x03)},
    {.width = 160, .height = 32, .width_mm = 45, .height_mm = 9, .offset = 0x60},
    {.width = 160, .height = 80, .width_mm = 45, .height_mm = 22, .offset = 0x28,
     .flags = reverse_scan},
    {.width = 128, .height = 72, .width_mm = 36, .height_mm = 20, .first_segment = 16,
     .offset = 0x2C, .flags = reverse_scan},
    {.name = "sog320132a", .width = 320, .height = 132, .width_mm = 90, .height_mm = 37, .dies = 2,
     .offset = 0x0E, .flags = sog_half, .clock = 0xC2, .command = set_vp(0x03)},
};

constexpr Chip chips[] = {
    {.name = "ssd1320", .glass = glass,
     .layout = Layout::rows, .bits = 4, .segments = 160, .lines = 160,
     .addressing = Addressing::window, .start_line = long_start_line, .start_line_unproved = true,
     .filler = linear_greys, .filler_count = 15, .unlock = op::unlock, .setup = setup,
     .vocabulary = &grey_vocabulary, .grey_table = grey_table, .linear_greys = linear_greys,
     .row_order_bit = 0x10, .bank_swap_bit = 0x20, .contrast = {.least = 1}, .brightness = 0x6B,
     .vcomh = {.opcode = vcomh.code, .dimmest = 0x00, .dim = 0x20, .usual = 0x30},
     .precharge_level = {.opcode = precharge_level.code, .dimmest = 0x08, .dim = 0x14,
                         .usual = 0x1E},
     .timing = {.oscillator_khz = 2550, .line_clocks = 66, .clock = 0x41, .precharge = 0x72,
                .reset_frequency = 4, .percent_a_step = 4, .divides_by_powers = true},
     .max_spi_hz = 15'000'000, .logic_settle_ms = 20},
};
// clang-format on
static_assert(all_glass_fits(chips));

} // namespace

constexpr List<Chip> ssd1320_family = chips;

} // namespace tinyoled
