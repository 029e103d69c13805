// SPDX-License-Identifier: GPL-2.0-only
#include "canvas.hpp"

#include "lanes.hpp"

namespace tinyoled {
namespace {

// The bits of a word that come before bit `end`.
constexpr u64 bits_before(int end) {
    return end <= 0 ? 0 : end >= 64 ? ~0ULL : (1ULL << end) - 1;
}

// Says whether any word was new.
template <class Word>
[[gnu::always_inline]] inline bool replace(u8* line, u32 bytes, Word word_at) {
    u64 difference = 0;
    for (u64 at = 0; at < bytes; at += 8) {
        const u64 word = word_at(at);
        difference |= word ^ load<u64>(line + at);
        store(line + at, word);
    }
    return difference;
}

} // namespace

void Canvas::set_up(const Config& config, const Port& port, Memory& memory) {
    const Chip& chip = *config.chip;
    config_ = &config;
    pixels_ = config.dies * config.segments >> config.glass.has(two_segments_a_pixel);
    pixel_bits_ = config.pixel_bits();
    stride_ = (config.dies * chip.segments * chip.bits + 63) / 64 * 8;
    lines_ = memory.take<u8>(port, config.lines * stride_);

    // A lead and a last, partial group may each add eight pixels.
    const u32 room = (pixels_ + 16) / 8 * 8;
    if ((fetched_ = memory.take<u8>(port, 5 * room + 4 * stride_ + 32))) {
        shades_ = fetched_ + 4 * room;
        mask_ = shades_ + room;
        packed_ = mask_ + 2 * stride_;
    }
    if (chip.bits < 16) {
        legible_.set_up(pixels_, port, memory);
        drift_.set_up(config.lines, port, memory);
    }
}

bool Canvas::draw(const tinyoled_source& source, const View& view, const Rect& damage) {
    const bool down = view.placement.transpose;
    const int lines = int(config_->lines);
    LineReader reader(source, view.test_card, down, pixels_, lines, fetched_);
    if (!aim(reader, view))
        reader.close();

    // No shading alters black and white.
    const Shading shading = reader.is_black_and_white() ? Shading{} : view.shading;
    const bool legible = shading.dither == Dither::legible;
    if (pixel_bits_ < 16) {
        if (shading != shading_)
            drift_.reset();
        shading_ = shading;
        quantiser_.set(legible ? Shading{} : shading, pixel_bits_);
        legible_.forget();
    }

    const int reach = legible ? LegibleFilter::reach : 0;
    bool changed = draw_lines(reader, view, max(down ? damage.x1 : damage.y1, 0) - reach,
                              min(down ? damage.x2 : damage.y2, lines) + reach);
    if (quantiser_.has_pattern() && drift_.follow())
        changed |= draw_lines(reader, view, 0, lines);
    return changed;
}

// Works out where a line of the source lands, and says whether any of it is in sight.
bool Canvas::aim(const LineReader& reader, const View& view) {
    const int bits = int(pixel_bits_);
    const int margin = view.placement.wiring[0].first_segment * config_->chip->bits;
    const int start = int(reader.pixels().first) + view.shift_x + view.placement.shift_x;
    // A shifted picture loses its edge; nothing comes round from the other side.
    const int first = max(start, 0), end = min(start + int(reader.pixels().count), int(pixels_));
    origin_ = (int(reader.lead()) - start) * bits - margin;
    for (int at = 0; at < int(stride_); at += 8) {
        store(mask_ + at, bits_before(margin + end * bits - 8 * at) &
                              ~bits_before(margin + first * bits - 8 * at));
    }
    return first < end;
}

[[gnu::flatten]] bool Canvas::draw_lines(const LineReader& reader, const View& view, int first,
                                         int end) {
    const int lines = int(config_->lines), shift = view.shift_y + view.placement.shift_y;
    const u32 rolled_rows = (config_->chip->lines + 7U) / 8 * 8, roll = config_->roll;
    const bool mirrored = view.placement.mirror_lines;

    bool changed = false;
    for (int index = 0; index < lines; index++) {
        int from = int(wrap(index + rolled_rows - roll, rolled_rows)) - shift;
        const bool inside = from >= 0 && from < lines;
        if (mirrored)
            from = lines - 1 - from;
        if (inside && (from < first || from >= end))
            continue;
        bool lit = inside && convert(reader, from);
        if (view.inverted && inside) [[unlikely]]
            lit = invert(lit);
        if (keep_line(index, lit)) {
            changed_.add(index);
            changed = true;
        }
    }
    return changed;
}

// Fills `packed_`, unless it says that the line is black.
bool Canvas::convert(const LineReader& reader, u32 screen_line) {
    const u32 line = screen_line - reader.lines().first;
    bool lit = line < reader.lines().count;
    if (pixel_bits_ == 16)
        return lit && reader.read_colours(line, packed_);
    if (pixel_bits_ == 1 && reader.has_bits()) {
        if (lit)
            reader.read_bits(line, packed_);
        return lit;
    }

    const u32 count = reader.lead() + reader.pixels().count;
    if (lit && shading_.dither == Dither::legible)
        legible_.filter(reader, line, shading_.threshold, shades_);
    else if (lit)
        lit = reader.read_shades(line, shades_);
    if (quantiser_.has_pattern())
        drift_.observe(screen_line, shades_, lit ? count : 0);
    if (lit)
        quantiser_.quantise(shades_, count, line + drift_.rows(), packed_);
    return lit;
}

// After convert(), and with the same meaning of the result.
bool Canvas::invert(bool lit) {
    for (u32 at = 0; at <= stride_; at += 8)
        store(packed_ + at, lit ? ~load<u64>(packed_ + at) : ~0ULL);
    return true;
}

bool Canvas::keep_line(u32 index, bool lit) {
    u8* line = lines_ + index * stride_;
    if (!lit)
        return replace(line, stride_, [](u64) { return 0; });

    const u8 *packed = packed_ + (origin_ >> 3), *mask = mask_;
    const u32 shift = origin_ & 7;
    const bool swap_nibbles = config_->chip->bits == 4 && config_->glass.has(high_nibble_first);
    const bool swap_bytes = config_->glass.has(high_byte_first);
    if (!shift && !swap_nibbles && !swap_bytes)
        return replace(line, stride_,
                       [=](u64 at) { return load<u64>(packed + at) & load<u64>(mask + at); });
    return replace(line, stride_, [=](u64 at) {
        const u64 shifted = load<u64>(packed + at) >> shift | load<u64>(packed + at + 1)
                                                                  << (8 - shift);
        u64 word = shifted & load<u64>(mask + at);
        if (swap_bytes)
            word = swap_runs(word, 8, even_bytes);
        return swap_nibbles ? swap_runs(word, 4, 0x0F * every_byte) : word;
    });
}

} // namespace tinyoled
