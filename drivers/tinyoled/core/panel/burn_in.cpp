// SPDX-License-Identifier: GPL-2.0-only
#include "burn_in.hpp"

namespace tinyoled {
namespace {

// Every position within one pixel of home, each a neighbour of the one before.
constexpr int orbit[][2] = {{0, 0},  {1, 0},   {1, 1},  {0, 1}, {-1, 1},
                            {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};

} // namespace

void BurnInCare::apply(Settings& settings, u64 now) const {
    if (now >= idle_deadline(settings["dim_seconds"]))
        settings.brightness = u8((settings.brightness + 7) / 8); // up, since 0 may be black
    if (now >= idle_deadline(settings["blank_seconds"]))
        settings.power = min(settings.power, TINYOLED_ASLEEP);
}

u64 BurnInCare::shift_deadline(const Settings& settings) const {
    return shifting_ ? shifted_at_ + u64(settings["shift_seconds"]) * 1000 : never;
}

void BurnInCare::shift(const Settings& settings, u64 now, View& view) {
    if (!settings["shift_seconds"] || settings["test_card"]) {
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
    return min(min(dim > now ? dim : never, idle_deadline(settings["blank_seconds"])),
               shift_deadline(settings));
}

} // namespace tinyoled
