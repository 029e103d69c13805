# SPDX-License-Identifier: GPL-2.0
"""Dims a panel and puts it to sleep, and leaves it as it was found."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..device.panel import Panel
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
        tell_once(f"{error}; the screen goes on without that", "care")


class Care:
    """With `against_burn_in` it is always somewhat dim, and the driver moves the picture.

    The driver's own dimming and sleep wait for a still picture, which these screens never are.
    """

    def __init__(self, panel: Panel, against_burn_in: bool) -> None:
        self._panel, self._against_burn_in = panel, against_burn_in
        self._usual = self._dimmed = panel.brightness
        self._limit = _FULL_BRIGHTNESS
        self._has_set_shift = self._has_cut_power = self.is_asleep = False
        self._began = time.monotonic()
        self._woken: float | None = None
        if against_burn_in:
            with _if_allowed():
                if panel.get("shift_seconds") == "0":
                    panel.set("shift_seconds", _SHIFT_SECONDS)
                    self._has_set_shift = True
            self._dim_to(_CARE_BRIGHTNESS)

    def wake(self, now: float) -> None:
        self._woken = now

    def update(self, config: Config, now: float) -> None:
        if self._has_cut_power and self._panel.is_on:
            # A notice came, or the owner switched it on.
            self.wake(now)
        patience = config.sleep_after
        if patience is None and self._against_burn_in:
            patience = int(self._panel.get("blank_seconds"))
        is_roused = self._woken is not None and now - self._woken < (patience or _WAKING_SECONDS)
        is_idle = bool(patience and now - self._began >= patience)
        self._sleep(not is_roused and (is_idle or _is_now(config.off)))
        self._dim_to(_NIGHT_BRIGHTNESS if not is_roused and _is_now(config.dim) else
                     _CARE_BRIGHTNESS if self._against_burn_in else _FULL_BRIGHTNESS)

    def restore(self) -> None:
        self._sleep(False)
        self._dim_to(_FULL_BRIGHTNESS)
        if self._has_set_shift:
            with _if_allowed():
                self._panel.set("shift_seconds", 0)

    def _sleep(self, is_wanted: bool) -> None:
        if is_wanted == self.is_asleep:
            return
        self.is_asleep, self._has_cut_power = is_wanted, False
        with _if_allowed():
            (self._panel.sleep if is_wanted else self._panel.wake)()
            self._has_cut_power = self._panel.is_asleep

    def _dim_to(self, limit: int) -> None:
        if limit == self._limit:
            return
        self._limit = limit
        with _if_allowed():
            if (present := self._panel.brightness) != self._dimmed:
                # The owner has chosen another since.
                self._usual = self._dimmed = present
            if (level := min(self._usual, limit)) != present:
                self._panel.brightness = level
                self._dimmed = level
