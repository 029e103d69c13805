# SPDX-License-Identifier: GPL-2.0
"""The page file, version 1: its keys, and what each may hold."""

import os
import re
from collections.abc import Callable, Iterable
from typing import Any

from ..drawing.pictures import DITHERS
from ..errors import nearest
from ..screens.canvas import ALIGNMENTS
from . import document
from .config import Config, Hours, Page, Row, Source
from .document import Table
from .values import BUILT_IN

VERSION = 1
_DAY = 86400
_LAST_KEY_CODE = 767

Check = Callable[[Any], Any]
"""Returns the value as it is used, or raises ValueError with what is allowed."""


def _words(value: Any) -> str:
    if not isinstance(value, str) or "\0" in value:
        raise ValueError("allowed: text in quotes")
    return value


def _switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("allowed: true or false, with no quotes")
    return value


def _number(lowest: float, highest: float) -> Check:
    def check(value: Any) -> float:
        if type(value) not in (int, float) or not lowest <= value <= highest:
            raise ValueError(f"allowed: a number from {lowest} to {highest}, with no quotes")
        return float(value)

    return check


def _one_of(words: Iterable[str]) -> Check:
    def check(value: Any) -> str:
        word = str(value).lower()
        if word not in words:
            raise ValueError(nearest(word, words))
        return word

    return check


def _hours(value: Any) -> Hours:
    time = r"\s*([01]?\d|2[0-3]|24(?=:00)):([0-5]\d)\s*"
    if found := re.fullmatch(f"{time}[-–]{time}", str(value)):
        start, end = (60 * int(found[at]) + int(found[at + 1]) for at in (1, 3))
        if start != end:
            return start, end
    raise ValueError('allowed: two different times of day, as in "23:00-07:00"')


def _button(value: Any) -> int | str:
    if type(value) is int and 0 < value <= _LAST_KEY_CODE:
        return value
    if isinstance(value, str) and value.startswith("/"):
        return _words(value)
    raise ValueError(f"allowed: a key code from 1 to {_LAST_KEY_CODE}, or a file in /dev/input")


_ORIGINS = ("text", "value", "file", "command")
_CHOICES = ("interface", "disk", "sensor", "unit")
_SOURCE = (*_ORIGINS, "interval", "timeout", *_CHOICES)
_SCREENS = {"stats": ("interval", *_CHOICES), "clock": ("twelve_hour",),
            "text": (*_SOURCE, "size", "font", "align", "scroll"), "qr": (*_SOURCE, "caption"),
            "image": ("file", "invert", "dither"), "rows": ("title", "rows")}
_OF_THE_FILE = ("seconds", "off", "dim", "sleep_after", "button")
_CHECKS: dict[str, Check] = {
    **dict.fromkeys(("text", "file", "command", "interface", "disk", "sensor", "label", "title",
                     "font", "caption"), _words),
    **dict.fromkeys(("bar", "scroll", "twelve_hour", "invert"), _switch),
    "screen": _one_of(_SCREENS), "value": _one_of(BUILT_IN), "align": _one_of(ALIGNMENTS),
    "dither": _one_of(DITHERS), "unit": _one_of(("celsius", "fahrenheit", "c", "f")),
    "seconds": _number(0, _DAY), "sleep_after": _number(0, _DAY), "interval": _number(0.1, _DAY),
    "timeout": _number(0.1, 600), "max": _number(0.001, 10**15),
    "size": lambda value: int(_number(6, 200)(value)),
    "off": _hours, "dim": _hours, "button": _button}
# In TOML, a key that comes after a [[page]] line belongs to that page.
_MISPLACED = dict.fromkeys(("version", *_OF_THE_FILE[1:]),
                           "belongs at the top of the file, before the first line in brackets")


def _as_typed(value: Any) -> str:
    if isinstance(value, (dict, list)):
        return "a table"
    return (repr(value) if isinstance(value, str) else str(value).lower())[:60]


def _checked(table: Table, keys: Iterable[str]) -> dict[str, Any]:
    found = {}
    for key in filter(table.values.__contains__, keys):
        value = table.values[key]
        try:
            found[key] = _CHECKS[key](value)
        except ValueError as allowed:
            raise table.mistake(key, f"is {_as_typed(value)}; {allowed}") from None
    return found


def _source(table: Table, needs_origin: bool) -> Source:
    origins = [key for key in table.values if key in _ORIGINS]
    if len(origins) > 1:
        raise table.mistake(origins[1], f"and {origins[0]} cannot both be given; keep one")
    if needs_origin and not origins:
        raise table.mistake("", f"has nothing to show; give one of {', '.join(_ORIGINS)}")
    return Source(**_checked(table, _SOURCE))


def _row(table: Table) -> Row:
    table.allow([*Row._fields[1:], *_SOURCE], _MISPLACED)
    return Row(_source(table, True), **_checked(table, Row._fields[1:]))


def _page(table: Table, may_be_empty: bool = False) -> Page:
    """Without `screen`, it is rows if it has any, and otherwise text."""
    screen = _checked(table, ["screen"]).get("screen", "rows" if "rows" in table.values else "text")
    keys = ["screen", "seconds", *_SCREENS[screen]]
    table.allow(keys, _MISPLACED | {key: f'belongs with screen = "{other}", and this is "{screen}"'
                                    for other in reversed(_SCREENS) for key in _SCREENS[other]})
    if screen == "image" and "file" not in table.values:
        raise table.mistake("file", 'is missing; write file = "/path/to/logo.png"')
    rows = table.tables("rows", "row", 'rows = [{ label = "CPU", value = "cpu" }]'
                        ) if screen == "rows" else []
    return Page(screen, _source(table, screen == "qr" or screen == "text" and not may_be_empty),
                rows=tuple(map(_row, rows)),
                **_checked(table, (key for key in keys[1:] if key not in (*_SOURCE, "rows"))))


def load(file: str) -> Config:
    top = document.read(file)
    version = top.values.get("version", VERSION)
    if type(version) is not int or version != VERSION:
        raise top.mistake("version", f"is {version!r}; this tinyoled reads version = {VERSION}")
    top.allow(["version", *_OF_THE_FILE, "page", "start", "shutdown"],
              dict.fromkeys(Page._fields[3:] + _SOURCE + ("screen",), "belongs under a [[page]]"))
    return Config(tuple(map(_page, top.tables("page", "page", "[[page]] above each page"))),
                  os.path.dirname(os.path.abspath(file)),
                  start=_page(top.table("start")) if "start" in top.values else None,
                  shutdown=_page(top.table("shutdown"), True) if "shutdown" in top.values else None,
                  **_checked(top, _OF_THE_FILE))
