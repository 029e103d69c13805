// SPDX-License-Identifier: GPL-2.0
// Looking up chips and glass.
#pragma once

#include "../base/text.hpp"
#include "chip.hpp"

namespace tinyoled {

extern const List<Chip> ssd130x_family, sh110x_family, ssd1320_family, ssd132x_family;

// The first chip that passes the test, or null.
template <class Test>
const Chip* first_chip(Test test) {
    const List<Chip> families[] = {ssd130x_family, sh110x_family, ssd1320_family, ssd132x_family};
    for (const List<Chip>& family : families) {
        for (const Chip& chip : family) {
            if (test(chip))
                return &chip;
        }
    }
    return nullptr;
}

const Chip* find_chip(const char* name);

// What the name of a device stands for.
struct Model {
    const Chip* chip = nullptr;
    // The glass, where the name says which.
    const Glass* preset = nullptr;
    // One of ssd1307fb's names, which promise its 1-bit framebuffer.
    bool of_ssd1307fb = false;
};

// Takes a chip, as any driver has spelt it, a chip and a size, or the name of a module.
Model find_model(const char* name);

// The chip's own row for this size, or else the likeliest wiring of one.
Glass glass_for(const Chip& chip, u32 width, u32 height);

} // namespace tinyoled
