# SPDX-License-Identifier: GPL-2.0
"""What the tests of text and of fonts compare a picture with."""

from PIL import Image, ImageDraw, ImageFont

FONTS = "/usr/share/fonts"
DEJAVU = f"{FONTS}/truetype/dejavu/DejaVuSans.ttf"


def ink(picture):
    return picture.crop(picture.getbbox())


def witness(words, file, size, engine=ImageFont.Layout.RAQM):
    """Pillow lays text out with Raqm, which shares no code with Pango but HarfBuzz and FriBidi."""
    picture = Image.new("1", (400, 100))
    ImageDraw.Draw(picture).text((20, 20), words, 1,
                                 ImageFont.truetype(file, size, layout_engine=engine))
    return ink(picture.convert("L"))
