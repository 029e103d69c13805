# SPDX-License-Identifier: GPL-2.0
"""Boxes to lay a screen out with, and the few things that screens draw in them."""

import bisect
import functools
import re
from typing import NamedTuple

from PIL import Image

from ..drawing.pictures import Size
from . import fonts
from .face import RIGHT_TO_LEFT, Face, Mask, Style

LEFT, CENTRE, RIGHT = 0, 1, 2
ALIGNMENTS = {"left": LEFT, "centre": CENTRE, "center": CENTRE, "right": RIGHT}
# Each ink on grey and on colour panels. On mono panels all are white.
Ink = tuple[int, tuple[int, int, int]]
_Colour = int | tuple[int, int, int]
BRIGHT = 0xFF, (0xFF, 0xFF, 0xFF)
ACCENT = 0xDD, (0x30, 0xC8, 0xFF)
WARNING = 0xFF, (0xFF, 0x40, 0x30)
QUIET = 0x99, (0x98, 0xA4, 0xB0)
FAINT = 0x33, (0x28, 0x34, 0x40)

STEPS_A_SECOND = 25
"""Of a scrolling line, which moves by a pixel a step."""
_RESTING_STEPS, _GAP_PIXELS = 40, 32
# Cairo draws nothing on a surface wider than this.
_WIDEST_LINE = 32000


def steady(text: str) -> str:
    """What to measure in place of this text, so that a size holds as its figures change."""
    zeros = re.sub(r"\b(0\.0|0{1,3})[BKMGT]\b", "000M", re.sub(r"\d", "0", text))
    return re.sub(r"(?<![0.,:])0+(?![0:])(?=([.,]0+)?( ?%)?)",
                  lambda digits: digits[0].zfill(3 if digits[2] else 2), zeros, count=1)


