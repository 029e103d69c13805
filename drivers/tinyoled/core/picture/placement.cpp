// SPDX-License-Identifier: GPL-2.0-only
#include "placement.hpp"

namespace tinyoled {
namespace {

Orientation on_chip(const Config& config, const Settings& settings, Orientation plane) {
    plane.mirror_x ^= settings["mirror_x"];
    plane.mirror_y ^= settings["mirror_y"];
    const Orientation total = plane.turned(config.quarter_turns + config.glass.has(landscape));
    return config.chip->layout == Layout::transposed ? total.transposed() : total;
}

// Moves to other outputs as far as there are any, and leaves the rest of the way in `x` and `y`.
void move(const Config& config, bool scan_too, Wiring& wiring, int& x, int& y) {
    const int step = 1 + config.glass.has(two_segments_a_pixel);
    const int spare = config.chip->segments - int(config.segments);
    for (; x > 0 && wiring.first_segment + step <= spare; x--)
        wiring.first_segment += step;
    for (; x < 0 && wiring.first_segment >= step; x++)
        wiring.first_segment -= step;
    const u32 ring = config.chip->lines;
    for (; scan_too && y; y += y < 0 ? 1 : -1)
        wiring.offset = wrap(wiring.offset + (y < 0 ? 1 : ring - 1), ring);
}

} // namespace

Wiring mirrored(const Config& config, Wiring wiring, bool segments, bool scan) {
    const Chip& chip = *config.chip;
    if (segments) {
        wiring.segments_mirrored = !wiring.segments_mirrored;
        wiring.first_segment = chip.segments - config.segments - wiring.first_segment;
    }
    if (scan) {
        wiring.scan_mirrored = !wiring.scan_mirrored;
        wiring.offset = wrap(chip.lines - wiring.offset, chip.lines);
    }
    return wiring;
}

Placement place(const Config& config, const Settings& settings, Orientation plane) {
    const bool chip_moves_lines = config.lines >= config.chip->lines_to_mirror;
    const Orientation total = on_chip(config, settings, plane);
    // A move keeps its direction on the glass however a client turns the picture.
    const Orientation base = on_chip(config, settings, {});
    const bool flip_x = total.mirror_x != base.mirror_x, flip_y = total.mirror_y != base.mirror_y;
    int x = base.transpose ? settings["move_y"] : settings["move_x"];
    int y = base.transpose ? settings["move_x"] : settings["move_y"];
    Wiring wiring =
        mirrored(config, config.wiring, base.mirror_x, base.mirror_y && chip_moves_lines);
    move(config, chip_moves_lines && config.dies == 1, wiring, x, y);

    Placement placement;
    placement.transpose = total.transpose;
    placement.mirror_lines = total.mirror_y && !chip_moves_lines;
    placement.dies_exchanged = total.mirror_x && config.dies > 1;
    placement.wiring[0] = mirrored(config, wiring, flip_x, flip_y && chip_moves_lines);
    placement.wiring[1] = mirrored(config, placement.wiring[0], true, true);
    placement.shift_x = flip_x ? -x : x;
    placement.shift_y = flip_y != placement.mirror_lines ? -y : y;
    return placement;
}

} // namespace tinyoled
