// SPDX-License-Identifier: GPL-2.0-only
// What user space may set, and its text form in sysfs.
#pragma once

#include "config.hpp"

namespace tinyoled {

using File = Key<&Row::file, file_count>;

// What a program has sent to the stand-in bus.
struct StandIn {
    // Nothing else has drawn since. Otherwise the mode is plain, and the contrast waits.
    bool has_glass = false;
    bool has_contrast = false;
    tinyoled_standin_contrast contrast = {};
    tinyoled_standin_mode mode = {};
};

struct Settings {
    // By DRM and by suspend
    tinyoled_power power = TINYOLED_ASLEEP;
    // The owner's
    u8 brightness = 0;
    bool backlight_on = true;
    bool brightness_chosen = false;
    // The owner has written the brightness since the limit last changed.
    bool limit_lifted = false;
    StandIn standin;
    const Chip* chip = nullptr;
    Scroll scroll;
    Fade fade;
    // Flags, numbers and words. A trigger is 1 until the worker has seen it.
    int values[file_count] = {};

    int operator[](File key) const { return values[key.index]; }
    int& operator[](File key) { return values[key.index]; }
    // These two are part of the Config.
    bool has_config_of(const Settings& other) const {
        return chip == other.chip && (*this)["swap_rows"] == other["swap_rows"];
    }
};

Settings initial_settings(const Config& config);

bool has_file(const Config& config, u32 row);
void show(const Config& config, const Settings& settings, u32 row, Text& out);
// A failure explains itself, and leaves the settings unfit for use.
bool store(const Config& config, Settings& settings, u32 row, Scanner& in, Text& why);

} // namespace tinyoled
