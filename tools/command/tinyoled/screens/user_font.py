# SPDX-License-Identifier: GPL-2.0
"""The font that a user names, at sizes that suit it. The built-in faces draw what it lacks."""

import functools
import itertools
import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from PIL import ImageFont

from ..errors import Error, tell_once
from . import fonts
from .face import Face, Mask, Style, side_by_side
from .freetype import Whole, load

_GENERIC_FAMILIES = ("sans", "sansserif", "serif", "mono", "monospace")
# Only an outline font has this size, at which hinting hardly moves an edge.
_HUGE = 2000
_PIXEL_GRIDS, _MOST_OFF_GRID = range(5, 33), 0.05
# Icon fonts keep their pictures at these codes.
_PRIVATE = range(0xE000, 0xF900), range(0xF0000, 0x110000)
# How the files start that Pango can use. It passes over any other in silence.
_OPENTYPE = b"\0\1\0\0", b"OTTO", b"true", b"ttcf"


class UserFont:
    def __init__(self, name: str, size: int | None) -> None:
        self._name, self._size = name, size
        self._file, self._index = _find(name, size)
        self.face = functools.lru_cache(16)(self._make_face)
        codes = self._codes()
        self._has = functools.cache(lambda letter: any(ord(letter) in span for span in codes))
        outline = self._load(_HUGE)
        self._bitmap_sizes = [] if outline else self._usable_bitmap_sizes()
        self._grid = outline and _pixel_grid(outline, "".join(filter(self._has, "CHWaegr0147")))
        with open(self._file, "rb") as file:
            self._suits_pango = bool(outline) and file.read(4) in _OPENTYPE

    def sizes(self, most: int, text: str) -> list[int]:
        """From the largest down. There is always one."""
        if self._size:
            return [self._size]
        own = self._bitmap_sizes or self._grid and range(self._grid, most + self._grid, self._grid)
        if own:
            return [size for size in reversed(own) if size <= most] or [own[0]]
        return [max(size, fonts.SMALLEST_OUTLINE) for size in fonts.sizes(most, text)]

    def _make_face(self, size: int, style: Style, text: str) -> Face:
        letters = "".join(dict.fromkeys(text.replace("\n", "")))
        lacking = "".join(itertools.filterfalse(self._has, letters))
        if lacking and (self._bitmap_sizes or self._grid):
            tell_once(f"the font {self._name} has no '{lacking[0]}', so another font draws what it "
                      "lacks", self._name)
        font, smooth = self._load(size), fonts.is_smooth(size, style) and not self._grid
        if not font:
            raise self._unreadable()
        if not fonts.is_within(letters, fonts.PLAIN + _PRIVATE):
            if self._suits_pango and (face := fonts.shaped(size, Style(smooth), text, font,
                                                           self._file)):
                return face
            if any(map(_needs_shaping, letters)):
                tell_once(f"the font {self._name} cannot join or reorder letters, so another font "
                          "draws this text; name a TrueType or OpenType font")
                return fonts.face(max(size, fonts.SMALLEST_OUTLINE), style, text)
        present = "".join(filter(self._has, letters))
        unusual = "".join(letter for letter in present if not fonts.is_within(letter, fonts.PLAIN))
        own = Whole(font, smooth, unusual + ("H" if self._has("H") else present),
                    unusual + "".join(filter(self._has, "gjy")))
        other = fonts.face(fonts.sizes(size, lacking + ".")[0], style, lacking)
        return _Mixed(own, other, self._has, bool(lacking))

    def _load(self, size: int) -> Any:
        return load(self._file, size, self._index, size >= fonts.SMALLEST_KERNED)

    def _usable_bitmap_sizes(self) -> list[int]:
        if self._size and self._load(self._size):
            return [self._size]
        listed = self._query("%{pixelsize}")
        sizes = sorted({round(float(size)) for size in re.findall(r"[\d.]+", listed)})
        if not (sizes := list(filter(self._load, sizes))):
            raise self._unreadable()
        if self._size:
            raise Error(f"the bitmap font {self._name} has no size {self._size}; leave the size "
                        f"out, or choose from {', '.join(map(str, sizes))}")
        return sizes

    def _unreadable(self) -> Error:
        return Error(f"cannot load the font {self._name}; check that it is a TrueType, OpenType, "
                     "BDF or PCF file, and that you may read it")

    def _query(self, form: str) -> str:
        return _fontconfig("fc-query", form, self._file, f"--index={self._index}")

    def _codes(self) -> list[range]:
        """Of the letters that it has; all, if fontconfig cannot tell."""
        with suppress(Error):
            if spans := [span.split("-") for span in self._query("%{charset}").split()]:
                return [range(int(span[0], 16), int(span[-1], 16) + 1) for span in spans]
        return [range(sys.maxunicode + 1)]


