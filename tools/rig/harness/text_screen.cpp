// SPDX-License-Identifier: GPL-2.0
#include "text_screen.hpp"

#include <fcntl.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>

namespace harness {
namespace {

// KD_FONT_OP_GET gives each glyph 32 rows, of one byte in fonts up to 8 pixels wide.
constexpr int glyph_bytes = 32;
constexpr int glyph_count = 256;

} // namespace

TextScreen::TextScreen(const Device& device, const std::string& font)
    : terminal_("/dev/tty1", O_RDWR | O_NOCTTY), glyphs_(glyph_bytes * glyph_count) {
    static_cast<void>(device.fb());
    // Some kernels bind fbcon only once the terminal has something to show.
    send("x");
    std::string name = font;
    console_font_op select{.op = KD_FONT_OP_SET_DEFAULT,
                           .data = reinterpret_cast<unsigned char*>(name.data())};
    if (!eventually([&] { return terminal_.try_ioctl(KDFONTOP, &select) == 0; }))
        throw std::runtime_error("fbcon does not take the font " + font);

    console_font_op get{KD_FONT_OP_GET, 0, 8, glyph_bytes, glyph_count, glyphs_.data()};
    terminal_.ioctl(KDFONTOP, &get, "read the font");
    glyph_width_ = static_cast<int>(get.width);
    glyph_height_ = static_cast<int>(get.height);

    winsize size{};
    terminal_.ioctl(TIOCGWINSZ, &size, "TIOCGWINSZ");
    columns_ = size.ws_col;
    rows_ = size.ws_row;
    send("\033c\033[?25l");
}

TextScreen::~TextScreen() {
    const std::string reset = "\033c";
    [[maybe_unused]] const ssize_t written = write(terminal_.fd(), reset.data(), reset.size());
}

void TextScreen::send(const std::string& text) const {
    if (write(terminal_.fd(), text.data(), text.size()) < 0)
        check(errno, "write to the terminal");
}

void TextScreen::print(const std::string& line) {
    send(lines_.empty() ? line : "\n" + line);
    lines_.push_back(line);
    if (std::ssize(lines_) > rows_)
        lines_.erase(lines_.begin());
}

Picture TextScreen::rendered(int width, int height, Colour ink) const {
    Picture picture(width, height);
    int top = 0;
    for (const std::string& line : lines_) {
        int left = 0;
        for (const char character : line) {
            for (int y = 0; y < glyph_height_; ++y) {
                const int bits = glyphs_.at(character * glyph_bytes + y);
                for (int x = 0; x < glyph_width_; ++x)
                    picture.at(left + x, top + y) = (bits << x & 0x80) != 0 ? ink : black;
            }
            left += glyph_width_;
        }
        top += glyph_height_;
    }
    return picture;
}

std::string sample_line(int number, int length) {
    constexpr int printable = '~' - '!' + 1;
    std::string line;
    for (int column = 0; column < length; ++column)
        line += static_cast<char>('!' + (number * 37 + column) % printable);
    return line;
}

} // namespace harness
