// SPDX-License-Identifier: GPL-2.0-only
// Writing and reading short lines of text.
#pragma once

#include "types.hpp"
#include "values.h"

namespace tinyoled {

// Either may be null.
constexpr bool same_text(const char* a, const char* b) {
    if (!a || !b)
        return !a && !b;
    for (; *a == *b; a++, b++) {
        if (!*a)
            return true;
    }
    return false;
}

u32 length_of(const char* text);

constexpr char lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
}

// 16 for anything but a hexadecimal digit.
constexpr u32 digit_value(char c) {
    c = lower_case(c);
    return c >= '0' && c <= '9' ? c - '0' : c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16;
}

// Two digits, as a datasheet has them.
struct Hex {
    u32 byte;
};

// Outside input, which is cut short and made printable.
struct Quote {
    const char* first;
    const char* end;
};

// A line of output. What does not fit is cut off.
class Text {
public:
    Text& operator<<(const char* words);
    Text& operator<<(char c) {
        if (size_ < sizeof chars_ - 1)
            chars_[size_++] = c;
        return *this;
    }
    Text& operator<<(u32 number);
    Text& operator<<(int number);
    Text& operator<<(Hex number);
    Text& operator<<(Quote input);
    const char* c_str() const { return chars_; }
    u32 size() const { return size_; }

private:
    char chars_[TINYOLED_TEXT_SIZE] = {};
    u32 size_ = 0;
};

// Consumes input, in any case, that need not end in a NUL.
class Scanner {
public:
    Scanner(const char* text, u32 length) : at_(text), end_(text + length) {
        // C programs often write the terminator too.
        if (length && !end_[-1])
            end_--;
    }
    explicit Scanner(const char* text) : Scanner(text, length_of(text)) {}

    // Each of these consumes nothing if it returns false.
    bool literal(const char* text);
    // An underscore will do for a hyphen.
    bool word(const char* text);
    // Decimal, or hexadecimal after 0x.
    bool number(u32& value) { return digits(10, value); }
    bool hex_number(u32& value) { return digits(16, value); }
    bool digits(u32 base, u32& value);
    bool signed_number(int& value);
    bool hex_byte(u8& value);
    // The words that the kernel takes for on and off.
    bool truth(bool& value);

    // Skips white space, and says whether anything follows it.
    bool more();
    bool at_word_end() const;
    bool ends_with(const char* text) const;
    // What is left of the word in hand, and of the input.
    Quote this_word() const;
    Quote rest() const;

private:
    const char* at_;
    const char* end_;
};

} // namespace tinyoled
