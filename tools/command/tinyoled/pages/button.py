# SPDX-License-Identifier: GPL-2.0
"""A key of an input device, which may come and go."""

import fcntl
import glob
import os
import struct
from contextlib import suppress

from ..errors import MANUAL, tell_once

_EVENT = struct.Struct("llHHi")
_KEY, _PRESSED = 1, 1
_KEY_BYTES = 96
_GET_KEYS = 0x80004521 | _KEY_BYTES << 16
_SECONDS_BETWEEN_SEARCHES = 10


class Button:
    """`wanted` is a key code, on any device that has it; or a device, with any key."""

    def __init__(self, wanted: int | str | None) -> None:
        self._wanted = wanted
        self.devices: dict[int, str] = {}
        self._next_search = 0.0
        self._folder_time = 0

    def search(self, now: float) -> None:
        if self._wanted is None:
            return
        with suppress(OSError):
            changed = os.stat("/dev/input").st_mtime_ns
            if changed != self._folder_time:
                self._folder_time, self._next_search = changed, 0
        # A new device gets its permissions a moment after its file.
        if self._next_search and (self.devices or now < self._next_search):
            return
        self._next_search = now + _SECONDS_BETWEEN_SEARCHES
        cure = "`evtest` shows each device's keys"
        for file in [self._wanted] if isinstance(self._wanted, str) else glob.glob(
                "/dev/input/event*"):
            try:
                if file not in self.devices.values():
                    self._open(file)
            except PermissionError:
                cure = f"reading it needs the group input; see {MANUAL}/reference/pages.md"
            except OSError:
                pass
        if not self.devices:
            tell_once(f"cannot find the button {self._wanted}; {cure}")

    def presses(self, ready: list[int]) -> int:
        count = 0
        for device in self.devices.keys() & ready:
            events = b""
            with suppress(OSError):
                events = os.read(device, 64 * _EVENT.size)
            if not events or len(events) % _EVENT.size:
                os.close(device)
                del self.devices[device]
                continue
            count += sum((kind, state) == (_KEY, _PRESSED)
                         and (isinstance(self._wanted, str) or code == self._wanted)
                         for _, _, kind, code, state in _EVENT.iter_unpack(events))
        return count

    def close(self) -> None:
        while self.devices:
            os.close(self.devices.popitem()[0])

    def _open(self, file: str) -> None:
        device = os.open(file, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
        self.devices[device] = file
        if isinstance(self._wanted, int):
            keys = b""
            with suppress(OSError):
                keys = fcntl.ioctl(device, _GET_KEYS, bytes(_KEY_BYTES))
            if not int.from_bytes(keys, "little") >> self._wanted & 1:
                del self.devices[device]
                os.close(device)
