# SPDX-License-Identifier: GPL-2.0
"""One cell of a row: the room that it needs, where its parts go, and drawing them."""

import functools
import re
from typing import NamedTuple

from . import fonts, icons, meters, text
from .canvas import ACCENT, BRIGHT, CENTRE, LEFT, QUIET, RIGHT, WARNING, Box, Canvas, Ink
from .face import Face, Style

LOWEST_GAUGE = 30
_LOWEST_FIGURE, _SMALLEST_FIGURE = 16, 12
_SHORTEST_METER = 12
_GAP = 3
ANY_SIZE = 1000
# A cell that is narrower puts its label over its text, and one that is wider its meter beside it.
_NARROW, _WIDE = 100, 200
_FIGURE_BESIDE_METER = 70
_NOWHERE = Box(0, 0, 0, 0)
_FIGURE = re.compile(r"([-+$€£]?[\d.,:]{0,14}\d)( ?\D{0,4})")


class Cell(NamedTuple):
    """What stays the same from one picture to the next. Only this decides the layout."""
    label: str = ""
    widest: str = ""
    """Stands for all that its text may be."""
    icon: str = ""
    meter: str = ""
    is_big: bool = False
    align: int | None = None
    scrolls: bool = True
    """Or else a text that is too long is cut, or broken into lines if it `wraps`."""
    size: int | None = None
    wraps: bool = False
    is_bold: bool = False
    is_in_title: bool = False


class Content(NamedTuple):
    text: str = ""
    shares: meters.Shares = (None,)
    is_warning: bool = False


@functools.lru_cache(64)
def _face(size: int, style: Style, words: str) -> Face:
    least = fonts.SMALLEST_WIDE if fonts.has_wide(words) else 0
    return fonts.face(fonts.sizes(max(size, least), words)[0], style, words)


