# SPDX-License-Identifier: GPL-2.0
"""Where a verb draws: on a panel, over what a panel shows, or into a file."""

import select
import sys
import time
from abc import ABC, abstractmethod
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from typing import TYPE_CHECKING

from PIL import Image

from ..errors import Error, tell, tell_once
from ..screens.canvas import Glass
from . import sharing
from .models import CHIPS, USUAL_MODEL, models
from .panel import JOIN_VIDEO, Panel, find, panels

if TYPE_CHECKING:
    from .master import Master

_NOTICE_SECONDS = 5
_TAKING_OVER_SECONDS, _LONGEST_WAIT_SECONDS = 3, 60


class Finished(Exception):
    """Raised by an output that wants no more pictures."""


def wait_for(seconds: float | None, inputs: Sequence[int] = ()) -> list[int]:
    """Returns those of the inputs that can be read, as soon as there are any."""
    return select.select(inputs, [], [], None if seconds is None else max(0, seconds))[0]


class Output(ABC):
    glass: Glass

    @abstractmethod
    def show(self, picture: Image.Image) -> None: ...

    @abstractmethod
    def wait(self, seconds: float | None, inputs: Sequence[int] = ()) -> list[int]: ...

    def has_gone_round(self) -> None:
        """Hears that something endless has been shown once through."""


class Preview(Output):
    """Of anything that moves, it keeps the first picture. It follows an input to its end."""

    def __init__(self, file: str, model: str, band: str) -> None:
        if model.lower() not in models():
            chip = model.lower().partition("-")[0]
            known = (f"{chip} has {CHIPS[chip][1]}" if chip in CHIPS else
                     f"give CHIP-WxH, such as {USUAL_MODEL}, with one of {' '.join(CHIPS)}")
            raise Error(f"there is no model {model}; {known}")
        size, kind = models()[model.lower()]
        self.glass = Glass(size, {"mono": "1", "grey": "L", "colour": "RGB"}[kind], band)
        self._file = file

    def show(self, picture: Image.Image) -> None:
        picture = picture.convert(self.glass.mode, dither=Image.Dither.NONE)
        if picture.mode == "L":
            # The driver keeps the top four bits.
            picture = picture.point(lambda shade: (shade >> 4) * 17)
        save(picture, self._file)

    def wait(self, seconds: float | None, inputs: Sequence[int] = ()) -> list[int]:
        if not inputs:
            raise Finished
        return wait_for(None, inputs)


class OnPanel(Output):
    _POLL_SECONDS = 1.0

    def __init__(self, panel: Panel) -> None:
        self.panel, self.glass = panel, _glass(panel)
        self._latest: Image.Image | None = None
        self._was_covered = False
        self._master: Master | None = None

    @property
    def covers_another(self) -> bool:
        return sharing.has_strangers(self.panel.directory)

    def show(self, picture: Image.Image) -> None:
        is_first, self._latest = self._latest is None, picture
        if is_first:
            self.panel.claim()
        self._draw(picture)
        if is_first:
            self._say_what_hides()

    def wait(self, seconds: float | None, inputs: Sequence[int] = ()) -> list[int]:
        end = time.monotonic() + (float("inf") if seconds is None else seconds)
        while True:
            ready = wait_for(min(end - time.monotonic(), self._POLL_SECONDS), inputs)
            self._poll()
            if ready or time.monotonic() >= end:
                return ready

    def close(self) -> None:
        self._give_way()
        self.panel.release()

    def _take_card(self) -> None:
        """Unless another has it."""
        from .master import Master

        if not self._master:
            with suppress(BlockingIOError):
                self._master = Master(self.panel.card, self.panel.size,
                                      sharing.claim(self.panel.directory))

    def _give_way(self) -> None:
        if self._master:
            self._master.close()
            self._master = None

    def _draw(self, picture: Image.Image) -> None:
        self.panel.show(picture)

    def _poll(self) -> None:
        was_covered, self._was_covered = self._was_covered, self.panel.is_covered
        if was_covered and not self._was_covered and self._latest:
            self._draw(self._latest)

    def _say_what_hides(self) -> None:
        self.panel.say_if_switched_off()
        if not isinstance(self, Notice) and self.panel.is_on and self.panel.has_console:
            tell_once("the console also draws on this panel; `tinyoled console off` stops it")


class Running(OnPanel):
    """For a screen that runs until it is stopped.

    A program under `run` cannot wait, so while there is an older one this draws as the DRM master.
    """

    def __init__(self, panel: Panel) -> None:
        super().__init__(panel)
        self._claim = panel.claim(keep_inputs=True)
        self._is_over_another = self.covers_another
        self._was_alone = len(panels()) == 1

    @property
    def has_gone(self) -> bool:
        """Even if it is back."""
        return not self.panel.is_claimed or self.panel.claim() != self._claim

    @property
    def is_master(self) -> bool:
        return bool(self._master)

    def keep_turn(self) -> None:
        self._is_over_another = self._is_over_another and self.covers_another
        if self._master and (not self._is_over_another or self.panel.is_covered):
            if self._latest and not self._is_over_another:
                self.panel.show(self._latest)
            self._give_way()

    def find_again(self) -> None:
        """By its label. One that has none is known by its place, or by being the only one."""
        def place(panel: Panel) -> tuple[object, str]:
            return panel.directory.parents[1], panel.device.rpartition("-")[2]

        old, found = self.panel, panels()
        same = [panel for panel in found if panel.label == old.label != old.device]
        if len(same) != 1:
            same = [panel for panel in found if place(panel) == place(old)
                    and (old.label == old.device or panel.label in (old.label, panel.device))]
        if not same and self._was_alone and old.label == old.device:
            same = found
        if len(same) != 1:
            raise Error(f"the panel {old.label} has gone; run `tinyoled doctor`")
        self._give_way()
        self.panel, self.glass, self._claim = same[0], _glass(same[0]), same[0].claim()

    def _draw(self, picture: Image.Image) -> None:
        if self._is_over_another and not self.panel.is_covered:
            with suppress(OSError):
                # An older notice may have the card for a while yet.
                self._take_card()
                if self._master:
                    return self._master.show(picture)
        super()._draw(picture)


