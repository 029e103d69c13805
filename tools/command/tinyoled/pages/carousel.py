# SPDX-License-Identifier: GPL-2.0
"""Which sheet of which page is up, and for how long."""

import time
from collections.abc import Iterator, Sequence
from contextlib import closing

from ..screens.canvas import STEPS_A_SECOND, Canvas, Glass
from .config import USUAL_SECONDS, Config, Name, Page, Source
from .sources import Sources
from .view import View

# A new page waits this long for its values, and stays at most this long for a scrolling line.
_PATIENCE_SECONDS, _LONGEST_SCROLL_SECONDS = 0.3, 60
_UNPLUG_WHEN_DARK = "Shutting down\nUnplug when dark"
_UNPLUG_LATER = "Shutting down\nUnplug in a minute"
_NOTHING = Page("text", seconds=0)


def whole_sheets(pages: Sequence[Page], config: Config, glass: Glass,
                 obeys_when: bool = False) -> Iterator[tuple[Canvas, float]]:
    """Each with all of its values, and its time in seconds."""
    with closing(Sources(config.folder)) as sources:
        views = [View(page, sources, glass) for page in pages]
        sources.settle([value for view in views for value in view.values + view.watched])
    for view in (_wanted(views) or [View(_NOTHING, sources, glass)]) if obeys_when else views:
        # Only a page that has been drawn knows how many sheets it has.
        view.canvas(0)
        for sheet in range(view.sheets):
            yield view.canvas(sheet), _seconds(view.page, config)


def every_page(config: Config) -> list[Page]:
    return [page for page in (config.start, *config.pages,
                              config.shutdown and last_page(config.shutdown)) if page]


def last_page(page: Page, stays_lit: bool = False) -> Page:
    """The driver switches the panel off as Linux halts, when the disks are safe."""
    if page.screen != "text" or page.format not in ((), (Name(Source(text="")),)):
        return page
    return page._replace(format=(_UNPLUG_LATER if stays_lit else _UNPLUG_WHEN_DARK,))


def _seconds(page: Page, config: Config) -> float:
    return config.seconds if page.seconds is None else page.seconds


def _wanted(views: list[View]) -> list[View]:
    wanted = [view for view in views if view.is_wanted]
    return [view for view in wanted if view.page.urgent] or wanted


class Carousel:
    """`first` is shown once, before the others."""

    def __init__(self, config: Config, glass: Glass, first: Page | None = None) -> None:
        self._config, self.sources = config, Sources(config.folder)
        self._views = [View(page, self.sources, glass) for page in config.pages]
        self._watched = [value for view in self._views for value in view.watched]
        self._nothing = View(_NOTHING, self.sources, glass)
        self._view = View(first, self.sources, glass) if first else self._nothing
        self._first = self._view if first else None
        self._wanted: list[View] = []
        self._sheet = self._steps = 0
        self._began: float | None = None
        self._scroll_began = 0.0

    @property
    def is_urgent(self) -> bool:
        return bool(self._wanted) and self._wanted[0].page.urgent

    def watch(self, now: float) -> float:
        """Keeps conditions and graphs up to date, seen or not. Returns when to ask again."""
        if self._watched and not self._watched[0].began:
            self.sources.settle(self._watched, _PATIENCE_SECONDS)
        due = self.sources.refresh(self._watched, now)
        for view in self._views:
            view.sample(now)
        self._wanted = _wanted(self._views)
        is_starting = self._view is self._first and self._view.is_wanted and not self.is_urgent
        if not is_starting and self._view not in (self._wanted or [self._nothing]):
            self._turn_page()
        return due

    def turn(self) -> None:
        self._sheet, self._began = self._sheet + 1, None
        if self._sheet >= self._view.sheets:
            self._turn_page()

    def pause(self) -> None:
        """The sheet gets its whole time when it is seen again."""
        self._began = None

    def frame(self, now: float) -> tuple[Canvas, int, float]:
        """What to show, how far it has scrolled, and when to ask again."""
        if now >= self._end():
            self.turn()
        view = self._view
        if self._began is None:
            self._began, self._steps = now, 0
            self.sources.settle(view.values, 0 if view.page.urgent else _PATIENCE_SECONDS)
        dues = [self.sources.refresh(view.values, now)]
        canvas = view.canvas(self._sheet)
        if canvas.steps != self._steps:
            self._steps, self._scroll_began = canvas.steps, now
        step = int((now - self._scroll_began) * STEPS_A_SECOND) if canvas.steps else 0
        if canvas.steps:
            dues.append(self._scroll_began + (step + 1) / STEPS_A_SECOND)
        if view.page.screen == "clock":
            dues.append(time.monotonic() + 1 - time.time() % 1)
        return canvas, step, min(self._end(), *dues)

    def _turn_page(self) -> None:
        later = self._views[self._views.index(self._view) + 1:] if self._view in self._views else []
        self._view = next((view for view in later + self._views if view in self._wanted),
                          self._nothing)
        self._sheet, self._began = 0, None

    def _end(self) -> float:
        seconds = _seconds(self._view.page, self._config)
        if self._view is self._first:
            seconds = seconds or USUAL_SECONDS
        is_alone = self._wanted == [self._view] and self._view.sheets == 1
        if self._began is None or not seconds or is_alone:
            return float("inf")
        return self._began + max(seconds, min(self._steps / STEPS_A_SECOND,
                                              _LONGEST_SCROLL_SECONDS))
