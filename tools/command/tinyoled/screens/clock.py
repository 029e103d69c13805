# SPDX-License-Identifier: GPL-2.0
"""The time, a bar for the seconds, and the date."""

import functools
import re
from datetime import datetime

from . import fonts
from .canvas import CENTRE, QUIET, Box, Canvas, Glass


def lay_out(now: datetime, glass: Glass, twelve_hour: bool = False) -> Canvas:
    minute, seconds = _minute(now.replace(second=0, microsecond=0), glass, twelve_hour)
    canvas = Canvas(glass)
    canvas.image.paste(minute.image)
    canvas.bar(seconds.middle(3 if seconds.height > 4 else 1), (now.second + 1) / 60)
    return canvas


@functools.lru_cache(2)
def _minute(now: datetime, glass: Glass, twelve_hour: bool) -> tuple[Canvas, Box]:
    """All that stays for a minute, and the place for the seconds."""
    canvas = Canvas(glass)
    box = canvas.box
    dates = [now.strftime(form) for form in ("%A %-d %B", "%a %-d %b", "%-d %b")]
    time = now.strftime("%-I:%M" if twelve_hour else "%H:%M")
    lines = time.split(":") if box.height > box.width else [time]

    if canvas.band:
        digits, seconds = box.cut_top(box.height - box.height // 6)
        captions = [(canvas.band, dates)]
    elif box.width >= 3 * box.height:
        digits, side = box.cut_left(box.width * 2 // 3, gap=4)
        *rows, seconds = side.rows(3 if side.height >= 24 else 2)
        captions = list(zip(reversed(rows), (dates[-1:], [now.strftime("%a")])))
    else:
        box = box.middle(min(box.height, box.width * len(lines) * 2 // 3 + 16))
        line = max(9, min(box.height, box.width) // 5)
        digits, below = box.cut_top(box.height - line * 3 // 2)
        seconds, caption = below.cut_top(below.height - line)
        captions = [(caption, dates)]

    for row, texts in captions:
        size = max(10, row.height * 3 // 4)
        probe = fonts.face(size, canvas.style)
        text = next((text for text in texts if probe.width(text) <= row.width), texts[-1])
        canvas.label(text, row, size, CENTRE, QUIET)
    half = ("AM", "PM")[now.hour >= 12] if twelve_hour else ""
    _time(canvas, digits, lines, half)
    return canvas, seconds


def _time(canvas: Canvas, box: Box, lines: list[str], half: str) -> None:
    small = fonts.face(max(9, box.height // 4) if box.width >= 78 else fonts.TINY, canvas.style)
    taken = small.width("AM") + 2 if half else 0
    for row, text in zip(box.rows(len(lines)), lines):
        room = row.inset(0, row.height // 10).cut_left(row.width - taken)[0]
        # Measured on zeros, so that the size stays the same all day.
        zeros = re.sub(r"\d", "0", text)
        face = canvas.face(zeros, room, row.height * 3 // 2, bold=True)
        canvas.write(text, room, face, CENTRE)
    foot = room.middle(face.capital).cut_top(face.capital - small.capital)[1]
    canvas.write(half, Box(room.left + (room.width + face.width(zeros)) // 2 + 2, foot.top, taken,
                           small.capital), small)
