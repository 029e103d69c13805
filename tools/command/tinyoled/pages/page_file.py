# SPDX-License-Identifier: GPL-2.0
"""The page file, version 1: its keys, and what each may hold."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..drawing.pictures import DITHERS
from ..errors import Error, nearest
from ..screens import icons
from ..screens.canvas import ALIGNMENTS
from . import built_in, document, formats
from .config import Cell, Condition, Config, Format, Hours, Name, Page, Source
from .document import Table

VERSION = 1
_DAY = 86400
_LAST_KEY_CODE = 767
_MOST_SOURCES, _MOST_FOLLOWED, _MOST_CELLS = 64, 16, 8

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


def _unit(value: Any) -> str:
    return str(_one_of(("celsius", "fahrenheit", "c", "f"))(str(value).lstrip("°")))


def _value(value: Any) -> str:
    return str(_one_of(built_in.MEASURES)(built_in.OTHER_NAMES.get(str(value).lower(), value)))


_ORIGINS = ("text", "value", "file", "command", "follow")
_CHOICES = ("interface", "disk", "sensor", "unit")
_SOURCE = (*_ORIGINS, "interval", "timeout", *_CHOICES, "scale")
_METERS = ("bar", "gauge", "graph")
_CELL = ("label", "icon", "big", "align", "scroll", "size", "min", "max", "span", "when")
_SCREENS = {"stats": ("interval", *_CHOICES), "clock": ("twelve_hour",),
            "text": (*_SOURCE, "format", "size", "font", "align", "scroll"),
            "qr": (*_SOURCE, "format", "caption"),
            "image": ("file", "invert", "dither"), "rows": ("title", "rows")}
_OF_THE_FILE = ("seconds", "off", "dim", "sleep_after", "button")
_ANY_NUMBER = _number(-10**15, 10**15)
_CHECKS: dict[str, Check] = {
    **dict.fromkeys(("text", "file", "command", "follow", "interface", "disk", "sensor", "label",
                     "title", "font", "caption"), _words),
    **dict.fromkeys(("big", "scroll", "twelve_hour", "invert", "urgent"), _switch),
    "screen": _one_of(_SCREENS), "value": _value, "align": _one_of(ALIGNMENTS),
    "dither": _one_of(DITHERS), "unit": _unit, "scale": _ANY_NUMBER, "span": _number(1, 31 * _DAY),
    "seconds": _number(0, _DAY), "sleep_after": _number(0, _DAY), "interval": _number(0.1, _DAY),
    "timeout": _number(0.1, 600), "size": lambda value: int(_number(6, 200)(value)),
    "off": _hours, "dim": _hours, "button": _button}
# In TOML, a key that comes after a [[page]] line belongs to that page.
_MISPLACED = dict.fromkeys(("version", *_OF_THE_FILE[1:]),
                           "belongs at the top of the file, before the first line in brackets")
_A_ROW = 'rows = [{ label = "CPU", value = "cpu" }]'


def _as_typed(value: Any) -> str:
    if isinstance(value, (dict, list)):
        return "a table"
    return (repr(value) if isinstance(value, str) else str(value).lower())[:60]


def _checked(table: Table, keys: Iterable[str], check: Check | None = None) -> dict[str, Any]:
    found = {}
    for key in filter(table.values.__contains__, keys):
        value = table.values[key]
        try:
            found[key] = (check or _CHECKS[key])(value)
        except (ValueError, Error) as allowed:
            raise table.mistake(key, f"is {_as_typed(value)}; {allowed}") from None
    return found


def _as_function(value: Any) -> Any:
    return value if callable(value) else lambda: value


class _Reader:
    """Reads the parts of a file that may name its sources."""

    def __init__(self, top: Table, folder: str, values: Mapping[str, Any]) -> None:
        self._folder, self._followed = folder, set[Source]()
        own: dict[str, Source] = {}
        for name in (tables := top.table("source")).values if "source" in top.values else ():
            if len(own) == _MOST_SOURCES or not re.fullmatch(r"\w+", name):
                raise tables.mistake(name, f"cannot be a source; allowed: {_MOST_SOURCES}, with "
                                     "letters, digits and _ in their names")
            (table := tables.table(name)).allow(_SOURCE, _MISPLACED)
            self._origin(table, _ORIGINS, is_needed=name not in values)
            own[name] = self._source(table)
        for name, value in values.items():
            name, like = name.lower(), own.get(name.lower(), Source())
            own[name] = Source(f"the value {name}", interval=like.interval, timeout=like.timeout,
                               scale=like.scale, function=_as_function(value))
        self._own = own
        self._sources = {name: Source(value=_value(name))
                         for name in (*built_in.MEASURES, *built_in.OTHER_NAMES)} | own

    def page(self, table: Table, may_be_empty: bool = False) -> Page:
        """Without `screen`, it is rows if it has any, and otherwise text."""
        screen = _checked(table, ["screen"]).get("screen",
                                                 "rows" if "rows" in table.values else "text")
        keys = ["screen", "seconds", "when", "urgent", *_SCREENS[screen]]
        table.allow(keys, _MISPLACED | {
            key: f'belongs with screen = "{other}", and this is "{screen}"'
            for other in reversed(_SCREENS) for key in _SCREENS[other]})
        page = Page(screen, **_checked(table, ["when"], self._condition), **_checked(table, (
            key for key in keys[1:] if key not in (*_SOURCE, "when", "format", "title", "rows"))))
        if page.urgent and not page.when:
            raise table.mistake("urgent", 'needs a condition, such as when = "cpu > 90"')
        if screen == "image" and "file" not in table.values:
            raise table.mistake("file", 'is missing; write file = "/path/to/logo.png"')
        if screen == "rows":
            return page._replace(title=self._title(table), rows=tuple(
                self._row(table, "rows", row, f"row {at + 1}", at)
                for at, row in enumerate(table.items("rows", _A_ROW))))
        if screen in ("text", "qr"):
            return page._replace(format=self._format(table, screen == "qr" or not may_be_empty))
        return page._replace(source=self._source(table))

    def _title(self, table: Table) -> tuple[Cell, ...]:
        """Files without sources are older than formats, and their braces stay."""
        if isinstance(title := table.values.get("title", ""), (dict, list)):
            return self._row(table, "title", title, "title")
        parts = _checked(table, ["title"], self._parse if self._own else lambda one: (_words(one),))
        return (Cell(parts["title"]),) if title != "" else ()

    def _row(self, table: Table, key: str, row: Any, name: str, *at: int) -> tuple[Cell, ...]:
        if not isinstance(row, list):
            tables = [table.table(key, *at, name=name, example=_A_ROW)]
        elif 0 < len(row) <= _MOST_CELLS:
            tables = [table.table(key, *at, place, name=f"{name}, cell {place + 1}", example=_A_ROW)
                      for place in range(len(row))]
        else:
            raise table.mistake(key, f"has {len(row)} cells in {name}; allowed: 1 to {_MOST_CELLS}")
        return tuple(self._cell(one, key == "title") for one in tables)

    def _cell(self, table: Table, is_title: bool) -> Cell:
        table.allow([*_CELL, *_METERS, "warn", "format", *_SOURCE], _MISPLACED)
        meters = {kind: number for kind, number in _checked(table, _METERS, self._meter).items()
                  if number}
        if len(meters) > 1:
            raise table.mistake([*meters][1], f"and {[*meters][0]} cannot both be given; keep one")
        meter, named = next(iter(meters.items()), ("", None))
        parts = self._format(table, not isinstance(named, Name) and (
            bool(meter) or "icon" not in table.values))
        number = next((one for one in (named, *parts) if isinstance(one, Name)),
                      Name(Source("".join(map(str, parts)))))
        if number.source.value in built_in.PERCENTAGES and not (
                meter or number.path or is_title or {"bar", "big", "format"} & table.values.keys()):
            meter = "bar"
        is_as_shown = (meter == "bar" and named is True and not number.written
                       and number.source.value in ("free", "traffic", "uptime"))

        def warning(value: Any) -> Condition:
            return (self._condition(value) if isinstance(value, str) else
                    Condition(number, ">=", f"{_ANY_NUMBER(value):f}"))

        cell = Cell(parts, meter=meter, number=number if meter else None, is_as_shown=is_as_shown,
                    **_checked(table, ("label", "big", "align", "scroll", "size", "span")),
                    **_checked(table, ("min", "max"), self._limit),
                    **_checked(table, ["icon"], self._icon), **_checked(table, ["warn"], warning),
                    **_checked(table, ["when"], self._condition))
        if isinstance(cell.max, float) and cell.max == (cell.min or 0) and meter != "graph":
            raise table.mistake("max", f"is the same as min ({cell.max:g}); they must differ")
        return cell

    def _format(self, table: Table, is_needed: bool) -> Format:
        """Whatever a cell or a page shows is a format, if only of one name."""
        origin = self._origin(table, (*_ORIGINS, "format"), is_needed)
        name, *fields = re.split(r"[.[]", str(table.values.get("value")).lower().replace("-", "_"))
        is_named = fields or name in self._own or self._own and name not in self._sources
        if origin in _ORIGINS and not (origin == "value" and is_named):
            return (Name(self._source(table)),)
        for key in table.values.keys() & set(_SOURCE) - {origin} if origin != "" else ():
            raise table.mistake(key, "belongs to a source; move it under a [source.NAME] line")
        return _checked(table, [origin], self._parse if origin == "format" else
                        lambda value: (self._name(value),)).get(origin) or ()

    def _origin(self, table: Table, keys: tuple[str, ...], is_needed: bool) -> str:
        origins = [key for key in table.values if key in keys]
        if len(origins) > 1:
            raise table.mistake(origins[1], f"and {origins[0]} cannot both be given; keep one")
        if is_needed and not origins:
            raise table.mistake("", f"has nothing to show; give one of {', '.join(keys)}")
        return "".join(origins)

    def _source(self, table: Table) -> Source:
        source = Source(**_checked(table, _SOURCE))
        self._followed |= {source} if source.follow is not None else set()
        if len(self._followed) > _MOST_FOLLOWED:
            raise table.mistake("follow", f"is one too many; allowed: {_MOST_FOLLOWED} in a file")
        return source

    def _name(self, value: Any) -> Name:
        return formats.parse_name(_words(value), self._sources)

    def _parse(self, value: Any) -> Format:
        return formats.parse_format(_words(value), self._sources) or ("",)

    def _condition(self, value: Any) -> Condition:
        return formats.parse_condition(_words(value), self._sources)

    def _meter(self, value: Any) -> bool | Name:
        if not isinstance(value, (bool, str)) or value in ("true", "false"):
            raise ValueError("allowed: true or false with no quotes, or a source's name in quotes")
        return value if isinstance(value, bool) else self._name(value)

    def _limit(self, value: Any) -> Any:
        is_name = isinstance(value, str) and not re.fullmatch(r"[-+\d.,]*", value)
        return self._name(value) if is_name else _ANY_NUMBER(value)

    def _icon(self, value: Any) -> str:
        if icons.is_file(_words(value)):
            return os.path.join(self._folder, value)
        icons.check(value)
        return str(value)


def load(pages: str | os.PathLike[str] | dict[str, Any],
         values: Mapping[str, Any] | None = None) -> Config:
    """From a file, or from a dictionary with its keys. `values` adds sources, or replaces them."""
    if isinstance(pages, dict):
        top, folder = Table(pages, lambda _: ""), os.getcwd()
    else:
        top, folder = document.read(os.fspath(pages)), os.path.dirname(os.path.abspath(pages))
    version = top.values.get("version", VERSION)
    if type(version) is not int or version != VERSION:
        raise top.mistake("version", f"is {_as_typed(version)}; this tinyoled reads version = "
                          f"{VERSION}{', with no quotes' * isinstance(version, str)}")
    top.allow(["version", *_OF_THE_FILE, "source", "page", "start", "shutdown"],
              dict.fromkeys(Page._fields + _SOURCE, "belongs under a [[page]]"))
    reader, example = _Reader(top, folder, values or {}), "[[page]] above each page"
    start, shutdown = (reader.page(top.table(key), may_be_empty=key == "shutdown")
                       if key in top.values else None for key in ("start", "shutdown"))
    return Config(tuple(reader.page(top.table("page", at, name=f"page {at + 1}", example=example))
                        for at in range(len(top.items("page", example)))),
                  folder, start=start, shutdown=shutdown, **_checked(top, _OF_THE_FILE))
