// SPDX-License-Identifier: GPL-2.0-only
#include "line_reader.hpp"

#include "pixel.hpp"
#include "test_card.hpp"

namespace tinyoled {
namespace {

constexpr u32 bits_a_pixel(tinyoled_format format) {
    switch (format) {
    case TINYOLED_XRGB8888:
        return 32;
    case TINYOLED_RGB888:
        return 24;
    case TINYOLED_RGB565:
        return 16;
    case TINYOLED_GREY8:
    case TINYOLED_PALETTE8:
        return 8;
    default:
        return 1;
    }
}

// A size of 0 reaches the edge.
Extent clipped(u32 first, u32 size, u32 screen) {
    first = min(first, screen);
    return {first, size ? min(size, screen - first) : screen - first};
}

// Eight pixels as the source has them. Named words stay in registers, where an array may not.
struct Raw {
    u64 a, b, c, d;

    TINYOLED_INLINE bool differs_from(const Raw& other) const {
        return a != other.a || b != other.b || c != other.c || d != other.d;
    }
    TINYOLED_INLINE u64 bits_set() const { return a | b | c | d; }
};

template <u32 Bits>
[[gnu::always_inline]] inline Raw load_group(const u8* pixels) {
    const auto word = [pixels](u32 index) {
        return Bits > 8 * index ? load<u64>(pixels + 8 * index) : 0;
    };
    return {Bits == 1 ? *pixels : word(0), word(1), word(2), word(3)};
}

TINYOLED_INLINE u64 light_in(u64 shades) {
    return shades;
}

TINYOLED_INLINE u64 light_in(Colours colours) {
    return colours.word[0] | colours.word[1];
}

// The one loop for every format and kind of glass. Most of a picture is flat, so a group that
// repeats the one before it is not converted again.
template <u32 Bits, class Decode, class Convert>
[[gnu::noinline, gnu::flatten]] bool convert_line(const u8* pixels, u32 count, u8* out,
                                                  Decode decode, Convert convert) {
    Raw last = {};
    auto result = convert(decode(last));
    u64 light = light_in(result);
    const auto convert_groups = [&](const u8* group, const u8* end) {
        for (; group != end; group += Bits, out += sizeof result) {
            if (const Raw raw = load_group<Bits>(group); raw.differs_from(last)) {
                last = raw;
                // Or gcc moves the arithmetic above the test, and the short cut saves nothing.
                asm volatile("" : "+r"(last.a));
                result = convert(decode(last));
                light |= light_in(result);
            }
            store(out, result);
        }
    };
    const u8* end = pixels + count / 8 * Bits;
    // Most lines start black and many stay so, which is quicker to see than that groups are equal.
    for (const u8* last_pair = pixels + count / 16 * 2 * Bits; pixels != last_pair;
         pixels += 2 * Bits, out += 2 * sizeof result) {
        if (load_group<Bits>(pixels).bits_set() | load_group<Bits>(pixels + Bits).bits_set())
            break;
        store(out, result);
        store(out + sizeof result, result);
    }
    if (pixels == end && count % 8 == 0)
        return light;
    convert_groups(pixels, end);
    if (count % 8) {
        // The source may end with its last pixel.
        u8 rest[Bits] = {};
        copy_bytes(rest, end, (count % 8 * Bits + 7) / 8);
        convert_groups(rest, rest + Bits);
    }
    return light;
}

template <u32 Bytes>
void gather_column(const u8* pixel, u64 pitch, u32 count, u8* out) {
    for (; count >= 8; count -= 8, pixel += 8 * pitch, out += 8 * Bytes) {
#pragma GCC unroll 8
        for (u32 row = 0; row < 8; row++)
            __builtin_memcpy(out + row * Bytes, pixel + row * pitch, Bytes);
    }
    for (u32 row = 0; row < count; row++)
        __builtin_memcpy(out + row * Bytes, pixel + row * pitch, Bytes);
}

} // namespace

LineReader::LineReader(const tinyoled_source& source, bool test_card, bool down, u32 pixels,
                       u32 lines, u8* scratch)
    : source_(source), format_(test_card ? TINYOLED_XRGB8888 : source.format),
      test_card_(test_card), down_(down), bits_(bits_a_pixel(format_)), scratch_(scratch) {
    if (test_card) {
        pixels_ = {0, pixels};
        lines_ = {0, lines};
    } else if (source.pixels) {
        const Extent columns = clipped(source.left, source.width, down ? lines : pixels);
        const Extent rows = clipped(source.top, source.height, down ? pixels : lines);
        pixels_ = down ? rows : columns;
        lines_ = down ? columns : rows;
        lead_ = has_bits() ? source.x % 8 : 0;
        top_row_ = static_cast<const u8*>(source.pixels) + u64(source.y) * source.pitch;
        if (!down)
            in_place_ = top_row_ + u64(source.x) * bits_ / 8;
    }
}

// A column of bits comes as the bytes that hold them.
const u8* LineReader::gather(u32 line) const {
    const u32 count = pixels_.count;
    if (test_card_) {
        for (u32 at = 0; at < count; at++) {
            store(scratch_ + 4 * at, down_ ? test_card_pixel(line, at, lines_.count, count)
                                           : test_card_pixel(at, line, count, lines_.count));
        }
        return scratch_;
    }
    const auto copy = bits_ == 32   ? gather_column<4>
                      : bits_ == 24 ? gather_column<3>
                      : bits_ == 16 ? gather_column<2>
                                    : gather_column<1>;
    copy(top_row_ + u64(source_.x + line) * bits_ / 8, source_.pitch, count, scratch_);
    return scratch_;
}

template <class Convert>
bool LineReader::read(u32 line, u8* out, Convert convert) const {
    const u8* pixels = fetch(line);
    const u32 count = lead_ + pixels_.count;
    switch (format_) {
    case TINYOLED_XRGB8888: {
        const auto decode = [](Raw raw) { return XrgbGroup{{raw.a, raw.b, raw.c, raw.d}}; };
        return convert_line<32>(pixels, count, out, decode, convert);
    }
    case TINYOLED_RGB888: {
        const auto decode = [](Raw raw) {
            const auto pair = [](u64 packed) { return u32(packed) | packed >> 24 << 32; };
            return XrgbGroup{{pair(raw.a), pair(raw.a >> 48 | raw.b << 16),
                              pair(raw.b >> 32 | raw.c << 32), pair(raw.c >> 16)}};
        };
        return convert_line<24>(pixels, count, out, decode, convert);
    }
    case TINYOLED_RGB565: {
        const auto decode = [](Raw raw) { return Rgb565Group{{raw.a, raw.b}}; };
        return convert_line<16>(pixels, count, out, decode, convert);
    }
    case TINYOLED_GREY8:
        return convert_line<8>(
            pixels, count, out, [](Raw raw) { return GreyGroup{raw.a}; }, convert);
    case TINYOLED_PALETTE8: {
        const auto decode = [palette = source_.palette](Raw raw) {
            const auto pair = [=](u64 two) {
                return palette[u8(two)] | u64(palette[u8(two >> 8)]) << 32;
            };
            return XrgbGroup{
                {pair(raw.a), pair(raw.a >> 16), pair(raw.a >> 32), pair(raw.a >> 48)}};
        };
        return convert_line<8>(pixels, count, out, decode, convert);
    }
    default:
        break;
    }

    const bool msb_first = format_ == TINYOLED_MONO_MSB;
    if (down_) {
        const auto decode = [bit = (source_.x + line) % 8 ^ (msb_first ? 7 : 0)](Raw raw) {
            return GreyGroup{(raw.a >> bit & every_byte) * 0xFF};
        };
        return convert_line<8>(pixels, count, out, decode, convert);
    }
    const auto decode = [msb_first](Raw raw) {
        return GreyGroup{
            fill_bytes(scatter_to_tops(u8(msb_first ? reverse_each_byte(raw.a) : raw.a)))};
    };
    return convert_line<1>(pixels, count, out, decode, convert);
}

bool LineReader::read_shades(u32 line, u8* shades) const {
    return read(line, shades, [](const auto& group) { return group.shades(); });
}

bool LineReader::read_colours(u32 line, u8* colours) const {
    return read(line, colours, [](const auto& group) { return group.colours(); });
}

} // namespace tinyoled
