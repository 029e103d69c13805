// SPDX-License-Identifier: GPL-2.0-only
// I2C messages as a program with its own chip driver might send them, for the stand-in's tests.
#pragma once

#include <algorithm>
#include <random>
#include <string>
#include <vector>

namespace traffic {

using Bytes = std::vector<unsigned char>;
using Messages = std::vector<Bytes>;

inline Bytes message(unsigned char control, Bytes bytes) {
    bytes.insert(bytes.begin(), control);
    return bytes;
}

// Eight lines of a picture that is 128 pixels wide, as a chip takes them. Black is 0.
template <class Picture>
Bytes page_of(const Picture& picture, int page) {
    Bytes bytes(128);
    for (int bit = 0; bit < 8; bit++) {
        for (int x = 0; x < 128; x++)
            bytes[x] |= (picture.at(x, 8 * page + bit) != 0) << bit;
    }
    return bytes;
}

class Program {
public:
    // `glass` is a name such as "sh1106-128x64".
    Program(const std::string& glass, unsigned seed)
        : chip_(glass.substr(0, glass.find('-'))), random_(seed) {}

    // Fills all of RAM, since a real chip's starts as noise, and switches the display on.
    Messages start() {
        const bool wide = chip_ == "ssd1305" || chip_ == "sh1106" || chip_ == "ch1116";
        Messages all;
        for (int page = 0; page < (chip_ == "sh1107" ? 16 : 8); page++) {
            all.push_back({0x00, static_cast<unsigned char>(0xB0 + page), 0x00, 0x10});
            all.push_back(message(0x40, noise(wide ? 132 : 128)));
        }
        all.push_back({0x00, 0x8D, 0x14, 0xAF});
        return all;
    }

    // A command with any arguments, data, or any bytes at all; framed and cut up in any way.
    Messages next() {
        const unsigned kind = below(8);
        if (kind < 3)
            return framed(0x40, noise(1 + below(kind ? 40 : 300)));
        Bytes bytes = noise(kind == 3 ? 1 + below(8) : 1);
        if (kind > 3) {
            const auto [first, count, arguments] = commands[below(std::size(commands))];
            bytes = message(first + below(count), noise(arguments));
        }
        std::replace_if(
            bytes.begin(), bytes.end(), [this](unsigned byte) { return is_left_out(byte); }, 0xE3);
        return framed(0x00, bytes);
    }

    // Whatever came before, the glass then shows RAM.
    static Messages light() {
        return {message(0x00, Bytes(7, 0xE3)),
                {0x00, 0xFD, 0x12, 0x8D, 0x14, 0xAD, 0x8E, 0xA4, 0xA8, 0xFF, 0xAF}};
    }

private:
    struct Command {
        unsigned first, count, arguments;
    };
    static constexpr Command commands[] = {
        {0x00, 16, 0}, {0x10, 9, 0}, {0x20, 1, 1},  {0x20, 2, 0}, {0x21, 2, 2}, {0x40, 64, 0},
        {0x81, 1, 1},  {0xA0, 2, 0}, {0xA3, 1, 2},  {0xA4, 2, 0}, {0xA4, 1, 0}, {0xA6, 2, 0},
        {0xA8, 1, 1},  {0xAE, 2, 0}, {0xAF, 1, 0},  {0xC0, 1, 0}, {0xC8, 1, 0}, {0xD3, 1, 1},
        {0xD6, 1, 1},  {0xDA, 1, 1}, {0xB0, 16, 0}, {0xDC, 1, 1}, {0xE0, 1, 0}, {0xEE, 1, 0},
        {0x2C, 2, 7},  {0x26, 5, 7}};

    // A scroll and a fade depend on the time. The stand-in takes every SSD1306 for the later die,
    // and does not darken an SSD1305 for a reserved bit.
    [[nodiscard]] bool is_left_out(unsigned byte) const {
        return byte == 0x2F || byte == 0x23 || (chip_ == "ssd1305" && byte == 0xAD) ||
               (chip_ == "ssd1306" && (byte == 0xAD || byte == 0x2C || byte == 0x2D));
    }

    Messages framed(unsigned char kind, const Bytes& bytes) {
        Messages all(1);
        for (auto at = bytes.begin(); at != bytes.end();) {
            const bool single = below(3) == 0;
            const long count = single ? 1 : std::min<long>(1 + below(200), bytes.end() - at);
            all.back().push_back(kind | single << 7);
            all.back().insert(all.back().end(), at, at + count);
            at += count;
            if (at != bytes.end() && (!single || below(2)))
                all.emplace_back();
        }
        return all;
    }

    unsigned below(unsigned count) { return random_() % count; }

    Bytes noise(unsigned count) {
        Bytes bytes(count);
        std::generate(bytes.begin(), bytes.end(), [this] { return random_(); });
        return bytes;
    }

    std::string chip_;
    std::mt19937 random_;
};

} // namespace traffic
