# SPDX-License-Identifier: GPL-2.0
"""What every typeface offers, whichever library draws it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

from PIL import Image

LEFT_TO_RIGHT, RIGHT_TO_LEFT = "\u200e", "\u200f"


class Style(NamedTuple):
    smooth: bool = False
    bold: bool = False
    monospaced: bool = False


class Mask(NamedTuple):
    """Drawn text, and its corner's place from the start of the baseline."""
    image: Image.Image
    left: int
    top: int


class Face(ABC):
    capital: int
    """The height of a capital letter."""
    descent: int

    @abstractmethod
    def width(self, text: str) -> int: ...

    @abstractmethod
    def mask(self, text: str) -> Mask: ...

    def headroom(self, text: str) -> int:
        """How far this text may rise above its capitals."""
        return 0

    def words(self, text: str) -> list[str]:
        """Splits where a line may break, and keeps the spaces."""
        return re.findall(r" *[^ ]+ *| +", text)

    def letters(self, text: str) -> list[str]:
        return list(text)

    def direction_mark(self, text: str) -> str:
        """Put before a part of this text, it keeps the direction of the whole."""
        return ""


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