class Layout:
    """A cell in letters of one size. It has its parts once it is placed."""

    def __init__(self, cell: Cell, size: int, style: Style, is_low: bool) -> None:
        self.cell, self._size = cell, cell.size or size
        self._style, words = style._replace(bold=cell.is_bold), cell.label + cell.widest
        self._face = _face(self._size, self._style, words)
        self._line = self._face.capital + self._face.descent + (
            fonts.has_wide(words) or not is_low and self._size > fonts.TINY)
        self._icon_side = self._line if is_low and cell.is_in_title else icons.SMALLEST
        self._icon_width = self._icon_side + _GAP if cell.icon else 0
        self.label_width = self._face.width(cell.label) + _GAP if cell.label else 0
        self.text_width = self._face.width(cell.widest) + 1 if cell.widest else 0
        self.figure_size, self.largest_figure = 0, ANY_SIZE
        self._box = self._icon = self._label = self._text = self._meter = _NOWHERE
        self._align = self._label_align = LEFT

    def widths(self) -> tuple[int, int]:
        """The least that it can do with, and the most that it has use for."""
        cell, icon = self.cell, self._icon_width
        if cell.meter == "gauge":
            return icon + max(LOWEST_GAUGE - _GAP, self.label_width), ANY_SIZE
        if cell.is_big:
            return icon + max(self.label_width, 36), ANY_SIZE
        shortest = min(self.text_width, 4 * self._face.capital)
        return (icon + max(self.label_width + shortest, _SHORTEST_METER * bool(cell.meter)),
                ANY_SIZE if cell.meter else icon + self.label_width + self.text_width)

    def heights(self, width: int) -> tuple[int, int]:
        """Likewise, at this width."""
        cell, line, width = self.cell, self._line, width - self._icon_width
        if cell.meter == "gauge":
            return LOWEST_GAUGE, max(LOWEST_GAUGE, min(width + 6, 64))
        if cell.is_big:
            above = line * bool(cell.label)
            is_figure = _FIGURE.fullmatch(cell.widest)
            least = (above + _SMALLEST_FIGURE if above and width < _NARROW else
                     _LOWEST_FIGURE if is_figure else line)
            most = above + (width // 3 + 8 if is_figure else 26)
        else:
            least = line * self._lines(width)
            most = least + _GAP
        if cell.meter:
            low, high = (10, 28) if cell.meter == "graph" else (4, 7)
            least = max(least, low) if least and self._has_room_beside(width) else least + low
            most += high
        least = max(least, self._icon_side + (not cell.is_in_title) if cell.icon else 1)
        return least, max(least + 2, most)

    def _lines(self, width: int) -> int:
        cell = self.cell
        if cell.wraps:
            return len(text.wrap(cell.widest, self._face, max(1, width - self.label_width)))
        is_crowded = width < min(_NARROW, self.label_width + self.text_width)
        return 2 if cell.label and cell.widest and is_crowded else bool(cell.label or cell.widest)

    def _has_room_beside(self, width: int) -> bool:
        words = self.label_width + self.text_width + _GAP
        return width >= (_FIGURE_BESIDE_METER if self.cell.is_big else words) + _SHORTEST_METER

    def place(self, box: Box, align: int, start: int, end: int) -> None:
        """A meter between its label and its text leaves them `start` and `end` pixels."""
        cell, self._box = self.cell, box
        self._align = cell.align if cell.align is not None else align
        box = box.cut_top(box.height - (box.height > max(self._line, icons.SMALLEST)))[0]
        if cell.icon:
            is_tall = cell.is_big or cell.meter
            side = min(box.height, max(icons.SMALLEST, min(box.width // 4, 20 + 12 * cell.is_big)
                                       if is_tall else 0))
            self._icon, box = box.cut_left(side, gap=_GAP)
        if cell.meter == "gauge":
            self._place_gauge(box)
        elif cell.is_big:
            self._place_figure(self._place_meter(box, _LOWEST_FIGURE + self._line, 0, 0))
        else:
            self._place_words(self._place_meter(box, self._line * self._lines(box.width),
                                                start, end))

    def _place_meter(self, box: Box, words: int, start: int, end: int) -> Box:
        """Under words of that height, or else beside them. Returns the place for the words."""
        cell, is_graph = self.cell, self.cell.meter == "graph"
        if not cell.meter:
            return box
        thickness = min(4, max(2, box.height - words - 2)) if words else min(3, box.height)
        gap = bool(words) and box.height > words + thickness + 1
        is_low = box.height < words + (10 if is_graph else 3) or box.width > _WIDE and cell.is_big
        if words and self._has_room_beside(box.width) and (is_low or not is_graph and not (
                cell.label or cell.is_big)):
            if cell.is_big:
                box, meter = box.cut_left(max(_FIGURE_BESIDE_METER, box.width * 2 // 5), gap=_GAP)
            else:
                if box.width - start - end < _SHORTEST_METER + _GAP:
                    start, end = self.label_width, self.text_width
                meter = box.cut_left(start)[1].cut_left(box.width - start - end - _GAP)[0]
                self._align = RIGHT
            self._meter = meter if is_graph else meter.middle(min(4, box.height - 3))
            return box
        if cell.is_big:
            words = box.height * 2 // 3 if is_graph else box.height - thickness - 1
        box, self._meter = (box if is_graph else box.middle(words + gap + thickness)).cut_top(
            words, gap)
        return box

    def _place_words(self, box: Box) -> None:
        cell = self.cell
        if not cell.label:
            if cell.icon and not cell.meter:
                # Icons stand in columns from row to row.
                is_free = cell.is_in_title or cell.align is not None or not cell.widest
                box = self._gather(box, self.text_width, self._align if is_free else LEFT)
                self._align = LEFT
            self._text = box
            return
        self._align = RIGHT if cell.align is None else cell.align
        if not cell.wraps and self._lines(box.width) == 2:
            self._label, self._text = box.middle(2 * self._line).rows(2)
        else:
            # A long label may have what its text leaves.
            room = max(box.width * 2 // 5, box.width - self.text_width)
            self._label, self._text = box.cut_left(min(room, self.label_width) - _GAP, _GAP)

    def _place_figure(self, box: Box) -> None:
        cell = self.cell
        self._align = CENTRE if cell.align is None else cell.align
        is_under = cell.label and (box.height >= self._line + _SMALLEST_FIGURE or box.width < 80)
        beside = 0 if is_under else min(self.label_width, box.width // 2)
        self._fit_figure(box.width - beside, box.height - (self._line if is_under else 1))
        face = self._figure_faces(cell.widest)[0]
        if cell.icon or beside:
            if _FIGURE.fullmatch(cell.widest):
                width = max(self._figure_width(cell.widest) + beside, self.label_width)
                box = self._gather(box, width, self._align)
            self._align = LEFT
        if is_under:
            self._label, self._text = box.middle(self._line + face.capital + 1).cut_top(
                self._line - 1, gap=2)
            self._label_align = self._align
        else:
            self._label, self._text = box.cut_left(beside)

    def _place_gauge(self, box: Box) -> None:
        """The label stands in the ring's opening, or beside it where there is room."""
        is_beside = box.width >= 2 * box.height
        below = self._face.capital + 1 if self.cell.label and not is_beside else 0
        # The ring's opening takes a seventh off its height.
        side = min(box.width, (box.height - below) * 7 // 6)
        width = side + (self.label_width + _GAP if is_beside and self.cell.label else 0)
        box = self._gather(box, width, CENTRE).middle(side * 6 // 7 + below)
        self._meter = Box(box.left, box.top, side, side)
        self._text, self._align = self._meter.inset(side // 9 + 2, side // 3), CENTRE
        self._label = (self._meter._replace(width=width).cut_left(side, gap=_GAP + 1)[1]
                       if is_beside else box.cut_top(box.height - below + 1)[1].inset(-_GAP, 0))
        self._label_align = LEFT if is_beside else CENTRE
        self._fit_figure(self._text.width, side * 2 // 5)

    def _gather(self, box: Box, width: int, align: int) -> Box:
        """Narrows the box, and keeps the icon beside it."""
        shift = max(0, box.width - width) * align // 2
        self._icon = self._icon._replace(left=self._icon.left + shift)
        return box._replace(left=box.left + shift, width=min(width, box.width))

    def _fit_figure(self, width: int, height: int) -> None:
        """A figure is made to fit. Words come in any length, so they scroll if they may."""
        widest = self.cell.widest

        def fits(size: int) -> bool:
            self.figure_size = size
            face = self._figure_faces(widest)[0]
            if _FIGURE.fullmatch(widest):
                return face.capital <= height and self._figure_width(widest) <= width
            needed = 6 * face.capital if self.cell.scrolls else face.width(widest)
            return face.capital + face.descent <= height and needed <= width

        # The pixel font of size 18 is wider than the strong face of size 20.
        sizes = *range(3 * height // 2 + 9, 19, -1), 14, 12, 10
        self.figure_size = fonts.largest([one for one in sizes if one <= self.largest_figure], fits)

    def _figure_faces(self, words: str) -> tuple[Face, Face, tuple[str, str]]:
        """A figure's unit is smaller than its number, and a gauge needs no % or degrees."""
        if self.cell.meter == "gauge":
            words = re.sub("(%|°[CF]?)$", "", words)
        found = _FIGURE.fullmatch(words)
        number, unit = found.groups() if found else (words, "")
        bold = self._style._replace(bold=True)
        return (_face(self.figure_size, bold, number),
                _face(max(self.figure_size // 2, min(self.figure_size, 10)), bold, unit),
                (number, unit.strip()))

    def _figure_width(self, words: str) -> int:
        face, small, (number, unit) = self._figure_faces(words)
        return face.width(number) + (small.width(unit) + 2 if unit else 0)

    def draw(self, canvas: Canvas, content: Content) -> None:
        cell, is_red = self.cell, content.is_warning and canvas.image.mode == "RGB"
        accent, bright = (WARNING, WARNING) if is_red else (ACCENT, BRIGHT)
        if cell.icon:
            side = self._icon.width
            canvas.stamp(icons.picture(cell.icon, side, canvas.image.mode), self._icon.middle(side),
                         accent)
        if cell.meter and min(self._meter[2:]) > 0:
            meters.KINDS[cell.meter](canvas, self._meter, content.shares, accent)
        canvas.write(cell.label, self._label, _face(self._size, self._style, cell.label),
                     self._label_align, QUIET)
        if self.figure_size:
            self._draw_figure(canvas, content.text, bright)
        else:
            face, lines = _face(self._size, self._style, content.text), [content.text]
            if cell.wraps:
                lines = text.wrap(content.text, face, max(1, self._text.width))
            for line, row in zip(lines, self._text.rows(len(lines))):
                canvas.write(line, row, face, self._align, bright, cell.scrolls)
        if content.is_warning and not is_red:
            # A warning may stand for days, so of a tall cell only the figure is lit.
            is_tall = self.figure_size and self._box.height > 24 and _FIGURE.fullmatch(content.text)
            canvas.invert(self._figure_box(content.text).inset(-2, -1) if is_tall else
                          self._box.inset(-1, 0))

    def _figure_box(self, words: str) -> Box:
        # A figure may stand out a little, into the gap round its cell.
        spare = max(-2 * _GAP if _FIGURE.fullmatch(words) else 0,
                    self._text.width - self._figure_width(words))
        box = self._text.middle(self._figure_faces(words)[0].capital)
        return box._replace(left=box.left + spare * self._align // 2, width=box.width - spare)

    def _draw_figure(self, canvas: Canvas, words: str, ink: Ink) -> None:
        (face, small, (number, unit)), box = self._figure_faces(words), self._figure_box(words)
        is_words = len(words) > 2 and not _FIGURE.fullmatch(words)
        if _FIGURE.fullmatch(self.cell.widest) and (is_words
                                                    or self._figure_width(words) > box.width):
            # Such as "timed out", which has no say in the size.
            canvas.write(words, self._text, _face(self._size, self._style, words), self._align, ink,
                         scroll=True)
            return
        canvas.write(number, box, face, LEFT, ink, self.cell.scrolls)
        drop = 0 if unit.startswith("°") else face.capital - small.capital
        canvas.write(unit, Box(box.left + face.width(number) + 2, box.top + drop, box.width,
                               small.capital), small, LEFT, ink)
