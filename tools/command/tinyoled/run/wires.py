# SPDX-License-Identifier: GPL-2.0
"""Keeps a script away from the bus and pins that the driver holds, and lets it have all others.

A script opens its bus and pins first and hands them to the display after, so at the time of opening
nobody knows whom they are for. One that may be for a panel is opened at first use, which for an
adapted display is never. Any other is opened at once, and fails where it always would.
"""

from contextlib import suppress
from types import ModuleType
from typing import Any, NoReturn

from ..device.panel import bound_devices
from ..errors import Error

_ARGUMENTS = "_tinyoled_arguments"

taken: dict[str, object] = {}
"""The wiring of the script's display, for each panel that has one."""


def open_at_first_use(kind: type[Any]) -> None:
    """Changes the class in place, so that isinstance() and subclasses work as before."""
    really_open = kind.__init__
    # A script that reconnects makes the same wire again, when its panel is no longer free.
    put_off: list[object] = []

    def wake(wire: Any) -> Any:
        object.__setattr__(wire, "__class__", kind)
        arguments, keywords = vars(wire)[_ARGUMENTS]
        try:
            really_open(wire, *arguments, **keywords)
        except Exception:
            wire.__class__ = dormant
            raise
        return wire

    dormant = type(kind.__name__, (kind,), {
        "__getattribute__": lambda wire, name: (kind if name == "__class__"
                                                else getattr(wake(wire), name)),
        "__setattr__": lambda wire, name, value: setattr(wake(wire), name, value),
        "__del__": lambda wire: None})

    def remember(wire: Any, *arguments: Any, **keywords: Any) -> None:
        if type(wire) is kind:
            given = vars(wire)[_ARGUMENTS] = arguments, keywords
            if given not in put_off and _may_be_for_a_panel(wire):
                put_off.append(given)
            if given in put_off:
                wire.__class__ = dormant
                return
        really_open(wire, *arguments, **keywords)

    kind.__init__ = remember


def _may_be_for_a_panel(wire: object) -> bool:
    """Of all wires, only luma's for I2C names an address."""
    free = [device.name for device in bound_devices() if device.name not in taken]
    address = argument(wire, 2, "address", 0x3C) if type(wire).__name__ == "i2c" else 0x3C
    with suppress(ValueError):
        return any(f"{int(str(address), 0):x}" in (name[-2:], "3c", "3d") for name in free)
    return False


def argument(wire: object, position: int, name: str, default: Any = None) -> Any:
    """One that the wire was made with. Asking does not open it."""
    try:
        arguments, keywords = object.__getattribute__(wire, _ARGUMENTS)
    except AttributeError:
        return default
    return arguments[position] if position < len(arguments) else keywords.get(name, default)


class _Absent:
    """A name from a library that is not installed. It can be called once and passed on."""

    def __init__(self, name: str, arguments: object = None) -> None:
        vars(self).update({"_name": name, "_is_opened": bool(arguments),
                           _ARGUMENTS: arguments or ((), {})})

    def __call__(self, *arguments: object, **keywords: object) -> "_Absent":
        return _Absent(self._name, (arguments, keywords))

    def __repr__(self) -> str:
        return str(self._name)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self._refuse() if self._is_opened else _Absent(f"{self._name}.{name}")

    def __setattr__(self, name: str, value: object) -> None:
        self._refuse()

    def _refuse(self) -> NoReturn:
        raise Error(f"the script uses {self._name} for more than the display; install that library")


def fill_absent(module: ModuleType) -> None:
    """Makes an empty module good enough for a script that only passes its things to a display."""
    def anything(name: str) -> _Absent:
        if name.startswith("__"):
            raise AttributeError(name)
        return _Absent(f"{module.__name__}.{name}")

    setattr(module, "__getattr__", anything)
