// SPDX-License-Identifier: GPL-2.0
// Solomon's grey and colour chips that have one remap byte. Limits are from the datasheets, and
// set-ups are the values that the common modules run with.
#include "catalogue.hpp"

namespace tinyoled {
namespace {

constexpr Opcode column_window{0x15, 2};
constexpr Opcode stop_scroll{0x2E};
constexpr Opcode write_ram{0x5C};
constexpr Opcode row_window{0x75, 2};
constexpr Opcode remap{0xA0, 1};
constexpr Opcode start_line{0xA1, 1};
constexpr Opcode row_offset{0xA2, 1};
constexpr Opcode display_mode{0xA4, 0, 4};
constexpr Opcode end_partial_display{0xA9};
constexpr Opcode logic_regulator{0xAB, 1};
constexpr Opcode master_configuration{0xAD, 1};
constexpr Opcode phase_lengths{0xB1, 1};
constexpr Opcode clock{0xB3, 1};
constexpr Opcode gpio{0xB5, 1};
constexpr Opcode second_precharge{0xB6, 1};
constexpr u8 grey_table = 0xB8;
constexpr Opcode linear_greys{0xB9};
constexpr Opcode master_current{0xC7, 1};
// Of one chip each
constexpr Opcode ssd1322_enhance_a{0xB4, 2}, ssd1322_enhance_b{0xD1, 2};
constexpr Opcode ssd1325_full_current{0x86}, ssd1325_compensation{0xB0, 1},
    ssd1325_row_period{0xB2, 1}, ssd1325_compensation_level{0xB4, 1}, ssd1325_greys{grey_table, 8},
    ssd1325_segment_low{0xBF, 1};
constexpr Opcode ssd1327_functions{0xD5, 1};
constexpr Opcode ssd1331_current{0x87, 1}, ssd1331_precharge_a{0x8A, 1},
    ssd1331_precharge_b{0x8B, 1}, ssd1331_precharge_c{0x8C, 1}, ssd1331_power_saving{0xB0, 1};
constexpr Opcode ssd1351_stop_scroll{0x9E}, ssd1351_segment_low{0xB4, 3};
constexpr Opcode ssd1351_contrast{0xC1, 3};
constexpr Opcode ssd1362_fade{0x23, 1}, ssd1362_capacitor{0xBD, 1};
constexpr Opcode ssd1363_capacitor{0xBA, 1};
constexpr Opcode current_reference{0xAD, 1};
// Chips whose arguments travel as data have other numbers for these two.
constexpr Opcode late_contrast{0xC1, 1}, late_multiplex{0xCA, 1};
constexpr Opcode two_part_remap{0xA0, 2}, partial_display{0xA8, 2};
constexpr Opcode scrolling{0x2E, 0, 2}, ssd1331_contrast{0x81, 1, 3}, ssd1351_scrolling{0x9E, 0, 2};

constexpr u8 vcomh = 0xBE;
constexpr Opcode drive_levels{0xBB, 1, 4};

void fit(const Module& module, Commands& out) {
    const Chip& chip = *module.chip;
    out.add((chip.arguments_are_data() ? late_multiplex : op::multiplex)(module.lines - 1));
    if (module.glass.has(needs_reference))
        out.add(chip.internal_reference);
}

void adjust(const Module& module, const Look& look, Commands& out) {
    constexpr u32 reverse_rows = 0x10, all_on = 1, inverse = 3;
    const Chip& chip = *module.chip;
    const u32 normal = chip.arguments_are_data() ? 2 : 0;
    out.add(remap(module.glass.remap ^ (look.wiring.segments_mirrored ? chip.mirror_bits : 0) ^
                  (look.wiring.scan_mirrored ? reverse_rows : 0)));
    out.add(row_offset(look.wiring.offset));
    add_brightness(module, look.brightness, out);
    out.add(display_mode.with(look.all_on ? all_on : look.invert ? inverse : normal));
}

// Glass of half the lines or less has two COM pins on each.
void adjust_ssd1322(const Module& module, const Look& look, Commands& out) {
    adjust(module, look, out);
    out.list[0].append(module.lines * 2 <= module.chip->lines ? 0x11 : 0x01);
}

void adjust_ssd1363(const Module& module, const Look& look, Commands& out) {
    adjust(module, look, out);
    out.list[0].append(0x00);
}

// clang-format off
constexpr Opcode reserved[] = {
    column_window, row_window, scrolling, ssd1331_contrast, remap, start_line, row_offset,
    display_mode, op::multiplex, op::display, op::nop, op::lock};
constexpr Opcode reserved_with_data[] = {
    column_window, row_window, write_ram, ssd1351_scrolling, two_part_remap, start_line, row_offset,
    display_mode, partial_display, op::display, ssd1351_contrast, late_multiplex, op::lock};
constexpr Opcode tuning[] = {
    logic_regulator, master_configuration, phase_lengths, clock, gpio, second_precharge,
    linear_greys, drive_levels, master_current};
constexpr Vocabulary vocabulary = {reserved, tuning};
constexpr Vocabulary vocabulary_with_data = {reserved_with_data, tuning};

constexpr Command ssd1322_setup[] = {
    clock(0x91), logic_regulator(1), ssd1322_enhance_a(0xA0, 0xFD), master_current(0x0F),
    linear_greys(), phase_lengths(0xE2), ssd1322_enhance_b(0xA2, 0x20), second_precharge(0x08),
    end_partial_display()};
// The reset value of the master configuration is reserved, here and on the SSD1331.
constexpr Command ssd1325_setup[] = {
    stop_scroll(), clock(0x91), master_configuration(0x02), ssd1325_full_current(),
    ssd1325_greys(0x01, 0x11, 0x22, 0x32, 0x43, 0x54, 0x65, 0x76), ssd1325_row_period(0x51),
    phase_lengths(0x55), ssd1325_compensation_level(0x02), ssd1325_compensation(0x28),
    ssd1325_segment_low(0x0F)};
constexpr Command ssd1327_setup[] = {
    stop_scroll(), logic_regulator(1), phase_lengths(0x51), clock(0x01), linear_greys(),
    second_precharge(0x01), ssd1327_functions(0x62)};
constexpr Command ssd1331_setup[] = {
    stop_scroll(), master_configuration(0x8E), ssd1331_power_saving(0x0B), phase_lengths(0x74),
    clock(0xD0), ssd1331_precharge_a(0x80), ssd1331_precharge_b(0x80), ssd1331_precharge_c(0x80),
    ssd1331_current(0x0F), linear_greys()};
// Without the first, it ignores A2h, B1h, B3h, BBh and BEh.
constexpr Command ssd1351_setup[] = {
    op::lock(0xB1), ssd1351_stop_scroll(), clock(0xF1), gpio(0x00), logic_regulator(1),
    phase_lengths(0x32), ssd1351_segment_low(0xA0, 0xB5, 0x55), master_current(0x0F),
    second_precharge(0x01), linear_greys()};
constexpr Command ssd1362_setup[] = {
    ssd1362_fade(0x00), logic_regulator(1), phase_lengths(0x22), clock(0xA0),
    second_precharge(0x04), linear_greys(), ssd1362_capacitor(0x01)};
constexpr Command ssd1363_setup[] = {
    clock(0x30), ssd1322_enhance_a(0x32, 0x0C), linear_greys(), ssd1363_capacitor(0x03),
    phase_lengths(0x74), second_precharge(0xC8), end_partial_display()};

constexpr Glass ssd1322_glass[] = {
    {.width = 256, .height = 64, .width_mm = 77, .height_mm = 19, .first_segment = 112,
     .flags = high_nibble_first, .remap = 0x06},
    {.width = 128, .height = 64, .width_mm = 61, .height_mm = 31, .first_segment = 112,
     .flags = two_segments_a_pixel, .remap = 0x16},
    {.width = 240, .height = 128, .width_mm = 70, .height_mm = 37, .first_segment = 96,
     .flags = high_nibble_first, .remap = 0x36},
    {.name = "ssd1322-256x64-zjy", .width = 256, .height = 64, .width_mm = 77, .height_mm = 19,
     .first_segment = 96, .flags = high_nibble_first, .remap = 0x16},
};
constexpr Glass ssd1325_glass[] = {
    {.width = 128, .height = 64, .width_mm = 61, .height_mm = 31, .offset = 0x4C,
     .flags = high_nibble_first, .remap = 0x52},
};
constexpr Glass ssd1327_glass[] = {
    {.width = 128, .height = 128, .width_mm = 27, .height_mm = 27,
     .flags = high_nibble_first, .remap = 0x51},
    {.width = 96, .height = 96, .width_mm = 20, .height_mm = 20, .first_segment = 16,
     .offset = 0x20, .flags = high_nibble_first, .remap = 0x51},
    {.width = 128, .height = 96, .width_mm = 27, .height_mm = 20, .offset = 0x20,
     .flags = high_nibble_first, .remap = 0x51},
    {.name = "ssd1327-128x128-zjy", .width = 128, .height = 128, .width_mm = 27, .height_mm = 27,
     .flags = high_nibble_first, .remap = 0x51, .command = gpio(0x03)},
};
constexpr Glass ssd1331_glass[] = {
    {.width = 96, .height = 64, .width_mm = 20, .height_mm = 13, .remap = 0x72},
};
constexpr Glass ssd1351_glass[] = {
    {.width = 128, .height = 128, .width_mm = 27, .height_mm = 27, .remap = 0x74},
};
constexpr Glass ssd1362_glass[] = {
    {.width = 256, .height = 64, .width_mm = 51, .height_mm = 13,
     .flags = high_nibble_first | needs_reference, .remap = 0xC3},
};
constexpr Glass ssd1363_glass[] = {
    {.width = 256, .height = 128, .width_mm = 61, .height_mm = 31, .first_segment = 32,
     .offset = 0x20, .flags = high_byte_first | needs_reference, .remap = 0x32},
};

// Adds what the whole family has in common.
constexpr Chip member(Chip chip) {
    chip.layout = Layout::rows;
    chip.addressing = Addressing::window;
    chip.column_window = column_window;
    chip.line_window = row_window;
    chip.start_line = start_line;
    chip.fit = fit;
    chip.vocabulary = chip.arguments_are_data() ? &vocabulary_with_data : &vocabulary;
    chip.linear_greys = linear_greys;
    chip.dialect = Dialect::ssd132x;
    return chip;
}

constexpr Chip chips[] = {
    member({.name = "ssd1322", .glass = ssd1322_glass,
     .bits = 4, .segments = 480, .lines = 128, .cell_shift = 1, .write_ram = write_ram(),
     .filler = linear_greys, .filler_count = 1, .unlock = op::unlock, .setup = ssd1322_setup,
     .adjust = adjust_ssd1322, .grey_table = {grey_table, 15}, .pin_high = gpio(0x03),
     .mirror_bits = 0x02, .row_order_bit = 0x20,
     .contrast = {.opcode = {late_contrast.code}}, .brightness = 0x9F,
     .vcomh = {.opcode = vcomh, .dimmest = 0x00, .dim = 0x04, .usual = 0x07},
     .precharge_level = {.opcode = 0xBB, .dimmest = 0x08, .dim = 0x17, .usual = 0x1F},
     .timing = {.oscillator_khz = 1940, .line_clocks = 141, .clock = 1},
     .has_i2c = false, .logic_settle_ms = 300}),
    member({.name = "ssd1325", .glass = ssd1325_glass, .bits = 4, .lines = 80,
     .filler_count = 8, .setup = ssd1325_setup,
     .adjust = adjust, .grey_table = ssd1325_greys,
     .mirror_bits = 0x03, .row_order_bit = 0x40, .lines_to_mirror = 80,
     .contrast = {.most = {0x7F}}, .brightness = 0xE1,
     .vcomh = {.opcode = vcomh, .dimmest = 0x08, .dim = 0x11, .usual = 0x1C},
     .precharge_level = {.opcode = 0xBC, .dimmest = 0x04, .dim = 0x0A, .usual = 0x10},
     .timing = {.oscillator_khz = 630, .line_clocks = 81, .clock = 1},
     .has_i2c = false, .has_3wire = false, .max_spi_hz = 4'000'000}),
    member({.name = "ssd1327", .glass = ssd1327_glass, .bits = 4, .lines = 128,
     .filler = linear_greys, .filler_count = 15, .unlock = op::unlock, .setup = ssd1327_setup,
     .adjust = adjust, .grey_table = {grey_table, 15}, .pin_high = gpio(0x03),
     .mirror_bits = 0x03, .row_order_bit = 0x40,
     .vcomh = {.opcode = vcomh, .dimmest = 0x00, .dim = 0x05, .usual = 0x07},
     .precharge_level = {.opcode = 0xBC, .dimmest = 0x00, .dim = 0x05, .usual = 0x08},
     .timing = {.oscillator_khz = 595, .line_clocks = 36, .clock = 1},
     .max_spi_hz = 6'250'000, .logic_settle_ms = 300}),
    member({.name = "ssd1331", .glass = ssd1331_glass, .bits = 16, .segments = 96, .cell_shift = 1,
     .filler_count = 32, .unlock = op::unlock, .setup = ssd1331_setup,
     .adjust = adjust, .grey_table = {grey_table, 32},
     .mirror_bits = 0x02, .row_order_bit = 0x20, .lines_to_mirror = 64,
     .contrast = {.opcode = {0x81, 0x82, 0x83}, .most = {0xFF, 0x8D, 0xDC}}, .brightness = 0x91,
     .vcomh = {.opcode = vcomh, .dimmest = 0x10, .dim = 0x30, .usual = 0x3E},
     .precharge_level = {.opcode = 0xBB, .dimmest = 0x10, .dim = 0x28, .usual = 0x3E},
     .timing = {.oscillator_khz = 890, .line_clocks = 136},
     .has_i2c = false, .has_3wire = false, .max_spi_hz = 6'666'666}),
    member({.name = "ssd1351", .glass = ssd1351_glass,
     .bits = 16, .lines = 128, .cell_shift = 1, .write_ram = write_ram(),
     .filler_count = 1, .unlock = op::unlock, .setup = ssd1351_setup,
     .adjust = adjust, .grey_table = {grey_table, 63}, .pin_high = gpio(0x03),
     .mirror_bits = 0x02, .row_order_bit = 0x20, .lines_to_mirror = 128,
     .contrast = {.opcode = {ssd1351_contrast.code}, .most = {0xFF, 0xA3, 0xFF}}, .brightness = 0xC8,
     .vcomh = {.opcode = vcomh, .dimmest = 0x00, .dim = 0x03, .usual = 0x05},
     .precharge_level = {.opcode = 0xBB, .dimmest = 0x08, .dim = 0x10, .usual = 0x17},
     .timing = {.oscillator_khz = 2800, .line_clocks = 142, .clock = 1},
     .has_i2c = false, .max_spi_hz = 20'000'000}),
    member({.name = "ssd1362", .glass = ssd1362_glass, .bits = 4, .segments = 256,
     .least_lines = 4, .filler = linear_greys, .filler_count = 15, .unlock = op::unlock,
     .setup = ssd1362_setup, .adjust = adjust, .internal_reference = current_reference(0x9E),
     .grey_table = {grey_table, 15}, .mirror_bits = 0x03, .brightness = 0x9F,
     .vcomh = {.opcode = vcomh, .dimmest = 0x00, .dim = 0x05, .usual = 0x07},
     .precharge_level = {.opcode = 0xBC, .dimmest = 0x04, .dim = 0x10, .usual = 0x1F},
     .timing = {.oscillator_khz = 1200, .line_clocks = 188}}),
    // No datasheet was seen.
    member({.name = "ssd1363", .glass = ssd1363_glass,
     .bits = 4, .segments = 320, .lines = 160, .cell_shift = 1,
     .start_line_unproved = true, .write_ram = write_ram(),
     .filler = linear_greys, .filler_count = 1, .unlock = op::unlock, .setup = ssd1363_setup,
     .adjust = adjust_ssd1363, .internal_reference = current_reference(0x90),
     .grey_table = {grey_table, 15}, .mirror_bits = 0x02, .row_order_bit = 0x20,
     .contrast = {.opcode = {late_contrast.code}}, .brightness = 0xA0,
     .vcomh = {.opcode = vcomh, .dimmest = 0x00, .dim = 0x04, .usual = 0x04},
     .precharge_level = {.opcode = 0xBB, .dimmest = 0x04, .dim = 0x08, .usual = 0x0C},
     .timing = {.oscillator_khz = 1800, .line_clocks = 141}, .max_spi_hz = 4'000'000}),
};
// clang-format on
static_assert(all_glass_fits(chips));

} // namespace

constexpr List<Chip> ssd132x_family = chips;

} // namespace tinyoled
