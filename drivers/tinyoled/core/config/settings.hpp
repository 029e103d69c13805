// SPDX-License-Identifier: GPL-2.0-only
// What user space may set, and its text form in sysfs.
#pragma once

#include "config.hpp"

namespace tinyoled {

using File = Key<&Row::file, file_count>;

struct Settings {
    tinyoled_power power = TINYOLED_ASLEEP;
    u8 brightness = 0;
    bool backlight_on = true;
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
