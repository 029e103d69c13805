# SPDX-License-Identifier: GPL-2.0
"""What every typeface offers, whichever library draws it."""

import re
from abc import ABC, abstractmethod
from typing import NamedTuple

from PIL import Image

LEFT_TO_RIGHT, RIGHT_TO_LEFT = "\u200e", "\u200f"


class Style(NamedTuple):
    smooth: bool = False
    bold: bool = False
    monospaced: bool = False
    font: str | None = None
    """The user's choice: a file or a name."""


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
