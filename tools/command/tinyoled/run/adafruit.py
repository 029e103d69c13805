# SPDX-License-Identifier: GPL-2.0
"""Takes the place of Adafruit's two SSD1306 libraries where they are not installed."""

from typing import TYPE_CHECKING, Any

from PIL import Image

from ..device.display import Display
from ..drawing.pictures import Size
from ..errors import Error
from . import routes


def _to_pages(picture: Image.Image, size: Size) -> bytes:
    if picture.mode != "1" or picture.size != size:
        raise ValueError(f"the image must have mode 1 and {size[0]}x{size[1]} pixels")
    return b"".join(picture.crop((0, top, size[0], top + 8)).transpose(Image.Transpose.TRANSPOSE)
                    .tobytes("raw", "1;R") for top in range(0, size[1], 8))


class _PlainFrameBuffer:
    """What a script that draws with Pillow needs of adafruit_framebuf."""

    def __init__(self, buf: memoryview, width: int, height: int) -> None:
        self.buf, self.width, self.height, self.rotation = buf, width, height, 0

    def fill(self, color: int) -> None:
        self.buf[:] = (b"\xff" if color else b"\0") * len(self.buf)

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        if 0 <= x < self.width and 0 <= y < self.height:
            at, bit = y // 8 * self.width + x, y % 8
            if color is None:
                return self.buf[at] >> bit & 1
            self.buf[at] = self.buf[at] & ~(1 << bit) | bool(color) << bit
        return None

    def image(self, img: Image.Image) -> None:
        turned = img.rotate(-90 * self.rotation, expand=True)
        self.buf[:] = _to_pages(turned, (self.width, self.height))

    def __getattr__(self, name: str) -> Any:
        if name in ("text", "line", "hline", "vline", "rect", "fill_rect", "circle", "scroll"):
            raise Error(f"{name}() needs the library adafruit-circuitpython-framebuf; install it")
        raise AttributeError(name)


if TYPE_CHECKING:
    _FrameBuffer = _PlainFrameBuffer
else:
    try:
        from adafruit_framebuf import FrameBuffer as _FrameBuffer
    except ImportError:
        _FrameBuffer = _PlainFrameBuffer


class SSD1306_I2C(_FrameBuffer):
    """As in adafruit_ssd1306."""

    def __init__(self, width: int, height: int, *_wires: object, addr: int = 0x3C,
                 **_settings: object) -> None:
        # Scripts that reach into the I2C buffer expect the control byte at its start.
        self._start(width, height, routes.Wiring("i2c", None, addr), b"\x40")

    def _start(self, width: int, height: int, wiring: routes.Wiring, header: bytes) -> None:
        self.pages = height // 8
        self._display = Display(routes.panel_for(wiring), (width, height))
        self.buffer = bytearray(header + bytes(self.pages * width))
        super().__init__(memoryview(self.buffer)[len(header):], width, height)
        self.init_display()

    def init_display(self) -> None:
        self.fill(0)
        self.show()
        self.poweron()

    def show(self) -> None:
        self._display.add_pages(bytes(self.buf))

    write_framebuf = show

    def write_cmd(self, cmd: int) -> None:
        self._display.command(cmd)

    def poweron(self) -> None:
        self._display.command(0xAF)
        self.power = True

    def poweroff(self) -> None:
        self._display.command(0xAE)
        self.power = False

    def contrast(self, contrast: int) -> None:
        self._display.command(0x81, contrast)

    def invert(self, invert: bool) -> None:
        self._display.command(0xA6 | invert & 1)

    def rotate(self, rotate: bool) -> None:
        """True is the way up that the library starts with."""
        self._display.command(*((0xA1, 0xC8) if rotate & 1 else (0xA0, 0xC0)))


class SSD1306_SPI(SSD1306_I2C):
    def __init__(self, width: int, height: int, spi: object = None, dc: object = None,
                 reset: object = None, cs: object = None, **_settings: object) -> None:
        self._start(width, height, routes.selected_by(cs), b"")


class SSD1306_128_64:
    """As in Adafruit_SSD1306, the older library."""

    width, height = 128, 64

    def __init__(self, *_wires: object, **settings: Any) -> None:
        panel = routes.panel_for(routes.of_older_adafruit(settings))
        self._display = Display(panel, (self.width, self.height))
        self.clear()

    def begin(self, vccstate: int | None = None) -> None:
        self.command(0xAF)

    def reset(self) -> None:
        """The reset line is the driver's."""

    def clear(self) -> None:
        self._buffer = [0] * (self.width * self.height // 8)

    def image(self, image: Image.Image) -> None:
        self._buffer = list(_to_pages(image, (self.width, self.height)))

    def display(self) -> None:
        self._display.add_pages(bytes(self._buffer))

    def command(self, c: int) -> None:
        self._display.command(c)

    def data(self, c: int) -> None:
        self._display.refuse("raw data")

    def set_contrast(self, contrast: int) -> None:
        self._display.command(0x81, contrast)

    def dim(self, dim: bool) -> None:
        self.set_contrast(0 if dim else 0xCF)


class SSD1306_128_32(SSD1306_128_64):
    height = 32


class SSD1306_96_16(SSD1306_128_64):
    width, height = 96, 16


# Scripts pass these to command() and write_cmd().
_COMMANDS = {("SET_CONTRAST", "SSD1306_SETCONTRAST"): 0x81,
             ("SET_ENTIRE_ON", "SSD1306_DISPLAYALLON_RESUME"): 0xA4,
             ("SSD1306_DISPLAYALLON",): 0xA5, ("SET_NORM_INV", "SSD1306_NORMALDISPLAY"): 0xA6,
             ("SSD1306_INVERTDISPLAY",): 0xA7, ("SET_DISP", "SSD1306_DISPLAYOFF"): 0xAE,
             ("SSD1306_DISPLAYON",): 0xAF, ("SET_SEG_REMAP", "SSD1306_SEGREMAP"): 0xA0,
             ("SET_COM_OUT_DIR", "SSD1306_COMSCANINC"): 0xC0, ("SSD1306_COMSCANDEC",): 0xC8,
             ("SET_DISP_START_LINE", "SSD1306_SETSTARTLINE"): 0x40}
NAMES: dict[str, object] = {
    **{name: opcode for names, opcode in _COMMANDS.items() for name in names},
    "SSD1306_I2C_ADDRESS": 0x3C, "SSD1306_EXTERNALVCC": 1, "SSD1306_SWITCHCAPVCC": 2,
    **{kind.__name__: kind for kind in (SSD1306_I2C, SSD1306_SPI, SSD1306_128_64, SSD1306_128_32,
                                        SSD1306_96_16)}}
