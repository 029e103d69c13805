# SPDX-License-Identifier: GPL-2.0
"""What the driver forgets when it lets go of a panel, and the one way to put that back."""

import stat
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from . import framebuffer

# The driver core's files, and what programs set for as long as they run.
_NOT_THE_OWNERS = ("uevent", "driver_override", "brightness_limit", "program_contrast",
                   "screen_shift_seconds", "sleep")
_BOTH_WAYS = stat.S_IRUSR | stat.S_IWUSR


class Snapshot(NamedTuple):
    settings: dict[str, str]
    screen: list[str]
    """The framebuffer's mode, palette and memory, in hexadecimal."""


def take(device: Path, dev: Path = Path("/dev")) -> Snapshot:
    """The chip comes first, since it decides which other values are allowed."""
    files = [device / "chip", *sorted(device.iterdir()), *device.glob("backlight/*/b[lr]*")]
    settings = {str(file.relative_to(device)): file.read_text() for file in files
                if file.is_file() and file.stat().st_mode & _BOTH_WAYS == _BOTH_WAYS
                and file.name not in _NOT_THE_OWNERS}
    with suppress(OSError, StopIteration):
        screen = framebuffer.save(dev / next(device.glob("graphics/fb*")).name)
        return Snapshot(settings, [part.hex() for part in screen])
    return Snapshot(settings, [])


def put_back(saved: Snapshot, device: Path, dev: Path = Path("/dev"), picture: bool = True) -> None:
    """As far as the panel that is there now takes it."""
    # Setup's rule is about to set what it stored.
    wait_for_udev()
    for name, value in saved.settings.items():
        with suppress(OSError):
            if (device / name).read_text() != value:
                (device / name).write_text(value)
    if picture and saved.screen:
        # The console may be on its way off the panel.
        wait_for_udev()
        with suppress(OSError, StopIteration):
            framebuffer.load(dev / next(device.glob("graphics/fb*")).name,
                             *map(bytes.fromhex, saved.screen))


def wait_for_udev() -> None:
    with suppress(OSError):
        subprocess.run(["udevadm", "settle", "--timeout=10"], capture_output=True)
