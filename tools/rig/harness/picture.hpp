// SPDX-License-Identifier: GPL-2.0
// A picture in 0xRRGGBB: what a client draws, or what the glass shows.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace harness {

using Colour = std::uint32_t;
constexpr Colour black = 0x000000;
constexpr Colour white = 0xFFFFFF;
constexpr Colour grey(unsigned level_of_16) {
    return level_of_16 * 0x111111;
}

struct Rect {
    int x, y, width, height;
};

// The kinds of glass, by the colours that they show exactly.
enum class Depth { mono, grey, rgb565 };

class Picture {
public:
    Picture(int width, int height, Colour colour = black);

    // Seeded patterns, in colours that such glass shows unchanged.
    static Picture noise(int width, int height, unsigned seed, Depth depth = Depth::mono);
    // Mostly black, with a few rectangles.
    static Picture shapes(int width, int height, unsigned seed, Depth depth = Depth::mono);
    // From a binary PGM or PPM with 255 levels.
    static Picture from_netpbm(const std::string& file);

    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] int height() const { return height_; }
    [[nodiscard]] Rect bounds() const { return {0, 0, width_, height_}; }
    Colour& at(int x, int y) { return pixels_.at(index(x, y)); }
    [[nodiscard]] Colour at(int x, int y) const { return pixels_.at(index(x, y)); }
    bool operator==(const Picture&) const = default;

    // Both clip to the picture.
    Picture& fill(Rect area, Colour colour);
    Picture& paste(const Picture& other, int x, int y);

    [[nodiscard]] Picture cropped(Rect area) const;
    [[nodiscard]] Picture inverted() const;
    [[nodiscard]] Picture mirrored() const; // left to right
    // Counter-clockwise, by a multiple of 90.
    [[nodiscard]] Picture turned(int degrees) const;
    // Moved right and down; what leaves by one edge comes back at the other.
    [[nodiscard]] Picture rolled(int right, int down) const;

private:
    [[nodiscard]] std::size_t index(int x, int y) const;

    int width_;
    int height_;
    std::vector<Colour> pixels_;
};

// Says where two pictures differ, with a map; empty if they do not.
std::string difference(const Picture& expected, const Picture& actual);

} // namespace harness
