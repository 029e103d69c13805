# SPDX-License-Identifier: GPL-2.0
"""Faces of one font file, which Pillow draws with FreeType."""

import functools
import io
import os
import zlib
from typing import Any

from PIL import Image, ImageFont

from .face import Face, Mask, side_by_side

_NARROWEST_SPACE = 4
_MOST_UNPACKED_BYTES = 32 << 20
_DIGITS = "0123456789"
_LINES = set(map(chr, range(0x2500, 0x2580)))
# Rules, boxes and bars are made of these, so they must touch.
_JOINING = {"_", "—", *map(chr, range(0x2500, 0x25A0))}


def load(file: str, size: int, index: int = 0, is_kerned: bool = False) -> Any:
    """Pillow's font, or None if the file has none at this size."""
    try:
        source = io.BytesIO(_unpacked(file)) if file.endswith(".gz") else os.fsencode(file)
        return ImageFont.FreeTypeFont(source, size, index,
                                      layout_engine=None if is_kerned else ImageFont.Layout.BASIC)
    except (OSError, zlib.error):
        return None


@functools.lru_cache(1)
def _unpacked(file: str) -> bytes:
    """FreeType can do this too, but it starts again for every glyph."""
    with open(file, "rb") as packed:
        return zlib.decompressobj(wbits=31).decompress(packed.read(), _MOST_UNPACKED_BYTES)


class Whole(Face):
    """Draws a line as the font spaces it. `tall` and `deep` are the letters that set its height."""

    def __init__(self, font: Any, smooth: bool, tall: str = "H", deep: str = "gjy") -> None:
        self._font = font
        self._mode = "L" if smooth else "1"
        self._extent = functools.lru_cache(32)(self._measure_extent)
        self.capital = max(1, -self._extent(tall)[1])
        self.descent = max(0, self._extent(deep)[3])

    def headroom(self, text: str) -> int:
        return max(0, -self._extent("Hl" if text.isascii() else "ÄÉl")[1] - self.capital)

    def width(self, text: str) -> int:
        return self._extent(text)[2]

    def mask(self, text: str) -> Mask:
        pixels, (left, top) = self._font.getmask2(text, self._mode, anchor="ls")
        image = Image.new("L", pixels.size)
        image.im.paste(pixels, (0, 0, *pixels.size))
        return Mask(image, left, top)

    def _measure_extent(self, text: str) -> list[int]:
        return list(self._font.getbbox(text, self._mode, anchor="ls"))


class Spaced(Whole):
    """Draws letter by letter on whole pixels, with a dark column between any two."""

    def __init__(self, font: Any, smooth: bool, is_monospaced: bool) -> None:
        super().__init__(font, smooth)
        self._is_monospaced = is_monospaced
        self._glyph = functools.cache(self._draw_glyph)
        self._span = functools.cache(self._measure_span)
        self._step = functools.lru_cache(512)(self._measure_step)

    def width(self, text: str) -> int:
        return sum(map(self._step, text, text[1:])) + self._span(text[-1])[1] if text else 0

    def mask(self, text: str) -> Mask:
        return side_by_side(zip(map(self._glyph, text), map(self._step, text, text[1:] + " ")))

    def _draw_glyph(self, letter: str) -> Mask:
        """In one bit, Pillow misplaces some by a pixel. It places them rightly in shades."""
        if letter in _LINES:
            image, left, top = Whole(self._font, True).mask(letter)
            return Mask(image.point(lambda shade: 255 * (shade > 80)), left, top)
        image, left, top = super().mask(letter)
        ink = image.getbbox()
        # One that has been lifted leaves its lowest row empty.
        if self._mode == "1" and ink and ink[3] < image.height:
            shades = Whole(self._font, True).mask(letter)
            true = shades.image.convert("1", dither=Image.Dither.NONE).getbbox() or ink
            top += all(shades.top + true[edge] > top + ink[edge] for edge in (1, 3))
        return Mask(image, left, top)

    def _measure_step(self, letter: str, following: str) -> int:
        _, right, advance = self._span(letter)
        if self._is_monospaced or letter in _JOINING and following in _JOINING:
            return advance
        return max(advance, right + 1 - self._span(following)[0])

    def _measure_span(self, letter: str) -> tuple[int, int, int]:
        """Where its ink starts and ends, and its advance. Digits share theirs, to hold still."""
        if letter in _DIGITS[1:]:
            return self._span("0")
        advance = round(self._font.getlength(letter, self._mode))
        edges = [glyph.left + edge
                 for glyph in map(self._glyph, _DIGITS if letter == "0" else letter)
                 for edge in (glyph.image.convert("1", dither=Image.Dither.NONE).getbbox()
                              or ())[::2]]
        if edges:
            return min(edges), max(edges), advance
        advance = max(advance, _NARROWEST_SPACE)
        return advance, advance - 1, advance
