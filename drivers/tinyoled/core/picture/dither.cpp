// SPDX-License-Identifier: GPL-2.0-only
#include "dither.hpp"

#include "lanes.hpp"

namespace tinyoled {
namespace {

struct Bayer {
    u8 bias[8][8];
};

constexpr Bayer bayer = [] {
    Bayer matrix{};
    for (u32 y = 0; y < 8; y++) {
        for (u32 x = 0; x < 8; x++) {
            u32 rank = 0;
            for (u32 bit = 0; bit < 3; bit++)
                rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
            matrix.bias[y][x] = u8(rank * 4 + 1);
        }
    }
    return matrix;
}();

// Fractions of 1, in 30 bits.
constexpr u32 one = 1 << 30;

u32 power(u32 base, u32 exponent) {
    u64 result = one;
    for (u64 square = base; exponent; exponent >>= 1, square = square * square >> 30) {
        if (exponent & 1)
            result = result * square >> 30;
    }
    return u32(result);
}

u32 tenth_root(u32 value) {
    u32 root = 0;
    for (u32 bit = one / 2; bit >= 1 << 10; bit /= 2) {
        if (power(root | bit, 10) <= value)
            root |= bit;
    }
    return root;
}

// (15 * shade + bias) / 255, in 16-bit lanes.
TINYOLED_INLINE u64 mix_levels(u64 shades, u64 biases) {
    const u64 sums = (shades & even_bytes) * 15 + (biases & even_bytes) + every_half;
    return (sums + (sums >> 8 & even_bytes)) >> 8 & even_bytes;
}

// `level` takes eight shades and where they start, and gives a level in each byte.
template <class Level>
void pack_greys(const u8* shades, u32 count, u32 bits, u8* levels, Level level) {
    for (u32 at = 0; at < count; at += 8) {
        const u64 eight = level(load<u64>(shades + at), at);
        if (bits == 8)
            store(levels + at, eight * 0x11);
        else
            store(levels + at / 2, narrow((eight | eight >> 4) & even_bytes));
    }
}

template <class Bias>
void pack_bits(const u8* shades, u32 count, u8* levels, Bias bias) {
    for (u64 at = 0; at < count; at += 8) {
        // No bias lights black, and most of a picture is black.
        const u64 eight = load<u64>(shades + at);
        *levels++ = eight ? gather_tops(sum_is_full(eight, bias(at))) : 0;
    }
}

} // namespace

void Quantiser::set(Shading shading, u32 bits) {
    if (shading == shading_ && bits == bits_)
        return;
    shading_ = shading;
    bits_ = bits;
    const bool ordered = shading.dither == Dither::ordered;
    const bool noisy = shading.dither == Dither::blue_noise;
    pattern_ = ordered ? &bayer.bias[0][0] : noisy ? &blue_noise[0][0] : nullptr;
    pattern_size_ = ordered ? count_of(bayer.bias) : blue_noise_size;

    // On grey glass the threshold moves every step by up to half a level.
    const int lift = pattern_ ? 0 : 8 - (shading.threshold + 15) / 16;
    curved_ = (pattern_ || bits > 1) && (lift || shading.gamma != Shading{}.gamma);
    if (curved_)
        make_curve(shading.gamma, lift);
}

void Quantiser::make_curve(u32 gamma, int lift) {
    for (u32 shade = 0; shade < 256; shade++) {
        const u64 light = power(tenth_root(shade * (one / 255)), gamma);
        curve_[shade] = u8(min(max(int((light * 255 + one / 2) >> 30) + lift, 0), 255));
    }
}

void Quantiser::quantise(u8* shades, u32 count, u32 y, u8* levels) const {
    if (curved_) {
        for (u32 at = 0; at < count; at++)
            shades[at] = curve_[shades[at]];
    }
    if (!pattern_) {
        const u64 bias = (255 - shading_.threshold) * every_byte;
        if (bits_ == 1)
            pack_bits(shades, count, levels, [bias](u64) { return bias; });
        else
            pack_greys(shades, count, bits_, levels,
                       [](u64 eight, u32) { return eight >> 4 & 0x0F * every_byte; });
        return;
    }

    const u32 last = pattern_size_ - 1;
    const auto bias = [row = pattern_ + (y & last) * pattern_size_, last](u64 at) {
        return load<u64>(row + (at & last));
    };
    if (bits_ == 1) {
        pack_bits(shades, count, levels, bias);
        return;
    }
    pack_greys(shades, count, bits_, levels, [bias](u64 eight, u32 at) {
        return mix_levels(eight, bias(at)) | mix_levels(eight >> 8, bias(at) >> 8) << 8;
    });
}

} // namespace tinyoled
