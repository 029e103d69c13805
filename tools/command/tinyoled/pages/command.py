# SPDX-License-Identifier: GPL-2.0
"""Runs a page's command: never as root, not for long, and with nothing left behind."""

import os
import select
import signal
import subprocess
import time
from contextlib import suppress
from typing import Any

from ..drawing.terminal import MOST_CHARACTERS
from .spoilt import Spoilt

_NOBODY = 65534
_MOST_BYTES = 4 * MOST_CHARACTERS
_LONGEST_PAUSE_SECONDS = 0.25


class Command:
    def __init__(self, line: str, folder: str, seconds: float) -> None:
        self._line, self._folder, self._seconds = line, folder, seconds
        self._group: int | None = None

    def output(self) -> bytes:
        """Whatever its status: `systemctl is-active` and `grep -c` fail with an answer."""
        with subprocess.Popen(["/bin/sh", "-c", self._line], cwd=self._folder,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, start_new_session=True,
                              **_without_root()) as process:
            self._group = process.pid
            try:
                output, complaint = self._gather(process)
            finally:
                self.stop()
        if process.returncode and not output:
            reason = complaint.decode(errors="replace").strip().partition("\n")[0][:200]
            raise Spoilt("failed", f"status {process.returncode}, {reason!r}")
        return output

    def stop(self) -> None:
        group, self._group = self._group, None
        if group:
            with suppress(OSError):
                os.killpg(group, signal.SIGKILL)

    def _gather(self, process: "subprocess.Popen[bytes]") -> list[bytes]:
        assert process.stdout and process.stderr
        gathered = {process.stdout.fileno(): b"", process.stderr.fileno(): b""}
        pipes, deadline, pause = list(gathered), time.monotonic() + self._seconds, 0.002
        while max(map(len, gathered.values())) < _MOST_BYTES:
            # It is not reaped yet, so that no other process can get its group's number.
            has_ended = os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT)
            if time.monotonic() > deadline:
                raise Spoilt("timed out", f"no end after {self._seconds:g} s; raise its timeout")
            ready = select.select(pipes, [], [], 0 if has_ended else
                                  _LONGEST_PAUSE_SECONDS if pipes else pause)[0]
            if has_ended and not ready:
                break
            pause = pause if pipes else min(2 * pause, _LONGEST_PAUSE_SECONDS)
            for pipe in ready:
                if chunk := os.read(pipe, _MOST_BYTES):
                    gathered[pipe] += chunk
                else:
                    pipes.remove(pipe)
        return list(gathered.values())


def _without_root() -> dict[str, Any]:
    if os.geteuid():
        return {}
    kept = {name: os.environ[name] for name in ("PATH", "LANG", "TZ") if name in os.environ}
    return {"user": _NOBODY, "group": _NOBODY, "extra_groups": [], "env": kept}
