# SPDX-License-Identifier: GPL-2.0
"""What a page file asks for. Each field is named after its key."""

from collections.abc import Callable
from typing import Any, NamedTuple

USUAL_SECONDS = 5

Hours = tuple[int, int]
"""From one minute of the day until another, perhaps over midnight."""


class Source(NamedTuple):
    text: str | None = None
    value: str | None = None
    file: str | None = None
    command: str | None = None
    follow: str | None = None
    interval: float | None = None
    timeout: float = 5
    interface: str | None = None
    disk: str = "/"
    sensor: str | None = None
    unit: str | None = None
    scale: float | None = None
    function: Callable[[], Any] | None = None
    """No key gives this. With it, `text` is what the log calls the source."""


class Name(NamedTuple):
    """A source, or a field of one, and how a format spells it."""
    source: Source
    path: tuple[str, ...] = ()
    written: str = ""
    spec: str = ""


Format = tuple[str | Name, ...]


class Condition(NamedTuple):
    name: Name
    comparison: str
    value: str


class Cell(NamedTuple):
    format: Format = ()
    label: str = ""
    icon: str = ""
    big: bool = False
    align: str = ""
    scroll: bool = True
    size: int | None = None
    meter: str = ""
    """"bar", "gauge" or "graph", which shows `number`."""
    number: Name | None = None
    is_as_shown: bool = False
    """The meter takes the 73 of 73G, and not the bytes."""
    min: float | Name | None = None
    max: float | Name | None = None
    span: float | None = None
    warn: Condition | None = None
    when: Condition | None = None


class Page(NamedTuple):
    screen: str
    source: Source = Source()
    format: Format = ()
    seconds: float | None = None
    when: Condition | None = None
    urgent: bool = False
    title: tuple[Cell, ...] = ()
    rows: tuple[tuple[Cell, ...], ...] = ()
    size: int | None = None
    font: str | None = None
    align: str = ""
    scroll: bool = False
    caption: str | None = None
    twelve_hour: bool = False
    invert: bool = False
    dither: str | None = None


class Config(NamedTuple):
    pages: tuple[Page, ...]
    folder: str = "/"
    """Where commands run, and relative names start."""
    seconds: float = USUAL_SECONDS
    off: Hours | None = None
    dim: Hours | None = None
    sleep_after: float | None = None
    button: int | str | None = None
    start: Page | None = None
    shutdown: Page | None = None