class Notice(OnPanel):
    """Covers /dev/fb as the DRM master. Its time stands still while it waits for a newer one.

    With no time given, it lasts while the verb draws, and a while longer for the last picture.
    """

    _POLL_SECONDS = 0.1

    def __init__(self, panel: Panel, seconds: float | None) -> None:
        super().__init__(panel)
        self._left = float("inf") if seconds is None else seconds
        self._has_limit = seconds is not None
        self._seen = self._waited = self._stuck = 0.0
        self._polled = time.monotonic()

    def has_gone_round(self) -> None:
        if not self._has_limit:
            self._left = min(self._left, _NOTICE_SECONDS - self._seen)
            self._poll()

    def linger(self) -> None:
        if not self._has_limit:
            self._left = _NOTICE_SECONDS
        if self._latest:
            self.wait(None)

    def _draw(self, picture: Image.Image) -> None:
        if self._must_wait():
            return
        try:
            if not self._master:
                sharing.claim(self.panel.directory).mark_as_notice()
                self._take_card()
            if self._master:
                self._master.show(picture)
        except OSError as error:
            cure = JOIN_VIDEO if isinstance(error, PermissionError) else "run `tinyoled doctor`"
            raise Error(f"cannot show a notice on {self.panel.card}: {error.strerror}; "
                        f"{cure}") from None

    def _must_wait(self) -> bool:
        """One that ends by itself stays over a newer screen, which may never end."""
        if self._left == float("inf"):
            return self.panel.is_covered
        return sharing.claim(self.panel.directory).is_under_a_notice

    def _take_card(self) -> None:
        super()._take_card()
        if self._master:
            self._polled, self._stuck = time.monotonic(), 0

    def _poll(self) -> None:
        before, self._polled = self._polled, time.monotonic()
        if self._master:
            self._seen += self._polled - before
            self._left -= self._polled - before
        if self._left <= 0:
            raise Finished
        if self._latest and self._must_wait():
            self._give_way()
        elif self._latest and not self._master:
            self._draw(self._latest)
        if self._latest and not self._master:
            self._count_waiting(self._polled - before)

    def _count_waiting(self, seconds: float) -> None:
        """It gives up soon if nobody is going to give way, and else after a minute."""
        masters = sharing.claim(self.panel.directory).masters
        stopped = list(filter(sharing.is_stopped, masters))
        is_stuck = stopped and not self._seen or not (masters or self._must_wait())
        # On a busy machine, one late look must not decide.
        self._stuck = self._stuck + min(seconds, self._POLL_SECONDS) if is_stuck else 0
        self._waited += seconds if self._left != float("inf") else 0
        if self._stuck < _TAKING_OVER_SECONDS and self._waited < _LONGEST_WAIT_SECONDS:
            return
        if stopped:
            reason = (f"{sharing.describe(stopped[0])} is stopped, and has the panel; end it, or "
                      f"run `kill -CONT {stopped[0]}`")
        elif self._stuck >= _TAKING_OVER_SECONDS:
            reason = (f"another program, such as a desktop, has {self.panel.card}, and no notice "
                      "can cover that; `sudo tinyoled doctor` names it")
        else:
            reason = ("this notice has waited a minute for others, and gives up; "
                      "`tinyoled list` names them")
        if not self._seen:
            raise Error(reason)
        tell(reason)
        raise Finished


def _glass(panel: Panel) -> Glass:
    return Glass(panel.size, panel.mode, panel.band)


@contextmanager
def opened(options: Namespace, kind: type[OnPanel] | None = None) -> Iterator[Output]:
    """By default the picture is left there, or over another program's screen it is a notice."""
    if options.preview is not None:
        with suppress(Finished):
            yield Preview(options.preview, options.preview_model or USUAL_MODEL,
                          options.preview_band or "none")
        return
    panel, seconds = find(options.panel), getattr(options, "seconds", None)
    # A script that draws and then runs this command means the command to draw.
    is_notice = seconds or not kind and sharing.has_strangers(panel.directory)
    with closing(Notice(panel, seconds) if is_notice else (kind or OnPanel)(panel)) as out:
        with suppress(Finished):
            yield out
            if isinstance(out, Notice):
                out.linger()


def save(picture: Image.Image, file: str) -> None:
    try:
        if file == "-":
            picture.save(sys.stdout.buffer, "PNG")
        else:
            picture.save(file)
    except (ValueError, KeyError):
        raise Error(f"cannot tell a format from the name {file}; end it in .png") from None
    except OSError as error:
        raise Error(f"cannot write {file}: {error.strerror or error}; "
                    "choose another place") from None
