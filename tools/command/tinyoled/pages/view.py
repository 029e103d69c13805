# SPDX-License-Identifier: GPL-2.0
"""Joins a page to its values and its screen."""

import functools
import os
import re
from collections.abc import Callable
from datetime import datetime
from typing import Any

from PIL import Image

from ..drawing.terminal import printable
from ..errors import Error, tell
from ..screens import clock, rows, stats, text
from ..screens.canvas import ALIGNMENTS, Canvas, Glass
from . import values
from .config import Page, Row
from .values import Reading, Value

_LONGEST_ROW = 200


class View:
    """A page is one sheet, or several if its rows do not fit. `done` hears of new readings."""

    def __init__(self, page: Page, folder: str, done: Callable[[], None]) -> None:
        self.page, self._folder = page, folder
        self.values: list[Value[Any]] = []
        if page.screen == "rows":
            self.values = [values.of(row.source, folder, done) for row in page.rows]
        elif page.screen == "stats":
            self.values = [values.stats(page.source, done),
                           values.of(page.source._replace(value="disk", sensor=None), folder, done)]
        elif page.screen in ("text", "qr"):
            self.values = [values.of(page.source, folder, done)]
        self._latest: tuple[object, Canvas] | None = None
        self._has_complained = False

    def sheets(self, glass: Glass) -> list[range]:
        """The values on each."""
        if self.page.screen == "rows":
            return rows.sheets(self.page.title, [row.label for row in self.page.rows], glass)
        return [range(len(self.values))]

    def canvas(self, sheet: range, glass: Glass) -> Canvas:
        """The same object for as long as nothing in it changes."""
        facts = [self.values[index].reading for index in sheet]
        if self.page.screen == "clock":
            facts = [datetime.now().replace(microsecond=0)]
        elif self.page.screen == "image":
            facts = [signature(self._file)]
        if not self._latest or self._latest[0] != (facts, sheet, glass):
            try:
                canvas = self._lay_out(facts, sheet, glass)
            except Error as error:
                if not self._has_complained:
                    tell(str(error))
                self._has_complained = True
                canvas = text.lay_out(str(error).partition(";")[0], glass)
            self._latest = (facts, sheet, glass), canvas
        return self._latest[1]

    @functools.cached_property
    def _file(self) -> str:
        return os.path.join(self._folder, self.page.source.file or "")

    def _lay_out(self, facts: list[Any], sheet: range, glass: Glass) -> Canvas:
        page = self.page
        if page.screen == "rows":
            return rows.lay_out(_one_line(page.title), [
                _row(page.rows[index], fact) for index, fact in zip(sheet, facts)], glass)
        if page.screen == "stats":
            return stats.lay_out(facts[0]._replace(disk=facts[1].fraction), glass)
        if page.screen == "clock":
            return clock.lay_out(facts[0], glass, page.twelve_hour)
        if page.screen == "text":
            return text.lay_out(facts[0].text, glass, text.Look(
                page.size, page.font, ALIGNMENTS.get(page.align), page.scroll))
        if page.screen == "qr":
            from ..screens import qr

            return qr.lay_out(facts[0].text, glass, page.caption)
        canvas = Canvas(glass)
        canvas.image.paste(self._picture(glass).convert(glass.mode, dither=Image.Dither.NONE))
        return canvas

    def _picture(self, glass: Glass) -> Image.Image:
        from ..drawing.image_file import ImageFile
        from ..screens import image

        if not os.path.isfile(self._file):
            raise Error(f"there is no file {self._file}; check the name and its permissions")
        frames = ImageFile(self._file, glass.size).frames()
        return next(image.draw(frames, glass, self.page.dither, self.page.invert))[0]


def signature(file: str) -> object:
    """Changes when the file does, whichever way the clock was set. None if there is no file."""
    try:
        status = os.stat(file)
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _one_line(words: str) -> str:
    return printable(words).strip().partition("\n")[0][:_LONGEST_ROW]


def _row(row: Row, reading: Reading) -> rows.Row:
    value, fraction = _one_line(reading.text), reading.fraction
    if row.bar and fraction is None and (number := re.search(r"-?\d+(\.\d+)?", value)):
        fraction = min(1, max(0, float(number[0]) / row.max))
    return rows.Row(_one_line(row.label), value, None if row.bar is False else fraction)
