# SPDX-License-Identifier: GPL-2.0
"""Joins a page to its sources and its screen."""

import os
from datetime import datetime
from typing import Any

from PIL import Image

from ..drawing.terminal import printable
from ..errors import Error, tell, tell_once
from ..screens import cells, clock, fonts, rows, text
from ..screens.canvas import ALIGNMENTS, Canvas, Glass, steady
from . import built_in, formats, readings, status
from .config import Cell, Name, Page, Source
from .history import History
from .sources import Sources

_LONGEST_ROW = 200


class _Cell:
    """A cell as it runs. It remembers its widest text, so that the layout settles."""

    def __init__(self, cell: Cell, sources: Sources) -> None:
        self.cell, self._read, self._widest = cell, sources.read, ""
        self.names = [name for name in (*cell.format, cell.number, cell.min, cell.max,
                                        *(one.name for one in (cell.warn, cell.when) if one))
                      if isinstance(name, Name)]
        self.history = History(sources.value(cell.number.source).interval, cell.span
                               ) if cell.number and cell.meter == "graph" else None
        self.shape = cells.Cell(_one_line(cell.label), " " if cell.format else "", cell.icon,
                                cell.meter, cell.big, ALIGNMENTS.get(cell.align), cell.scroll,
                                cell.size)
        self._text, self._values = "", [sources.value(name.source) for name in self.names]
        self._latest: tuple[object, cells.Content | None] = None, None

    def content(self) -> cells.Content | None:
        """The loop wakes far more often than a cell's readings change."""
        inputs = [value.reading for value in self._values]
        if self.history or inputs != self._latest[0]:
            self._latest = inputs, self._worked_out()
        return self._latest[1]

    def _worked_out(self) -> cells.Content | None:
        cell = self.cell
        if cell.when and not formats.holds(cell.when, self._read):
            return None
        reading = formats.filled(cell.format, self._read)
        if reading.is_spoilt and cell.meter == "gauge":
            reading = readings.MISSING
        if (words := _one_line(reading.text)) != self._text:
            is_figure = cell.big or cell.meter == "gauge"
            widest = max(self._widest, "000" if reading.is_spoilt and is_figure else steady(words),
                         key=lambda one: (fonts.has_wide(one), len(one) + one.count("0")))
            self._text, self.shape = words, self.shape._replace(widest=widest or " ")
            self._widest = self._widest if reading.is_spoilt else widest
        return cells.Content(words, self._shares(cell.number) if cell.number else (None,),
                             bool(cell.warn and formats.holds(cell.warn, self._read)))

    def _shares(self, name: Name) -> tuple[float | None, ...]:
        reading = self._read(name)
        latest = readings.number_in(reading.text) if self.cell.is_as_shown else reading.number
        numbers = list(self.history.points if self.history else ()) or [latest]
        if self.history and isinstance(reading.fields, (list, tuple)):
            numbers = [readings.of(one, name.source.scale).number for one in reading.fields[-256:]]
        known = [number for number in numbers if number is not None]
        if not known:
            if not reading.is_spoilt and reading.text:
                tell_once(f"a {self.cell.meter} needs a number, and {reading.text[:60]!r} has none",
                          f"number {name}")
            return (None,)
        low, high = built_in.RANGES.get("" if name.path else name.source.value or "", (0, 100))
        if self.history:
            margin = (max(known) - min(known)) / 8 or 1
            low, high = min(known) - margin, max(known)
            high += margin * (len(set(known)) == 1)
        elif self.cell.min is None and known[0] < low == 0:
            tell_once(f"{known[0]:g} is below 0, where its {self.cell.meter} starts; give it a min",
                      f"min {name}")
        least, most = (self._read(end).number if isinstance(end, Name) else
                       usual if end is None else end
                       for end, usual in ((self.cell.min, low), (self.cell.max, high)))
        if least is None or most is None or least == most:
            return (None,)
        return tuple(None if number is None else min(1, max(0, (number - least) / (most - least)))
                     for number in numbers)


