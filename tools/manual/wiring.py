# SPDX-License-Identifier: GPL-2.0-only
"""Draws an I2C and an SPI module, each wired to a Raspberry Pi's header."""

from PIL import Image, ImageDraw, ImageFont

# The module's label, the header's pin and the wire's colour
_POWER = ("GND", 6, "#202020"), ("VCC", 1, "#d62020")
MODULES = {
    "I2C, four pins": (*_POWER, ("SCL", 5, "#d99a00"), ("SDA", 3, "#1e6fd9")),
    "SPI, seven pins": (*_POWER, ("SCL", 23, "#d99a00"), ("SDA", 19, "#1e6fd9"),
                        ("RES", 22, "#8a3fc9"), ("DC", 18, "#e8660c"), ("CS", 24, "#00a0a0")),
}
# Drawn at twice the final size, to come out smooth.
_SIZE, _PITCH, _LEFT, _ROWS = (960, 760), 42, 82, (520, 562)


def _text(draw: ImageDraw.ImageDraw, at: tuple[int, int], words: str, size: int,
          colour: str) -> None:
    draw.text(at, words, colour, ImageFont.truetype("DejaVuSans-Bold.ttf", size), anchor="mm")


def _place(pin: int) -> tuple[int, int]:
    """The even pins are at the board's edge."""
    return _LEFT + (pin - 1) // 2 * _PITCH, _ROWS[pin % 2]


def _wired(title: str) -> Image.Image:
    picture = Image.new("RGB", _SIZE, "white")
    draw = ImageDraw.Draw(picture)
    draw.rounded_rectangle((30, 480, 930, 790), 24, "#2e7d32")
    draw.rectangle((_LEFT - 24, _ROWS[0] - 24, _LEFT + 19 * _PITCH + 24, _ROWS[1] + 24), "#b8b8b8")
    _text(draw, (480, 665), "Raspberry Pi, seen from above", 30, "white")
    _text(draw, (480, 710), "Pin 1 is at the end that has the SD card", 26, "white")
    draw.rounded_rectangle((40, 20, 600, 250), 14, "#17458f")
    draw.rectangle((70, 40, 570, 165), "black")
    _text(draw, (320, 102), title, 40, "#7fd4ff")

    wires = MODULES[title]
    ends = [(320 + (2 * index - len(wires) + 1) * 38, 228) for index in range(len(wires))]
    for pin in range(1, 41):
        x, y = _place(pin)
        draw.ellipse((x - 7, y - 7, x + 7, y + 7), "#707070")
    for (label, pin, colour), (x, y) in zip(wires, ends):
        to_x, to_y = _place(pin)
        # A wire to the inner row passes between two pins of the outer one.
        side = to_x - _PITCH // 2 * (pin % 2)
        path = [(x, y), (x, 275), (side, 455), (side, to_y - 16), (to_x, to_y)]
        draw.line(path, "white", 13, "curve")
        draw.line(path, colour, 8, "curve")
        _text(draw, (x, y - 35), label, 27, "white")
    for (_, pin, colour), end in zip(wires, ends):
        for (x, y), radius in (end, 11), (_place(pin), 19):
            draw.ellipse((x - radius, y - radius, x + radius, y + radius), colour, "white", 2)
        _text(draw, _place(pin), str(pin), 22, "white")
    for row, (label, pin, colour) in enumerate(wires):
        _text(draw, (780, 50 + 44 * row), f"{label} to pin {pin}", 30, colour)
    return picture


def wiring() -> Image.Image:
    both = Image.new("RGB", (2 * _SIZE[0], _SIZE[1]))
    for index, title in enumerate(MODULES):
        both.paste(_wired(title), (index * _SIZE[0], 0))
    return both.reduce(2)
