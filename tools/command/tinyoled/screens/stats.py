# SPDX-License-Identifier: GPL-2.0
"""The status screen, which rearranges itself for the panel's shape."""

from typing import NamedTuple

from PIL import Image

from ..drawing.pictures import Size
from . import fonts, text
from .canvas import CENTRE, FAINT, LEFT, QUIET, RIGHT, Box, Canvas, Glass, gauge_ink

_SMALLEST_RING = 38


def degrees(celsius: float | None, unit: str) -> str:
    if celsius is None:
        return ""
    return f"{celsius * 1.8 + 32:.0f}°F" if unit.startswith("f") else f"{celsius:.0f}°C"


class Stats(NamedTuple):
    host: str
    address: str | None
    celsius: float | None
    cpu: float
    memory: float
    disk: float | None
    unit: str = "celsius"

    @property
    def gauges(self) -> list[tuple[str, float, str]]:
        """Each one's name, share and figure."""
        return [(name, share or 0, "--" if share is None else f"{share:.0%}")
                for name, share in (("CPU", self.cpu), ("RAM", self.memory), ("DISK", self.disk))]

    @property
    def temperature(self) -> str:
        return degrees(self.celsius, self.unit)

    @property
    def network(self) -> str:
        return self.address or "no network"


def lay_out(stats: Stats, glass: Glass) -> Canvas:
    canvas = Canvas(glass)
    box = canvas.box
    is_long = ":" in stats.network and 4 * len(stats.network) > box.width // 2
    if is_long and (box.height < 44 or 4 * len(stats.network) > 2 * box.width):
        _in_words(canvas, stats)
    elif canvas.band and box.height < 28:
        _under_a_thin_band(canvas, stats, canvas.band)
    elif canvas.band or is_long:
        _stacked(canvas, stats)
    elif box.height < 28:
        _strip(canvas, stats)
    elif box.width >= 3 * box.height and box.width >= 120:
        _side_by_side(canvas, stats)
    elif box.width < 70 and box.height >= 64:
        _upright(canvas, stats)
    else:
        _stacked(canvas, stats)
    return canvas


def _in_words(canvas: Canvas, stats: Stats) -> None:
    """An IPv6 address leaves a small panel no room for bars. It comes before all else."""
    face = fonts.face(fonts.TINY, canvas.style)
    rows = text.line_boxes(canvas, face)
    address = text.wrap(stats.network, face, canvas.box.width)
    figures = text.wrap(" ".join(f"{name}:{figure}" for name, _, figure in stats.gauges),
                        face, canvas.box.width)
    if len(rows) > len(address):
        _title(canvas, stats, rows.pop(0), fonts.TINY)
    for line, row in zip(address + figures, rows):
        canvas.write(line, row, face)


