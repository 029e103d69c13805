// SPDX-License-Identifier: GPL-2.0-only
#include "light.hpp"

namespace tinyoled {
namespace {

int wanted_level(const Settings& settings) {
    const StandIn& standin = settings.standin;
    const bool yields = standin.contrast.of_set_up && settings.brightness_chosen;
    if (standin.has_glass && standin.has_contrast && !yields)
        return standin.contrast.level;
    return settings["program_contrast"] < 0 ? settings.brightness : settings["program_contrast"];
}

} // namespace

Light light_of(const Settings& settings, Idleness idleness) {
    // The test card shows unless the owner or a suspend has switched the panel off.
    const bool card = settings["test_card"];
    int level = wanted_level(settings);
    if (!settings.limit_lifted)
        level = min(level, settings["brightness_limit"]);
    if (idleness.dims && !card)
        level = (level + 7) / 8; // up, since 0 may be black

    const bool awake = settings.power == TINYOLED_LIT && !settings["sleep"] && !idleness.blanks;
    const bool lit = settings.backlight_on && (awake || card);
    return {.level = u8(level),
            .power = settings.power == TINYOLED_OFF ? TINYOLED_OFF
                     : lit                          ? TINYOLED_LIT
                                                    : TINYOLED_ASLEEP,
            .paused = settings.standin.mode.off && !card};
}

} // namespace tinyoled
