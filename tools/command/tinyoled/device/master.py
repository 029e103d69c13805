# SPDX-License-Identifier: GPL-2.0
"""Shows pictures as a panel's DRM master. The driver brings /dev/fb back when that ends."""

import array
import fcntl
import mmap
import os
import struct
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from PIL import Image

from ..drawing.pictures import Size
from .sharing import Claim

# Each request's number, and the layout of its structure in drm_mode.h.
_GET_RESOURCES = 0xA0, "4Q8I"
_SET_CRTC = 0xA2, "Q7I68s"
_GET_CONNECTOR = 0xA7, "4Q12I"
_ADD_FRAMEBUFFER = 0xAE, "7I"
_MARK_DIRTY = 0xB1, "4IQ"
_CREATE_BUFFER = 0xB2, "6IQ"
_MAP_BUFFER = 0xB3, "2IQ"
_SET_MASTER, _DRM_READ_AND_WRITE = 0x641E, 0xC0006400
_MODE_BYTES, _MOST_MODES = 68, 8


class Master:
    """Raises BlockingIOError while the card has another master."""

    def __init__(self, card: Path, size: Size, claim: Claim) -> None:
        self._is_shown = False
        with ExitStack() as undo:
            claim.mark_as_master(True)
            undo.callback(claim.mark_as_master, False)
            self._card = os.open(card, os.O_RDWR)
            undo.callback(os.close, self._card)
            try:
                # The first to open a card is its master. This only confirms it.
                fcntl.ioctl(self._card, _SET_MASTER)
            except OSError:
                raise BlockingIOError from None
            width, height = size
            *_, handle, self._pitch, length = self._ask(_CREATE_BUFFER, height, width, 32)
            self._framebuffer = self._ask(_ADD_FRAMEBUFFER, 0, width, height, self._pitch, 32, 24,
                                          handle)[0]
            self._pixels = mmap.mmap(self._card, length, offset=self._ask(_MAP_BUFFER, handle)[2])
            undo.callback(self._pixels.close)
            self.close = undo.pop_all().close

    def show(self, picture: Image.Image) -> None:
        pixels = picture.convert("RGB").tobytes("raw", "BGRX", self._pitch)
        self._pixels[:len(pixels)] = pixels
        if self._is_shown:
            self._ask(_MARK_DIRTY, self._framebuffer)
            return
        crtc, connector = array.array("I", [0]), array.array("I", [0])
        modes = array.array("B", bytes(_MODE_BYTES * _MOST_MODES))
        self._ask(_GET_RESOURCES, 0, _address(crtc), _address(connector), 0, 0, 1, 1)
        self._ask(_GET_CONNECTOR, 0, _address(modes), 0, 0, _MOST_MODES, 0, 0, 0, connector[0])
        self._ask(_SET_CRTC, _address(connector), 1, crtc[0], self._framebuffer, 0, 0, 0, 1,
                  modes.tobytes())
        self._is_shown = True

    def _ask(self, request: tuple[int, str], *fields: Any) -> tuple[Any, ...]:
        """Fields that are left out are zero."""
        number, layout = request[0], struct.Struct(f"={request[1]}")
        whole = layout.pack(*fields, *layout.unpack(bytes(layout.size))[len(fields):])
        code = _DRM_READ_AND_WRITE | layout.size << 16 | number
        return layout.unpack(fcntl.ioctl(self._card, code, whole))


def _address(buffer: "array.array[int]") -> int:
    return buffer.buffer_info()[0]