class Box(NamedTuple):
    left: int
    top: int
    width: int
    height: int

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.left, self.top, self.left + self.width, self.top + self.height

    def inset(self, across: int, down: int) -> "Box":
        return Box(self.left + across, self.top + down,
                   self.width - 2 * across, self.height - 2 * down)

    def cut_top(self, height: int, gap: int = 0) -> tuple["Box", "Box"]:
        return (Box(self.left, self.top, self.width, height),
                Box(self.left, self.top + height + gap, self.width, self.height - height - gap))

    def cut_left(self, width: int, gap: int = 0) -> tuple["Box", "Box"]:
        return (Box(self.left, self.top, width, self.height),
                Box(self.left + width + gap, self.top, self.width - width - gap, self.height))

    def rows(self, count: int) -> list["Box"]:
        height, spare = divmod(self.height, count)
        return [Box(self.left, self.top + spare // 2 + index * height, self.width, height)
                for index in range(count)]

    def middle(self, height: int) -> "Box":
        return Box(self.left, self.top + (self.height - height) // 2, self.width, height)


class Glass(NamedTuple):
    size: Size
    mode: str
    band: str = "none"
    """The edge at which a two-colour module has its yellow quarter."""

    def parts(self) -> tuple[Box | None, Box]:
        """The band, if a line of text can lie in it, and the rest."""
        whole = Box(0, 0, *self.size)
        across, down = whole.width // 4, whole.height // 4
        if self.band == "top":
            return whole.cut_top(down)
        if self.band == "bottom":
            rest, band = whole.cut_top(whole.height - down)
            return band, rest
        if self.band == "left":
            return None, whole.cut_left(across)[1]
        return None, whole.cut_left(whole.width - across)[0] if self.band == "right" else whole


class _Marquee(NamedTuple):
    strip: Image.Image
    place: Box
    ink: _Colour
    is_backwards: bool

    @property
    def steps(self) -> int:
        return _RESTING_STEPS + int(self.strip.width) + _GAP_PIXELS

    def draw(self, image: Image.Image, step: int) -> None:
        moved, period = max(0, step % self.steps - _RESTING_STEPS), self.steps - _RESTING_STEPS
        window = Image.new("L", self.place[2:])
        for left in -moved, period - moved:
            window.paste(self.strip, (
                window.width - self.strip.width - left if self.is_backwards else left, 0))
        image.paste(self.ink, self.place[:2], window)


class Canvas:
    """A screen lays itself out in `box`, and on a two-colour module puts one line in `band`."""

    def __init__(self, glass: Glass) -> None:
        self.image = Image.new(glass.mode, glass.size)
        self.has_shades = glass.mode != "1"
        self.style = Style(self.has_shades)
        # The driver's shift against burn-in moves the picture by a pixel.
        band, rest = glass.parts()
        self.band, self.box = band and band.inset(1, 1), rest.inset(1, 1)
        self._marquees: list[_Marquee] = []
        self._inverted: list[Box] = []
        self.scrolling: set[str] = set()
        """The lines that move, with zeros for their digits."""

    @property
    def steps(self) -> int:
        """Until the longest scrolling line has gone round; 0 if nothing scrolls."""
        return max((marquee.steps for marquee in self._marquees), default=0)

    def picture(self, step: int = 0) -> Image.Image:
        image = self.image.copy() if self._marquees or self._inverted else self.image
        for marquee in self._marquees:
            marquee.draw(image, step)
        for box in self._inverted:
            image.paste(image.crop(box.corners).point(bytes(range(255, -1, -1))), box.corners)
        return image

    def ink(self, ink: Ink) -> _Colour:
        return ink[self.image.mode == "RGB"] if self.has_shades else 255

    def face(self, text: str, box: Box, size: int, bold: bool = False) -> Face:
        return _fitting(text, box.width, box.height, size, self.has_shades, bold)

    def write(self, text: str, box: Box, face: Face, align: int = LEFT,
              ink: Ink = BRIGHT, scroll: bool = False) -> None:
        """One line, with its capitals centred in the box. What is too long is cut, or scrolls."""
        if not text or box.width <= 0:
            return
        mask, width = _line(text, face, _WIDEST_LINE if scroll else box.width)
        top = box.top + (box.height - face.capital) // 2 + face.capital + mask.top
        if width > box.width and scroll:
            self.scrolling.add(re.sub(r"\d", "0", text))
            self._marquees.append(_Marquee(
                mask.image, Box(box.left, top, box.width, mask.image.height), self.ink(ink),
                face.direction_mark(text) == RIGHT_TO_LEFT))
        else:
            left = box.left + (box.width - width) * align // 2 + mask.left
            self.image.paste(self.ink(ink), (left, top), mask.image)

    def label(self, text: str, box: Box, size: int, align: int = LEFT, ink: Ink = BRIGHT,
              bold: bool = False) -> None:
        self.write(text, box, self.face(text, box, size, bold), align, ink)

    def fill(self, box: Box, ink: Ink) -> None:
        if box.width > 0 and box.height > 0:
            self.image.paste(self.ink(ink), box.corners)

    def stamp(self, picture: Image.Image, box: Box, ink: Ink) -> None:
        """One in colour is pasted as it is, and any other is a mask for the ink."""
        if picture.mode == "RGB":
            self.image.paste(picture, box[:2])
        else:
            self.image.paste(self.ink(ink), box[:2], picture)

    def bar(self, box: Box, fraction: float | None, ink: Ink = ACCENT) -> None:
        """With no fraction, only its track."""
        if self.has_shades:
            self.fill(box, FAINT)
        elif box.width > 0:
            self.image.paste(_dots(box.width), (box.left, box.top + box.height // 2))
        if fraction is not None:
            self.fill(box.cut_left(max(1, round(box.width * fraction)))[0], ink)

    def invert(self, box: Box) -> None:
        self._inverted.append(box)


# A running screen draws much the same again and again, so these keep their latest results.

@functools.lru_cache(128)
def _fitting(text: str, width: int, height: int, size: int, smooth: bool, bold: bool) -> Face:
    """The largest size up to this one in which the text fits, or else the smallest."""
    def face(size: int) -> Face:
        return fonts.face(size, Style(smooth, bold), text)

    def fits(size: int) -> bool:
        return face(size).capital <= height and face(size).width(text) <= width

    sizes = fonts.sizes(size, text)
    return face(sizes[0] if fits(sizes[0]) else fonts.largest(sizes, fits))


@functools.lru_cache(128)
def _line(text: str, face: Face, room: int) -> tuple[Mask, int]:
    if face.width(text) > room:
        letters = face.letters(text)
        kept = bisect.bisect(range(1, len(letters)), room,
                             key=lambda count: face.width("".join(letters[:count]) + ".."))
        text = "".join(letters[:kept]) + ".." if len(letters) > 1 else text
    return face.mask(text), face.width(text)


@functools.lru_cache(8)
def _dots(width: int) -> Image.Image:
    return Image.frombytes("L", (width, 1), (b"\0\xff" * width)[-width:]).convert("1")
