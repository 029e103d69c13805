// SPDX-License-Identifier: GPL-2.0-only
#include "text.hpp"

namespace tinyoled {
namespace {

bool is_space(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

} // namespace

u32 length_of(const char* text) {
    u32 length = 0;
    while (text[length])
        length++;
    return length;
}

Text& Text::operator<<(const char* words) {
    while (*words)
        *this << *words++;
    return *this;
}

Text& Text::operator<<(Hex number) {
    *this << "0123456789ABCDEF"[number.byte >> 4 & 15];
    *this << "0123456789ABCDEF"[number.byte & 15];
    return *this;
}

Text& Text::operator<<(Quote input) {
    constexpr int longest = 32;
    if (input.first == input.end)
        return *this << "empty";
    for (const char* at = input.first; at != input.end && at - input.first < longest; at++)
        *this << (*at >= ' ' && *at <= '~' ? *at : '?');
    return *this << (input.end - input.first > longest ? "..." : "");
}

Text& Text::operator<<(u32 number) {
    char digits[11] = {};
    char* first = &digits[10];
    do {
        *--first = char('0' + number % 10);
        number /= 10;
    } while (number);
    return *this << first;
}

Text& Text::operator<<(int number) {
    return number < 0 ? *this << "-" << -u32(number) : *this << u32(number);
}

bool Scanner::literal(const char* text) {
    const char* at = at_;
    for (; *text; text++, at++) {
        if (at == end_ || lower_case(*at) != *text)
            return false;
    }
    at_ = at;
    return true;
}

bool Scanner::word(const char* text) {
    Scanner in = *this;
    for (; *text; text++) {
        const char letter[] = {*text, 0};
        if (!in.literal(letter) && !(*text == '-' && in.literal("_")))
            return false;
    }
    if (in.at_word_end())
        *this = in;
    return in.at_word_end();
}

bool Scanner::ends_with(const char* text) const {
    const u32 length = length_of(text);
    return u32(end_ - at_) >= length && Scanner(end_ - length, length).literal(text);
}

bool Scanner::digits(u32 base, u32& value) {
    Scanner in = *this;
    in.literal("+");
    if (in.literal("0x"))
        base = 16;
    const char* const first = in.at_;
    u64 total = 0;
    for (; in.at_ != end_ && digit_value(*in.at_) < base; in.at_++) {
        total = total * base + digit_value(*in.at_);
        if (total >> 32)
            return false;
    }
    if (in.at_ == first)
        return false;
    *this = in;
    value = u32(total);
    return true;
}

bool Scanner::signed_number(int& value) {
    Scanner in = *this;
    const bool negative = in.literal("-");
    u32 size = 0;
    if (!in.number(size) || size >> 31)
        return false;
    *this = in;
    value = negative ? -int(size) : int(size);
    return true;
}

bool Scanner::hex_byte(u8& value) {
    Scanner in = *this;
    in.literal("0x");
    if (end_ - in.at_ < 2 || digit_value(in.at_[0]) > 15 || digit_value(in.at_[1]) > 15)
        return false;
    value = u8(digit_value(in.at_[0]) << 4 | digit_value(in.at_[1]));
    at_ = in.at_ + 2;
    return true;
}

bool Scanner::truth(bool& value) {
    static constexpr const char* words[][2] = {
        {"off", "on"},         {"no", "yes"},          {"n", "y"}, {"f", "t"}, {"false", "true"},
        {"disable", "enable"}, {"disabled", "enabled"}};
    for (const auto& pair : words) {
        const bool on = word(pair[1]);
        if (on || word(pair[0])) {
            value = on;
            return true;
        }
    }
    Scanner in = *this;
    u32 bit = 0;
    if (!in.number(bit) || bit > 1 || !in.at_word_end())
        return false;
    *this = in;
    value = bit;
    return true;
}

Quote Scanner::this_word() const {
    Scanner in = *this;
    while (!in.at_word_end())
        in.at_++;
    return {at_, in.at_};
}

Quote Scanner::rest() const {
    const char* end = end_;
    while (end != at_ && is_space(end[-1]))
        end--;
    return {at_, end};
}

bool Scanner::more() {
    while (at_ != end_ && is_space(*at_))
        at_++;
    return at_ != end_;
}

bool Scanner::at_word_end() const {
    return at_ == end_ || is_space(*at_);
}

} // namespace tinyoled
