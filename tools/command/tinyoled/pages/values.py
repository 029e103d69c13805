# SPDX-License-Identifier: GPL-2.0
"""A source as it runs: it is read at its own interval, and holds up nothing else."""

import threading
import time
from collections.abc import Callable

from ..errors import Error, tell
from .readings import WAITING, Reading, Spoilt

_SECONDS_BETWEEN_COMPLAINTS = 3600
# Most files answer within this, and then need no second picture.
_MOMENT_SECONDS = 0.02


class Value:
    """Is read on the spot. Its subclasses are busy between start() and a later attend()."""

    def __init__(self, name: str, read: Callable[[], Reading], interval: float,
                 timeout: float) -> None:
        self.name, self._read, self.interval, self.timeout = name, read, interval, timeout
        self.reading = WAITING
        self.is_busy = False
        self.began = self.due = self._attended = self._next_complaint = 0.0

    def refresh(self, now: float) -> None:
        if not self.is_busy and now >= self.due:
            # Values of the same interval fall due together, and cost one picture.
            self.began, self.due = now, (now // self.interval + 1) * self.interval
            if self.due - now < self.interval / 2:
                self.due += self.interval
            self._attended = now
            self._start()

    def awaited(self, now: float) -> tuple[list[int], float]:
        """While it is busy: the pipes to wait for, and when to attend to it in any case."""
        return [], self._attended + min(1, max(0.002, (self._attended - self.began) / 4))

    def attend(self, now: float) -> None:
        """Takes what has come."""
        self._attended = now

    def stop(self) -> None:
        """Leaves nothing running."""

    def _start(self) -> None:
        self._measure()

    def _measure(self) -> None:
        try:
            self.reading = self._read()
        except Spoilt as spoilt:
            self._spoil(*spoilt.args)
        except OSError as error:
            self._spoil("failed", error.strerror or str(error))
        except Error as error:
            self._spoil(str(error).partition(";")[0], str(error).partition("; ")[2])

    def _spoil(self, word: str, reason: str) -> None:
        self.reading = Reading(word, is_spoilt=True)
        if time.monotonic() >= self._next_complaint:
            self._next_complaint = time.monotonic() + _SECONDS_BETWEEN_COMPLAINTS
            tell(f"{self.name}: {word}; {reason}")


class Slow(Value):
    """Is read in a thread, since a dead disk or server may never answer."""

    def _start(self) -> None:
        self._thread = threading.Thread(target=self._measure, daemon=True)
        self._thread.start()
        self._thread.join(_MOMENT_SECONDS)
        self.is_busy = self._thread.is_alive()

    def attend(self, now: float) -> None:
        super().attend(now)
        self.is_busy = self._thread.is_alive()
        if self.is_busy and now > self.began + self.timeout:
            self._spoil("timed out", f"there is no answer after {self.timeout:g} s")
