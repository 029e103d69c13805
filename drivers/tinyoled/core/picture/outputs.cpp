// SPDX-License-Identifier: GPL-2.0-only
#include "outputs.hpp"

namespace tinyoled {
namespace {

u8 segment_of(const Config& config, const Placement& placement, u32 place) {
    const Wiring& wiring = placement.wiring[0];
    const u32 shifted = place + placement.shift_x;
    if (shifted >= config.segments)
        return TINYOLED_NO_OUTPUT;
    const u32 column = wiring.first_segment + shifted;
    return wiring.segments_mirrored ? config.chip->segments - 1 - column : column;
}

u8 com_of(const Config& config, const Placement& placement, u32 place) {
    const Wiring& wiring = placement.wiring[0];
    const u32 ring = config.chip->lines, whole_pages = (ring + 7) / 8 * 8;
    const u32 shifted = place + placement.shift_y;
    const u32 row = wrap(shifted + config.roll, whole_pages);
    if (shifted >= whole_pages || row >= config.lines)
        return TINYOLED_NO_OUTPUT;
    return wrap(wiring.scan_mirrored ? config.lines - 1 - row + wiring.offset
                                     : row + ring - wiring.offset,
                ring);
}

void list_outputs(const Config& config, const Placement& placement, tinyoled_outputs& outputs) {
    outputs.alternating_pins = config.chip->row_order_bit && !config.glass.has(sequential_pins);
    outputs.swapped_pins = config.chip->bank_swap_bit && config.glass.has(swapped_pins);
    outputs.external_supply |= config.glass.has(needs_supply);
    for (u32 place = 0; place < config.segments; place++)
        outputs.segment[place] = segment_of(config, placement, place);
    for (u32 place = 0; place < config.lines; place++)
        outputs.com[place] = com_of(config, placement, place);
}

const Glass* glass_like(const Config& config, const Chip& chip) {
    for (const Glass& glass : chip.glass) {
        if (segments_used(chip, glass, 1) == config.segments &&
            lines_used(chip, glass) == config.lines)
            return &glass;
    }
    return nullptr;
}

// The other chip's module lies as the real one does, and needs none of its moves.
void list_outputs_of_other(const Config& config, const Wiring& wiring, const Chip& chip,
                           const Glass& glass, tinyoled_outputs& outputs) {
    Config other = config;
    other.chip = &chip;
    other.glass = glass;
    other.roll = 0;
    const Wiring upright = {glass.first_segment, glass.offset, glass.has(remap_segments),
                            glass.has(reverse_scan)};
    // Held with its segments running across, a transposed chip has them the other way round.
    const bool twisted = chip.layout != config.chip->layout;
    Placement placement;
    placement.wiring[0] = mirrored(
        other, upright, (wiring.segments_mirrored != config.glass.has(remap_segments)) != twisted,
        wiring.scan_mirrored != config.glass.has(reverse_scan));
    list_outputs(other, placement, outputs);
}

bool is_known_to_scroll(const Config& config) {
    return config.chip->scroll && !config.may_be_sino_wealth();
}

// An I2C bus that names no clock may be a slow one. A parallel bus takes about a microsecond.
u32 byte_ns(const tinyoled_link& link) {
    return link.bus == TINYOLED_PARALLEL
               ? 1000
               : 9 * quotient(1'000'000'000, link.hz ? max(link.hz, 1000U) : 100'000);
}

} // namespace

bool find_outputs(const Config& config, const Settings& settings, Orientation plane,
                  const Chip& chip, tinyoled_outputs& outputs) {
    const bool is_own = &chip == config.chip;
    const Glass* glass = is_own ? &config.glass : glass_like(config, chip);
    if (config.chip->bits != 1 || chip.bits != 1 || !glass ||
        max(config.segments, config.lines) > TINYOLED_MAX_OUTPUTS)
        return false;
    const Placement placement = place(config, settings, plane);
    const bool can_scroll = is_known_to_scroll(config) && !config.roll && !placement.shift_x &&
                            !placement.shift_y && !settings["zoom"];
    outputs.chip = config.chip->name;
    outputs.transpose = placement.transpose;
    outputs.width = placement.transpose ? config.lines : config.segments;
    outputs.height = placement.transpose ? config.segments : config.lines;
    outputs.external_supply = config.glass.has(needs_supply);
    outputs.scroll_columns = can_scroll ? config.chip->segments : 0;
    outputs.byte_ns = byte_ns(config.node->link);
    if (is_own)
        list_outputs(config, placement, outputs);
    else
        list_outputs_of_other(config, placement.wiring[0], chip, *glass, outputs);
    return true;
}

Scroll scroll_for(const Config& config, const tinyoled_standin_scroll& wanted) {
    if (!wanted.sideways || !is_known_to_scroll(config))
        return {};
    Scroll scroll = {.direction = wanted.sideways > 0 ? Scroll::right : Scroll::left,
                     .first_page = wanted.first_page,
                     .last_page = wanted.last_page,
                     .rows = wanted.rows,
                     .area_top = wanted.area_top,
                     .area_rows = wanted.area_rows,
                     .start = wanted.start};
    const u32 frame_us = config.frame_ns() / 1000;
    u32 nearest = ~0U;
    for (u32 code = 0; code < count_of(config.chip->scroll->frames); code++) {
        const u32 step_us = config.chip->scroll->frames[code] * frame_us;
        const u32 distance = max(step_us, wanted.step_us) - min(step_us, wanted.step_us);
        if (step_us && distance < nearest) {
            nearest = distance;
            scroll.interval = code;
        }
    }
    return scroll;
}

} // namespace tinyoled