def _under_a_thin_band(canvas: Canvas, stats: Stats, band: Box) -> None:
    """128x32 in two colours."""
    _title(canvas, stats, band, fonts.TINY)
    address, gauges = canvas.box.cut_top(canvas.box.height // 2)
    canvas.label(stats.network, address, 10)
    for column, (name, fraction, figure) in zip(gauges.columns(3, gap=4), stats.gauges):
        words, bar = column.cut_top(column.height - 4, gap=1)
        canvas.label(name, words, fonts.TINY, ink=QUIET)
        canvas.label(figure, words, fonts.TINY, RIGHT)
        canvas.bar(bar, fraction, gauge_ink(fraction))


def _strip(canvas: Canvas, stats: Stats) -> None:
    """96x16: two lines of the smallest letters."""
    names, gauges = canvas.box.cut_left(canvas.box.width - 33, gap=2)
    top, bottom = names.rows(2)
    _title(canvas, stats, top, fonts.TINY)
    canvas.label(stats.network, bottom, fonts.TINY)
    for column, (name, fraction, _) in zip(gauges.columns(3, gap=2), stats.gauges):
        label, bar = column.rows(2)
        canvas.label(name[0], label, fonts.TINY, CENTRE, QUIET)
        canvas.bar(bar.middle(3), fraction, gauge_ink(fraction))


def _side_by_side(canvas: Canvas, stats: Stats) -> None:
    """128x32 and 256x64."""
    box = canvas.box
    has_rings = box.height >= _SMALLEST_RING and box.width >= 6 * _SMALLEST_RING
    names, gauges = box.cut_left(box.width * 2 // 5 if has_rings else box.width - 58, gap=3)
    host, address, temperature = names.rows(3)
    size = max(10, host.height * 3 // 4)
    canvas.label(stats.host, host, size, bold=True)
    canvas.label(stats.network, address, size - 1)
    canvas.label(stats.temperature, temperature, size - 1, ink=QUIET)
    (_rings if has_rings else _bars)(canvas, stats, gauges)


def _stacked(canvas: Canvas, stats: Stats) -> None:
    box = canvas.box
    line = min(box.height // (3 if canvas.band else 4), box.width // 6) if box.height >= 38 else 6
    title, rest = (canvas.band, box) if canvas.band else box.cut_top(line)
    address, gauges = rest.cut_top(line)
    size = max(line * 3 // 4, fonts.SMALLEST_OUTLINE) if line >= 9 else fonts.TINY
    if line >= 14 and not canvas.band:
        title, rule = title.cut_top(line - 2, gap=1)
        canvas.fill(rule, FAINT)
    _title(canvas, stats, title, size)
    if 4 * len(stats.network) > address.width + 1:
        text.draw_in(canvas, address, stats.network, text.Look(fonts.TINY, align=LEFT))
    else:
        canvas.label(stats.network, address, size)
    has_rings = min(gauges.width // 3, gauges.height - 10) >= _SMALLEST_RING
    (_rings if has_rings else _bars)(canvas, stats, gauges)


def _upright(canvas: Canvas, stats: Stats) -> None:
    """A panel on its side: one thing under another."""
    names = [stats.host, stats.network, stats.temperature]
    if canvas.box.width < 60 and stats.network.count(".") == 3:
        parts = stats.network.split(".")
        names[1:2] = ".".join(parts[:2]), ".".join(parts[2:])
    top, gauges = canvas.box.cut_top(canvas.box.height * 2 // 5, gap=3)
    for index, (row, name) in enumerate(zip(top.rows(len(names)), names)):
        canvas.label(name, row, 9 if index else 10, CENTRE, bold=not index)
    for row, (name, fraction, figure) in zip(gauges.rows(3), stats.gauges):
        words, bar = row.middle(min(15, row.height - 1)).cut_top(min(9, row.height - 6), gap=1)
        size = 9 if row.width >= 56 else fonts.TINY
        canvas.label(name, words, size, ink=QUIET)
        canvas.label(figure if size > fonts.TINY else figure.rstrip("%"),
                     words, size, RIGHT)
        canvas.bar(bar, fraction, gauge_ink(fraction))


def _title(canvas: Canvas, stats: Stats, box: Box, size: int) -> None:
    face = canvas.face(stats.temperature, box, size - 1 if box.width >= 90 else fonts.TINY)
    canvas.write(stats.temperature, box, face, RIGHT, QUIET)
    taken = face.width(stats.temperature) + 3 if stats.temperature else 0
    canvas.label(stats.host, box._replace(width=box.width - taken), size, bold=True)


def _bars(canvas: Canvas, stats: Stats, box: Box) -> None:
    rows = box.rows(3)
    size = 9 if rows[0].height >= 10 and box.width >= 90 else fonts.TINY
    face = fonts.face(size, canvas.style)
    for row, (name, fraction, figure) in zip(rows, stats.gauges):
        label, bar = row.cut_left(face.width("DISK"), gap=3)
        canvas.write(name, label, face, ink=QUIET)
        if box.width >= 44:
            bar, number = bar.cut_left(bar.width - face.width("100%") - 1, gap=1)
            canvas.write(figure, number, face, RIGHT)
        canvas.bar(bar.middle(min(5, row.height - 2)), fraction, gauge_ink(fraction))


def _rings(canvas: Canvas, stats: Stats, box: Box) -> None:
    for column, (name, fraction, figure) in zip(box.columns(3, gap=3), stats.gauges):
        side = min(column.width, column.height * 4 // 5)
        caption = max(9, side // 5)
        whole = column.middle(side + caption - 1)
        ring = Box(whole.left + (whole.width - side) // 2, whole.top, side, side)
        canvas.ring(ring, fraction, gauge_ink(fraction))
        canvas.label(figure.rstrip("%"), ring.inset(side // 6, 0), side // 3, CENTRE,
                     bold=True)
        canvas.label(name, whole.cut_top(side - 1)[1], caption, CENTRE, QUIET)


def draw(stats: Stats, size: Size, mode: str) -> Image.Image:
    return lay_out(stats, Glass(size, mode)).picture()
