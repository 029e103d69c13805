// SPDX-License-Identifier: GPL-2.0
#include "panel.hpp"

namespace vpanel {
namespace {

u32 colour_of(u32 level, bool red_is_colour_a) {
    const u32 c = level >> 11;
    const u32 a = level & 0x1F;
    const u32 red = red_is_colour_a ? a : c;
    const u32 green = level >> 5 & 0x3F;
    const u32 blue = red_is_colour_a ? c : a;
    return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

} // namespace

Panel::Panel(const Glass& glass, Wiring wiring, u32 seed)
    : glass_(glass), first_(glass_, 0, wiring, monitor_, seed),
      second_(glass_, glass.chips - 1, wiring, monitor_, ~seed) {}

u32 Panel::pixel(int x, int y) const {
    const int share = glass_.width / glass_.chips;
    const Controller& owner = chip(x / share);
    const int segment = (glass_.transposed ? y : x % share) * glass_.segments_per_pixel;
    const int line = glass_.transposed ? x : y;

    u32 level = owner.level(segment, line);
    if (glass_.segments_per_pixel == 2)
        level = (level + owner.level(segment + 1, line)) / 2;
    const int depth = owner.chip().bits_per_pixel();
    if (depth == 16)
        return colour_of(level, glass_.red_is_colour_a);
    return level * (depth == 1 ? 0xFFFFFFU : 0x111111U);
}

bool Panel::dark() const {
    for (int y = 0; y < height(); ++y) {
        for (int x = 0; x < width(); ++x) {
            if (pixel(x, y) != 0)
                return false;
        }
    }
    return true;
}

void Panel::advance_to(Nanoseconds time) {
    if (time <= now())
        return;
    monitor_.now = time;
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).follow_clock();
}

void Panel::set_reset_level(bool high) {
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).set_reset_level(high);
}

void Panel::set_logic_supply(bool on) {
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).set_logic_supply(on);
}

void Panel::set_panel_supply(bool on) {
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).set_panel_supply(on);
}

void Panel::set_plugged(bool plugged) {
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).set_plugged(plugged);
}

void Panel::brown_out() {
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).brown_out();
}

void Panel::scramble() {
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).scramble();
}

void Panel::hang() {
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).hang();
}

void Panel::transfer_failed() {
    for (int index = 0; index < glass_.chips; ++index)
        chip(index).excuse_pending_command();
}

} // namespace vpanel
