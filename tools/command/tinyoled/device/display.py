# SPDX-License-Identifier: GPL-2.0
"""A panel as a script's library sees it: pictures, and the commands that act on a whole picture."""

from PIL import Image, ImageChops

from ..drawing.pictures import Size
from ..errors import Error, tell
from .panel import Panel

_CONTRAST = 0x81
_START_LINES = range(0x40, 0x80)
_ALL_ON, _INVERT, _OFF, _ON = 0xA5, 0xA7, 0xAE, 0xAF
# The libraries set A1h and C8h for an upright picture.
_MIRRORS = {0xA0: Image.Transpose.FLIP_LEFT_RIGHT, 0xC0: Image.Transpose.FLIP_TOP_BOTTOM}
# Each opcode of a pair, with the one that it undoes.
_OPPOSITES = {one: other for pair in ((0xA0, 0xA1), (0xA4, _ALL_ON), (0xA6, _INVERT), (_OFF, _ON),
                                      (0xC0, 0xC8)) for one, other in (pair, pair[::-1])}
# What a library sends to set the chip up and to address its RAM, which the driver does anyway.
_HOUSEKEEPING = b"\x20\x21\x22\x2e\x8d\xa8\xad\xd3\xd5\xd9\xda\xdb\xe3"
# So that an argument is not taken for a command.
_ARGUMENT_COUNTS = {**dict.fromkeys(b"\x20\x23\x8d\xa8\xad\xd3\xd5\xd6\xd9\xda\xdb\xfd", 1),
                    0x21: 2, 0x22: 2, 0xA3: 2, 0x26: 6, 0x27: 6, 0x29: 5, 0x2A: 5, _CONTRAST: 1}


class Display:
    """Mirrors and inversion act on the picture, so that none is left behind for the next script."""

    def __init__(self, panel: Panel, size: Size) -> None:
        self._panel = panel
        self._picture = Image.new("1", size)
        self._modes = {_ON}
        self._start_line = 0
        self._pending: list[int] = []
        self._pages = bytearray()
        self._told: set[str] = set()
        self._has_drawn = False
        panel.say_if_switched_off()
        if size != panel.size:
            tell(f"the script draws {size[0]}x{size[1]} pixels, which are fitted to the panel's "
                 f"{panel.width}x{panel.height}")

    def show(self, picture: Image.Image) -> None:
        self._picture, self._has_drawn = picture.copy(), True
        self._draw()

    def _draw(self) -> None:
        """Not while the script has it off, since drawing wakes the panel."""
        if _OFF in self._modes:
            return
        picture = ImageChops.offset(self._picture, 0, -self._start_line)
        for opcode in self._modes & _MIRRORS.keys():
            picture = picture.transpose(_MIRRORS[opcode])
        if _INVERT in self._modes:
            picture = ImageChops.invert(picture.convert("RGB"))
        if _ALL_ON in self._modes:
            picture = Image.new("L", picture.size, 255)
        self._panel.show(picture)

    def add_pages(self, pages: bytes) -> None:
        """All or part of a picture in the chip's layout: a byte is eight pixels of a column."""
        self._pages += pages
        width, height = self._picture.size
        if len(self._pages) < width * (height // 8):
            return
        picture = Image.new("1", (width, height))
        for page in range(height // 8):
            strip = Image.frombytes("1", (8, width), bytes(self._pages[page * width:][:width]),
                                    "raw", "1;R")
            picture.paste(strip.transpose(Image.Transpose.TRANSPOSE), (0, 8 * page))
        self._pages.clear()
        self.show(picture)

    def command(self, *words: int) -> None:
        """A command's bytes may come in separate calls."""
        for word in words:
            self._pending.append(word)
            if len(self._pending) > _ARGUMENT_COUNTS.get(self._pending[0], 0):
                whole, self._pending = self._pending, []
                try:
                    self._perform(*whole)
                except Error as error:
                    # As where /sys is read-only. The picture matters more.
                    self._tell_once(f"{error}; the script draws on")

    def refuse(self, what: str) -> None:
        self._tell_once(f"the driver ignores the script's {what}; `sudo tinyoled run --lend` "
                        "gives it the real chip")

    def end(self) -> None:
        """Leaves the panel black but switched on, ready for the next program."""
        self._modes = {_ON}
        self.show(Image.new("1", self._picture.size))
        self._panel.set_input("program_contrast")

    def _tell_once(self, message: str) -> None:
        if message not in self._told:
            self._told.add(message)
            tell(message)

    def _perform(self, opcode: int, *arguments: int) -> None:
        if opcode == _CONTRAST:
            # The one in a library's set-up is not the script's wish.
            if self._has_drawn or _ON in self._modes:
                self._panel.claim()
                self._panel.set_input("program_contrast", arguments[0])
        elif opcode in _START_LINES:
            self._start_line = opcode - _START_LINES[0]
            self._draw()
        elif opcode in _OPPOSITES:
            if opcode not in self._modes:
                self._modes = self._modes - {_OPPOSITES[opcode]} | {opcode}
                self._draw()
            if opcode == _OFF:
                self._panel.clear()
                if not self._panel.is_covered:
                    self._panel.set_input("sleep", 1)
        elif opcode in _HOUSEKEEPING:
            self._pages.clear()
        else:
            self.refuse(f"command {opcode:02X}h")
