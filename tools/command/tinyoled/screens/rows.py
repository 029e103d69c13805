# SPDX-License-Identifier: GPL-2.0
"""A title, and rows of a label, a bar and a value, which lay themselves out on any glass."""

from collections.abc import Sequence
from typing import NamedTuple

from . import fonts
from .canvas import FAINT, LEFT, QUIET, RIGHT, Box, Canvas, Glass, gauge_ink
from .face import Face

_LOWEST_ROW, _HIGHEST_ROW = 7, 24
_NARROWEST_BAR = 10
# Narrower glass that stands upright puts a value under its label.
_WIDE_ENOUGH = 70


class Row(NamedTuple):
    label: str
    value: str
    fraction: float | None = None


def _is_upright(box: Box) -> bool:
    return box.width < _WIDE_ENOUGH and box.height > box.width


def _room(box: Box, title: str, labels: Sequence[str]) -> int:
    lowest = fonts.SMALLEST_WIDE + 1 if fonts.has_wide("".join([title, *labels])) else _LOWEST_ROW
    return max(1, box.height // (lowest * (2 if _is_upright(box) else 1)))


def sheets(title: str, labels: Sequence[str], glass: Glass) -> list[range]:
    """Rows that do not fit are shown in turn, in even parts."""
    canvas = Canvas(glass)
    count, room = len(labels), _room(canvas.box, title, labels)
    room -= bool(title) and not canvas.band and room > 2
    parts = -(-count // room)
    return [range(count * part // parts, count * (part + 1) // parts) for part in range(parts)]


def lay_out(title: str, rows: Sequence[Row], glass: Glass) -> Canvas:
    canvas = Canvas(glass)
    box = canvas.box
    has_title_row = (bool(title) and not canvas.band
                     and len(rows) < _room(box, title, [row.label for row in rows]))
    count = len(rows) * (2 if _is_upright(box) else 1) + has_title_row
    height = min(box.height // count, _HIGHEST_ROW, max(10, box.width // 7))
    size = max(height * 3 // 4, fonts.SMALLEST_OUTLINE) if height >= 10 else fonts.TINY
    if box.width < 90 and not _is_upright(box):
        size = min(size, fonts.SMALLEST_OUTLINE if len(rows) < 3 else fonts.TINY)
    if canvas.band:
        _write(canvas, title, canvas.band, 11, LEFT, bold=True)
    elif has_title_row:
        top, box = box.cut_top(height)
        if height >= 12:
            top, rule = top.cut_top(height - 2, gap=1)
            canvas.fill(rule, FAINT)
        _write(canvas, title, top, size, LEFT, bold=True)

    lines = box.rows(len(rows))
    if _is_upright(canvas.box):
        for row, line in zip(rows, lines):
            _stacked(canvas, row, line.middle(min(line.height, 2 * height)), size)
    else:
        _side_by_side(canvas, rows, lines, size)
    return canvas


def _side_by_side(canvas: Canvas, rows: Sequence[Row], lines: list[Box], size: int) -> None:
    """All bars start and end in line."""
    widest = lines[0].cut_left(lines[0].width * 2 // 5)[0]
    size = min(size, *(max(canvas.size(row.label, widest, size), fonts.SMALLEST_OUTLINE)
                       for row in rows))
    faces, widths = [], []
    for row, line in zip(rows, lines):
        # A long label may have what its value leaves.
        spare = line.width - _face(canvas, row.value, line, size).width(row.value) - 4
        room = line.cut_left(max(widest.width, spare if row.fraction is None else 0))[0]
        faces.append(_face(canvas, row.label, room, size))
        widths.append(min(room.width, faces[-1].width(row.label)))
    gauges = [(row, width) for row, width in zip(rows, widths) if row.fraction is not None]
    start = max((width for _, width in gauges), default=0)
    end = max((_face(canvas, text, widest, size).width(text)
               for row, _ in gauges for text in (row.value, "100%")), default=0)
    for row, line, face, width in zip(rows, lines, faces, widths):
        canvas.write(row.label, line.cut_left(width)[0], face, ink=QUIET)
        rest = line.cut_left(width, gap=4 if width else 0)[1]
        if row.fraction is not None and line.width - start - end - 5 >= _NARROWEST_BAR:
            bar, rest = line.cut_left(start, gap=3 if start else 0)[1].cut_left(
                line.width - start - end - 5, gap=2)
            canvas.bar(bar.middle(min(5, line.height - 3)), row.fraction, gauge_ink(row.fraction))
        _write(canvas, row.value, rest, size, RIGHT if row.label or row.fraction else LEFT)


def _stacked(canvas: Canvas, row: Row, box: Box, size: int) -> None:
    top, bottom = box.rows(2)
    if row.fraction is None:
        _write(canvas, row.value, bottom, size, RIGHT)
    else:
        canvas.bar(bottom.middle(min(5, bottom.height - 3)), row.fraction, gauge_ink(row.fraction))
        top, value = top.cut_left(top.width // 2)
        _write(canvas, row.value, value, size, RIGHT)
    canvas.write(row.label, top, _face(canvas, row.label, top, size), ink=QUIET)


def _face(canvas: Canvas, text: str, box: Box, size: int, bold: bool = False) -> Face:
    if box.height >= fonts.SMALLEST_WIDE and fonts.has_wide(text):
        size, bold = max(size, fonts.SMALLEST_WIDE), False
    return canvas.face(text, box, size, bold)


def _write(canvas: Canvas, text: str, box: Box, size: int, align: int, bold: bool = False) -> None:
    """Smaller if that makes it fit, and otherwise scrolling."""
    face = _face(canvas, text, box, size, bold)
    if face.width(text) > box.width:
        face = _face(canvas, text, box._replace(width=1 << 16), size, bold)
    canvas.write(text, box, face, align, scroll=True)
