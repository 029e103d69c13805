# SPDX-License-Identifier: GPL-2.0
"""The one loop behind clock, stats and pages. Only a clock and set hours use the time of day."""

import os
import time
from collections.abc import Callable
from contextlib import suppress

from ..device.output import Running, wait_for
from ..errors import Error, tell_once
from ..screens.canvas import STEPS_A_SECOND, Canvas, Glass
from .button import Button
from .care import Care
from .config import USUAL_SECONDS, Config, Page
from .view import View

_CHECK_SECONDS, _SLEEPY_CHECK_SECONDS = 1, 2
# Whatever drew without a claim is painted over this soon.
_REPAINT_SECONDS = 2
# A new page waits this long for its values, and stays at most this long for a scrolling line.
_PATIENCE_SECONDS, _LONGEST_SCROLL_SECONDS = 0.3, 60
_UNPLUG_WHEN_DARK = "Shutting down\nUnplug when dark"
_UNPLUG_LATER = "Shutting down\nUnplug in a minute"


def whole_sheets(pages: list[Page], config: Config, glass: Glass) -> list[tuple[Canvas, float]]:
    """Each with all of its values, and its time in seconds."""
    views = [View(page, config.folder, lambda: None) for page in pages]
    values = [value for view in views for value in view.values]
    try:
        for value in values:
            value.refresh(time.monotonic())
        for value in values:
            value.await_reading()
    finally:
        for value in values:
            value.stop()
    return [(view.canvas(sheet, glass), _seconds(view.page, config))
            for view in views for sheet in view.sheets(glass)]


def last_page(page: Page, stays_lit: bool = False) -> Page:
    """The driver switches the panel off as Linux halts, when the disks are safe."""
    source = page.source
    if page.screen != "text" or source.text or source.value or source.file or source.command:
        return page
    return page._replace(source=source._replace(
        text=_UNPLUG_LATER if stays_lit else _UNPLUG_WHEN_DARK))


def _seconds(page: Page, config: Config) -> float:
    return config.seconds if page.seconds is None else page.seconds


def _is_shutting_down() -> bool:
    """systemd bars logins as it shuts down. Asking it needs D-Bus, which a board may lack."""
    import subprocess

    with suppress(OSError, subprocess.TimeoutExpired):
        if state := subprocess.run(["systemctl", "is-system-running"], capture_output=True,
                                   timeout=2).stdout.strip():
            if state not in (b"unknown", b"offline"):
                return state == b"stopping"
    return os.path.exists("/run/nologin")


class _Carousel:
    """The sheets of all pages, and which one is up."""

    def __init__(self, config: Config, glass: Glass, done: Callable[[], None],
                 first: Page | None = None) -> None:
        self._config, self._glass = config, glass
        self._views = [View(page, config.folder, done) for page in (first, *config.pages) if page]
        self._sheets = [(view, sheet) for view in self._views for sheet in view.sheets(glass)]
        self._shown_once = len(self._views[0].sheets(glass)) if first else 0
        self._index = self._steps = 0
        self._began: float | None = None
        self._scroll_began = 0.0

    def turn(self) -> None:
        self._index = (self._index + 1 if self._index + 1 < len(self._sheets) else self._shown_once)
        self._began = None

    def pause(self) -> None:
        """The sheet gets its whole time when it is seen again."""
        self._began = None

    def frame(self, now: float) -> tuple[Canvas, int, float]:
        """What to show, how far it has scrolled, and when to ask again."""
        if now >= self._end():
            self.turn()
        view, sheet = self._sheets[self._index]
        values = [view.values[index] for index in sheet]
        for value in values:
            value.refresh(now)
        if self._began is None:
            self._began, self._steps = now, 0
            for value in values:
                value.await_reading(_PATIENCE_SECONDS)
        canvas = view.canvas(sheet, self._glass)
        if canvas.steps != self._steps:
            self._steps, self._scroll_began = canvas.steps, now
        dues = [self._end(), *(value.due for value in values)]
        step = int((now - self._scroll_began) * STEPS_A_SECOND) if canvas.steps else 0
        if canvas.steps:
            dues.append(self._scroll_began + (step + 1) / STEPS_A_SECOND)
        if view.page.screen == "clock":
            dues.append(time.monotonic() + 1 - time.time() % 1)
        return canvas, step, min(dues)

    def stop(self) -> None:
        for view in self._views:
            for value in view.values:
                value.stop()

    def _end(self) -> float:
        seconds = _seconds(self._sheets[self._index][0].page, self._config)
        if self._index < self._shown_once:
            seconds = seconds or USUAL_SECONDS
        if self._began is None or not seconds or len(self._sheets) == 1:
            return float("inf")
        return self._began + max(seconds, min(self._steps / STEPS_A_SECOND,
                                              _LONGEST_SCROLL_SECONDS))


