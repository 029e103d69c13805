# SPDX-License-Identifier: GPL-2.0
"""Icons, by their names in Material Design Icons or from picture files."""

import functools
import itertools
import re

from PIL import Image

from ..errors import Error, nearest
from .freetype import Whole, load

SMALLEST = 14
"""The side from which fine detail is clear."""
_PACKAGE = "fonts-materialdesignicons-webfont"
_NAMES = f"/usr/share/{_PACKAGE}/scss/_variables.scss"
_FONT = f"/usr/share/{_PACKAGE}/fonts/materialdesignicons-webfont.ttf"
# Icons are drawn on a grid of 24, with the baseline at 21. Most keep to the middle 20.
_GRID, _BASELINE, _USED = 24, 21, 20
_OVERSAMPLING = 8


def is_file(name: str) -> bool:
    return "/" in name or "." in name


def check(name: str) -> None:
    """Raises Error for a name that is no icon's. A file is not read."""
    if not is_file(name):
        _letter(name)


@functools.lru_cache(64)
def picture(name: str, side: int, mode: str) -> Image.Image:
    """A square in mode L to paste ink through, or for a file on colour glass in mode RGB."""
    if is_file(name):
        from ..drawing.image_file import ImageFile
        from . import image
        from .canvas import Glass

        frames = ImageFile(name, (side, side)).frames()
        first = next(image.draw(frames, Glass((side, side), mode)))[0]
        return first.convert("RGB" if mode == "RGB" else "L")
    # FreeType's hinting smears icons. Half a pixel one way or the other often sharpens them.
    large = _large(_letter(name), side)
    shifts = itertools.product((0, _OVERSAMPLING // 2), repeat=2)
    sharpest = min((large.crop((x, y, x + large.width, y + large.height)).reduce(_OVERSAMPLING)
                    for x, y in shifts), key=_blur)
    left, top, right, bottom = sharpest.point(lambda shade: shade >= 64).getbbox() or (0, 0, 0, 0)
    left, top = (left + right - side) // 2, (top + bottom - side) // 2
    square = sharpest.crop((left, top, left + side, top + side))
    return square.point(lambda shade: 255 * (shade >= 128)) if mode == "1" else square


def _large(letter: str, side: int) -> Image.Image:
    """Oversampled, on a square whose corner lies on the icon's grid."""
    for em in range(max(2, side * _GRID // _USED // 2 * 2), 0, -2):
        size = em * _OVERSAMPLING
        mask = Whole(load(_FONT, size), True).mask(letter)
        large = Image.new("L", (size + 2 * _OVERSAMPLING,) * 2)
        large.paste(mask.image, (_OVERSAMPLING + mask.left,
                                 _OVERSAMPLING + size * _BASELINE // _GRID + mask.top))
        left, top, right, bottom = large.getbbox()
        if round(max(right - left, bottom - top) / _OVERSAMPLING) <= side:
            break
    return large


def _blur(image: Image.Image) -> int:
    return sum(count * min(shade, 255 - shade) for shade, count in enumerate(image.histogram()))


@functools.cache
def _letter(name: str) -> str:
    try:
        with open(_NAMES, encoding="utf-8") as source:
            names = source.read()
    except FileNotFoundError:
        raise Error(f"the icon {name} needs a font; install the package {_PACKAGE}") from None
    name = name.removeprefix("mdi:")
    if found := re.search(rf'"{re.escape(name)}": (\w+)', names):
        return chr(int(found[1], 16))
    cure = nearest(name, re.findall(r'"([\w-]+)": ', names), f"the names are in {_NAMES}")
    raise Error(f"there is no icon {name} in Debian's Material Design Icons; {cure}")
