// SPDX-License-Identifier: GPL-2.0-only
#include "frame.hpp"

#include <algorithm>
#include <sstream>

namespace unit {

Frame Frame::drawn(int width, int height, const std::function<unsigned(int, int)>& pixel) {
    Frame frame = solid(width, height);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++)
            frame.at(x, y) = pixel(x, y);
    }
    return frame;
}

Frame Frame::solid(int width, int height, unsigned colour) {
    return {width, height, std::vector<unsigned>(width * height, colour)};
}

Frame Frame::noise(int width, int height, Random& random) {
    return drawn(width, height, [&](int, int) { return unsigned(random()); });
}

void Frame::fill(int x1, int y1, int x2, int y2, unsigned colour) {
    for (int y = y1; y < y2; y++) {
        for (int x = x1; x < x2; x++)
            at(x, y) = colour;
    }
}

void Frame::paste(const Frame& part, int left, int top) {
    for (int y = 0; y < part.height; y++) {
        for (int x = 0; x < part.width; x++)
            at(left + x, top + y) = part.at(x, y);
    }
}

tinyoled_source Frame::source() const {
    tinyoled_source source = {};
    source.pixels = pixels.data();
    source.format = TINYOLED_XRGB8888;
    source.pitch = width * 4;
    return source;
}

Frame Frame::turned(int counter_clockwise_quarters) const {
    Frame result = *this;
    for (int turn = 0; turn < counter_clockwise_quarters; turn++) {
        result = drawn(result.height, result.width,
                       [&](int x, int y) { return result.at(result.width - 1 - y, x); });
    }
    return result;
}

Frame Frame::reflected(bool in_x, bool in_y) const {
    return drawn(width, height, [&](int x, int y) {
        return at(in_x ? width - 1 - x : x, in_y ? height - 1 - y : y);
    });
}

Frame Frame::moved(int right, int down) const {
    return drawn(width, height, [&](int x, int y) {
        x -= right;
        y -= down;
        return x >= 0 && x < width && y >= 0 && y < height ? at(x, y) : 0;
    });
}

Frame Frame::rolled(int right, int down) const {
    const auto wrap = [](int place, int size) { return (place % size + size) % size; };
    return drawn(width, height,
                 [&](int x, int y) { return at(wrap(x - right, width), wrap(y - down, height)); });
}

Frame Frame::cropped(int x1, int y1, int x2, int y2) const {
    return drawn(x2 - x1, y2 - y1, [&](int x, int y) { return at(x1 + x, y1 + y); });
}

Frame Frame::inverted() const {
    return drawn(width, height, [&](int x, int y) { return at(x, y) ^ 0xFFFFFF; });
}

Frame Frame::on_glass(unsigned bits) const {
    return drawn(width, height, [&](int x, int y) {
        const unsigned pixel = at(x, y);
        const unsigned luminance =
            (3 * (pixel >> 16 & 255) + 6 * (pixel >> 8 & 255) + (pixel & 255)) / 10;
        if (bits == 1)
            return luminance >= 128 ? 0xFFFFFFU : 0;
        return bits == 4 ? luminance / 16 * 0x111111 : pixel & 0xFFFFFF;
    });
}

int Frame::lit_pixels() const {
    return std::count_if(pixels.begin(), pixels.end(), [](unsigned pixel) { return pixel != 0; });
}

std::string difference(const Frame& seen, const Frame& expected) {
    if (seen.width != expected.width || seen.height != expected.height)
        return "the sizes differ";
    std::ostringstream first;
    int wrong = 0;
    for (size_t i = 0; i < seen.pixels.size(); i++) {
        if (((seen.pixels[i] ^ expected.pixels[i]) & 0xF8FCF8) && wrong++ == 0)
            first << " wrong pixels; (" << i % seen.width << ", " << i / seen.width << ") is "
                  << std::hex << seen.pixels[i] << ", not " << expected.pixels[i];
    }
    return wrong ? std::to_string(wrong) + first.str() : "";
}

Damage change_somehow(Frame& frame, Random& random) {
    const auto below = [&](int limit) { return int(random() % limit); };
    const int x1 = below(frame.width), y1 = below(frame.height);
    const Damage part = {x1, y1, x1 + 1 + below(frame.width - x1),
                         y1 + 1 + below(frame.height - y1)};
    const Damage whole = {0, 0, frame.width, frame.height};
    switch (below(7)) {
    case 0:
        frame = Frame::noise(frame.width, frame.height, random);
        return whole;
    case 1:
        frame.at(x1, y1) ^= 0xFFFFFF;
        return {x1, y1, x1 + 1, y1 + 1};
    case 2:
        frame.fill(part.x1, part.y1, part.x2, part.y2, random());
        return part;
    case 3:
        for (int specks = below(600); specks > 0; specks--)
            frame.at(below(frame.width), below(frame.height)) ^= 0xFFFFFF;
        return whole;
    case 4:
        frame = frame.moved(below(19) - 9, 0);
        return whole;
    default:
        frame = frame.moved(0, below(19) - 9);
        return whole;
    }
}

} // namespace unit
