// SPDX-License-Identifier: GPL-2.0-only
// What has been asked of a panel, until the worker takes it. The shim guards it with a lock.
#pragma once

#include "../picture/canvas.hpp"

struct tinyoled_mailbox {
    // Changes nothing unless the value is good, and the node suits the chip that results.
    bool store(tinyoled::u32 row, tinyoled::Scanner in, tinyoled::Text& why);
    // A call that does not switch the panel on or off is a write of the brightness.
    void set_backlight(tinyoled::u8 brightness, bool on);
    // Anybody but the stand-in has drawn.
    void draw(const tinyoled::Rect& rect);
    void draw_for_standin(const tinyoled::Rect& rect, const tinyoled_standin_mode& mode);
    void set_standin_contrast(const tinyoled_standin_contrast& contrast, bool is_seen);

    tinyoled::Settings settings;
    // What the settings' chip and row order resolve to.
    tinyoled::Config config;
    tinyoled::Rect damage;
    bool doubted = false;
};

namespace tinyoled {

using Mailbox = tinyoled_mailbox;

} // namespace tinyoled
