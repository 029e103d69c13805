// SPDX-License-Identifier: GPL-2.0
// Solomon's monochrome chips. Figures are from each chip's datasheet, except the 4% that a step
// of the clock's frequency adds: no datasheet gives it, and 4% fits the SOG320132A's 85 Hz.
#include "catalogue.hpp"

namespace tinyoled {
namespace {

using namespace ssd130x;

constexpr Opcode master_configuration{0xAD, 1};

void fit_ssd1305(const Module& module, Commands& out) {
    const u8* widths = module.lookup_table;
    fit(module, out);
    out.add(area_colour(module.area_colour));
    out.add(lookup_table(widths[0], widths[1], widths[2], widths[3]));
}

// Its modules often have no reference resistor, whatever their glass.
void fit_ssd1315(const Module& module, Commands& out) {
    fit(module, out);
    if (!module.glass.has(needs_reference))
        out.add(current_reference(0x10));
}

void adjust_with_effects(const Module& module, const Look& look, Commands& out) {
    adjust(module, look, out);
    out.add(fade(look.fade.mode << 4 | (look.fade.frames / 8 - 1)));
    out.add(zoom(look.zoom));
}

constexpr Command external_supply[] = {master_configuration(0x8E)};
constexpr Command no_effects[] = {fade(0), zoom(0)};

constexpr u8 dummies[] = {0x00, 0xFF};
constexpr u8 every_column[] = {0, 127};
constexpr u8 dummy_and_every_column[] = {0x00, 0, 127};

// clang-format off
constexpr ScrollFormat ssd1305_scroll = {
    .frames = {6, 32, 64, 128, 3, 4, 2, 0}, .sideways_step = 1, .diagonal_step = 1};
constexpr ScrollFormat ssd1306_scroll = {
    .frames = {5, 64, 128, 256, 3, 4, 25, 2}, .sideways_step = 0, .diagonal_step = 0,
    .sideways_tail = dummies};
constexpr ScrollFormat ssd1309_scroll = {
    .frames = {5, 64, 128, 256, 2, 3, 4, 1}, .sideways_step = 0, .diagonal_step = 1,
    .sideways_tail = dummy_and_every_column, .diagonal_tail = every_column};
constexpr ScrollFormat ssd1315_scroll = {
    .frames = {6, 32, 64, 128, 3, 4, 5, 2}, .sideways_step = 0, .diagonal_step = 1,
    .sideways_tail = every_column, .diagonal_tail = every_column};

constexpr Glass ssd1305_glass[] = {
    {.width = 128, .height = 64, .width_mm = 55, .height_mm = 27, .flags = a1_c8},
    {.width = 128, .height = 32, .width_mm = 55, .height_mm = 13, .first_segment = 4,
     .flags = a1_c8},
};
constexpr Glass ssd1306_glass[] = {
    {.width = 128, .height = 64, .width_mm = 22, .height_mm = 11, .flags = a1_c8},
    {.width = 128, .height = 32, .width_mm = 22, .height_mm = 6, .flags = a1_c8 | sequential_pins},
    {.width = 96, .height = 16, .width_mm = 17, .height_mm = 3, .flags = a1_c8 | sequential_pins},
    {.width = 72, .height = 40, .width_mm = 9, .height_mm = 5, .first_segment = 28,
     .flags = a1_c8 | needs_reference},
    {.width = 64, .height = 48, .width_mm = 13, .height_mm = 10, .first_segment = 32,
     .flags = a1_c8},
    {.width = 64, .height = 32, .width_mm = 11, .height_mm = 6, .first_segment = 32,
     .flags = a1_c8},
    {.width = 48, .height = 64, .width_mm = 10, .height_mm = 14, .first_segment = 40,
     .flags = a1_c8},
};
constexpr Glass ssd1307_glass[] = {
    {.width = 128, .height = 39, .width_mm = 26, .height_mm = 8, .flags = a1_c8},
    {.width = 96, .height = 32, .width_mm = 19, .height_mm = 6, .flags = a1_c8},
};
constexpr Glass ssd1309_glass[] = {
    {.width = 128, .height = 64, .width_mm = 55, .height_mm = 27, .flags = a1_c8},
};
constexpr Glass ssd1312_glass[] = {
    {.width = 128, .height = 64, .width_mm = 22, .height_mm = 11, .flags = remap_segments},
    {.width = 128, .height = 32, .width_mm = 22, .height_mm = 6, .offset = 0x30,
     .flags = remap_segments},
};
constexpr Glass ssd1316_glass[] = {
    {.width = 128, .height = 32, .width_mm = 21, .height_mm = 5, .flags = remap_segments},
    {.width = 96, .height = 32, .width_mm = 16, .height_mm = 5, .flags = remap_segments},
};

constexpr DriveLevel usual_vcomh = {
    .opcode = vcomh.code, .dimmest = 0x00, .dim = 0x20, .usual = 0x20};
constexpr Timing ssd1306_timing = {
    .oscillator_khz = 370, .line_clocks = 50, .clock = 0x80, .precharge = 0xF1,
    .reset_frequency = 8, .percent_a_step = 4};

constexpr Chip chips[] = {
    {.name = "ssd1305", .glass = ssd1305_glass, .segments = 132, .window_wraps = true,
     .setup = external_supply, .fit = fit_ssd1305,
     .row_order_bit = 0x10, .bank_swap_bit = 0x20, .scroll = &ssd1305_scroll,
     .has_colour_areas = true,
     .vcomh = {.opcode = vcomh.code, .dimmest = 0x00, .dim = 0x34, .usual = 0x34},
     .timing = {.oscillator_khz = 360, .line_clocks = 50, .clock = 0x70, .precharge = 0x22,
                .reset_frequency = 7, .percent_a_step = 4},
     .has_3wire = false, .max_spi_hz = 4'000'000},
    {.name = "ssd1306", .glass = ssd1306_glass, .lookalike = true, .window_wraps = true,
     .adjust = adjust_with_effects,
     .converter_off = charge_pump(0x10), .converter_on = charge_pump(0x14),
     .internal_reference = current_reference(0x30),
     .row_order_bit = 0x10, .bank_swap_bit = 0x20, .scroll = &ssd1306_scroll,
     .fades_and_zooms = true, .contrast = lookalike_contrast, .brightness = 0xCF,
     .vcomh = {.opcode = vcomh.code, .dimmest = 0x00, .dim = 0x20, .usual = 0x30},
     .timing = ssd1306_timing},
    {.name = "ssd1307", .glass = ssd1307_glass, .lines = 39, .window_wraps = true,
     .row_order_bit = 0x10, .bank_swap_bit = 0x20, .pins_are_segments = true,
     .scroll = &ssd1306_scroll, .vcomh = usual_vcomh,
     .timing = {.oscillator_khz = 420, .line_clocks = 50, .clock = 0xC1, .precharge = 0x22,
                .reset_frequency = 12, .percent_a_step = 4}},
    {.name = "ssd1309", .glass = ssd1309_glass, .lookalike = true, .window_wraps = true,
     .unlock = op::unlock, .row_order_bit = 0x10, .bank_swap_bit = 0x20, .scroll = &ssd1309_scroll,
     .contrast = lookalike_contrast,
     .vcomh = {.opcode = vcomh.code, .dimmest = 0x00, .dim = 0x34, .usual = 0x34},
     .timing = {.oscillator_khz = 450, .line_clocks = 65, .clock = 0xA0, .precharge = 0x22,
                .reset_frequency = 7, .percent_a_step = 4}},
    // No datasheet was seen: it runs the SSD1306's set-up.
    {.name = "ssd1312", .glass = ssd1312_glass, .start_line_unproved = true,
     .converter_off = charge_pump(0x10), .converter_on = charge_pump(0x14),
     .internal_reference = current_reference(0x50),
     .row_order_bit = 0x10, .bank_swap_bit = 0x20, .contrast = {.least = 1},
     .vcomh = usual_vcomh, .timing = ssd1306_timing},
    {.name = "ssd1315", .glass = ssd1306_glass, .lookalike = true, .window_wraps = true,
     .fit = fit_ssd1315, .adjust = adjust_with_effects,
     .converter_off = charge_pump(0x10), .converter_on = charge_pump(0x14),
     .internal_reference = current_reference(0x30),
     .row_order_bit = 0x10, .bank_swap_bit = 0x20, .scroll = &ssd1315_scroll,
     .fades_and_zooms = true, .contrast = lookalike_contrast, .vcomh = usual_vcomh,
     .timing = {.oscillator_khz = 688, .line_clocks = 99, .clock = 0x80, .precharge = 0x22,
                .reset_frequency = 8, .percent_a_step = 4}},
    // Its pump makes 7.5 V with 15h, and 9 V with the SSD1306's 14h.
    {.name = "ssd1316", .glass = ssd1316_glass, .lines = 39, .start_line_unproved = true,
     .window_wraps = true, .setup = no_effects,
     .converter_off = charge_pump(0x10), .converter_on = charge_pump(0x15),
     .internal_reference = current_reference(0x10),
     .row_order_bit = 0x10, .bank_swap_bit = 0x20, .brightness = 0x45, .vcomh = usual_vcomh,
     .timing = {.oscillator_khz = 370, .line_clocks = 50, .clock = 0x80, .precharge = 0x22,
                .reset_frequency = 8, .percent_a_step = 4}},
};
// clang-format on
static_assert(all_glass_fits(chips));

} // namespace

constexpr List<Chip> ssd130x_family = chips;

} // namespace tinyoled
