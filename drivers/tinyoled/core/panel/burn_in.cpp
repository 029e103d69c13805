// SPDX-License-Identifier: GPL-2.0-only
#include "burn_in.hpp"

namespace tinyoled {
namespace {

// Every position within one pixel of home, each a neighbour of the one before.
constexpr int orbit[][2] = {{0, 0},  {1, 0},   {1, 1},  {0, 1}, {-1, 1},
                            {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};

// The glass is not idle then, and each step of the orbit would make the scroll jump.
bool program_scrolls(const Settings& settings) {
    return settings.standin.mode.scroll.sideways;
}

u32 shift_seconds(const Settings& settings) {
    return settings["shift_seconds"] ? settings["shift_seconds"] : settings["screen_shift_seconds"];
}

} // namespace

Idleness BurnInCare::idleness(const Settings& settings, u64 now) const {
    if (program_scrolls(settings))
        return {};
    return {.dims = now >= idle_deadline(settings["dim_seconds"]),
            .blanks = now >= idle_deadline(settings["blank_seconds"])};
}

u64 BurnInCare::shift_deadline(const Settings& settings) const {
    return shifting_ ? shifted_at_ + u64(shift_seconds(settings)) * 1000 : never;
}

void BurnInCare::shift(const Settings& settings, u64 now, View& view) {
    if (!shift_seconds(settings) || settings["test_card"] || program_scrolls(settings)) {
        shifting_ = false;
        step_ = 0;
    } else if (!shifting_ || now >= shift_deadline(settings)) {
        step_ = wrap(step_ + shifting_, count_of(orbit));
        shifting_ = true;
        shifted_at_ = now;
    }
    view.shift_x = orbit[step_][0];
    view.shift_y = orbit[step_][1];
}

u64 BurnInCare::next_event(const Settings& settings, u64 now) const {
    if (settings.power != TINYOLED_LIT)
        return never;
    const u64 dim = idle_deadline(settings["dim_seconds"]);
    const u64 blank = idle_deadline(settings["blank_seconds"]);
    return min(min(dim > now ? dim : never, blank > now ? blank : never), shift_deadline(settings));
}

} // namespace tinyoled
