// SPDX-License-Identifier: GPL-2.0-only
// Against burn-in: dimming and blanking when idle, and a slow orbit of the picture.
#pragma once

#include "../picture/canvas.hpp"
#include "light.hpp"

namespace tinyoled {

constexpr u64 never = ~0ULL;

class BurnInCare {
public:
    void note_activity(u64 now) { active_at_ = now; }

    Idleness idleness(const Settings& settings, u64 now) const;
    // Takes the next step of the orbit, if it is time.
    void shift(const Settings& settings, u64 now, View& view);
    // When either of the two next has something to do.
    u64 next_event(const Settings& settings, u64 now) const;

private:
    u64 idle_deadline(u32 seconds) const {
        return seconds ? active_at_ + u64(seconds) * 1000 : never;
    }

    u64 shift_deadline(const Settings& settings) const;

    u64 active_at_ = 0;
    u64 shifted_at_ = 0;
    u32 step_ = 0;
    bool shifting_ = false;
};

} // namespace tinyoled
