// SPDX-License-Identifier: GPL-2.0-only
// The conversion of a source, a pixel at a time: the reference for the driver's word arithmetic.
#pragma once

#include "core/picture/shading.hpp"
#include "frame.hpp"

namespace unit {

unsigned bits_a_pixel(tinyoled_format format);

// The part of a source that is shown, by the formats' definitions.
Frame decoded(const tinyoled_source& source, int width, int height);

// The level, from 0 to `top` (1 or 15), of a shade at (x, y).
int level_of(int shade, tinyoled::Shading shading, int top, int x, int y);

// In the greys of glass of this depth. The pattern starts at row `drift`.
Frame shaded(const Frame& frame, tinyoled::Shading shading, unsigned bits, int drift = 0);

} // namespace unit