class Loop:
    """`changed` gives a new config when there is one."""

    def __init__(self, out: Running, config: Config, against_burn_in: bool,
                 changed: Callable[[], Config | None] = lambda: None) -> None:
        self._out, self._config, self._changed = out, config, changed
        self._against_burn_in = against_burn_in
        # A thread that has a new reading rings this.
        self._bell, self._bell_push = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        self._carousel = _Carousel(config, out.glass, self._ring, config.start)
        self._button = Button(config.button)
        self._shown: tuple[Canvas, int] | None = None
        self._next_check = self._next_repaint = 0.0

    def run(self) -> None:
        out = self._out
        # A panel that cannot be drawn on at all is an error; one that goes later is waited for.
        out.show(self._carousel.frame(time.monotonic())[0].picture())
        self._care = Care(out.panel, self._against_burn_in)
        try:
            while True:
                try:
                    self._step()
                except Error as error:
                    self._follow_panel(error)
        finally:
            self._carousel.stop()
            self._button.close()
            with suppress(Error):
                if not out.has_gone:
                    self._care.restore()
                    self._leave()

    def _leave(self) -> None:
        out, page = self._out, self._config.shutdown
        if page and _is_shutting_down():
            page = last_page(page, out.panel.has("of_node/solomon,lit-at-halt"))
            out.close()
            out.panel.show(whole_sheets([page], self._config, out.glass)[0][0].picture())
        elif not out.is_master:
            # A clock that has stopped is worse than none.
            out.panel.clear()

    def _ring(self) -> None:
        with suppress(BlockingIOError):
            os.write(self._bell_push, b"!")

    def _step(self) -> None:
        now = time.monotonic()
        if now >= self._next_check:
            self._check(now)
        due = self._next_check
        if self._care.is_asleep or self._out.panel.is_covered:
            self._carousel.pause()
            self._shown = None
        else:
            canvas, step, next_frame = self._carousel.frame(now)
            if (canvas, step) != self._shown or now >= self._next_repaint:
                self._shown, self._next_repaint = (canvas, step), now + _REPAINT_SECONDS
                self._out.show(canvas.picture(step))
            due = min(due, next_frame)
        ready = wait_for(due - time.monotonic(), [self._bell, *self._button.devices])
        if self._bell in ready:
            os.read(self._bell, 4096)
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
        if self._out.panel.is_covered:
            self._care.wake(now)
        self._out.keep_turn()
        was_asleep = self._care.is_asleep
        self._care.update(self._config, now)
        if self._care.is_asleep and not was_asleep:
            # Black does where the power cannot be cut, and nothing stale shows on waking.
            self._out.show(Canvas(self._out.glass).picture())
        seconds = _SLEEPY_CHECK_SECONDS if self._care.is_asleep else _CHECK_SECONDS
        self._next_check = (now // seconds + 1) * seconds

    def _restart_pages(self) -> None:
        self._carousel.stop()
        self._carousel = _Carousel(self._config, self._out.glass, self._ring)

    def _follow_panel(self, error: Error) -> None:
        tell_once(f"{str(error).partition(';')[0]}; waiting for it", "panel")
        if not self._out.has_gone:
            with suppress(Error):
                self._care.restore()
        while True:
            wait_for(_CHECK_SECONDS)
            with suppress(Error, OSError):
                self._out.find_again()
                self._care = Care(self._out.panel, self._against_burn_in)
                break
        self._restart_pages()
        self._next_check = 0
