// SPDX-License-Identifier: GPL-2.0-only
// Gets the canvas into the chips' RAM: picks a start line, plans the writes and sends them.
#pragma once

#include "motion.hpp"
#include "planner.hpp"
#include "shadow_ram.hpp"

namespace tinyoled {

class Painter {
public:
    void set_up(const Config& config, const Port& port, Memory& memory, Wire& wire);

    void place(const Placement& placement);
    // Of RAM, the pointers and the start line.
    void forget();
    // The same, where only these pages of the first die have changed.
    void forget_pages(u32 first, u32 last);
    bool repainting() const { return !known_; }

    // `still` holds the start line at 0, for the chip's own scrolling and zoom.
    bool has_work(const Canvas& canvas, bool still) const {
        return !known_ || !canvas.changed_lines().empty() || (still && start_line_);
    }

    // Returns the cost in bus clocks. With `in_sight` it pays nothing to hide the drawing.
    u32 prepare(const Canvas& canvas, bool still, bool in_sight);
    // Sends what was prepared. If the wire fails, the caller must forget(). Says whether the start
    // line moved.
    bool paint(Canvas& canvas);

    // A repaint in slices, between which the picture may change. Only while has_work() is false.
    void start_round();
    // Says whether the round has ended.
    bool paint_slice(u32 clocks);

    const ShadowRam& ram(u32 die) const { return dies_[die].ram; }

private:
    struct Die {
        ShadowRam ram;
        Pointer pointer;
        Planner planner;
    };

    u32 try_start_line(const Canvas& canvas, u32 start_line, const BitSet* changed);
    u32 best_start_line(const Canvas& canvas, bool in_sight);
    bool plans_are_large() const;
    void send_start_line();
    void forget_pointers();
    void play(u32 index);

    const Config* config_ = nullptr;
    Wire* wire_ = nullptr;
    Die dies_[max_dies];
    Motion motion_;
    bool known_ = false;
    u32 start_line_ = 0;
    // What the dies' plans are for, and what they cost.
    u32 planned_start_line_ = 0;
    u32 planned_cost_ = 0;
};

} // namespace tinyoled
