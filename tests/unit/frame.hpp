// SPDX-License-Identifier: GPL-2.0-only
// XRGB8888 pictures, and what glass should make of them, worked out the slow and plain way.
#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "core/api.h"

namespace unit {

using Random = std::mt19937;

struct Frame {
    int width = 0;
    int height = 0;
    std::vector<unsigned> pixels;

    static Frame drawn(int width, int height, const std::function<unsigned(int, int)>& pixel);
    static Frame solid(int width, int height, unsigned colour = 0);
    static Frame noise(int width, int height, Random& random);

    unsigned& at(int x, int y) { return pixels.at(y * width + x); }
    unsigned at(int x, int y) const { return pixels.at(y * width + x); }
    void fill(int x1, int y1, int x2, int y2, unsigned colour);
    void paste(const Frame& part, int left, int top);
    tinyoled_source source() const;

    Frame turned(int counter_clockwise_quarters) const;
    Frame reflected(bool in_x, bool in_y) const;
    // Moved right and down, with black where the picture left.
    Frame moved(int right, int down) const;
    // Likewise, but what leaves by one edge comes back at the other.
    Frame rolled(int right, int down) const;
    Frame cropped(int x1, int y1, int x2, int y2) const;
    Frame inverted() const;
    // With each colour cut down to what glass of this depth has.
    Frame on_glass(unsigned bits) const;
    int lit_pixels() const;
};

// Empty if the two are the same. The low bits of a colour, which RGB565 lacks, do not count.
std::string difference(const Frame& seen, const Frame& expected);

struct Damage {
    int x1, y1, x2, y2;
};

// Makes one of the kinds of change that programs make, and says where.
Damage change_somehow(Frame& frame, Random& random);

} // namespace unit
