# SPDX-License-Identifier: GPL-2.0-only
"""Running screens and notices on a real kernel, judged by the virtual panel."""

from pathlib import Path

from .test_command import in_guest


def test_a_panel_is_shared_and_sleeps(scratch):
    in_guest(scratch, Path(__file__).with_name("pages") / "running.py",
             modules=("i2c-dev", "evdev", "uinput", "dummy", "bridge"))
