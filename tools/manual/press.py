# SPDX-License-Identifier: GPL-2.0-only
"""In a guest: makes a keyboard, and presses each key whose name is written to /tmp/keys."""

import os

from evdev import UInput, ecodes

with UInput() as keyboard:
    os.mkfifo("/tmp/keys")
    for name in open("/tmp/keys"):
        for is_down in 1, 0:
            keyboard.write(ecodes.EV_KEY, ecodes.ecodes[f"KEY_{name.strip().upper()}"], is_down)
            keyboard.syn()
