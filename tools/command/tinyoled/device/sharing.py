# SPDX-License-Identifier: GPL-2.0
"""Who has a panel: of all that claim it, the newest.

A claim is a lock on one byte of the panel's `label` file, at an offset made of its place in line
and its process. So it needs no daemon, works between users, and ends when its process does.
"""

import fcntl
import os
import struct
import threading
import time
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..errors import Error

_FLOCK = struct.Struct("hhqqi4x")
_PID_BITS = 22
_END = 1 << 61
_WAITING_SECONDS = 0.25


class Claim:
    descriptor = -1

    def __init__(self, directory: Path) -> None:
        self._lock = threading.Lock()
        self._pending: Callable[[], None] | None = None
        self._file = f"{directory}/label"
        self.descriptor = os.open(self._file, os.O_RDONLY)
        self._inode = os.fstat(self.descriptor).st_ino
        place = (max(_offsets(self.descriptor), default=0) >> _PID_BITS) + 1
        self._offset = place << _PID_BITS | os.getpid()
        self._lock_byte(self._offset)

    def __del__(self) -> None:
        if self.descriptor >= 0:
            os.close(self.descriptor)

    @property
    def is_covered(self) -> bool:
        return bool(_offsets(self.descriptor, self._offset + 1))

    def mark_as_notice(self) -> None:
        """Notices also stand in a line of their own, beyond the end of the first."""
        self._lock_byte(_END + self._offset)

    @property
    def is_under_a_notice(self) -> bool:
        return bool(_offsets(self.descriptor, _END + self._offset + 1, 2 * _END))

    @property
    def is_stale(self) -> bool:
        """The panel has been unbound since, and perhaps bound again."""
        try:
            return os.stat(self._file).st_ino != self._inode
        except OSError:
            return True

    def when_uncovered(self, draw: Callable[[], None]) -> None:
        """Now, or else later in place of what was put off before. The caller never waits."""
        with self._lock:
            if not self.is_covered:
                self._pending = None
                draw()
                return
            is_waiting, self._pending = self._pending is not None, draw
            if not is_waiting:
                threading.Thread(target=self._draw_pending, daemon=True).start()

    def _lock_byte(self, offset: int) -> None:
        fcntl.fcntl(self.descriptor, fcntl.F_OFD_SETLK,
                    _FLOCK.pack(fcntl.F_RDLCK, os.SEEK_SET, offset, 1, 0))

    def _draw_pending(self) -> None:
        while self._pending is not None:
            time.sleep(_WAITING_SECONDS)
            with self._lock, suppress(Error):
                if self._pending is not None and not self.is_covered:
                    draw, self._pending = self._pending, None
                    if not self.is_stale:
                        draw()


_claims: weakref.WeakValueDictionary[Path, Claim] = weakref.WeakValueDictionary()


def claim(directory: Path) -> Claim:
    """A process has one, however many objects it has for the panel."""
    found = _claims.get(directory)
    if not found or found.is_stale:
        found = _claims[directory] = Claim(directory)
    return found


def _offsets(descriptor: int, start: int = 0, end: int = _END) -> list[int]:
    """Of the others' locks, rising. The kernel names one at a time, in no order."""
    if start >= end:
        return []
    kind, _, at, length, _ = _FLOCK.unpack(fcntl.fcntl(
        descriptor, fcntl.F_OFD_GETLK,
        _FLOCK.pack(fcntl.F_WRLCK, os.SEEK_SET, start, end - start, 0)))
    if kind == fcntl.F_UNLCK or length != 1:
        return []
    return [*_offsets(descriptor, start, at), at, *_offsets(descriptor, at + 1, end)]


def claimants(directory: Path) -> list[int]:
    """Their processes, newest first."""
    with open(directory / "label", "rb") as file:
        return [offset % (1 << _PID_BITS) for offset in reversed(_offsets(file.fileno()))]


def lineage() -> list[int]:
    """This process and those that started it."""
    found = [os.getpid()]
    with suppress(OSError):
        while found[-1] > 1:
            status = Path(f"/proc/{found[-1]}/stat").read_bytes()
            found.append(int(status.rpartition(b")")[2].split()[1]))
    return found


def describe(process: int) -> str:
    """The program and its verb. Further arguments could be private."""
    try:
        line = Path(f"/proc/{process}/cmdline").read_bytes().decode(errors="replace")
    except OSError:
        return f"process {process}"
    words = [os.path.basename(word) for word in line.split("\0") if word.isprintable()]
    if "start.py" in words:
        # `run` starts a script through this, with a list of folders before the script's name.
        del words[:words.index("start.py") + 2]
    elif words and words[0].startswith("python") and "-c" not in words:
        del words[0]
    name, *rest = [word for word in words if not word.startswith("-")] or [""]
    verbs = [word for word in rest if word in ("clock", "image", "pages", "qr", "run", "stats",
                                               "text")]
    return " ".join([name, *verbs[:1], f"(process {process})"]).strip()
