// SPDX-License-Identifier: GPL-2.0
#include "catalogue.hpp"

namespace tinyoled {
namespace {

const Glass* find_glass(const Chip& chip, u32 width, u32 height) {
    for (const Glass& glass : chip.glass) {
        if (!glass.name && glass.width == width && glass.height == height)
            return &glass;
    }
    return nullptr;
}

u8 scaled_mm(u32 mm, u32 pixels, u32 of_pixels) {
    return u8(max(quotient(mm * pixels + of_pixels / 2, of_pixels), 1U));
}

// Keeps the usual glass's pitch and orientation, and starts at the edge that it starts at.
Glass guessed_glass(const Chip& chip, u32 width, u32 height) {
    const Glass& usual = *chip.glass.first;
    Glass glass = usual;
    glass.width = u16(width);
    glass.height = u16(height);
    glass.width_mm = scaled_mm(usual.width_mm, width, usual.width);
    glass.height_mm = scaled_mm(usual.height_mm, height, usual.height);
    glass.first_segment = usual.first_segment ? u16((chip.segments - width) / 2) : 0;
    glass.offset = 0;
    if (chip.layout == Layout::pages && !chip.pins_are_segments && height * 2 <= chip.lines)
        glass.flags |= sequential_pins;
    return glass;
}

Model as_spelt_for(const Chip& chip, Scanner name) {
    name.literal("fb_");
    if (!name.literal(chip.name))
        return {};
    const bool fb = name.literal("fb");
    name.literal("-i2c");
    if (!name.more())
        return {.chip = &chip, .of_ssd1307fb = fb && chip.bits == 1};
    u32 width = 0, height = 0;
    if (!name.literal("-") || !name.number(width) || !name.literal("x") || !name.number(height))
        return {};
    const Glass* glass = name.more() ? nullptr : find_glass(chip, width, height);
    return {glass ? &chip : nullptr, glass};
}

} // namespace

Model find_model(const char* name) {
    Model model;
    first_chip([&](const Chip& chip) {
        model = as_spelt_for(chip, Scanner(name));
        for (const Glass& glass : chip.glass) {
            if (glass.name && same_text(glass.name, name))
                model = {&chip, &glass};
        }
        return model.chip;
    });
    return model;
}

const Chip* find_chip(const char* name) {
    return first_chip([name](const Chip& chip) { return same_text(chip.name, name); });
}

Glass glass_for(const Chip& chip, u32 width, u32 height) {
    if (const Glass* glass = find_glass(chip, width, height))
        return *glass;
    const Chip* older = chip.replaces ? find_chip(chip.replaces) : nullptr;
    const Glass* shared = older ? find_glass(*older, width, height) : nullptr;
    if (!shared)
        return guessed_glass(chip, width, height);
    Glass glass = *shared;
    glass.first_segment += (chip.segments - older->segments) / 2;
    return glass;
}

} // namespace tinyoled
