# SPDX-License-Identifier: GPL-2.0
"""Runs a page's commands: never as root, within limits, and with nothing left behind."""

import os
import signal
import subprocess
from contextlib import suppress
from typing import Any

from .config import Source
from .readings import MOST_BYTES, WAITING, of_output
from .values import Value

_NOBODY = 65534
_MOST_COMPLAINT_BYTES = 4 << 20
_SECONDS_BETWEEN_LINES = 0.05
_SHORTEST_REST_SECONDS, _LONGEST_REST_SECONDS = 1, 60


class Command(Value):
    """Its value is what it prints, whatever its status: `grep -c` fails with an answer."""

    _USUAL_SECONDS = 10

    def __init__(self, source: Source, folder: str) -> None:
        self._line = source.command or source.follow or ""
        self._folder, self._scale = folder, source.scale
        super().__init__(f"the command {self._line.strip()[:60]!r}",
                         lambda: of_output(self._output, self._scale),
                         source.interval or self._USUAL_SECONDS, source.timeout)

    def _start(self) -> None:
        self._output = self._complaint = b""
        self._complained, self._heard = 0, 0.0
        try:
            self._process = subprocess.Popen(
                ["/bin/sh", "-c", self._line.encode()], bufsize=0, cwd=self._folder,
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                start_new_session=True, **_without_root())
        except OSError as error:
            self._spoil("failed", error.strerror or str(error))
            return
        assert self._process.stdout and self._process.stderr
        self._files = self._process.stdout, self._process.stderr
        self._pipes, self.is_busy = [file.fileno() for file in self._files], True
        for pipe in self._pipes:
            os.set_blocking(pipe, False)

    def awaited(self, now: float) -> tuple[list[int], float]:
        # A child that it leaves behind keeps the pipes open, so its end is also looked for.
        return self._pipes, self._attended + 0.25 if self._pipes else super().awaited(now)[1]

    def attend(self, now: float) -> None:
        if (self._gather(now) or len(self._output) >= MOST_BYTES
                or self._complained > _MOST_COMPLAINT_BYTES):
            self.stop()
            if self._output or not self._process.returncode:
                self._measure()
            else:
                self._fail()
            self._output = b""
        elif now > self.began + self.timeout:
            self.stop()
            self._spoil("timed out", f"it has not ended after {self.timeout:g} s. Raise its "
                        "timeout, or if it keeps running write follow in place of command")

    def stop(self) -> None:
        if self.is_busy:
            self.is_busy = False
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
            for file in self._files:
                file.close()
            # One that is stuck on a dead disk is left for subprocess to reap.
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(0.1)

    def _gather(self, now: float) -> bool:
        """Returns whether it has ended. It is not reaped, so that its group's number stays its."""
        super().attend(now)
        has_ended = os.waitid(os.P_PID, self._process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        for pipe in list(self._pipes):
            with suppress(BlockingIOError):
                if not (chunk := os.read(pipe, MOST_BYTES)):
                    self._pipes.remove(pipe)
                    continue
                self._heard = now
                if pipe == self._files[0].fileno():
                    self._output += chunk
                else:
                    self._complaint = self._complaint.lstrip() or chunk[:200]
                    self._complained += len(chunk)
        return bool(has_ended)

    def _fail(self) -> None:
        reason = self._complaint.decode(errors="replace").strip().partition("\n")[0]
        self._spoil("failed", f"status {self._process.returncode}, {reason!r}")


class Follower(Command):
    """Keeps running, and its newest line is its value. If it ends, it is started again."""

    # Only its graph has a use for an interval.
    _USUAL_SECONDS = 2
    _rest = _SHORTEST_REST_SECONDS

    def _start(self) -> None:
        self._has_answered = False
        super()._start()

    def awaited(self, now: float) -> tuple[list[int], float]:
        # A flood waits in its pipe, and all but its newest line is passed over.
        if now < self._heard + _SECONDS_BETWEEN_LINES:
            return [], self._heard + _SECONDS_BETWEEN_LINES
        return self._pipes, self._attended + 5 if self._pipes else super().awaited(now)[1]

    def attend(self, now: float) -> None:
        has_ended = self._gather(now)
        if has_ended and self._output and not self._output.endswith(b"\n"):
            self._output += b"\n"
        lines, newline, rest = self._output.rpartition(b"\n")
        if newline:
            self.reading = of_output(lines.rpartition(b"\n")[2][:MOST_BYTES], self._scale)
        self._output, self._has_answered = rest[:MOST_BYTES], self._has_answered or bool(newline)
        if has_ended:
            self.stop()
            if not self._has_answered and (self._process.returncode or self.reading is WAITING):
                self._fail()
            if now - self.began > _LONGEST_REST_SECONDS:
                self._rest = _SHORTEST_REST_SECONDS
            self.due, self._rest = now + self._rest, min(2 * self._rest, _LONGEST_REST_SECONDS)


def _without_root() -> dict[str, Any]:
    if os.geteuid():
        return {}
    kept = {name: os.environ[name] for name in ("PATH", "LANG", "TZ") if name in os.environ}
    return {"user": _NOBODY, "group": _NOBODY, "extra_groups": [], "env": kept}
