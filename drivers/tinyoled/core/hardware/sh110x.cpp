// SPDX-License-Identifier: GPL-2.0-only
// Sino Wealth's chips and their clones, which have no windows. Figures for the SH1106 and SH1107
// are from their datasheets, and for the others from the set-ups that their modules run with.
#include "catalogue.hpp"

namespace tinyoled {
namespace {

using namespace ssd130x;

constexpr Opcode page_addressing{0x20};
constexpr Opcode converter{0xAD, 1};
constexpr Opcode long_start_line{0xDC, 1};
constexpr Opcode end_read_modify_write{0xEE};
// Of one chip each
constexpr Opcode ch1115_pad_order{0xA2, 0, 2};
constexpr Opcode sh1122_discharge_level{0x30, 0, 16}, sh1122_row{0xB0, 1},
    sh1122_precharge_level{0xDC, 1};

constexpr Command eight_volts = pump_voltage.with(2);
constexpr Command sh1106_setup[] = {end_read_modify_write(), eight_volts};
constexpr Command sh1107_setup[] = {end_read_modify_write(), page_addressing()};
constexpr Command ch1115_setup[] = {end_read_modify_write(), eight_volts, ch1115_pad_order.with(0)};
constexpr Command sh1122_setup[] = {sh1122_discharge_level.with(0), sh1122_precharge_level(0x35)};

// clang-format off
constexpr Glass sh1106_glass[] = {
    {.width = 128, .height = 64, .width_mm = 29, .height_mm = 15, .first_segment = 2,
     .flags = a1_c8},
    {.width = 128, .height = 32, .width_mm = 22, .height_mm = 6, .first_segment = 2,
     .offset = 0x10, .flags = a1_c8},
    {.width = 72, .height = 40, .width_mm = 9, .height_mm = 5, .first_segment = 30,
     .offset = 0x0C, .flags = a1_c8},
    {.width = 64, .height = 32, .width_mm = 11, .height_mm = 6, .first_segment = 32,
     .flags = a1_c8},
};
constexpr Glass sh1107_glass[] = {
    {.width = 128, .height = 128, .width_mm = 27, .height_mm = 27},
    {.width = 64, .height = 128, .width_mm = 15, .height_mm = 29, .offset = 0x60,
     .flags = needs_supply},
    {.width = 128, .height = 64, .width_mm = 29, .height_mm = 15, .offset = 0x60,
     .flags = needs_supply | landscape},
    {.width = 80, .height = 128, .width_mm = 11, .height_mm = 17, .offset = 0x68},
};
constexpr Glass sh1122_glass[] = {
    {.width = 256, .height = 64, .width_mm = 51, .height_mm = 13, .flags = high_nibble_first},
};
constexpr Glass ch1115_glass[] = {
    {.width = 128, .height = 64, .width_mm = 26, .height_mm = 13, .flags = a1_c8},
};
constexpr Glass ch1116_glass[] = {sh1106_glass[0]};

// Adds what the whole family has in common.
constexpr Chip member(Chip chip, u16 oscillator_khz) {
    chip.sino_wealth = true;
    chip.least_lines = 1;
    chip.addressing = Addressing::page;
    chip.vcomh = {.opcode = vcomh.code, .dimmest = 0x00, .dim = 0x20, .usual = 0x35};
    chip.timing = {.oscillator_khz = oscillator_khz, .line_clocks = 50, .clock = 0x50,
                   .precharge = 0x22, .reset_frequency = 5, .percent_a_step = 5};
    chip.max_spi_hz = 4'000'000;
    return chip;
}

constexpr Chip chips[] = {
    member({.name = "sh1106", .glass = sh1106_glass, .replaces = "ssd1306", .lookalike = true,
     .reads_back = true, .segments = 132, .setup = sh1106_setup,
     .converter_off = converter(0x8A), .converter_on = converter(0x8B), .row_order_bit = 0x10,
     .contrast = lookalike_contrast}, 360),
    member({.name = "sh1107", .glass = sh1107_glass, .layout = Layout::transposed, .lines = 128,
     .start_line = long_start_line, .filler_count = 1, .setup = sh1107_setup,
     .converter_off = converter(0x80), .converter_on = converter(0x81)}, 720),
    // Its drivers move the start line when they reverse the scan, and no datasheet says why.
    member({.name = "sh1122", .glass = sh1122_glass, .layout = Layout::rows, .bits = 4,
     .segments = 256, .page = sh1122_row, .start_line_unproved = true,
     .filler_count = 1, .setup = sh1122_setup,
     .converter_off = converter(0x80), .converter_on = converter(0x81), .lines_to_mirror = 255},
     360),
    member({.name = "ch1115", .glass = ch1115_glass, .reads_back = true, .filler_count = 3,
     .setup = ch1115_setup, .converter_off = converter(0x8A), .converter_on = converter(0x8B),
     .row_order_bit = 0x10}, 360),
    member({.name = "ch1116", .glass = ch1116_glass, .reads_back = true, .segments = 132,
     .filler_count = 3, .setup = sh1106_setup,
     .converter_off = converter(0x8A), .converter_on = converter(0x8B), .row_order_bit = 0x10},
     360),
};
// clang-format on
static_assert(all_glass_fits(chips));

} // namespace

constexpr List<Chip> sh110x_family = chips;

} // namespace tinyoled
