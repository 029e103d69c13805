# SPDX-License-Identifier: GPL-2.0
"""The one loop behind clock, stats and pages. Only a clock and set hours use the time of day."""

import os
import time
from collections.abc import Callable
from contextlib import suppress

from ..device.output import Running
from ..errors import Error, tell_once
from ..screens.canvas import Canvas
from .button import Button
from .care import Care
from .carousel import Carousel, last_page, whole_sheets
from .config import Config

_CHECK_SECONDS, _SLEEPY_CHECK_SECONDS = 1, 2
# Whatever drew without a claim is painted over this soon.
_REPAINT_SECONDS = 2


def _is_shutting_down() -> bool:
    """systemd bars logins as it shuts down. Asking it needs D-Bus, which a board may lack."""
    import subprocess

    with suppress(OSError, subprocess.TimeoutExpired):
        if state := subprocess.run(["systemctl", "is-system-running"], capture_output=True,
                                   timeout=2).stdout.strip():
            if state not in (b"unknown", b"offline"):
                return state == b"stopping"
    return os.path.exists("/run/nologin")


class Loop:
    """`changed` gives a new config when there is one."""

    def __init__(self, out: Running, config: Config, against_burn_in: bool,
                 changed: Callable[[], Config | None] = lambda: None) -> None:
        self._out, self._config, self._changed = out, config, changed
        self._against_burn_in = against_burn_in
        self._carousel = Carousel(config, out.glass, config.start)
        self._button = Button(config.button)
        self._shown: tuple[Canvas, int] | None = None
        self._next_check = self._next_repaint = 0.0

    def run(self) -> None:
        try:
            self._run()
        finally:
            self._carousel.sources.close()
            self._button.close()

    def _run(self) -> None:
        out = self._out
        self._carousel.watch(time.monotonic())
        # A panel that cannot be drawn on at all is an error; one that goes later is waited for.
        out.show(self._carousel.frame(time.monotonic())[0].picture())
        self._care = Care(out, self._against_burn_in)
        try:
            while True:
                try:
                    self._step()
                except Error as error:
                    self._follow_panel(error)
        finally:
            with suppress(Error):
                if not out.has_gone:
                    self._care.restore()
                    self._leave()

    def _leave(self) -> None:
        out, page = self._out, self._config.shutdown
        if page and _is_shutting_down():
            page = last_page(page, out.panel.has("of_node/solomon,lit-at-halt"))
            out.close()
            out.panel.show(next(whole_sheets([page], self._config, out.glass))[0].picture())
        elif not out.is_master:
            # A clock that has stopped is worse than none.
            out.panel.clear()

    def _step(self) -> None:
        now = time.monotonic()
        if now >= self._next_check:
            self._check(now)
        was_urgent, due = self._carousel.is_urgent, self._carousel.watch(now)
        if self._carousel.is_urgent and not was_urgent:
            self._tend(now)
        due = min(due, self._next_check)
        if self._care.is_asleep or self._out.panel.is_covered:
            self._carousel.pause()
            self._shown = None
        else:
            canvas, step, next_frame = self._carousel.frame(now)
            if (canvas, step) != self._shown or now >= self._next_repaint:
                self._shown, self._next_repaint = (canvas, step), now + _REPAINT_SECONDS
                self._out.show(canvas.picture(step))
            due = min(due, next_frame)
        ready = self._carousel.sources.wait(due, list(self._button.devices))
        if presses := self._button.presses(ready):
            for _ in range(presses - self._care.is_asleep):
                self._carousel.turn()
            self._care.wake(time.monotonic())
            self._next_check = 0

    def _check(self, now: float) -> None:
        if self._out.has_gone:
            raise Error(f"the panel {self._out.panel.label} has gone")
        # The time zone may have been changed.
        time.tzset()
        if config := self._changed():
            self._config = config
            self._button.close()
            self._button = Button(config.button)
            self._restart_pages()
        self._button.search(now)
        self._tend(now)

    def _tend(self, now: float) -> None:
        if self._out.panel.is_covered or self._carousel.is_urgent:
            self._care.wake(now)
        self._out.keep_turn()
        self._care.update(self._config, now)
        seconds = _SLEEPY_CHECK_SECONDS if self._care.is_asleep else _CHECK_SECONDS
        self._next_check = (now // seconds + 1) * seconds

    def _restart_pages(self) -> None:
        self._carousel.sources.close()
        self._carousel = Carousel(self._config, self._out.glass)

    def _follow_panel(self, error: Error) -> None:
        tell_once(f"{str(error).partition(';')[0]}; waiting for it", "panel")
        if not self._out.has_gone:
            with suppress(Error):
                self._care.restore()
        self._carousel.sources.close()
        while True:
            self._carousel.sources.wait(time.monotonic() + _CHECK_SECONDS)
            with suppress(Error, OSError):
                self._out.find_again()
                self._care = Care(self._out, self._against_burn_in)
                break
        self._restart_pages()
        self._next_check = 0
