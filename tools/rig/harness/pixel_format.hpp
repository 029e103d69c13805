// SPDX-License-Identifier: GPL-2.0
// Pictures as the bytes of a framebuffer.
#pragma once

#include <span>

#include "picture.hpp"

namespace harness {

enum class Format {
    xrgb8888,
    argb8888,
    rgb888,
    rgb565,
    r8,
    r1,      // DRM: the leftmost pixel is bit 7
    fb_mono, // fbdev as ssd1307fb has it: the leftmost pixel is bit 0
};

int bits_per_pixel(Format format);

// Writes one area of the picture at the same place in the buffer. The formats with one channel
// take green.
void pack(const Picture& picture, Rect area, Format format, std::span<std::uint8_t> buffer,
          std::size_t pitch);

} // namespace harness
