// SPDX-License-Identifier: GPL-2.0-only
// What has been asked of a panel, until the worker takes it. The shim guards it with a lock.
#pragma once

#include "../picture/canvas.hpp"

struct tinyoled_mailbox {
    // Changes nothing unless the value is good, and the node suits the chip that results.
    bool store(tinyoled::u32 row, tinyoled::Scanner in, tinyoled::Text& why);

    tinyoled::Settings settings;
    // What the settings' chip and row order resolve to.
    tinyoled::Config config;
    tinyoled::Rect damage;
    bool repaint = false;
};

namespace tinyoled {

using Mailbox = tinyoled_mailbox;

} // namespace tinyoled
