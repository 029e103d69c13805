# SPDX-License-Identifier: GPL-2.0-only
"""Lays pictures of panels out for the manual."""

from collections.abc import Sequence

from PIL import Image, ImageDraw

BEZEL = 6
BEZEL_SHADE = (80, 80, 80)
LABEL_HEIGHT = 18

Row = Sequence[tuple[str, Image.Image]]


def mounted(shot: Image.Image, scale: int = 2) -> Image.Image:
    """The bezel shows where the glass ends, on a light page or a dark one."""
    size = (shot.width * scale, shot.height * scale)
    picture = Image.new("RGB", (size[0] + 2 * BEZEL, size[1] + 2 * BEZEL), BEZEL_SHADE)
    picture.paste(shot.resize(size, Image.Resampling.NEAREST), (BEZEL, BEZEL))
    return picture


def sheet(rows: Sequence[Row]) -> Image.Image:
    """Each picture under its caption, in columns of one width."""
    cells = [[(caption, mounted(shot)) for caption, shot in row] for row in rows]
    pitch = max(cell.width for row in cells for _, cell in row)
    heights = [LABEL_HEIGHT + max(cell.height for _, cell in row) for row in cells]
    page = Image.new("RGB", (pitch * max(map(len, cells)), sum(heights)), BEZEL_SHADE)
    for index, row in enumerate(cells):
        top = sum(heights[:index])
        for column, (caption, cell) in enumerate(row):
            ImageDraw.Draw(page).text((column * pitch + BEZEL, top + BEZEL), caption, fill="white")
            page.paste(cell, (column * pitch, top + LABEL_HEIGHT))
    return page


def gallery(rows: Sequence[Sequence[Image.Image]]) -> Image.Image:
    """Pictures side by side, with no captions."""
    cells = [[mounted(shot) for shot in row] for row in rows]
    heights = [max(cell.height for cell in row) for row in cells]
    page = Image.new("RGB", (max(sum(cell.width for cell in row) for row in cells), sum(heights)),
                     BEZEL_SHADE)
    for index, row in enumerate(cells):
        for column, cell in enumerate(row):
            page.paste(cell, (sum(one.width for one in row[:column]), sum(heights[:index])))
    return page
