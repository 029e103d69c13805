# SPDX-License-Identifier: GPL-2.0
"""Typefaces by size: DejaVu, and the console's 4x6 font where that would be too small.

Text that needs shaping or a second font goes to Pango, which is slow to load.
"""

import bisect
import functools
import os
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any

from PIL import Image, ImageFont

from ..errors import Error, tell_once
from .face import Face, Mask, Style

TINY = 6
SMALLEST_OUTLINE = 9
# Unifont is drawn on a grid of 16 pixels, and its ideographs clot below 12.
_UNIFONT, SMALLEST_WIDE = 16, 12
# Below this, smoothing blurs a letter more than it rounds it.
_SMALLEST_SMOOTHED = 12
# Below this, kerning makes letters touch.
_SMALLEST_KERNED = 24
_NARROWEST_SPACE = 4
_DEJAVU = "/usr/share/fonts/truetype/dejavu"
# Latin, Greek, Cyrillic and signs that every DejaVu font has, and that need no shaping.
_PLAIN = (range(0x180), range(0x391, 0x3A2), range(0x3A3, 0x3CF), range(0x400, 0x460),
          range(0x2010, 0x2024), (0x2026, 0x20AC, 0xFFFD), range(0x2190, 0x2196),
          range(0x2500, 0x25A2))


class _Outline(Face):
    def __init__(self, size: int, style: Style) -> None:
        self._is_kerned = size >= _SMALLEST_KERNED
        self._font = _load(size, style)
        self._mode = "L" if style.smooth else "1"
        self._advance = functools.cache(self._measure_advance)
        self._extent = functools.lru_cache(32)(self._measure_extent)
        self._glyph = functools.cache(self._render)
        self.capital = -self._extent("H")[1]
        self.descent = self._extent("gjy")[3]

    def headroom(self, text: str) -> int:
        return -self._extent("Hl" if text.isascii() else "ÄÉl")[1] - self.capital

    def width(self, text: str) -> int:
        if self._is_kerned or not text:
            return self._extent(text)[2]
        return sum(map(self._advance, text[:-1])) + self._extent(text[-1])[2]

    def mask(self, text: str) -> Mask:
        if self._is_kerned:
            return self._render(text)
        return side_by_side((self._glyph(letter), self._advance(letter)) for letter in text)

    def _measure_advance(self, letter: str) -> int:
        advance: int = round(self._font.getlength(letter, self._mode))
        return max(advance, _NARROWEST_SPACE) if letter == " " else advance

    def _measure_extent(self, text: str) -> list[int]:
        return list(self._font.getbbox(text, self._mode, anchor="ls"))

    def _render(self, text: str) -> Mask:
        pixels, (left, top) = self._font.getmask2(text, self._mode, anchor="ls")
        image = Image.new("L", pixels.size)
        image.im.paste(pixels, (0, 0, *pixels.size))
        return Mask(image, left, top)


class _Tiny(Face):
    capital = 5
    descent = 1

    def width(self, text: str) -> int:
        return max(0, 4 * len(text) - 1)

    def mask(self, text: str) -> Mask:
        rows = "".join(_tiny_glyphs()[letter][row] for row in range(TINY) for letter in text)
        dots = rows.encode().translate(bytes.maketrans(b".X", b"\0\xff"))
        return Mask(Image.frombytes("L", (4 * len(text), TINY), dots), 0, -self.capital)


def side_by_side(glyphs: Iterable[tuple[Mask, int]]) -> Mask:
    placed, pen = [], 0
    for glyph, advance in glyphs:
        placed.append((glyph.image, pen + glyph.left, glyph.top))
        pen += advance
    left, top = min(x for _, x, _ in placed), min(y for _, _, y in placed)
    whole = Image.new("L", (max(x + image.width for image, x, _ in placed) - left,
                            max(y + image.height for image, _, y in placed) - top))
    for image, x, y in placed:
        whole.paste(255, (x - left, y - top), image)
    return Mask(whole, left, top)


@functools.cache
def _tiny_glyphs() -> dict[str, list[str]]:
    with open(f"{os.path.dirname(__file__)}/tinyoled-4x6.txt", encoding="utf-8") as source:
        return {letter: rows for block in source.read().split("\n: ")[1:]
                for name, *rows in zip(*(line.split() for line in block.strip().splitlines()))
                for letter in (" " if name == "space" else name)}


def _load(size: int, style: Style) -> Any:
    if style.font:
        file, index = _find(style.font, size)
    else:
        file, index = f"DejaVuSans{'Mono' * style.monospaced}{'-Bold' * style.bold}.ttf", 0
        # Given only a name, Pillow walks through every folder of fonts.
        file = f"{_DEJAVU}/{file}" if os.path.exists(f"{_DEJAVU}/{file}") else file
    try:
        return ImageFont.truetype(file, size, index, layout_engine=(
            None if size >= _SMALLEST_KERNED else ImageFont.Layout.BASIC))
    except OSError:
        if not style.font:
            raise Error("no DejaVu font; install the package fonts-dejavu-core") from None
        raise Error(f"cannot load the font {style.font} at {size} pixels; name a TrueType or "
                    "OpenType font, or give a bitmap font's --size") from None


@functools.lru_cache(16)
def _find(font: str, size: int) -> tuple[str, int]:
    """The file, and the font's place in it."""
    try:
        return str(ImageFont.truetype(font, size).path), 0
    except OSError:
        if os.path.isfile(font):
            return font, 0
    from . import pango

    return pango.find(font)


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


def face(size: int, style: Style, text: str = "") -> Face:
    """One that can draw this text, and any part of it."""
    is_plain = text.isascii() or not style.font and all(
        any(ord(letter) in block for block in _PLAIN) for letter in set(text))
    # At the smallest size, bold letters run into each other.
    style = Style(style.smooth and size >= _SMALLEST_SMOOTHED,
                  style.bold and size > SMALLEST_OUTLINE, style.monospaced, style.font)
    if is_plain or size == TINY:
        return _plain(size, style)
    return _shaped(size, style, text)


@functools.lru_cache(32)
def _plain(size: int, style: Style) -> Face:
    return _Tiny() if size == TINY else _Outline(size, style)


@functools.lru_cache(32)
def _shaped(size: int, style: Style, text: str) -> Face:
    from . import pango

    try:
        return pango.Shaped(size, style, text, _load(size, style))
    except OSError:
        tell_once("this text needs Pango; install the package libpangocairo-1.0-0")
        return _plain(size, style)
