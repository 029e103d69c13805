// SPDX-License-Identifier: GPL-2.0-only
// How bright the glass is, and whether it is lit, from what each of its writers has asked for.
#pragma once

#include "../config/settings.hpp"

namespace tinyoled {

// Which of the times against burn-in have passed with no change of the picture.
struct Idleness {
    bool dims = false;
    bool blanks = false;
};

struct Light {
    u8 level;
    tinyoled_power power;
    // The chip stays set up and supplied, but a program has switched its display off.
    bool paused;
};

Light light_of(const Settings& settings, Idleness idleness);

} // namespace tinyoled