opened = functools.lru_cache(8)(UserFont)


class _Mixed(Face):
    """The second face draws the letters that the first does not have."""

    def __init__(self, own: Face, other: Face, has: Callable[[str], bool], is_mixed: bool) -> None:
        self._own, self._other, self._has = own, other, has
        self._used = (own, other) if is_mixed else (own,)
        self.capital = max(face.capital for face in self._used)
        self.descent = max(face.descent for face in self._used)

    def headroom(self, text: str) -> int:
        return max(face.capital + face.headroom(text) for face in self._used) - self.capital

    def width(self, text: str) -> int:
        return max(0, sum(face.width(run) + 1 for face, run in self._runs(text)) - 1)

    def mask(self, text: str) -> Mask:
        return side_by_side((face.mask(run), face.width(run) + 1) for face, run in self._runs(text))

    def _runs(self, text: str) -> Iterator[tuple[Face, str]]:
        for is_own, run in itertools.groupby(text, self._has):
            yield self._own if is_own else self._other, "".join(run)


def _needs_shaping(letter: str) -> bool:
    return (unicodedata.bidirectional(letter) in ("R", "AL")
            or unicodedata.category(letter) in ("Mn", "Mc") and letter != "\ufe0f")


def _pixel_grid(huge: Any, letters: str) -> int:
    """The smallest size at which all edges of these letters lie between pixels, or 0."""
    edges = {edge / _HUGE for letter in letters for edge in huge.getbbox(letter, anchor="ls")}
    return next((size for size in _PIXEL_GRIDS if len(edges) > 2 and all(
        abs(edge * size - round(edge * size)) < _MOST_OFF_GRID for edge in edges)), 0)


def _find(name: str, size: int | None) -> tuple[str, int]:
    """The file and the font's place in it, from a path, a file's name, a family or a full name."""
    def squeezed(words: str) -> str:
        return re.sub(r"[ -]", "", words.casefold())

    if os.path.isfile(name):
        return name, 0
    if os.path.exists(name) and not os.path.isdir(name):
        raise Error(f"the font {name} is a pipe or a device; save it to a file first")
    with suppress(OSError):
        return str(ImageFont.truetype(name, size or _HUGE).path), 0
    escaped = re.sub(r"[-\\:,=_]", r"\\\g<0>", name)
    for program, pattern in (("fc-match", escaped + f":pixelsize={size}" * bool(size)),
                             ("fc-list", f":fullname={escaped}")):
        found = _fontconfig(program, "%{file}\n%{index}\n%{family},%{fullname}\n", pattern)
        # fc-match offers some font for any name.
        file, index, names, *_ = *found.split("\n"), "", ""
        if file and squeezed(name) in (*squeezed(names).split(","), *_GENERIC_FAMILIES):
            return file, int(index)
    raise Error(f"there is no font {name}; give a file, or a name from `fc-list : family`")


def _fontconfig(program: str, form: str, argument: str, *options: str) -> str:
    import subprocess

    try:
        return os.fsdecode(subprocess.run([program, *options, "-f", form, "--", argument],
                                          capture_output=True).stdout)
    except FileNotFoundError:
        raise Error("cannot look a font up without the package fontconfig; install it") from None
