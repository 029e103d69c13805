# SPDX-License-Identifier: GPL-2.0
"""Keeps a script away from the bus and pins that the driver holds, and lets it have all others.

A script opens its bus and pins first and hands them to the display after, so at the time of opening
nobody knows whom they are for. So they are opened at first use, which for a display is never.
"""

from types import ModuleType
from typing import Any, NoReturn

from ..errors import Error

_ARGUMENTS = "_tinyoled_arguments"


def open_at_first_use(kind: type[Any]) -> None:
    """Changes the class in place, so that isinstance() and subclasses work as before."""
    really_open = kind.__init__

    def wake(wire: Any) -> Any:
        object.__setattr__(wire, "__class__", kind)
        arguments, keywords = vars(wire)[_ARGUMENTS]
        really_open(wire, *arguments, **keywords)
        return wire

    dormant = type(kind.__name__, (kind,), {
        "__getattribute__": lambda wire, name: (kind if name == "__class__"
                                                else getattr(wake(wire), name)),
        "__setattr__": lambda wire, name, value: setattr(wake(wire), name, value),
        "__del__": lambda wire: None})

    def remember(wire: Any, *arguments: Any, **keywords: Any) -> None:
        if type(wire) is kind:
            vars(wire)[_ARGUMENTS] = arguments, keywords
            wire.__class__ = dormant
        else:
            really_open(wire, *arguments, **keywords)

    kind.__init__ = remember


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
