// SPDX-License-Identifier: GPL-2.0
#include "pixel_format.hpp"

#include <stdexcept>

namespace harness {
namespace {

std::uint32_t encode(Colour colour, Format format) {
    switch (format) {
    case Format::xrgb8888:
    case Format::rgb888:
        return colour;
    case Format::argb8888:
        return colour | 0xFF000000;
    case Format::rgb565:
        return (colour >> 8 & 0xF800) | (colour >> 5 & 0x07E0) | (colour >> 3 & 0x001F);
    case Format::r8:
        return colour >> 8 & 0xFF;
    default:
        return colour >> 15 & 1;
    }
}

} // namespace

int bits_per_pixel(Format format) {
    switch (format) {
    case Format::xrgb8888:
    case Format::argb8888:
        return 32;
    case Format::rgb888:
        return 24;
    case Format::rgb565:
        return 16;
    case Format::r8:
        return 8;
    default:
        return 1;
    }
}

void pack(const Picture& picture, Rect area, Format format, std::span<std::uint8_t> buffer,
          std::size_t pitch) {
    const int bits = bits_per_pixel(format);
    if (area.height > 0 &&
        (area.y + area.height - 1) * pitch + ((area.x + area.width) * bits + 7) / 8 > buffer.size())
        throw std::out_of_range("the picture does not fit the buffer");

    for (int y = area.y; y < area.y + area.height; ++y) {
        for (int x = area.x; x < area.x + area.width; ++x) {
            const std::uint32_t value = encode(picture.at(x, y), format);
            std::uint8_t* bytes = &buffer[y * pitch + x * bits / 8];
            if (bits == 1) {
                const int shift = format == Format::r1 ? 7 - x % 8 : x % 8;
                *bytes = (*bytes & ~(1U << shift)) | value << shift;
            }
            for (int byte = 0; byte < bits / 8; ++byte)
                bytes[byte] = value >> 8 * byte;
        }
    }
}

} // namespace harness
