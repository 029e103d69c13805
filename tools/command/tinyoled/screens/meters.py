# SPDX-License-Identifier: GPL-2.0
"""The bar, the gauge and the graph. Large lit areas burn in, so each is slim or lightly filled."""

import functools
import math
from collections.abc import Sequence

from PIL import Image

from .canvas import FAINT, Box, Canvas, Ink

Shares = Sequence[float | None]
"""Each from 0 to 1, or None where there is no reading. Only a graph has more than one."""

_OVERSAMPLING = 4


def bar(canvas: Canvas, box: Box, shares: Shares, ink: Ink) -> None:
    canvas.bar(box, shares[-1], ink)


def gauge(canvas: Canvas, box: Box, shares: Shares, ink: Ink) -> None:
    """Three quarters of a circle, open at the bottom, in a square box."""
    width, smooth = max(3, box.width // 9), canvas.has_shades
    track = _arc(box.width, width, 100, True) if smooth else _dots(box.width, width)
    canvas.stamp(track, box, FAINT)
    if shares[-1] is not None:
        canvas.stamp(_arc(box.width, width, max(1, round(100 * shares[-1])), smooth), box, ink)


def graph(canvas: Canvas, box: Box, shares: Shares, ink: Ink) -> None:
    """The oldest share is at the left edge, and the newest at the right."""
    canvas.bar(box.cut_top(box.height - 1)[1], None)
    canvas.stamp(_curve(box.width, box.height, tuple(shares), canvas.has_shades), box, ink)


KINDS = {"bar": bar, "gauge": gauge, "graph": graph}


@functools.lru_cache(32)
def _arc(side: int, width: int, percent: int, smooth: bool) -> Image.Image:
    from PIL import ImageDraw

    mask = Image.new("L", (side * _OVERSAMPLING,) * 2)
    ImageDraw.Draw(mask).arc((0, 0, mask.width - 1, mask.width - 1), 135, 135 + 2.7 * percent, 255,
                             width * _OVERSAMPLING)
    mask = mask.reduce(_OVERSAMPLING)
    return mask if smooth else mask.convert("1", dither=Image.Dither.NONE)


@functools.lru_cache(4)
def _dots(side: int, width: int) -> Image.Image:
    mask, middle, count = Image.new("1", (side, side)), side / 2, side // 4 * 2 + 2
    for index in range(count + 1):
        angle, radius = math.radians(135 + 270 * index / count), middle - width / 2
        mask.putpixel([int(middle + radius * way(angle)) for way in (math.cos, math.sin)], 255)
    return mask


@functools.lru_cache(4)
def _curve(width: int, height: int, shares: tuple[float | None, ...], smooth: bool) -> Image.Image:
    from PIL import ImageDraw

    shares = shares * 2 if len(shares) == 1 else shares
    runs: list[list[tuple[int, int]]] = [[]]
    for index, share in enumerate(shares):
        if share is None:
            runs.append([])
        else:
            runs[-1].append((index * (width - 1) // (len(shares) - 1),
                             height - 1 - round(share * (height - 3))))
    area, mask = Image.new("1", (width, height)), Image.new("L", (width, height))
    for run in filter(None, runs):
        ImageDraw.Draw(area).polygon([(run[0][0], height), *run, (run[-1][0], height)], 1)
    mask.paste(_shading(width, height, smooth), area)
    for run in filter(None, runs):
        ImageDraw.Draw(mask).line([run[0], *run], 255)
    return mask


@functools.lru_cache(4)
def _shading(width: int, height: int, smooth: bool) -> Image.Image:
    """It fades towards the bottom, or on mono glass is one pixel in four."""
    if smooth:
        rows = [bytes([120 - 90 * y // height]) * width for y in range(height)]
    else:
        rows = [(b"\0\xff" if (height - y) % 2 else b"\0\0") * width for y in range(height)]
    return Image.frombytes("L", (width, height), b"".join(row[-width:] for row in rows))
