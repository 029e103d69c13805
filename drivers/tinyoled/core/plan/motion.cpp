// SPDX-License-Identifier: GPL-2.0-only
#include "motion.hpp"

namespace tinyoled {

void Motion::set_up(const Config& config, const Port& port, Memory& memory) {
    lines_ = config.lines;
    ring_ = config.chip->lines;
    before_ = memory.take<Signature>(port, 2 * lines_);
    after_ = before_ ? before_ + lines_ : nullptr;
}

// A black strip hashes to 0.
[[gnu::flatten]] void Motion::observe(const Canvas& canvas) {
    const BitSet changed = canvas.changed_lines();
    const u32 words = canvas.stride() / 4;
    first_ = end_ = min(changed.next_member(0), lines_);
    for (u32 line = first_; line < lines_; line++) {
        if (!changed.has(line))
            continue;
        end_ = line + 1;
        const u8* pixels = canvas.line(line);
        Signature& signature = after_[line];
#pragma GCC unroll 4
        for (u32 strip = 0; strip < strips; strip++) {
            const u8* word = pixels + strip * words / strips * 4;
            const u8* end = pixels + (strip + 1) * words / strips * 4;
            u32 hash = 0;
            for (; word != end; word += 4) {
                hash = (hash ^ load<u32>(word)) * 0x9E3779B1;
                hash ^= hash >> 16;
            }
            signature.strip[strip] = u16(hash);
        }
    }
}

void Motion::mark_painted() {
    copy_bytes(before_ + first_, after_ + first_, (end_ - first_) * sizeof(Signature));
}

// Each changed line votes for the steps that would bring an equal old line to it. Black lines
// and repeats of the line above match too much to say anything. Returns how many could vote.
u32 Motion::collect_votes(u32 strip) {
    constexpr u32 buckets = 64, longest_search = 8;
    const Signature *before = before_, *after = after_;
    const u32 end = end_;

    // A small change leaves most strips black, and those have no voters.
    u32 lit = first_;
    while (lit < end && !after[lit].strip[strip])
        lit++;
    if (lit == end)
        return 0;

    // Chains of old lines, counted from 1.
    u8 heads[buckets] = {};
    u8 next[max_lines];
    u32 above = 0;
    for (u32 line = first_; line < end; line++) {
        const u32 hash = before[line].strip[strip];
        if (hash && hash != above) {
            next[line] = heads[hash % buckets];
            heads[hash % buckets] = u8(line + 1);
        }
        above = hash;
    }

    u32 voters = 0;
    above = 0;
    for (u32 line = first_; line < end; line++) {
        const u32 hash = after[line].strip[strip];
        if (hash && hash != above && hash != before[line].strip[strip]) {
            voters++;
            u32 link = heads[hash % buckets];
            for (u32 tries = 0; link && tries < longest_search; tries++, link = next[link - 1]) {
                if (before[link - 1].strip[strip] == hash)
                    votes_[wrap(link - 1 + ring_ - line, ring_)]++;
            }
        }
        above = hash;
    }
    return voters;
}

Motion::Guesses Motion::guess() {
    zero_bytes(votes_, sizeof votes_);
    u32 voters = 0;
    for (u32 strip = 0; strip < strips; strip++)
        voters += collect_votes(strip);

    // Trying a guess costs a whole plan, so weak ones are dropped.
    Guesses guesses;
    u32 needed = max(voters / 4, 1U);
    for (u8& best : guesses.step) {
        for (u32 step = 1; step < ring_; step++) {
            if (votes_[step] >= needed && votes_[step] > votes_[best])
                best = u8(step);
        }
        if (!best)
            break;
        needed = max(needed, votes_[best] * 3U / 4);
        votes_[best] = 0;
    }
    return guesses;
}

} // namespace tinyoled
