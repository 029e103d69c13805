// SPDX-License-Identifier: GPL-2.0
// What differs from one controller to the next. Each family's file has its rows.
#pragma once

#include "../base/bit_set.hpp"
#include "glass.hpp"
#include "ssd130x_dialect.hpp"

namespace tinyoled {

// How RAM addresses map to the segment axis and the scan (COM) axis.
enum class Layout : u8 {
    pages,      // a byte is one segment of eight scan lines
    transposed, // a byte is eight segments of one scan line, and a column address is a scan line
    rows,       // a RAM row is a scan line
};

enum class Addressing : u8 { page, page_or_window, window };

enum class Dialect : u8 {
    ssd130x, // a command each for mirroring, inversion, clock and precharge
    ssd132x, // one remap byte and one display mode
};

// A drive voltage, by brightness.
struct DriveLevel {
    u8 opcode, dimmest, dim, usual;
};

struct Contrast {
    u8 opcode[3] = {op::contrast.code}; // one for each colour, or one that takes all three
    u8 least = 0;
    u8 most[3] = {0xFF};
};

// The die may be an SSD1315, which has no contrast 0.
constexpr Contrast lookalike_contrast = {.least = 1};

// Frame rate = oscillator / (divider x clocks a line x lines)
struct Timing {
    u16 oscillator_khz;
    u8 line_clocks;         // beside those of the precharge period
    u8 clock = 0;           // D5h; in the SSD132x dialect, the set-up's divider less one
    u8 precharge = 0;       // D9h
    u8 reset_frequency = 0; // the D5h nibble at which the oscillator is specified
    u8 percent_a_step = 0;  // of that nibble
    bool divides_by_powers = false;
};

struct Chip {
    const char* name;
    // The first is the glass that it is usually sold with.
    List<Glass> glass;
    // The chip whose small glass it is also sold on.
    const char* replaces = nullptr;
    // Sold under the names of the others that have this set, and they under its.
    bool lookalike = false;
    // Its RAM can be read over I2C.
    bool reads_back = false;
    // Such a die blinks when it is sent an analogue setting, and has D9h's nibbles the other way.
    bool sino_wealth = false;

    Layout layout = Layout::pages;
    u8 bits = 1;
    u16 segments = 128;
    u8 lines = 64;
    u8 least_lines = 16;
    u8 cell_shift = 0; // log2 of the bytes at one column address

    Addressing addressing = Addressing::page_or_window;
    Opcode column_window = ssd130x::column_window;
    Opcode line_window = ssd130x::page_window;
    Opcode page = ssd130x::page;
    Opcode start_line = ssd130x::start_line;
    // Nobody is known to have scrolled this chip by its start line, so that is a short cut.
    bool start_line_unproved = false;
    // The datasheet promises that a full window wraps to its start.
    bool window_wraps = false;
    // Where arguments travel as data, pixels follow this command.
    Command write_ram = {};

    // A harmless one-byte command, and how many of them outlast the longest argument list.
    Opcode filler = op::nop;
    u8 filler_count = 7;
    Command unlock = {};
    // In this order: what never changes, what the module decides, and what the user does.
    List<Command> setup = {};
    void (*fit)(const Module&, Commands&) = ssd130x::fit;
    void (*adjust)(const Module&, const Look&, Commands&) = ssd130x::adjust;
    Command converter_off = {};
    Command converter_on = {};
    // For glass with no reference resistor.
    Command internal_reference = {};

    const Vocabulary* vocabulary = &ssd130x::vocabulary;
    // The first loads a table of greys, which the second undoes.
    Opcode grey_table = {};
    Opcode linear_greys = {};
    // Sets the chip's own output pin high, which on some boards starts the booster.
    Command pin_high = {};

    Dialect dialect = Dialect::ssd130x;
    u8 mirror_bits = 0;   // SSD132x dialect: what reverses the columns, in A0h
    u8 row_order_bit = 0; // what interleaves the rows, in DAh or A0h
    u8 bank_swap_bit = 0; // in DAh
    // DAh orders the segments and not the rows, so short glass has no reason to change it.
    bool pins_are_segments = false;
    // With fewer lines, which ones a reversed or moved scan drives is not known. Software does it.
    u8 lines_to_mirror = 0;
    const ScrollFormat* scroll = nullptr;
    bool fades_and_zooms = false;
    bool has_colour_areas = false;

    Contrast contrast = {};
    u8 brightness = 0x7F;
    DriveLevel vcomh = {};
    DriveLevel precharge_level = {};
    Timing timing = {};

    bool has_i2c = true;
    bool has_3wire = true;
    u32 max_spi_hz = 10'000'000;
    u16 logic_settle_ms = 1;

    constexpr const char* kind() const {
        return bits == 1 ? "mono" : bits == 4 ? "grey" : "colour";
    }
    constexpr bool arguments_are_data() const { return write_ram.size; }

    constexpr u32 ram_lines() const {
        return layout == Layout::pages        ? (lines + 7U) / 8
               : layout == Layout::transposed ? segments / 8U
                                              : lines;
    }

    constexpr u32 ram_line_bytes() const {
        return layout == Layout::pages        ? segments
               : layout == Layout::transposed ? lines
                                              : segments * bits / 8U;
    }

    constexpr u32 cells() const { return ram_line_bytes() >> cell_shift; }
};

constexpr bool segments_run_down(const Chip& chip, const Glass& glass) {
    return chip.layout == Layout::transposed && !glass.has(landscape);
}

constexpr u32 lines_used(const Chip& chip, const Glass& glass) {
    return segments_run_down(chip, glass) ? glass.width : glass.height;
}

// On each of one or two dies.
constexpr u32 segments_used(const Chip& chip, const Glass& glass, u32 dies) {
    const u32 pixels = segments_run_down(chip, glass) ? glass.height : glass.width;
    return pixels << glass.has(two_segments_a_pixel) >> (dies - 1);
}

// The one check of geometry. The pipeline's buffers and arrays rely on it.
constexpr bool fits(const Chip& chip, const Glass& glass, u32 dies) {
    const u32 lines = lines_used(chip, glass), segments = segments_used(chip, glass, dies);
    return chip.lines <= max_lines && chip.ram_lines() <= max_lines && chip.cells() <= max_cells &&
           lines >= chip.least_lines && lines <= chip.lines && glass.offset < chip.lines &&
           segments && glass.first_segment + segments <= chip.segments &&
           (dies == 1 || (dies == 2 && segments == chip.segments));
}

constexpr bool all_glass_fits(List<Chip> chips) {
    for (const Chip& chip : chips) {
        for (const Glass& glass : chip.glass) {
            if (!fits(chip, glass, glass.dies))
                return false;
        }
    }
    return true;
}

} // namespace tinyoled
