// SPDX-License-Identifier: GPL-2.0
#include "chip.hpp"

namespace tinyoled {

u32 Module::frame_ns() const {
    const Timing& timing = chip->timing;
    const u32 code = clock & 15;
    const u32 divider = timing.divides_by_powers ? 1U << code : code + 1;
    const u32 clocks = line_clocks + (precharge & 15) + (precharge >> 4);
    const u32 percent = 100 + timing.percent_a_step * ((clock >> 4) - timing.reset_frequency);
    return quotient(divider * clocks * lines * 10'000, timing.oscillator_khz * percent / 100) * 100;
}

void add_brightness(const Module& module, u32 brightness, Commands& out) {
    const Chip& chip = *module.chip;
    const Contrast& range = chip.contrast;
    for (u32 colour = 0; colour < 3 && range.most[colour]; colour++) {
        if (range.opcode[colour])
            out.add(Command(range.opcode[colour]));
        out.list[out.count - 1].append(
            max<u32>(brightness * (range.most[colour] + 1) / 256, range.least));
    }

    DriveLevel deselect = chip.vcomh;
    deselect.usual = module.vcomh;
    const DriveLevel levels[] = {chip.precharge_level, deselect};
    for (const DriveLevel& level : levels) {
        // The weakest level turns some modules black.
        const u32 weak = brightness ? level.dim : level.dimmest;
        if (level.opcode)
            out.add(Command(level.opcode, brightness < dim_below ? weak : level.usual));
    }
}

} // namespace tinyoled
