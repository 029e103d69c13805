// SPDX-License-Identifier: GPL-2.0
// The first virtual terminal, as fbcon draws it. It needs a board with the console option.
#pragma once

#include "device.hpp"
#include "picture.hpp"

namespace harness {

class TextScreen {
public:
    // Selects one of the kernel's fonts by name, hides the cursor and clears the screen.
    TextScreen(const Device& device, const std::string& font);
    TextScreen(const TextScreen&) = delete;
    TextScreen& operator=(const TextScreen&) = delete;
    ~TextScreen();

    [[nodiscard]] int columns() const { return columns_; }
    [[nodiscard]] int rows() const { return rows_; }

    // Adds a line of ASCII, no longer than the screen is wide, and scrolls once it is full.
    void print(const std::string& line);
    // What the lines should look like, drawn here from the font's own glyphs.
    [[nodiscard]] Picture rendered(int width, int height, Colour ink = white) const;

private:
    void send(const std::string& text) const;

    File terminal_;
    int columns_ = 0;
    int rows_ = 0;
    int glyph_width_ = 0;
    int glyph_height_ = 0;
    std::vector<std::uint8_t> glyphs_;
    std::vector<std::string> lines_;
};

// A line of printable characters that differs from every other line with a nearby number.
std::string sample_line(int number, int length);

} // namespace harness
