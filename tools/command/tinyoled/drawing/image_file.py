# SPDX-License-Identifier: GPL-2.0
"""Reads a picture or a film from a file that may be anything, in the memory of a small board."""

import io
import itertools
import os
import re
import resource
import stat
import struct
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from PIL import Image, ImageOps, UnidentifiedImageError

from ..errors import Error
from .inputs import standard_input
from .pictures import Size, opaque

MOST_PIXELS = 4096 * 4096
_MIB = 1 << 20
# What a decoder may take by our estimate, and in fact. Python itself brings that to 200 MiB.
_DECODER_BYTES, _MOST_GROWTH_BYTES = 150 * _MIB, 170 * _MIB
_MOST_PIPED_BYTES = 64 * _MIB
# For what takes a time that its size in pixels does not tell.
_MOST_SECONDS = 10
# Encoders write about ten. A scan may take as few as ten bytes, so the decoder gets small blocks.
_USUAL_SCANS, _JPEG_BLOCK_BYTES = 32, 256
# Measured bytes a pixel, where a decoder keeps more than one copy.
_COSTLY_FORMATS = {"WEBP": 20, "AVIF": 20, "JPEG2000": 24, "TIFF": 9}
_FILM_BYTES_A_PIXEL = 20
# A frame is reduced as it is read, to about this many times the panel's size.
_DETAIL = 4
_STRIP_PIXELS = 1 << 19
_EXIF_ORIENTATION = 0x0112
# Browsers take a shorter delay to mean that the file's author gave none.
_SHORTEST_DELAY, _USUAL_DELAY = 20, 100