class View:
    """A page is one sheet, or several if its rows do not fit."""

    def __init__(self, page: Page, sources: Sources, glass: Glass) -> None:
        self.page = page = status.as_cells(page, glass) if page.screen == "stats" else page
        self._sources, self._glass = sources, glass
        self._cells = [_Cell(cell, sources) for row in (page.title, *page.rows) for cell in row]
        self._graphs = [(cell.history, cell.cell.number) for cell in self._cells
                        if cell.history and cell.cell.number]
        names = [name for name in page.format if isinstance(name, Name)]
        names += [name for cell in self._cells for name in cell.names]
        self.values = [sources.value(name.source) for name in names]
        if page.screen == "image":
            self._file = os.path.join(sources.folder, page.source.file or "")
            self._seen: object = None
            self.values = [sources.value(Source(self._file, function=self._fetch))]
        unseen = [name for name in names if name.source.follow is not None]
        unseen += [name for _, name in self._graphs] + ([page.when.name] if page.when else [])
        self.watched = [sources.value(name.source) for name in unseen]
        """The values that are read even while the page is not seen."""
        self._arranged: tuple[object, list[rows.Sheet]] = None, []
        self._latest: tuple[object, Canvas] | None = None
        self._has_complained = False

    @property
    def is_wanted(self) -> bool:
        return not self.page.when or formats.holds(self.page.when, self._sources.read)

    @property
    def sheets(self) -> int:
        """How many it had when it was last drawn."""
        return max(1, len(self._arranged[1]))

    def sample(self, now: float) -> None:
        for history, name in self._graphs:
            history.add(self._sources.read(name), now)

    def canvas(self, sheet: int) -> Canvas:
        """The same object for as long as nothing in it changes."""
        facts: Any
        if self.page.rows:
            facts = [cell.content() for cell in self._cells]
        elif self.page.screen == "clock":
            facts = datetime.now().replace(microsecond=0)
        elif self.page.screen == "image":
            facts = self.values[0].reading
        else:
            facts = formats.filled(self.page.format, self._sources.read).text
        if not self._latest or self._latest[0] != (facts, sheet):
            try:
                canvas = self._lay_out(facts, sheet)
            except Error as error:
                if not self._has_complained:
                    tell(str(error))
                self._has_complained = True
                canvas = text.lay_out(str(error).partition(";")[0], self._glass)
            self._latest = (facts, sheet), canvas
        return self._latest[1]

    def _lay_out(self, facts: Any, sheet: int) -> Canvas:
        page, glass = self.page, self._glass
        if page.rows:
            return self._arrange()[min(sheet, self.sheets - 1)].draw(glass, facts)
        if page.screen == "clock":
            return clock.lay_out(facts, glass, page.twelve_hour)
        if page.screen == "text":
            return text.lay_out(facts, glass, text.Look(
                page.size, page.font, ALIGNMENTS.get(page.align), page.scroll))
        if page.screen == "qr":
            from ..screens import qr

            return qr.lay_out(facts, glass, page.caption)
        return text.lay_out(facts.text, glass) if facts.is_spoilt else self._picture()

    def _arrange(self) -> list[rows.Sheet]:
        shapes = [cell.shape for cell in self._cells]
        if self._arranged[0] != shapes:
            numbered = enumerate(shapes)
            title, *body = ([next(numbered) for _ in row]
                            for row in (self.page.title, *self.page.rows))
            self._arranged = shapes, ([status.arrange(body[0], self._glass)]
                                      if self.page.screen == "stats" else
                                      rows.arrange(title, body, self._glass))
        return self._arranged[1]

    def _fetch(self) -> str:
        """Reads a changed picture through, in a thread, so that a dead mount stops only that."""
        if not os.path.isfile(self._file):
            raise Error("there is no file by that name; check the name and its permissions")
        if (seen := signature(self._file)) != self._seen:
            with open(self._file, "rb") as file:
                while file.read(1 << 16):
                    pass
            self._seen = seen
        return str(seen)

    def _picture(self) -> Canvas:
        from ..drawing.image_file import ImageFile
        from ..screens import image

        glass, canvas = self._glass, Canvas(self._glass)
        frames = ImageFile(self._file, glass.size).frames()
        picture = next(image.draw(frames, glass, self.page.dither, self.page.invert))[0]
        canvas.image.paste(picture.convert(glass.mode, dither=Image.Dither.NONE))
        return canvas


def signature(file: str) -> object:
    """Changes when the file does, whichever way the clock was set. None if there is no file."""
    try:
        status = os.stat(file)
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _one_line(words: str) -> str:
    return printable(words).strip().partition("\n")[0][:_LONGEST_ROW]
