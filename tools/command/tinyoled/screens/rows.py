# SPDX-License-Identifier: GPL-2.0
"""The layout engine: it puts a title and rows of cells on as many sheets as the glass needs."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from . import fonts
from .canvas import CENTRE, LEFT, RIGHT, Box, Canvas, Glass
from .cells import ANY_SIZE, LOWEST_GAUGE, Cell, Content, Layout

Row = Sequence[tuple[int, Cell]]
"""Each cell with a number, by which its content is given."""
_USUAL_SIZE = 10
LOW, NARROW = 44, 100
"""On lower glass lines are set closer, and on narrower glass a title gives way."""


class Sheet(NamedTuple):
    cells: list[tuple[int, Layout]]
    rule: Box | None

    def draw(self, glass: Glass, contents: Sequence[Content | None]) -> Canvas:
        canvas = Canvas(glass)
        if self.rule:
            canvas.bar(self.rule, None)
        for number, layout in self.cells:
            if content := contents[number]:
                layout.draw(canvas, content)
        return canvas


class _Line:
    """Cells side by side."""

    def __init__(self, row: Row, canvas: Canvas, size: int) -> None:
        is_alone, is_low = len(row) == 1 and not row[0][1].is_in_title, canvas.box.height < LOW
        self.cells = [(number, Layout(cell._replace(wraps=is_alone and not cell.scrolls), size,
                                      canvas.style, is_low)) for number, cell in row]
        self._gap = 3 if canvas.box.width < NARROW or size == fonts.TINY else 6
        room = canvas.box.width - self._gap * (len(row) - 1)
        widths = [layout.widths()[0] for _, layout in self.cells]
        wanted = [layout.widths()[1] for _, layout in self.cells]
        self.fits, self.is_whole = sum(widths) <= room, sum(wanted) <= room
        self._widths = widths = widths if self.fits else [max(1, room // len(row))] * len(row)
        # Modest wants are met first. After that, the narrowest cell gets each pixel.
        for _ in range(room - sum(widths)):
            widths[min(range(len(row)), key=lambda at: (
                wanted[at] if widths[at] < wanted[at] else float("inf"), widths[at]))] += 1
        heights = [layout.heights(width) for (_, layout), width in zip(self.cells, widths)]
        self.least, self.most = max(low for low, _ in heights), max(high for _, high in heights)

    def place(self, box: Box, start: int = 0, end: int = 0) -> list[tuple[int, Layout]]:
        """Twice, since figures of a kind all take the size of the smallest."""
        layouts = [layout for _, layout in self.cells]
        for _ in range(2):
            rest = box
            for layout, width in zip(layouts, self._widths):
                column, rest = rest.cut_left(width, self._gap)
                align = LEFT if layout is layouts[0] else RIGHT if layout is layouts[-1] else CENTRE
                layout.place(column, align, start or layout.label_width, end or layout.text_width)
            for layout in layouts:
                layout.largest_figure = min(other.figure_size or ANY_SIZE for other in layouts
                                            if other.cell.is_big == layout.cell.is_big)
        return self.cells


def arrange(title: Row, rows: Sequence[Row], glass: Glass, size: int | None = None) -> list[Sheet]:
    """Letters grow where there is room to spare. What has no room goes on a further sheet."""
    canvas = Canvas(glass)
    box, band = canvas.box, canvas.band
    larger = [one for one in (14, 12) if one <= min(box.width // 10, box.height // 6)]
    for size in [size] if size else [*larger, _USUAL_SIZE]:
        heading = _heading(title, canvas, size)
        taken = heading.least + 2 * (box.height >= LOW) if heading and not band else 0
        lines = [line for row in rows for line in _lines(
            [(number, cell._replace(meter="bar") if cell.meter == "gauge"
              and box.height - taken < LOWEST_GAUGE else cell) for number, cell in row],
            canvas, size)]
        if taken + sum(line.most for line in lines) <= box.height:
            break
    if not heading:
        return [Sheet(_stack(part, box), None) for part in _parts(lines, box.height)]
    if band:
        return [Sheet(heading.place(band) + _stack(part, box), None)
                for part in _parts(lines, box.height)]
    top, rest = box.cut_top(taken)
    top, rule = top.cut_top(top.height - 2 * (box.height >= LOW))
    # On mono glass a rule would be as bright as the words.
    faint = rule.cut_top(1)[0] if rule.height and canvas.has_shades else None
    sheets = []
    # A line that is too tall to go under the title has a sheet to itself.
    for is_tall, some in itertools.groupby(lines, lambda line: line.least > rest.height):
        sheets += [Sheet(_stack(part, box), None) if is_tall else
                   Sheet(heading.place(top) + _stack(part, rest), faint)
                   for part in _parts(list(some), box.height if is_tall else rest.height)]
    if all(line.least > rest.height for line in lines):
        sheets.insert(0, Sheet(_stack([heading], box), None))
    return sheets


def _heading(title: Row, canvas: Canvas, size: int) -> _Line | None:
    if not title:
        return None
    box = canvas.band or canvas.box
    title = [(number, cell._replace(is_bold=not index, is_in_title=True,
                                    icon=cell.icon * (box.width >= NARROW or not cell.widest)))
             for index, (number, cell) in enumerate(title)]
    line = _Line(title, canvas, _USUAL_SIZE if canvas.band and box.height < 18 else size)
    if box.height < 10 or box.width < NARROW and len(title) > 1 and not line.is_whole:
        return _Line(title, canvas, fonts.TINY)
    return line


def _lines(row: Row, canvas: Canvas, size: int) -> list[_Line]:
    """A row that is too wide is broken into equal parts."""
    for count in range(len(row), 0, -1):
        if not len(row) % count:
            lines = [_Line(row[at:at + count], canvas, size) for at in range(0, len(row), count)]
            if all(line.fits for line in lines):
                break
    return lines


def _parts(lines: list[_Line], height: int) -> list[list[_Line]]:
    """As few as can be, and then as even."""
    def filled(room: int) -> list[list[_Line]]:
        parts: list[list[_Line]] = []
        for line in lines:
            if not parts or sum(one.least for one in parts[-1]) + line.least > room:
                parts.append([])
            parts[-1].append(line)
        return parts

    fewest = len(filled(height))
    return next(parts for parts in map(filled, itertools.count()) if len(parts) <= fewest)


def _stack(lines: list[_Line], box: Box) -> list[tuple[int, Layout]]:
    """Each line gets the same share of the growth that it has use for. All bars stand in line."""
    least, most = sum(line.least for line in lines), sum(line.most for line in lines)
    heights = [min(box.height, line.least + (line.most - line.least)
                   * max(0, min(box.height, most) - least) // (most - least)) for line in lines]
    graphs = [at for at, line in enumerate(lines) if line.cells[0][1].cell.meter == "graph"]
    if graphs:
        heights[graphs[0]] += (box.height - sum(heights)) * 3 // 4
    spare = box.height - sum(heights)
    meters = [layout for line in lines if len(line.cells) == 1 for _, layout in line.cells
              if layout.cell.meter]
    margins = (max((layout.label_width for layout in meters), default=0),
               max((layout.text_width for layout in meters), default=0))
    cells = []
    for index, (line, height) in enumerate(zip(lines, heights)):
        top = box.top + sum(heights[:index]) + spare * (index + 1) // (len(lines) + 1)
        cells += line.place(box._replace(top=top, height=height),
                            *(margins if len(line.cells) == 1 else ()))
    return cells
