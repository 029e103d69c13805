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
    settings = next;
    return true;
}
