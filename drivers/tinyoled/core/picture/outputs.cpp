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

} // namespace

bool find_outputs(const Config& config, const Placement& placement, tinyoled_outputs& outputs) {
    if (config.chip->bits != 1 || max(config.segments, config.lines) > TINYOLED_MAX_OUTPUTS)
        return false;
    outputs.chip = config.chip->name;
    outputs.transpose = placement.transpose;
    outputs.width = placement.transpose ? config.lines : config.segments;
    outputs.height = placement.transpose ? config.segments : config.lines;
    outputs.external_supply = config.glass.has(needs_supply);
    outputs.alternating_pins = config.chip->row_order_bit && !config.glass.has(sequential_pins);
    outputs.swapped_pins = config.chip->bank_swap_bit && config.glass.has(swapped_pins);
    for (u32 place = 0; place < config.segments; place++)
        outputs.segment[place] = segment_of(config, placement, place);
    for (u32 place = 0; place < config.lines; place++)
        outputs.com[place] = com_of(config, placement, place);
    return true;
}

} // namespace tinyoled
