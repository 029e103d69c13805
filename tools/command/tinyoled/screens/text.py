# SPDX-License-Identifier: GPL-2.0
"""Text, as large as fits; or the last lines of a log."""

import bisect
import re
from typing import NamedTuple

from PIL import Image

from ..drawing.pictures import Size
from ..drawing.terminal import MOST_CHARACTERS, printable
from . import columns, fonts, user_font
from .canvas import CENTRE, LEFT, Box, Canvas, Glass, steady
from .face import Face

_SCROLLING_SIZE = 16
_FIGURE = r"-?\d+([.,]\d+)? ?(%|°[CF]?)"


class Look(NamedTuple):
    size: int | None = None
    font: str | None = None
    align: int | None = None
    scroll: bool = False
    """A long line moves, and is not broken."""


def wrap(text: str, face: Face, width: int) -> list[str]:
    """Breaks between words, and inside a word only if it is wider than a line."""
    lines = []
    for rest in text.split("\n"):
        mark = face.direction_mark(rest)
        while len(rest) > 2 * width or face.width(rest) > width:
            start = rest[:2 * width]
            line = (_first_that_fit(face.words(start), face, width)
                    or _first_that_fit(face.letters(start), face, width) or face.letters(start)[0])
            if line == rest:
                break
            lines.append(mark + line.rstrip(" "))
            rest = rest[len(line):].lstrip(" ")
        lines.append(mark + rest)
    return lines


def _first_that_fit(pieces: list[str], face: Face, width: int) -> str:
    count = bisect.bisect(range(1, len(pieces) + 1), width,
                          key=lambda count: face.width("".join(pieces[:count]).rstrip(" ")))
    return "".join(pieces[:count])


