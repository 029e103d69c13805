# SPDX-License-Identifier: GPL-2.0
"""Where a verb draws: on a panel, or into a file."""

import select
import sys
from abc import ABC, abstractmethod
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from PIL import Image

from .errors import Error, tell_once
from .models import CHIPS, USUAL_MODEL, models
from .panel import Panel, find
from .screens.canvas import Glass


class Finished(Exception):
    """Raised by an output that wants no more pictures."""


class Output(ABC):
    glass: Glass

    @abstractmethod
    def show(self, picture: Image.Image) -> None: ...

    def wait(self, seconds: float | None, inputs: Sequence[int] = ()) -> list[int]:
        """Returns those of the inputs that can be read, as soon as there are any."""
        return select.select(inputs, [], [], None if seconds is None else max(0, seconds))[0]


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
        return super().wait(None, inputs)


class OnPanel(Output):
    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.glass = Glass(panel.size, panel.mode, panel.band)
        self._has_shown = False

    def show(self, picture: Image.Image) -> None:
        self.panel.show(picture)
        if not self._has_shown:
            self._has_shown = True
            self._say_what_hides()

    def _say_what_hides(self) -> None:
        if not self.panel.is_on:
            tell_once("the panel is switched off; `tinyoled on` shows the picture")
        elif self.panel.has_console:
            tell_once("the console also draws on this panel; `tinyoled console off` stops it")


@contextmanager
def opened(options: Namespace) -> Iterator[Output]:
    with suppress(Finished):
        if options.preview is not None:
            yield Preview(options.preview, options.preview_model or USUAL_MODEL,
                          options.preview_band or "none")
        else:
            yield OnPanel(find(options.panel))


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
