# SPDX-License-Identifier: GPL-2.0-only
"""Makes the manual's pictures of the tinyoled command's screens, with made-up readings."""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageChops
from readings import EXAMPLES, NOW, sheets
from sheets import gallery, sheet
from tinyoled.drawing.image_file import ImageFile
from tinyoled.screens import clock, image, qr, text
from tinyoled.screens.canvas import Canvas, Glass

_USUAL, _TWO_COLOURS = Glass((128, 64), "1"), Glass((128, 64), "1", "top")
_SMALL = Glass((128, 32), "1"), Glass((72, 40), "1")
_WIDE_GREY = Glass((256, 64), "L")
_TABLE = "Disk   Size  Use%\nsda1   3.6T   71%\nmmc0    29G    8%"
_BLACK_ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
<path fill-rule="evenodd" d="M12 2 1 12h3v10h16V12h3zM10 14h4v6h-4z"/></svg>"""

Screen = Callable[[Glass], Image.Image]


def _still(lay_out: Callable[[Glass], Canvas]) -> Screen:
    return lambda glass: lay_out(glass).picture()


def _words(words: str) -> Screen:
    return _still(lambda glass: text.lay_out(words, glass))


def _icon(glass: Glass) -> Image.Image:
    with tempfile.NamedTemporaryFile("w") as file:
        print(_BLACK_ICON, file=file, flush=True)
        return next(image.draw(ImageFile(file.name, glass.size).frames(), glass))[0]


def _tinted(picture: Image.Image, glass: Glass) -> Image.Image:
    band = glass.parts()[0]
    if not band:
        return picture
    colours = Image.new("RGB", glass.size, "#40c0ff")
    colours.paste("#ffe000", band.corners)
    return ImageChops.multiply(picture.convert("RGB"), colours)


def _sheet(screens: dict[str, Screen], glasses: list[Glass]) -> Image.Image:
    return sheet([[(name if column else f"{name}, {glass.size[0]}x{glass.size[1]}",
                    _tinted(screen(glass), glass))
                   for column, (name, screen) in enumerate(screens.items())] for glass in glasses])


def _example(file: Path) -> Image.Image:
    """All of its sheets on the usual glass, and its first on other kinds."""
    return gallery([sheets(file, _USUAL),
                    [sheets(file, glass)[0] for glass in (*_SMALL, _WIDE_GREY)]])


def _best() -> Image.Image:
    def one(name: str, glass: Glass = _USUAL, index: int = 0) -> Image.Image:
        return _tinted(sheets(EXAMPLES / f"{name}.toml", glass)[index], glass)

    colour = Glass((128, 64), "RGB")
    return gallery([
        [one("nas"), one("now-playing", _TWO_COLOURS), one("sensor", colour), one("pi-hole")],
        [one("router", colour, 1), one("nas", index=1), one("router", _TWO_COLOURS),
         one("nas", Glass((128, 64), "L"), 2)]])


def make_pictures(directory: Path) -> None:
    pictures = {
        "pages": _best(),
        **{f"example-{file.stem}": _example(file) for file in EXAMPLES.glob("*.toml")},
        "screens": _sheet({
            "stats": lambda glass: sheets({"page": [{"screen": "stats"}]}, glass)[0],
            "clock": _still(lambda glass: clock.lay_out(NOW, glass)),
            "text": _words("Backup done\nat 03:00"),
            "qr": _still(lambda glass: qr.lay_out("http://pi.local", glass)),
        }, [_USUAL, _TWO_COLOURS, *_SMALL, Glass((128, 128), "L")]),
        "text-and-pictures": _sheet({
            "Chinese and emoji": _words("温度警告\n🔥 78°C"),
            "Arabic and Hindi": _words("مرحبا بالعالم\nनमस्ते दुनिया"),
            "columns": _words(_TABLE),
            "a black SVG icon": _icon,
        }, [_USUAL, *_SMALL, Glass((128, 64), "L")])}
    for name, picture in pictures.items():
        picture.save(directory / f"{name}.png", optimize=True)


if __name__ == "__main__":
    make_pictures(Path(sys.argv[1]))
