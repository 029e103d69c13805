# SPDX-License-Identifier: GPL-2.0
"""Who has a panel: of all that claim it, the newest.

A claim is a lock on one byte of the panel's `label` file, at a ticket made of its place in line
and its process. So it needs no daemon, works between users, and ends when its process does.
"""

import fcntl
import os
import re
import struct
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from ..errors import Error

_FLOCK = struct.Struct("hhqqi4x")
_PID_BITS = 22
_PID_MASK = (1 << _PID_BITS) - 1
_TICKETS = 1 << 61
# Where each line begins in the file: all claims, the notices, and those who have the DRM card.
_CLAIMS, _NOTICES, _MASTERS = 0, _TICKETS, 2 * _TICKETS
_WAITING_SECONDS = 0.25


class Claim:
    descriptor = -1

    def __init__(self, directory: Path) -> None:
        self._lock = threading.Lock()
        self._pending: Callable[[], None] | None = None
        self._file = f"{directory}/label"
        self.descriptor = os.open(self._file, os.O_RDONLY)
        self._inode = os.fstat(self.descriptor).st_ino
        place = (max(_tickets(self.descriptor, _CLAIMS), default=0) >> _PID_BITS) + 1
        self._ticket = place << _PID_BITS | os.getpid()
        self._mark(_CLAIMS)

    def __del__(self) -> None:
        if self.descriptor >= 0:
            os.close(self.descriptor)

    @property
    def is_covered(self) -> bool:
        return any(_tickets(self.descriptor, _CLAIMS, self._ticket))

    def mark_as_notice(self) -> None:
        self._mark(_NOTICES)

    @property
    def is_under_a_notice(self) -> bool:
        """One that is stopped loses its turn."""
        return not all(is_stopped(ticket & _PID_MASK)
                       for ticket in _tickets(self.descriptor, _NOTICES, self._ticket))

    def mark_as_master(self, is_master: bool) -> None:
        """So that whoever finds the card busy knows if it is worth waiting."""
        self._mark(_MASTERS, fcntl.F_RDLCK if is_master else fcntl.F_UNLCK)

    @property
    def masters(self) -> list[int]:
        return _processes(self.descriptor, _MASTERS)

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

    def _mark(self, line: int, kind: int = fcntl.F_RDLCK) -> None:
        fcntl.fcntl(self.descriptor, fcntl.F_OFD_SETLK,
                    _FLOCK.pack(kind, os.SEEK_SET, line + self._ticket, 1, 0))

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


def _tickets(descriptor: int, line: int, after: int = _PID_MASK) -> Iterator[int]:
    """Of the others in a line, in no order. The kernel names one lock for each range."""
    ranges = [(line + after + 1, line + _TICKETS)]
    while ranges:
        start, end = ranges.pop()
        if start >= end:
            continue
        kind, _, at, length, process = _FLOCK.unpack(fcntl.fcntl(
            descriptor, fcntl.F_OFD_GETLK,
            _FLOCK.pack(fcntl.F_WRLCK, os.SEEK_SET, start, end - start, 0)))
        if kind == fcntl.F_UNLCK:
            continue
        if (length, process) != (1, -1):
            # This is no claim, and may hide some. Only the slow list of all locks shows those.
            listed = _listed_claims(os.fstat(descriptor).st_ino)
            yield from (at - line for at in listed if start <= at < end)
        else:
            yield at - line
            ranges += (start, at), (at + 1, end)


def _listed_claims(inode: int) -> list[int]:
    with suppress(OSError):
        return [int(at) for at in re.findall(rf"OFDLCK .*:{inode} (\d+) \1\n",
                                             Path("/proc/locks").read_text())]
    return []


def _processes(descriptor: int, line: int) -> list[int]:
    """Newest first."""
    return [ticket & _PID_MASK for ticket in sorted(_tickets(descriptor, line), reverse=True)]


def claimants(directory: Path) -> list[int]:
    with open(directory / "label", "rb") as file:
        return _processes(file.fileno(), _CLAIMS)


def has_strangers(directory: Path) -> bool:
    """Whether any program claims it but this one and those that started this one."""
    others, process = set(claimants(directory)), os.getpid()
    while others and process > 0:
        others.discard(process)
        process = int(_status(process)[1])
    return bool(others)


def is_stopped(process: int) -> bool:
    return _status(process)[0] == b"T"


def _status(process: int) -> list[bytes]:
    """Its state and its parent come first."""
    try:
        return Path(f"/proc/{process}/stat").read_bytes().rpartition(b")")[2].split()
    except OSError:
        return [b"?", b"0"]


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