def _pitch(face: Face) -> int:
    return face.capital + face.descent + max(face.capital // 6, face.descent > 1)


def _rows(box: Box, face: Face, text: str = "") -> list[Box]:
    """The place of the capitals of each line that fits, from the top."""
    last = box.top + box.height - face.capital - face.descent
    return [Box(box.left, top, box.width, face.capital)
            for top in range(box.top + face.headroom(text), last + 1, _pitch(face))]


def line_boxes(canvas: Canvas, face: Face, text: str = "") -> list[Box]:
    """Of the whole glass. No line crosses the edge of the band."""
    if not canvas.band:
        return _rows(canvas.box, face) or [canvas.box.middle(face.capital)]
    return (sorted(_rows(canvas.box, face, text) + _rows(canvas.band, face, text))
            or [canvas.box.middle(face.capital)])


def _sizes(largest: int, text: str, look: Look) -> list[int]:
    if look.font:
        return user_font.opened(look.font, look.size).sizes(largest, text)
    sizes = fonts.sizes(look.size or largest, text)
    if look.size:
        return [look.size if look.size >= fonts.SMALLEST_OUTLINE else sizes[0]]
    return sizes


def _face(size: int, canvas: Canvas, text: str, look: Look) -> Face:
    if look.font:
        return user_font.opened(look.font, look.size).face(size, canvas.style, text)
    return fonts.face(size, canvas.style, text)


def _is_table(text: str, look: Look) -> bool:
    return not look.font and not look.scroll and columns.has_columns(text)


def _layout(canvas: Canvas, box: Box, text: str, look: Look) -> tuple[Face, list[str]]:
    """The largest face in which the text fits, and its lines."""
    sizes = _sizes(box.height, text, look)
    if _is_table(text, look):
        return columns.layout(text, sizes, canvas.style, box.width,
                              lambda face: len(_rows(box, face, text)))

    def face(size: int) -> Face:
        return _face(size, canvas, text, look)

    # A lone reading keeps its size as it changes.
    measured = steady(text) if text[:1] in "-0123456789" and re.fullmatch(_FIGURE, text) else text

    def lines(size: int, text: str) -> list[str]:
        return text.split("\n") if look.scroll else wrap(text, face(size), box.width)

    scrolling_size = min(_SCROLLING_SIZE, max(fonts.SMALLEST_OUTLINE, box.width // 7))

    def has_room(size: int) -> bool:
        one, room = face(size), len(_rows(box, face(size), text))
        unbroken = measured.split("\n") if look.scroll else [
            word.strip(" ") for line in measured.split("\n") for word in one.words(line)]
        return (text.count("\n") < room
                and (look.scroll and size <= scrolling_size
                     or all(one.width(piece) <= box.width for piece in unbroken))
                and len(lines(size, measured)) <= room)

    size = fonts.largest(sizes, has_room)
    return face(size), lines(size, text)


def _write(canvas: Canvas, rows: list[Box], lines: list[str], face: Face, look: Look,
           usual_align: int) -> bool:
    """Returns whether every line had a row."""
    shown = lines[:len(rows)]
    if len(shown) < len(lines):
        shown[-1] = wrap(shown[-1], face, max(1, rows[0].width - face.width("...")))[0] + "..."
    for line, row in zip(shown, rows):
        canvas.write(line, row, face, usual_align if look.align is None else look.align,
                     scroll=look.scroll)
    return len(shown) == len(lines)


def draw_in(canvas: Canvas, box: Box, text: str, look: Look = Look()) -> bool:
    """Returns whether all of the text had room."""
    text = printable(text[:MOST_CHARACTERS]).strip("\n")
    face, lines = _layout(canvas, box, text, look)
    room = box.cut_top(face.headroom(text))[1]
    count = max(1, min(len(lines), len(_rows(box, face, text))))
    height = (count - 1) * _pitch(face) + face.capital
    top = max(room.top, min(room.middle(height).top,
                            room.top + room.height - height - face.descent))
    rows = [Box(box.left, top + index * _pitch(face), box.width, face.capital)
            for index in range(count)]
    return _write(canvas, rows, lines, face, look, CENTRE)


def _fitted(text: str, glass: Glass, look: Look) -> tuple[Canvas, bool]:
    """The band takes a line that the user broke off, or else whatever has no room elsewhere."""
    canvas = Canvas(glass)
    text = printable(text[:MOST_CHARACTERS]).strip("\n")
    if not canvas.band:
        return canvas, draw_in(canvas, canvas.box, text, look)
    if "\n" in text and not _is_table(text, look):
        line, rest = text.split("\n", 1) if glass.band == "top" else text.rsplit("\n", 1)[::-1]
        face, lines = _layout(canvas, canvas.band, line, look)
        if (face.capital <= canvas.band.height and draw_in(canvas, canvas.band, line, look)
                and draw_in(canvas, canvas.box, rest, look)):
            return canvas, True
        canvas = Canvas(glass)
    if draw_in(canvas, canvas.box, text, look):
        return canvas, True
    canvas = Canvas(glass)
    face, lines = _layout(canvas, canvas.box, text, look)
    return canvas, _write(canvas, line_boxes(canvas, face, text), lines, face, look, CENTRE)


def lay_out(text: str, glass: Glass, look: Look = Look()) -> Canvas:
    return _fitted(text, glass, look)[0]


def lay_out_end(text: str, glass: Glass, look: Look = Look()) -> Canvas:
    """All of it if it fits, and otherwise its last lines."""
    canvas, has_room = _fitted(text, glass, look)
    return canvas if has_room and len(text) <= MOST_CHARACTERS else lay_out_log(text, glass, look)


def lay_out_log(text: str, glass: Glass, look: Look = Look()) -> Canvas:
    """One size for all, so that the driver can scroll instead of redrawing."""
    canvas = Canvas(glass)
    text = printable(text[-MOST_CHARACTERS:]).removesuffix("\n")
    text = "\n".join(text.split("\n")[-(glass.size[1] // fonts.TINY):])
    usual = fonts.SMALLEST_OUTLINE if glass.size[0] >= 96 and glass.size[1] >= 32 else fonts.TINY
    sizes = _sizes(fonts.SMALLEST_WIDE if fonts.has_wide(text) else usual, text, look)
    if _is_table(text, look):
        face, lines = columns.layout(text, sizes, canvas.style, canvas.box.width)
    else:
        face = _face(sizes[0], canvas, text, look)
        lines = text.split("\n") if look.scroll else wrap(text, face, canvas.box.width)
    rows = line_boxes(canvas, face, text)
    _write(canvas, rows, lines[-len(rows):], face, look, LEFT)
    return canvas


def draw(text: str, size: Size, mode: str, font_size: int | None = None, font: str | None = None,
         align: int = CENTRE) -> Image.Image:
    return lay_out(text, Glass(size, mode), Look(font_size, font, align)).picture()
