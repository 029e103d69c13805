// SPDX-License-Identifier: GPL-2.0-only
// When a frame that is drawn through mmap is whole. Nothing tells the driver, so it goes by whether
// the program still writes, and by whether it has wiped the screen and not yet refilled it.
// And which lines still hold the console's text.
#include "api_fbdev.h"

#include "picture/pixel.hpp"

using namespace tinyoled;

namespace {

// Leaves a program that never pauses 20 frames a second.
constexpr u32 deadline_us = 46'000;
constexpr u32 poll_us = 1'000;
// A program that wipes the screen does so first, so this part of a frame is watched more closely.
constexpr u32 wipe_us = 2'000;
// A frame is whole after this long without a write.
constexpr u32 pause_us = 4'000;
constexpr u32 pause_after_wipe_us = 5'000;

// How much is in a picture: the groups of 24 bytes that differ from the one before. Pixels of every
// size repeat within 24 bytes, so a screen of any one colour has 0.
u32 detail_of(const void* screen, u32 size) {
    const u8* at = static_cast<const u8*>(screen);
    u64 a = 0, b = 0, c = 0;
    u32 detail = 0;
    for (u32 done = 0; done + 24 <= size; done += 24) {
        const u64 next_a = load<u64>(at + done), next_b = load<u64>(at + done + 8);
        const u64 next_c = load<u64>(at + done + 16);
        detail += done && ((next_a ^ a) | (next_b ^ b) | (next_c ^ c));
        a = next_a;
        b = next_b;
        c = next_c;
    }
    return detail;
}

bool has_paused(const tinyoled_frame& frame, u32 age_us) {
    const u32 quiet_us = age_us - frame.written_at_us;
    if (!frame.wiped)
        return quiet_us >= pause_us;
    // Unless the picture is much like the last, the program may be working out the rest of it.
    const u32 change =
        max(frame.detail, frame.detail_before) - min(frame.detail, frame.detail_before);
    return change <= frame.detail_before / 32 && quiet_us >= pause_after_wipe_us;
}

u32 checksum_of(const tinyoled_text_line& line, const void* pixels) {
    const u8* bytes = static_cast<const u8*>(pixels);
    u32 sum = 0, at = line.begin;
    const auto mix = [&](u32 word) { sum = ((sum << 13 | sum >> 19) ^ word) * 0x9E3779B1; };
    for (; at + 4 <= line.end; at += 4)
        mix(load<u32>(bytes + at));
    for (; at < line.end; at++)
        mix(bytes[at]);
    return sum;
}

} // namespace

void tinyoled_frame_begin(tinyoled_frame* frame, const void* screen, u32 size, u32 offset) {
    *frame = {};
    frame->written = true;
    frame->screen = screen;
    frame->size = size;
    frame->first_write = offset;
    frame->detail_before = detail_of(screen, size);
}

// A write where the wipe began, to a screen that is mostly refilled, is the next wipe.
bool tinyoled_frame_write(tinyoled_frame* frame, u32 age_us, u32 offset) {
    const bool paused = !frame->written && !frame->was_written;
    frame->written = true;
    if (!frame->wiped || offset != frame->first_write || (!paused && age_us < deadline_us / 2) ||
        detail_of(frame->screen, frame->size) < frame->detail_before - frame->detail_before / 4)
        return true;
    frame->ended_without_pause = !paused;
    return false;
}

u32 tinyoled_frame_poll(tinyoled_frame* frame, u32 age_us) {
    // Measuring costs a pass over the screen, so it is done early on and when the writing stops.
    if (frame->written ? frame->written_at_us < wipe_us : frame->was_written) {
        frame->detail = detail_of(frame->screen, frame->size);
        frame->wiped |= frame->detail < frame->detail_before - frame->detail_before / 8;
    }
    if (frame->written)
        frame->written_at_us = age_us;
    frame->was_written = frame->written;
    frame->written = false;

    if (has_paused(*frame, age_us))
        return 0;
    if (age_us < deadline_us)
        return min(age_us < wipe_us ? TINYOLED_FIRST_POLL_US : poll_us, deadline_us - age_us);
    frame->ended_without_pause = age_us - frame->written_at_us < pause_us;
    return 0;
}

void tinyoled_text_line_check(tinyoled_text_line* line, const void* pixels) {
    if (checksum_of(*line, pixels) != line->checksum)
        *line = {};
}

void tinyoled_text_line_add(tinyoled_text_line* line, const void* pixels, u32 begin, u32 end) {
    line->begin = static_cast<u16>(line->end ? min<u32>(line->begin, begin) : begin);
    line->end = static_cast<u16>(max<u32>(line->end, end));
    line->checksum = checksum_of(*line, pixels);
}

u32 tinyoled_luminance(u32 xrgb) {
    return luminance(xrgb);
}
