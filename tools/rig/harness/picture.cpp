// SPDX-License-Identifier: GPL-2.0
#include "picture.hpp"

#include <algorithm>
#include <cstdio>
#include <random>
#include <stdexcept>

namespace harness {
namespace {

Colour random_colour(std::mt19937& random, Depth depth) {
    const auto bits = static_cast<Colour>(random());
    if (depth == Depth::mono)
        return (bits & 1) != 0 ? white : black;
    if (depth == Depth::grey)
        return grey(bits & 15);
    // Each channel's top bits repeat in the bits that RGB565 lacks.
    return (bits & 0xF8FCF8) | (bits >> 5 & 0x070007) | (bits >> 6 & 0x000300);
}

template <typename Source>
Picture painted(int width, int height, Source source) {
    Picture picture(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x)
            picture.at(x, y) = source(x, y);
    }
    return picture;
}

char mark(Colour expected, Colour actual) {
    if (expected == actual)
        return actual == black ? '.' : 'o';
    if (actual == black)
        return '-';
    return expected == black ? '+' : '!';
}

std::string likely_cause(const Picture& expected, const Picture& actual) {
    if (actual == Picture(actual.width(), actual.height()))
        return "It is dark.\n";
    if (actual == expected.inverted())
        return "It is inverted.\n";
    if (actual == expected.mirrored())
        return "It is mirrored left to right.\n";
    if (actual == expected.turned(180))
        return "It is turned by 180 degrees.\n";
    if (actual == expected.turned(180).mirrored())
        return "It is mirrored top to bottom.\n";
    return "";
}

} // namespace

Picture::Picture(int width, int height, Colour colour)
    : width_(width), height_(height), pixels_(static_cast<std::size_t>(width) * height, colour) {}

std::size_t Picture::index(int x, int y) const {
    if (x < 0 || x >= width_ || y < 0)
        throw std::out_of_range("pixel outside the picture");
    return static_cast<std::size_t>(y) * width_ + x;
}

Picture Picture::noise(int width, int height, unsigned seed, Depth depth) {
    std::mt19937 random(seed);
    return painted(width, height, [&](int, int) { return random_colour(random, depth); });
}

Picture Picture::shapes(int width, int height, unsigned seed, Depth depth) {
    std::mt19937 random(seed);
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    Picture picture(width, height);
    for (int count = 0; count < 6; ++count) {
        const Rect area{below(width), below(height), 1 + below(width / 3 + 1),
                        1 + below(height / 3 + 1)};
        const Colour colour = random_colour(random, depth);
        picture.fill(area, colour == black ? white : colour);
    }
    return picture;
}

Picture Picture::from_netpbm(const std::string& file) {
    char kind = 0;
    int width = 0;
    int height = 0;
    int header = 0;
    std::sscanf(file.c_str(), "P%c %d %d 255%n", &kind, &width, &height, &header);
    const int channels = kind == '6' ? 3 : 1;
    if (header == 0 ||
        file.size() != header + 1 + static_cast<std::size_t>(width) * height * channels)
        throw std::runtime_error("not a binary PGM or PPM with 255 levels");

    const auto* bytes = reinterpret_cast<const unsigned char*>(file.data()) + header + 1;
    return painted(width, height, [&](int x, int y) -> Colour {
        const unsigned char* pixel = bytes + (y * width + x) * channels;
        return channels == 1 ? pixel[0] * 0x010101 : pixel[0] << 16 | pixel[1] << 8 | pixel[2];
    });
}

Picture& Picture::fill(Rect area, Colour colour) {
    return paste(Picture(area.width, area.height, colour), area.x, area.y);
}

Picture& Picture::paste(const Picture& other, int x, int y) {
    for (int row = std::max(y, 0); row < std::min(y + other.height_, height_); ++row) {
        for (int column = std::max(x, 0); column < std::min(x + other.width_, width_); ++column)
            at(column, row) = other.at(column - x, row - y);
    }
    return *this;
}

Picture Picture::cropped(Rect area) const {
    return painted(area.width, area.height,
                   [&](int x, int y) { return at(area.x + x, area.y + y); });
}

Picture Picture::inverted() const {
    return painted(width_, height_, [&](int x, int y) { return at(x, y) ^ white; });
}

Picture Picture::mirrored() const {
    return painted(width_, height_, [&](int x, int y) { return at(width_ - 1 - x, y); });
}

Picture Picture::turned(int degrees) const {
    if (degrees % 90 != 0)
        throw std::invalid_argument("a turn is a multiple of 90 degrees");
    if (degrees % 360 == 0)
        return *this;
    return painted(height_, width_, [&](int x, int y) { return at(width_ - 1 - y, x); })
        .turned(degrees - 90);
}

Picture Picture::rolled(int right, int down) const {
    const auto wrap = [](int value, int size) { return (value % size + size) % size; };
    return painted(width_, height_, [&](int x, int y) {
        return at(wrap(x - right, width_), wrap(y - down, height_));
    });
}

std::string difference(const Picture& expected, const Picture& actual) {
    char line[160];
    if (expected.width() != actual.width() || expected.height() != actual.height()) {
        std::snprintf(line, sizeof(line), "The size is %dx%d, not %dx%d.\n", actual.width(),
                      actual.height(), expected.width(), expected.height());
        return line;
    }

    int count = 0;
    int left = actual.width();
    int right = 0;
    int top = 0;
    int bottom = 0;
    std::string text;
    for (int y = 0; y < actual.height(); ++y) {
        for (int x = 0; x < actual.width(); ++x) {
            if (expected.at(x, y) == actual.at(x, y))
                continue;
            if (count++ == 0) {
                std::snprintf(line, sizeof(line), "Pixel (%d, %d) is %06X, not %06X.\n", x, y,
                              actual.at(x, y), expected.at(x, y));
                text = line;
                top = y;
            }
            left = std::min(left, x);
            right = std::max(right, x);
            bottom = y;
        }
    }
    if (count == 0)
        return "";

    std::snprintf(line, sizeof(line), "%d pixels differ, from (%d, %d) to (%d, %d).\n", count, left,
                  top, right, bottom);
    const std::string cause = likely_cause(expected, actual);
    text += line + cause;
    if (!cause.empty())
        return text;

    text += "From that corner (o right, - missing, + extra, ! wrong colour):\n";
    for (int y = top; y <= std::min(bottom, top + 23); ++y) {
        for (int x = left; x <= std::min(right, left + 95); ++x)
            text += mark(expected.at(x, y), actual.at(x, y));
        text += '\n';
    }
    return text;
}

} // namespace harness