class ImageFile:
    def __init__(self, name: str, size: Size) -> None:
        self.name = "the input" if name == "-" else name
        self._side = _DETAIL * max(size)
        self._held_bytes = 0
        with open("/proc/self/statm") as pages:
            self._most_bytes = (int(pages.read().split()[5]) * resource.getpagesize()
                                + _MOST_GROWTH_BYTES)
        with self._guarded():
            self._image = self._open(self._source(name))
            self.is_film = (self._image.format in ("GIF", "PNG", "WEBP")
                            and bool(getattr(self._image, "is_animated", False)))
            self._check_size()

    @property
    def loops(self) -> int:
        """How often the file asks to be played; 0 for ever."""
        return int(self._image.info.get("loop", 1)) if self.is_film else 1

    def frames(self) -> Iterator[tuple[Image.Image, float]]:
        """Each small, upright and RGB or RGBA, with its time in seconds."""
        for index in itertools.count() if self.is_film else [0]:
            with self._guarded():
                try:
                    self._image.seek(index)
                except EOFError:
                    return
                self._check_size()
                frame = self._reduced()
            delay = self._image.info.get("duration", 0)
            yield frame, (delay if delay >= _SHORTEST_DELAY else _USUAL_DELAY) / 1000

    def _source(self, name: str) -> BinaryIO:
        file = standard_input() if name == "-" else open(name, "rb")
        if stat.S_ISREG(os.fstat(file.fileno()).st_mode) and not file.tell():
            return file
        content = file.read(_MOST_PIPED_BYTES + 1)
        if len(content) > _MOST_PIPED_BYTES:
            raise Error(f"{self.name} is over {_MOST_PIPED_BYTES // _MIB} MiB; save the image to a "
                        "file, or scale it down")
        self._held_bytes = len(content)
        return io.BytesIO(content)

    def _open(self, file: BinaryIO) -> Image.Image:
        start = file.read(4096)
        file.seek(0)
        if _is_svg(start):
            file = io.BytesIO(self._drawn_svg(file.read()))
        elif xbm := _xbm(start, file):
            file = io.BytesIO(xbm)
        if not start.startswith(b"\xff\xd8\xff"):
            image = Image.open(file)
            # Pillow would run Ghostscript on it.
            if image.format == "EPS":
                raise UnidentifiedImageError
            return image
        from PIL.JpegImagePlugin import JpegImageFile

        # A JPEG can be decoded at an eighth of its size, so Pillow's limit on pixels is passed by.
        in_first_scan = _first_scan_components(file)
        file.seek(0)
        jpeg = JpegImageFile(file)
        if jpeg.info.get("progressive") or in_first_scan < jpeg.layers:
            # The decoder then keeps two bytes for every sample, at any scale.
            samples = [across * down for _, across, down, _ in jpeg.layer]
            self._held_bytes += 2 * jpeg.width * jpeg.height * sum(samples) // max(samples)
            self._limit_time(jpeg)
        jpeg.draft(None, (self._side // 2,) * 2)
        return jpeg

    def _limit_time(self, jpeg: Any) -> None:
        """Each scan is a pass over the whole picture, and a file may have any number."""
        scans, deadline = 0, time.monotonic() + _MOST_SECONDS
        read = jpeg.load_read

        def read_in_time(_: int) -> bytes:
            nonlocal scans
            block: bytes = read(_JPEG_BLOCK_BYTES)
            scans += block.count(b"\xff\xda")
            if scans > _USUAL_SCANS and time.monotonic() > deadline:
                raise TimeoutError
            return block

        jpeg.load_read = read_in_time

    def _drawn_svg(self, source: bytes) -> bytes:
        """Given no file name, librsvg follows no reference to a file or the network."""
        import subprocess

        side = str(self._side)
        try:
            done = subprocess.run(["rsvg-convert", "--keep-aspect-ratio", "-w", side, "-h", side],
                                  input=source, capture_output=True, timeout=_MOST_SECONDS,
                                  env=os.environ | {"RAYON_NUM_THREADS": "1"})
        except FileNotFoundError:
            raise Error(f"{self.name} is an SVG, which needs the package librsvg2-bin; install "
                        "it") from None
        except subprocess.TimeoutExpired:
            raise TimeoutError from None
        if done.returncode < 0:
            raise MemoryError
        if done.returncode:
            raise ValueError(" ".join(done.stderr.decode(errors="replace").split())[:200])
        return done.stdout

    def _check_size(self) -> None:
        image = self._image
        pixels = image.width * image.height
        if pixels > MOST_PIXELS:
            raise Image.DecompressionBombError
        cost = _FILM_BYTES_A_PIXEL if self.is_film else _COSTLY_FORMATS.get(str(image.format), 4)
        if (needed := self._held_bytes + cost * pixels) > _DECODER_BYTES:
            is_progressive = image.format == "JPEG" and image.info.get("progressive")
            kind = "progressive " if is_progressive else "animated " * self.is_film
            raise Error(f"{self.name} is too large for a small board: this {kind}{image.format} "
                        f"needs {needed // _MIB} MiB to decode, and the limit is "
                        f"{_DECODER_BYTES // _MIB} MiB; scale it down first")

    def _reduced(self) -> Image.Image:
        """A strip at a time, since each conversion makes a copy."""
        image = self._image
        image.load()
        has_alpha = image.mode in ("RGBA", "LA", "PA") or "transparency" in image.info
        mode = "RGBA" if has_alpha and not image.mode.startswith("I") else "RGB"
        factor = max(1, max(image.size) // self._side)
        small = Image.new(mode, [-(-side // factor) for side in image.size])
        lines = factor * max(1, _STRIP_PIXELS // image.width // factor)
        for top in range(0, image.height, lines):
            strip = image.crop((0, top, image.width, min(top + lines, image.height)))
            strip = (strip if mode == "RGBA" else opaque(strip)).convert(mode)
            small.paste(strip.reduce(factor), (0, top // factor))
        small.getexif()[_EXIF_ORIENTATION] = image.getexif().get(_EXIF_ORIENTATION, 1)
        return ImageOps.exif_transpose(small) or small

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """The limit catches what the estimate misses, and a child process inherits it."""
        before = resource.getrlimit(resource.RLIMIT_DATA)
        limit = min(value for value in (self._most_bytes, *before) if value >= 0)
        resource.setrlimit(resource.RLIMIT_DATA, (limit, before[1]))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                yield
        except Exception as error:
            raise self._explained(error) from None
        finally:
            resource.setrlimit(resource.RLIMIT_DATA, before)

    def _explained(self, error: Exception) -> Error:
        """Pillow's decoders raise many kinds of exception at a damaged file."""
        if isinstance(error, Error):
            return error
        if isinstance(error, Image.DecompressionBombError):
            return Error(f"{self.name} has more pixels than 4096x4096; scale it down first")
        if isinstance(error, MemoryError):
            return Error(f"there is not enough memory to decode {self.name}; scale it down first")
        if isinstance(error, TimeoutError) and not error.errno:
            return Error(f"{self.name} takes over {_MOST_SECONDS} seconds to draw; save it as "
                         "a PNG")
        if isinstance(error, UnidentifiedImageError):
            return Error(f"{self.name} is not an image; give a PNG, JPEG, GIF, WebP, BMP or SVG "
                         "file")
        if isinstance(error, OSError) and error.strerror:
            return Error(f"cannot read {self.name}: {error.strerror}; check the name and its "
                         "permissions")
        return Error(f"{self.name} is damaged ({error}); fetch or save it again")


def _is_svg(start: bytes) -> bool:
    if start.startswith(b"\x1f\x8b"):
        import zlib

        start = zlib.decompressobj(wbits=31).decompress(start, len(start) + 4096)
    start = start.removeprefix(b"\xef\xbb\xbf").lstrip()
    return start.startswith((b"<?xml", b"<svg", b"<!--", b"<!DOCTYPE svg"))


def _xbm(start: bytes, file: BinaryIO) -> bytes:
    """An XBM is C source, which converters write in many ways. Pillow knows only this one."""
    sides = dict(re.findall(rb"#define\s+\w*(width|height)\s+(\d+)", start.lower()))
    if len(sides) < 2 or b"\0" in start:
        return b""
    source = re.sub(rb"(?s)/\*.*?(\*/|$)|//[^\n]*", b"", file.read()).lower()
    array = re.sub(rb"0x(?=\w\b)", b"0x0", source.partition(b"{")[2])
    return b"#define _width %(width)b\n#define _height %(height)b\n_bits[]" % sides + array


def _first_scan_components(jpeg: BinaryIO) -> int:
    jpeg.seek(2)
    while len(segment := jpeg.read(5)) == 5 and segment[0] == 0xFF:
        _, marker, length, components = struct.unpack(">2BHB", segment)
        if marker == 0xDA:
            return int(components)
        jpeg.seek(max(length, 2) - 3, os.SEEK_CUR)
    return 4
