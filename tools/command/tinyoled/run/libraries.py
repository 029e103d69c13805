# SPDX-License-Identifier: GPL-2.0
"""Changes the display classes of real libraries, for the displays that no stand-in bus reaches.

Where one does, the library runs as it is. The classes are changed in place, so subclasses follow.
"""

import functools
import inspect
from collections.abc import Callable
from contextlib import suppress
from types import ModuleType
from typing import Any

from ..device.display import Display
from . import routes

Arguments = dict[str, Any]
_ROUTE = "_tinyoled_route"


def _steer(kind: type[Any], choose: Callable[[Any, Arguments], bool]) -> None:
    """`choose` sees the constructor's arguments and may change them. It says whether to go on."""
    real = kind.__init__
    signature = inspect.signature(real)

    @functools.wraps(real)
    def __init__(self: Any, *arguments: Any, **keywords: Any) -> None:
        given = signature.bind(self, *arguments, **keywords)
        given.apply_defaults()
        if choose(self, given.arguments):
            real(*given.args, **given.kwargs)

    kind.__init__ = __init__


def adapt_luma(module: ModuleType) -> None:
    for name in module.__all__:
        if name.startswith(("ssd", "sh", "ch")):
            _adapt_luma_class(getattr(module, name))


def _adapt_luma_class(kind: type[Any]) -> None:
    from ..luma import device

    def choose(self: Any, given: Arguments) -> bool:
        # A chip's class may be built on another's.
        if _ROUTE in vars(self):
            return True
        wiring, size = routes.of_luma(given["serial_interface"]), (given["width"], given["height"])
        route = vars(self)[_ROUTE] = routes.route(wiring, kind.__name__, size, wiring.answers)
        if not route.by_bus:
            mode = given.get("mode", "RGB" if hasattr(kind, "_supported_dimensions") else "1")
            device.__init__(self, route.panel, *size, given["rotate"], mode)
        return route.by_bus

    def either(name: str) -> Callable[..., Any]:
        real = getattr(kind, name)

        def method(self: Any, *arguments: Any, **keywords: Any) -> Any:
            chosen = real if vars(self)[_ROUTE].by_bus else getattr(device, name)
            return chosen(self, *arguments, **keywords)

        return method

    _steer(kind, choose)
    for name in "display", "command", "data", "contrast", "show", "hide", "cleanup":
        setattr(kind, name, either(name))


class _Wire:
    """To Adafruit's libraries it is any bus or pin. What they write goes to a display."""

    def __init__(self, display: Display | None = None) -> None:
        self._display = display
        self.value = 0

    def __getattr__(self, name: str) -> Callable[..., bool]:
        """Locking, configuring and switching all succeed."""
        return lambda *_, **__: True

    def get_i2c_device(self, _address: int) -> "_Wire":
        return self

    def writeList(self, control: int, payload: bytes) -> None:
        if self._display and control & 0x40:
            self._display.add_pages(bytes(payload))
        elif self._display:
            self._display.command(*payload)

    def write8(self, control: int, byte: int) -> None:
        self.writeList(control, bytes([byte & 0xFF]))

    def writeto(self, _address: int, message: bytes, *, start: int = 0, end: int | None = None,
                **_: object) -> None:
        if message := message[start:end]:
            self.writeList(message[0], message[1:])

    def write(self, payload: bytes) -> None:
        """On SPI, where it is the D/C pin too."""
        self.writeList(0x40 * self.value, payload)


def _answers(library: ModuleType, i2c: Any, address: int) -> bool:
    """Whatever kind of bus it is, and however it fails."""
    with suppress(Exception):
        with library.i2c_device.I2CDevice(i2c, address) as chip:
            chip.write(b"\0")
        return True
    return False


def adapt_adafruit(module: ModuleType) -> None:
    def choose(_self: Any, given: Arguments) -> bool:
        size, on_i2c = (given["width"], given["height"]), "i2c" in given
        wiring = (routes.Wiring("i2c", None, given["addr"]) if on_i2c
                  else routes.selected_by(given["cs"]))
        route = routes.route(wiring, "ssd1306", size,
                             lambda: on_i2c and _answers(module, given["i2c"], given["addr"]))
        if route.panel:
            given["reset"] = None
        if route.panel and not route.by_bus:
            wire = _Wire(Display(route.panel, size))
            swapped = dict(i2c=wire, spi=wire, dc=wire, cs=_Wire(), page_addressing=False)
            given.update({name: swapped[name] for name in swapped.keys() & given})
        return True

    _steer(module.SSD1306_I2C, choose)
    _steer(module.SSD1306_SPI, choose)


def adapt_older_adafruit(module: ModuleType) -> None:
    def choose(_self: Any, given: Arguments) -> bool:
        size, wiring = (given["width"], given["height"]), routes.of_older_adafruit(given)
        route = routes.route(wiring, "ssd1306", size, wiring.answers)
        if route.panel:
            given.update(rst=None, gpio=_Wire())
        if route.panel and not route.by_bus:
            given.update(spi=None, sclk=None, i2c=_Wire(Display(route.panel, size)))
        return True

    _steer(module.SSD1306Base, choose)
