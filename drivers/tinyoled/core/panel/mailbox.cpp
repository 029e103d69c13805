// SPDX-License-Identifier: GPL-2.0-only
#include "mailbox.hpp"

using namespace tinyoled;

bool tinyoled_mailbox::store(u32 row, Scanner in, Text& why) {
    Settings next = settings;
    in.more();
    if (!has_file(config, row) || !(row_at(row).mode() & 0200)) {
        why << "cannot be set";
        return false;
    }
    if (!tinyoled::store(config, next, row, in, why))
        return false;
    why = {};
    if (in.more()) {
        why << "unexpected text after the value";
        return false;
    }

    if (!next.has_config_of(settings)) {
        Config resolved;
        if (!resolve(*config.node, *next.chip, next["swap_rows"], resolved, why))
            return false;
        if (resolved.chip == config.chip)
            resolved.die_known = config.die_known;
        config = resolved;
        // Another chip may lack these, and zoom needs the row order that it was started with.
        next.scroll = {};
        next.fade = {};
        next["zoom"] = false;
    }
    if (next["brightness_limit"] != settings["brightness_limit"])
        next.limit_lifted = false;
    settings = next;
    return true;
}

// What the owner writes shows at once, whatever the others have asked for.
void tinyoled_mailbox::set_backlight(u8 brightness, bool on) {
    if (on == settings.backlight_on || brightness != settings.brightness) {
        settings.brightness_chosen |= brightness != settings.brightness;
        settings.brightness = brightness;
        settings.limit_lifted = true;
        settings["program_contrast"] = -1;
        settings.standin.has_contrast = false;
    }
    if (on && !settings.backlight_on)
        settings["sleep"] = false;
    settings.backlight_on = on;
}

void tinyoled_mailbox::draw(const Rect& rect) {
    damage.include(rect);
    settings["sleep"] = false;
    settings.standin.has_glass = false;
    settings.standin.mode = {};
}

void tinyoled_mailbox::draw_for_standin(const Rect& rect, const tinyoled_standin_mode& mode) {
    damage.include(rect);
    settings["sleep"] &= mode.off;
    settings.standin.has_glass = true;
    settings.standin.mode = mode;
}

void tinyoled_mailbox::set_standin_contrast(const tinyoled_standin_contrast& contrast,
                                            bool is_seen) {
    settings.standin.has_glass |= is_seen;
    settings.standin.has_contrast = true;
    settings.standin.contrast = contrast;
}
