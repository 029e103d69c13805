# SPDX-License-Identifier: GPL-2.0
"""A QR code, dark on light as scanners expect, with a caption where there is room."""

import os
import re

import qrcode
from PIL import Image

from ..drawing.pictures import Size
from ..errors import Error
from . import text
from .canvas import Box, Canvas, Glass

_QUIET_MODULES = 4
_NARROWEST_CAPTION = 48


def _symbol(content: str, side: int) -> Image.Image:
    """One pixel a module, with at least one to spare on each side."""
    data = os.fsencode(content)
    code = qrcode.QRCode(error_correction=qrcode.ERROR_CORRECT_L, border=0)
    # No code holds three bytes in eight modules, and the library is slow to find that out.
    if len(data) <= min(2900, side * side // 3):
        code.add_data(data)
        if 17 + 4 * code.best_fit() + 2 <= side:
            modules = code.get_matrix()
            return Image.frombytes("L", (len(modules),) * 2,
                                   bytes(0 if dark else 255 for row in modules for dark in row))
    if side < 23:
        raise Error(f"a QR code needs 23 pixels each way, and this panel has only {side}")
    raise Error(f"a text of {len(data)} bytes is too long for a QR code of {side} pixels; "
                "shorten it")


def lay_out(content: str, glass: Glass, caption: str | None = None) -> Canvas:
    room = glass.parts()[1]
    symbol = _symbol(content, min(glass.size))
    if symbol.width + 2 > min(room[2:]):
        # A code in two colours is better than none.
        return lay_out(content, glass._replace(band="none"), caption)
    canvas = Canvas(glass)
    scale = min(room[2:]) // (symbol.width + 2)
    side = min(*room[2:], (symbol.width + 2 * _QUIET_MODULES) * scale)
    caption = re.sub("^https?://", "", content) if caption is None else caption
    if caption.upper().startswith("WIFI:"):
        caption = "Wi-Fi"

    tile = Box(room.left + (room.width - side) // 2, room.middle(side).top, side, side)
    if caption and room.width - side >= _NARROWEST_CAPTION:
        tile = tile._replace(left=room.left)
        text.draw_in(canvas, canvas.box.cut_left(side, gap=2)[1], caption)
    elif caption and room.height - side >= _NARROWEST_CAPTION:
        tile = tile._replace(top=room.top)
        text.draw_in(canvas, canvas.box.cut_top(side, gap=2)[1], caption)

    canvas.image.paste("white", tile.corners)
    symbol = symbol.resize((symbol.width * scale,) * 2, Image.Resampling.NEAREST)
    margin = (side - symbol.width) // 2
    canvas.image.paste(symbol, (tile.left + margin, tile.top + margin))
    return canvas


def draw(content: str, size: Size, mode: str, caption: str | None = None) -> Image.Image:
    return lay_out(content, Glass(size, mode), caption).picture()
