// SPDX-License-Identifier: GPL-2.0
// How a piece of glass is bonded to a controller's SEG and COM pads.
#pragma once

#include "chip.hpp"

namespace vpanel {

// Which pad carries which line. The pads form two banks, at opposite ends of the die.
struct PadOrder {
    bool alternating = false; // even lines leave by one bank, odd lines by the other
    bool banks_swapped = false;

    bool operator==(const PadOrder&) const = default;
    [[nodiscard]] int pad_of(int line, int count) const;
    [[nodiscard]] int line_of(int pad, int count) const;
};

constexpr PadOrder sequential{false, false};        // DAh 02h
constexpr PadOrder alternating{true, false};        // DAh 12h
constexpr PadOrder alternating_swapped{true, true}; // DAh 32h

// One chip's share of the glass, given as the set-up under which it reads upright.
struct Bonding {
    int first_column = 0;          // in pixels along the SEG axis, counted in the direction below
    int first_line = 0;            // the lowest COM line under the glass
    bool columns_mirrored = false; // upright with A1h
    bool lines_reversed = false;   // upright with C8h
    PadOrder pads = alternating;   // SEG pads on the SSD1307 and SSD1320, else COM pads
};

struct Glass {
    const char* name = "custom";
    Die die = Die::ssd1306;
    int width = 0;
    int height = 0;
    Bonding bonding[2] = {}; // left to right
    int chips = 1;
    bool transposed = false; // COM lines run down the glass, not across it
    int segments_per_pixel = 1;
    bool dual_com = false;
    bool red_is_colour_a = false;
    bool lacks_reference_resistor = false; // very dim without the internal current reference
    bool booster_on_pin = false;           // dark until the die's GPIO0 is high
    bool black_at_least_vcomh = false;     // DBh 00h puts it out
    bool masks_column = false;             // the die drops bit 7 of a column, so 128 is 0

    [[nodiscard]] const Chip& chip() const { return chip_of(die); }
    // One chip's extent on the SEG and COM axes.
    [[nodiscard]] int segments() const {
        return (transposed ? height : width / chips) * segments_per_pixel;
    }
    [[nodiscard]] int lines() const { return transposed ? width : height; }
    [[nodiscard]] bool fits_its_chip() const;
};

struct GlassList {
    const Glass* first;
    const Glass* last;

    [[nodiscard]] const Glass* begin() const { return first; }
    [[nodiscard]] const Glass* end() const { return last; }
};

GlassList named_glass();
const Glass* find_glass(const char* name);

} // namespace vpanel
