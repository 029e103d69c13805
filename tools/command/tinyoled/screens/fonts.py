# SPDX-License-Identifier: GPL-2.0
"""The built-in typefaces by size: pixel fonts for small letters, and outlines for large ones.

DejaVu stands in for any that is not installed. Text that needs shaping or a second font goes to
Pango, which is slow to load.
"""

import bisect
import functools
import os
import unicodedata
from collections.abc import Callable, Container, Iterable
from typing import Any

from PIL import Image, ImageFont

from ..errors import Error, tell_once
from .face import Face, Mask, Style
from .freetype import Spaced, Whole, load

TINY = 6
SMALLEST_OUTLINE = 9
# Unifont is drawn on a grid of 16 pixels, and its ideographs clot below 12.
_UNIFONT, SMALLEST_WIDE = 16, 12
# Below this, smoothing blurs a letter more than it rounds it.
_SMALLEST_SMOOTHED = 12
# Below this, kerning makes letters touch.
SMALLEST_KERNED = 24
_FOLDER = "/usr/share/fonts"
# By size, the file and the one size that it has. Helvetica has none with capitals of 7 pixels.
_PIXEL_FONTS = {9: ("luRS10", 10), **{size: (f"helv{{weight}}{own}", own)
                                      for own in (10, 12, 14, 18) for size in range(own, 20)}}
_STRONG = "truetype/roboto/unhinted/RobotoCondensed-Bold.ttf"
# What needs no shaping, and is in the pixel fonts; in the strong font; in every DejaVu font.
_LATIN = (range(0x17F), range(0x2010, 0x2016), range(0x2018, 0x2023), (0x2026, 0x20AC))
_EUROPEAN = (*_LATIN, range(0x391, 0x3A2), range(0x3A3, 0x3CF), range(0x400, 0x460), (0xFFFD,))
PLAIN = (*_EUROPEAN, range(0x2190, 0x2196), range(0x2500, 0x25A2))


class _Tiny(Face):
    capital = 5
    descent = 1

    def width(self, text: str) -> int:
        return max(0, 4 * len(text) - 1)

    def mask(self, text: str) -> Mask:
        rows = "".join(_tiny_glyphs()[letter][row] for row in range(TINY) for letter in text)
        dots = rows.encode().translate(bytes.maketrans(b".X", b"\0\xff"))
        return Mask(Image.frombytes("L", (4 * len(text), TINY), dots), 0, -self.capital)


_TINY_FACE = _Tiny()


@functools.cache
def _tiny_glyphs() -> dict[str, list[str]]:
    with open(f"{os.path.dirname(__file__)}/tinyoled-4x6.txt", encoding="utf-8") as source:
        return {letter: rows for block in source.read().split("\n: ")[1:]
                for name, *rows in zip(*(line.split() for line in block.strip().splitlines()))
                for letter in (" " if name == "space" else name)}


def cells(letter: str) -> int:
    """How many columns of a terminal it takes."""
    if unicodedata.category(letter) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(letter) in "WF" else 1


def has_wide(text: str) -> bool:
    """Chinese, Japanese, Korean or emoji."""
    return not text.isascii() and any(cells(letter) == 2 or letter == "\ufe0f"
                                      for letter in set(text))


def sizes(most: int, text: str) -> list[int]:
    """The sizes that show this text well, from the largest down. There is always one."""
    if has_wide(text):
        return [size for size in range(most, SMALLEST_WIDE - 1, -1)
                if size < _UNIFONT or size % (_UNIFONT // 2) == 0
                ] or [max(most, SMALLEST_OUTLINE)]
    outlines = list(range(most, SMALLEST_OUTLINE - 1, -1))
    if set(text) - {"\n"} <= _tiny_glyphs().keys():
        return [*outlines, TINY]
    return outlines or [SMALLEST_OUTLINE]


def largest(sizes: list[int], fits: Callable[[int], bool]) -> int:
    """Or else the smallest."""
    return sizes[bisect.bisect(sizes, False, hi=len(sizes) - 1, key=fits)]


def is_within(text: str, blocks: Iterable[Container[int]]) -> bool:
    return text.isascii() or all(any(ord(letter) in block for block in blocks)
                                 for letter in set(text))


def is_smooth(size: int, style: Style) -> bool:
    return style.smooth and size >= _SMALLEST_SMOOTHED


def face(size: int, style: Style, text: str = "") -> Face:
    """One that can draw this text, and any part of it."""
    if size == TINY:
        return _TINY_FACE
    # At the smallest size, bold letters run into each other.
    style = Style(is_smooth(size, style), style.bold and size > SMALLEST_OUTLINE, style.monospaced)
    best = None
    if size in _PIXEL_FONTS:
        if not style.monospaced and is_within(text, _LATIN):
            name, own_size = _PIXEL_FONTS[size]
            best = _installed(f"X11/75dpi/{name.format(weight='RB'[style.bold])}.pcf.gz", own_size)
    elif style.bold and not style.monospaced and is_within(text, _EUROPEAN):
        best = _installed(_STRONG, size, style.smooth)
    return best or (_dejavu(size, style) if is_within(text, PLAIN) else _shaped(size, style, text))


@functools.lru_cache(32)
def _installed(file: str, size: int, smooth: bool = False) -> Face | None:
    font = load(f"{_FOLDER}/{file}", size)
    return Spaced(font, smooth, False) if font else None


@functools.lru_cache(32)
def _dejavu(size: int, style: Style) -> Face:
    if size >= SMALLEST_KERNED:
        return Whole(_load_dejavu(size, style), style.smooth)
    return Spaced(_load_dejavu(size, style), style.smooth, style.monospaced)


def _load_dejavu(size: int, style: Style) -> Any:
    name = f"DejaVuSans{'Mono' * style.monospaced}{'-Bold' * style.bold}.ttf"
    file = f"{_FOLDER}/truetype/dejavu/{name}"
    try:
        # Given only a name, Pillow walks through every folder of fonts.
        return ImageFont.truetype(file if os.path.exists(file) else name, size, layout_engine=(
            None if size >= SMALLEST_KERNED else ImageFont.Layout.BASIC))
    except OSError:
        raise Error("the font DejaVu is missing; install the package fonts-dejavu-core") from None


@functools.lru_cache(32)
def _shaped(size: int, style: Style, text: str) -> Face:
    return shaped(size, style, text, _load_dejavu(size, style)) or _dejavu(size, style)


def shaped(size: int, style: Style, text: str, first: Any, file: str | None = None) -> Face | None:
    """None without Pango. `first` is the preferred font, and `file` one that is not installed."""
    try:
        from . import pango
    except OSError:
        tell_once("this text may look wrong without the package libpangocairo-1.0-0; install it")
        return None
    return pango.Shaped(size, style.smooth, text, first, file)
