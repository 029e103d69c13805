# SPDX-License-Identifier: GPL-2.0
"""What a page file asks for. Each field is named after its key."""

from typing import NamedTuple

USUAL_SECONDS = 5

Hours = tuple[int, int]
"""From one minute of the day until another, perhaps over midnight."""


class Source(NamedTuple):
    text: str | None = None
    value: str | None = None
    file: str | None = None
    command: str | None = None
    interval: float | None = None
    timeout: float = 5
    interface: str | None = None
    disk: str = "/"
    sensor: str | None = None
    unit: str = "celsius"


class Row(NamedTuple):
    source: Source
    label: str = ""
    bar: bool | None = None
    max: float = 100


class Page(NamedTuple):
    screen: str
    source: Source = Source()
    seconds: float | None = None
    title: str = ""
    rows: tuple[Row, ...] = ()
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


ONLY_STATS = Config((Page("stats"),))
