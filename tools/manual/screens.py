# SPDX-License-Identifier: GPL-2.0-only
"""Makes the manual's pictures of the tinyoled command's screens, with made-up readings."""

import sys
import tempfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PIL import Image, ImageChops
from sheets import sheet
from tinyoled.drawing.image_file import ImageFile
from tinyoled.screens import clock, image, qr, rows, stats, text
from tinyoled.screens.canvas import Canvas, Glass

_USUAL, _TWO_COLOURS = Glass((128, 64), "1"), Glass((128, 64), "1", "top")
_SMALL = Glass((128, 32), "1"), Glass((72, 40), "1")
_READINGS = stats.Stats("raspberrypi", "192.168.1.23", 48.0, 0.23, 0.41, 0.67)
_NAS = (rows.Row("Data", "71%", 0.71), rows.Row("Free", "1.1T"), rows.Row("System", "8%", 0.08),
        rows.Row("Net", "↓48M ↑1.2M"))
_ROUTER = (rows.Row("IP", "203.0.113.7"), rows.Row("Net", "↓2.4M ↑310K"),
           rows.Row("Neighbours", "14"))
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


def make_pictures(directory: Path) -> None:
    pictures = {
        "pages": _sheet({
            "NAS": _still(lambda glass: rows.lay_out("Storage", _NAS, glass)),
            "router": _still(lambda glass: rows.lay_out("Uplink", _ROUTER, glass)),
            "now playing": _still(lambda glass: text.lay_out(
                "Miles Davis\nSo What (Live at Newport)", glass, text.Look(scroll=True))),
            "a notice": _words("Door open 🚪"),
        }, [_TWO_COLOURS]),
        "screens": _sheet({
            "stats": _still(lambda glass: stats.lay_out(_READINGS, glass)),
            "clock": _still(lambda glass: clock.lay_out(datetime(2026, 3, 14, 9, 41, 26), glass)),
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
