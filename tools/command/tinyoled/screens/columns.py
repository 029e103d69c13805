# SPDX-License-Identifier: GPL-2.0
"""Text that was lined up with spaces, drawn on a terminal's grid."""

import itertools
import re
from collections.abc import Callable, Iterator

from . import fonts
from .face import Face, Mask, Style, side_by_side

_LARGEST = 23


def has_columns(text: str) -> bool:
    is_lined_up = "  " in text or not text.isascii() and any(side in text for side in "│┃║")
    return is_lined_up and sum(1 for line in text.split("\n") if line) > 1


def _cells(line: str) -> list[str]:
    """A wide letter is followed by an empty cell, and a mark shares its letter's."""
    if line.isascii():
        return list(line)
    row: list[str] = []
    for letter in line:
        if (count := fonts.cells(letter)) or not row:
            row += [letter, ""][:count or 1]
        else:
            row[-1 if row[-1] else -2] += letter
    return row


class _Grid(Face):
    def __init__(self, face: Face) -> None:
        self._face = face
        self.cell = face.width("00") - face.width("0")
        self.capital, self.descent = face.capital, face.descent

    def headroom(self, text: str) -> int:
        return self._face.headroom(text)

    def width(self, text: str) -> int:
        return self.cell * len(_cells(text)) - 1

    def mask(self, text: str) -> Mask:
        """A word in another font or direction starts in its own column all the same."""
        parts = re.findall(r"[ -~]+|[^ -~]+(?: [^ -~]+)*", text)
        return side_by_side((self._face.mask(part), self.cell * len(_cells(part)))
                            for part in parts)


def _blank_columns(rows: list[list[str]]) -> list[bool]:
    return [set(column) == {" "} for column in itertools.zip_longest(*rows, fillvalue=" ")]


def _squeezed(rows: list[list[str]]) -> list[list[str]]:
    """With one blank column where there were several."""
    is_blank = _blank_columns(rows)
    is_kept = [not (this and before) for this, before in zip(is_blank, [True, *is_blank])]
    return [list(itertools.compress(row, is_kept)) for row in rows]


def _wrapped(row: list[str], count: int, is_blank: list[bool]) -> Iterator[list[str]]:
    """Between columns, so that all rows break alike; or else between words; or at the edge."""
    start = 0
    while len(row) - start > count:
        gaps = [at for at in range(start + 1, start + count + 1) if row[at] == " "]
        cut = max([at for at in gaps if is_blank[at]] or gaps
                  or [start + max(1, count - (not row[start + count]))])
        if set(row[start:cut]) != {" "}:
            yield row[start:cut]
        start = cut + (row[cut] == " ")
    yield row[start:]


def layout(text: str, sizes: list[int], style: Style, width: int,
           capacity: Callable[[Face], int] | None = None) -> tuple[Face, list[str]]:
    """The largest face that fits, and lines of one width. What is too wide wraps."""
    spaced = [_cells(line) for line in text.split("\n")]
    squeezed = _squeezed(spaced)
    sizes = [size for size in sizes if size <= _LARGEST] or sizes[-1:]
    for size, rows in itertools.product(sizes, (spaced, squeezed)):
        face = _Grid(fonts.face(size, style._replace(monospaced=True), text))
        count = max(map(len, rows))
        if face.cell * count - 1 <= width and (not capacity or len(rows) <= capacity(face)):
            break
    count = max(1, min(count, (width + 1) // face.cell))
    is_blank = _blank_columns(rows)
    return face, ["".join(part) + " " * (count - len(part))
                  for row in rows for part in _wrapped(row, count, is_blank)]
