# SPDX-License-Identifier: GPL-2.0
"""Adapts a script's libraries as it imports them, so that it pays for none that it does not use."""

import importlib.util
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from . import wires

Adapter = Callable[[ModuleType], None]


def _wires(*names: str) -> Adapter:
    def adapt(module: ModuleType) -> None:
        for name in names:
            if hasattr(module, name):
                wires.open_at_first_use(getattr(module, name))

    return adapt


def _displays(function: str) -> Adapter:
    def adapt(module: ModuleType) -> None:
        # A Python with no Pillow of its own still has the stand-in bus.
        with suppress(ImportError):
            from . import libraries

            getattr(libraries, function)(module)

    return adapt


def _imitate_adafruit(module: ModuleType) -> None:
    from . import adafruit

    vars(module).update(adafruit.NAMES)


# What is done to a library that is there, and what takes the place of one that is not.
_LIBRARIES: dict[str, tuple[Adapter, Adapter | None]] = {
    "luma.oled.device": (_displays("adapt_luma"), None),
    "luma.core.interface.serial": (_wires("i2c", "spi", "bitbang", "gpio_cs_spi"), None),
    "luma.core.interface.parallel": (_wires("bitbang_6800"), None),
    "adafruit_ssd1306": (_displays("adapt_adafruit"), _imitate_adafruit),
    "Adafruit_SSD1306": (_wires(), _imitate_adafruit),
    "Adafruit_SSD1306.SSD1306": (_displays("adapt_older_adafruit"), _imitate_adafruit),
    "board": (_wires(), wires.fill_absent),
    "busio": (_wires("I2C", "SPI"), wires.fill_absent),
    "digitalio": (_wires("DigitalInOut"), wires.fill_absent),
    "Adafruit_GPIO": (_wires(), wires.fill_absent),
    "Adafruit_GPIO.SPI": (_wires("SpiDev"), wires.fill_absent)}


class _Adapting(Loader):
    def __init__(self, real: Loader | None, adapt: Adapter, imitate: Adapter | None) -> None:
        self._real, self._adapt, self._imitate = real, adapt, imitate

    def exec_module(self, module: ModuleType) -> None:
        if self._real:
            try:
                self._real.exec_module(module)
                return self._adapt(module)
            except ImportError:
                # A display library that lacks one of its own.
                if self._imitate is not _imitate_adafruit:
                    raise
        if self._imitate:
            self._imitate(module)


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if name not in _LIBRARIES:
            return None
        adapt, imitate = _LIBRARIES[name]
        real = PathFinder.find_spec(name, path)
        if real and real.loader:
            real.loader = _Adapting(real.loader, adapt, imitate)
            return real
        if not imitate:
            return None
        return importlib.util.spec_from_loader(name, _Adapting(None, adapt, imitate),
                                               is_package=True)


def install() -> None:
    sys.meta_path.insert(0, _Finder())
