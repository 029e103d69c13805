# SPDX-License-Identifier: GPL-2.0
"""What a dtoverlay line on a Raspberry Pi means for a panel: ours, the Pi's own, and rivals."""

import re
from collections.abc import Container

from . import parameters
from .config_txt import ANY_DISPLAY, Overlay
from .parameters import WIRING
from .plan import NOT_WIRED, Plan
from .system import TWO_CHIPS, Place

PLACE_PARAMETERS = ("bus", "address", "cs")
_OLED = re.compile(r"tinyoled-(i2c|spi|sog\w+)|ssd1306|(ssd13\d\d|sh110\d)-spi")
_FBTFT_MODULES = {"adafruit13m": "ssd1306", "pioled": "ssd1351", "freetronicsoled128": "ssd1351"}
_FBTFT_CARRIED = ("speed", "dc_pin", "reset_pin", "rotate", "width", "height")
# Well-known devices that are always on the first SPI bus, with their chip selects.
_ON_SPI0 = {"enc28j60": [0], "mcp2515-can0": [0], "mcp2515-can1": [1], "piscreen": [0, 1],
            "piscreen2r": [0, 1], "pitft22": [0], "pitft28-capacitive": [0], "tinylcd35": [0],
            "pitft28-resistive": [0, 1], "pitft35-resistive": [0, 1], "rpi-display": [0, 1]}
# Any overlay's parameter with such a name is a pin. A few common ones have a pin by default.
_PIN = re.compile(r".*(pin|gpio|interrupt)|pin_[ab]|i2c_gpio_s(da|cl)|penirq")
_USUAL_PINS = {"gpio-shutdown": ["gpio_pin=3"], "gpio-poweroff": ["gpiopin=26"],
               "gpio-fan": ["gpiopin=12"], "gpio-ir": ["gpio_pin=18"], "w1-gpio": ["gpiopin=4"],
               "i2c-gpio": ["i2c_gpio_sda=23", "i2c_gpio_scl=24"], "enc28j60": ["int_pin=25"],
               "mcp2515-can0": ["interrupt=25"], "mcp2515-can1": ["interrupt=25"]}
_USUAL_SIZES = {"ssd1327": (128, 128), "ssd1351": (128, 128), "ssd1331": (96, 64)}


def is_display(overlay: Overlay) -> bool:
    """Whether setup may replace it."""
    return bool(_OLED.fullmatch(overlay.name)) or overlay.name in ANY_DISPLAY


def is_oled(overlay: Overlay) -> bool:
    return _chip(overlay) is not None


def addresses(overlay: Overlay) -> list[tuple[str, str, int | None]]:
    """Each that it takes: the kind of bus, the bus's name if that is given, and the address."""
    given = parameters.values(overlay.words)
    if not _OLED.fullmatch(overlay.name):
        named = (re.match(r"(spi\d)-(\d)", name) for name in given)
        return ([("spi", found[1], int(found[2])) for found in named if found]
                or [("spi", "", each) for each in (
                    [0] if overlay.name in ANY_DISPLAY else _ON_SPI0.get(overlay.name, []))])
    kind = "i2c" if overlay.name in ("ssd1306", "tinyoled-i2c") else "spi"
    bus = given.get("bus", "")
    bus = f"{kind}{bus}" if bus.isdigit() else bus
    if TWO_CHIPS in overlay.name:
        return [(kind, bus, 0), (kind, bus, 1)]
    address = given.get("address", "0x3c") if kind == "i2c" else given.get("cs", "0")
    return [(kind, bus, parameters.number(address))]


def pins(overlay: Overlay) -> list[int | None]:
    given = parameters.values(_USUAL_PINS.get(overlay.name, []) + overlay.words)
    return [parameters.number(value) for name, value in given.items() if _PIN.fullmatch(name)]


def _chip(overlay: Overlay) -> str | None:
    if overlay.name != "fbtft":
        return overlay.name.removesuffix("-spi") if _OLED.fullmatch(overlay.name) else None
    names = (_FBTFT_MODULES.get(name, name) for name in parameters.values(overlay.words))
    return next((name for name in names if re.fullmatch(r"ssd13\d\d|sh110\d", name)), None)


def own_plan(overlay: Overlay, place: Place) -> Plan:
    """For one of tinyoled's overlays."""
    plan = parameters.read(place, (word for word in overlay.words
                                   if parameters.name_of(word) not in PLACE_PARAMETERS))
    if TWO_CHIPS in overlay.name:
        plan.model = TWO_CHIPS
    return plan


def plan_of(overlay: Overlay, place: Place, models: Container[str], is_judged: bool) -> Plan | None:
    """The plan that shows the same picture, if the line is for an OLED."""
    if overlay.name.startswith("tinyoled-"):
        return own_plan(overlay, place)
    if not (chip := _chip(overlay)):
        return None
    given = parameters.values(overlay.words)
    dropped = {*PLACE_PARAMETERS, "fps", "debug"}
    if overlay.name == "fbtft":
        dropped = given.keys() - _FBTFT_CARRIED
    words = [word for word in overlay.words if parameters.name_of(word) not in dropped]
    # A bare line mirrors the usual module, which matters only if a correction builds on that.
    if chip == "ssd1306" and overlay.name != "fbtft" and (is_judged or given.keys() & WIRING):
        words = ["offset=0", "sequential=off", "inverted=off", *words]

    plan = parameters.read(place, words)
    width, height = _USUAL_SIZES.get(chip, (128, 64))
    plan.model = f"{chip}-{given.get('width', width)}x{given.get('height', height)}"
    if plan.model in models:
        plan.glass = [word for word in plan.glass if parameters.name_of(word) in WIRING]
    else:
        plan.model = chip
    if overlay.name == "fbtft" and (plan.dc_pin or given.get("buswidth") == "9"):
        plan.dc_pin, plan.reset_pin = plan.dc_pin or NOT_WIRED, plan.reset_pin or NOT_WIRED
    return plan
