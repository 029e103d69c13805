// SPDX-License-Identifier: GPL-2.0-only
// From shades to the levels of the glass. Patterns depend on position alone, so a still area stays
// still, and 0 and 255 always give the darkest and the brightest level.
#pragma once

#include "shading.hpp"

namespace tinyoled {

constexpr u32 blue_noise_size = 32;
// Each of 0 to 254 about equally often, with neighbours far apart in value.
extern const u8 blue_noise[blue_noise_size][blue_noise_size];

class Quantiser {
public:
    // `bits` is 1, 4, or 8 for four bits twice over.
    void set(Shading shading, u32 bits);
    bool has_pattern() const { return pattern_; }

    // Packs whole groups of eight, leftmost lowest, using row `y` of the pattern. It may change
    // the shades.
    void quantise(u8* shades, u32 count, u32 y, u8* levels) const;

private:
    void make_curve(u32 gamma, int lift);

    Shading shading_;
    u32 bits_ = 0;
    const u8* pattern_ = nullptr;
    u32 pattern_size_ = 0;
    bool curved_ = false;
    u8 curve_[256] = {};
};

} // namespace tinyoled
