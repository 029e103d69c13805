# SPDX-License-Identifier: GPL-2.0
"""Dims a panel and puts it to sleep, by inputs that leave the owner's settings alone."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import Image

from ..device.output import OnPanel
from ..errors import Error, tell_once
from .config import Config, Hours

_SHIFT_SECONDS = 60
_CARE_BRIGHTNESS, _NIGHT_BRIGHTNESS, _FULL_BRIGHTNESS = 64, 8, 255
_WAKING_SECONDS = 30


def _is_now(hours: Hours | None) -> bool:
    if not hours:
        return False
    now, (start, end) = time.localtime(time.time()), hours
    minute = 60 * now.tm_hour + now.tm_min
    return start <= minute < end if start < end else not end <= minute < start


@contextmanager
def _if_allowed() -> Iterator[None]:
    """A container's /sys is read-only, which is no reason to stop drawing."""
    try:
        yield
    except Error as error:
        tell_once(f"{error}; the screen keeps running all the same", "care")


class Care:
    """With `against_burn_in` it is always somewhat dim, and the driver moves the picture.

    The driver's own dimming and sleep wait for a still picture, which these screens never are.
    """

    def __init__(self, out: OnPanel, against_burn_in: bool) -> None:
        self._out, self._panel, self._against_burn_in = out, out.panel, against_burn_in
        self._limit = _FULL_BRIGHTNESS
        self._has_cut_power = self.is_asleep = False
        self._began = time.monotonic()
        self._woken: float | None = None
        if against_burn_in:
            self._panel.claim(keep_inputs=True)
            self._apply(_CARE_BRIGHTNESS)

    def wake(self, now: float) -> None:
        self._woken = now

    def update(self, config: Config, now: float) -> None:
        if self._has_cut_power and self._panel.get("sleep") == "0" and self._panel.is_on:
            # A notice came, or the owner switched it on.
            self.wake(now)
        patience = config.sleep_after
        if patience is None and self._against_burn_in:
            patience = int(self._panel.get("blank_seconds"))
        is_roused = self._woken is not None and now - self._woken < (patience or _WAKING_SECONDS)
        is_idle = bool(patience and now - self._began >= patience)
        self._sleep(not is_roused and (is_idle or _is_now(config.off)))
        limit = (_NIGHT_BRIGHTNESS if not is_roused and _is_now(config.dim) else
                 _CARE_BRIGHTNESS if self._against_burn_in else _FULL_BRIGHTNESS)
        # A newer screen may have a limit of its own, and a dark panel needs none.
        if limit != self._limit or not (self.is_asleep or self._panel.is_covered):
            self._apply(limit)

    def restore(self) -> None:
        self._sleep(False)
        with _if_allowed():
            self._panel.set_input("brightness_limit")
            self._panel.set_input("screen_shift_seconds")

    def _sleep(self, is_wanted: bool) -> None:
        if is_wanted == self.is_asleep:
            return
        self.is_asleep, self._has_cut_power = is_wanted, False
        if is_wanted:
            # First, since drawing ends the sleep. Black also does where the power cannot be cut.
            self._out.show(Image.new("L", self._panel.size))
        with _if_allowed():
            self._panel.set_input("sleep", int(is_wanted))
            self._has_cut_power = is_wanted

    def _apply(self, limit: int) -> None:
        self._limit = limit
        with _if_allowed():
            self._panel.set_input("brightness_limit", limit)
            self._panel.set_input("screen_shift_seconds", _SHIFT_SECONDS * self._against_burn_in)
            if not self._panel.is_covered:
                self._panel.set_input("program_contrast")
