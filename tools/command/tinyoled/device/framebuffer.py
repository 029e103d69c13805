# SPDX-License-Identifier: GPL-2.0
"""Moves Pillow images in and out of a /dev/fbN of any depth."""

import array
import fcntl
import struct
from pathlib import Path
from typing import BinaryIO, NamedTuple

from PIL import Image, ImageChops

_GET_VARIABLE, _PUT_VARIABLE, _GET_FIXED, _GET_PALETTE = 0x4600, 0x4601, 0x4602, 0x4604
_PUT_PALETTE, _GET_CONSOLE_MAP = 0x4605, 0x460F
_VARIABLE = struct.Struct("2I12x3I")
_GREYSCALE_FLAG_AT = 28
_FIXED_UP_TO_STRIDE = struct.Struct("16sL4I3HI")
# Pillow's mode and raw layout for each depth.
_LAYOUTS = {1: ("1", "1;R"), 8: ("L", "L"), 16: ("RGB", "BGR;16"), 24: ("RGB", "BGR"),
            32: ("RGB", "BGRX")}


class _Geometry(NamedTuple):
    size: tuple[int, int]
    depth: int
    stride: int
    start: int
    has_palette: bool


def _geometry(device: BinaryIO) -> _Geometry:
    """Asked for every picture, since another program may change the depth or pan."""
    width, height, top, depth, is_grey = _VARIABLE.unpack_from(
        fcntl.ioctl(device, _GET_VARIABLE, bytes(160)))
    stride = _FIXED_UP_TO_STRIDE.unpack_from(fcntl.ioctl(device, _GET_FIXED, bytes(80)))[-1]
    return _Geometry((width, height), depth, stride, top * stride, depth == 8 and not is_grey)


def _exchange_palette(device: BinaryIO, request: int, content: bytes = bytes(1536)) -> bytes:
    """256 words of red, then those of green and of blue."""
    words = array.array("H", content)
    addresses = [words.buffer_info()[0] + 512 * channel for channel in range(3)]
    fcntl.ioctl(device, request, struct.pack("2I4P", 0, 256, *addresses, 0))
    return words.tobytes()


def _palette(device: BinaryIO) -> bytes:
    words = array.array("H", _exchange_palette(device, _GET_PALETTE))
    return bytes(value >> 8 for index in range(256) for value in words[index::256])


def _drop_palette(device: BinaryIO) -> None:
    """The one that another program left may have no greys."""
    variable = bytearray(fcntl.ioctl(device, _GET_VARIABLE, bytes(160)))
    struct.pack_into("I", variable, _GREYSCALE_FLAG_AT, 1)
    fcntl.ioctl(device, _PUT_VARIABLE, variable)


def _rgb565(image: Image.Image) -> bytes:
    """Pillow reads this layout but does not write it."""
    red, green, blue = image.convert("RGB").split()
    low = ImageChops.add(green.point(lambda v: v << 3 & 0xE0), blue.point(lambda v: v >> 3))
    high = ImageChops.add(red.point(lambda v: v & 0xF8), green.point(lambda v: v >> 5))
    return bytes(Image.merge("LA", (low, high)).tobytes())


def write(path: Path, image: Image.Image) -> None:
    """One write a picture, so that the driver never sees half of one."""
    with open(path, "r+b", buffering=0) as device:
        geometry = _geometry(device)
        if geometry.has_palette:
            _drop_palette(device)
            geometry = _geometry(device)
        mode, layout = _LAYOUTS[geometry.depth]
        if geometry.depth == 16:
            pixels = _rgb565(image)
        else:
            pixels = image.convert(mode, dither=Image.Dither.NONE).tobytes("raw", layout)
        row = len(pixels) // image.height
        if row != geometry.stride:
            pixels = b"".join(pixels[at:at + row].ljust(geometry.stride, b"\0")
                              for at in range(0, len(pixels), row))
        device.seek(geometry.start)
        device.write(pixels)


def read(path: Path) -> Image.Image:
    with open(path, "rb") as device:
        geometry = _geometry(device)
        device.seek(geometry.start)
        pixels = device.read(geometry.stride * geometry.size[1])
        mode, layout = _LAYOUTS[geometry.depth]
        image = Image.frombytes(mode, geometry.size, pixels, "raw", layout, geometry.stride)
        if geometry.has_palette:
            image.putpalette(_palette(device))
            return image.convert("RGB")
        return image


def save(path: Path) -> tuple[bytes, bytes, bytes]:
    """Its mode, its palette if it has one, and all its memory."""
    with open(path, "rb") as device:
        palette = _exchange_palette(device, _GET_PALETTE) if _geometry(device).has_palette else b""
        return fcntl.ioctl(device, _GET_VARIABLE, bytes(160)), palette, device.read()


def load(path: Path, mode: bytes, palette: bytes, memory: bytes) -> None:
    with open(path, "r+b", buffering=0) as device:
        fcntl.ioctl(device, _PUT_VARIABLE, mode)
        if palette:
            _exchange_palette(device, _PUT_PALETTE, palette)
        device.write(memory)


def has_console(path: Path) -> bool:
    consoles = Path("/sys/class/vtconsole").glob("*")
    if not any("frame buffer" in (console / "name").read_text()
               and int((console / "bind").read_text()) for console in consoles):
        return False
    active = int(Path("/sys/class/tty/tty0/active").read_text().removeprefix("tty"))
    with open(path, "rb") as device:
        answer = fcntl.ioctl(device, _GET_CONSOLE_MAP, struct.pack("2i", active, 0))
    return bool(f"fb{struct.unpack('2i', answer)[1]}" == path.name)
