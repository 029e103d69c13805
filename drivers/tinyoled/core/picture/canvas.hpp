// SPDX-License-Identifier: GPL-2.0-only
// The picture as the glass should show it: one packed line for each scan line, as wide as the
// chips' RAM. It knows nothing of pages or of the start line.
#pragma once

#include "../base/bit_set.hpp"
#include "../config/settings.hpp"
#include "dither.hpp"
#include "legible.hpp"
#include "pattern_drift.hpp"
#include "placement.hpp"

namespace tinyoled {

// Half-open, on the screen, in the source's orientation.
struct Rect {
    int x1 = 0, y1 = 0, x2 = 0, y2 = 0;

    static constexpr Rect everything() { return {0, 0, 0x7FFF, 0x7FFF}; }
    constexpr bool empty() const { return x1 >= x2 || y1 >= y2; }

    constexpr void include(const Rect& other) {
        if (empty())
            *this = other;
        else if (!other.empty())
            *this = {min(x1, other.x1), min(y1, other.y1), max(x2, other.x2), max(y2, other.y2)};
    }
};

// Everything but the pixels that decides what the canvas holds.
struct View {
    Placement placement;
    Shading shading;
    int shift_x = 0;
    int shift_y = 0;
    bool test_card = false;
    // Mono only. For a chip that inverts it again.
    bool inverted = false;

    bool operator==(const View&) const = default;
};

class Canvas {
public:
    void set_up(const Config& config, const Port& port, Memory& memory);

    // Converts the scan lines that `damage` touches, and says whether any came out different.
    bool draw(const tinyoled_source& source, const View& view, const Rect& damage);

    const u8* line(u32 index) const { return lines_ + index * stride_; }
    // A multiple of 8, with zeros after the pixels.
    u32 stride() const { return stride_; }

    const BitSet& changed_lines() const { return changed_; }
    void mark_painted() { changed_ = {}; }

private:
    bool aim(const LineReader& reader, const View& view);
    bool draw_lines(const LineReader& reader, const View& view, int first, int end);
    bool convert(const LineReader& reader, u32 screen_line);
    bool invert(bool lit);
    bool keep_line(u32 index, bool lit);

    const Config* config_ = nullptr;
    u32 pixels_ = 0; // of the picture, in one scan line
    u32 pixel_bits_ = 0;
    u32 stride_ = 0;
    u8* lines_ = nullptr;

    // A line on its way: as fetched, as shades, and packed, with a stride to spare on each side.
    u8* fetched_ = nullptr;
    u8* shades_ = nullptr;
    u8* packed_ = nullptr;
    // The bits of a canvas line that the source fills, and the bit of `packed_` that its bit 0 is.
    u8* mask_ = nullptr;
    int origin_ = 0;

    Shading shading_;
    LegibleFilter legible_;
    PatternDrift drift_;
    Quantiser quantiser_;
    BitSet changed_;
};

} // namespace tinyoled
