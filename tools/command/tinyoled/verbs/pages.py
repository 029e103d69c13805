# SPDX-License-Identifier: GPL-2.0
"""The verbs that keep running. Each is named after its word on the command line."""

import os
from argparse import Namespace
from collections.abc import Callable

from PIL import Image

from ..device import output
from ..device.output import OnPanel, Preview, Running
from ..errors import Error, tell
from ..pages import carousel, loop
from ..pages.care import Care
from ..pages.config import USUAL_SECONDS, Config, Page, Source
from ..pages.view import signature

USUAL_FILE = "/etc/tinyoled/pages.toml"


def clock(options: Namespace) -> None:
    _show(options, Config((Page("clock", twelve_hour=options.twelve_hour),)))


def stats(options: Namespace) -> None:
    source = Source(interval=options.interval, disk=options.disk)
    _show(options, Config((Page("stats", source),)))


def pages(options: Namespace) -> None:
    file = options.file or USUAL_FILE
    seen = signature(file)

    def load() -> Config:
        if not options.file and not os.path.lexists(file):
            tell(f"there is no {file}, so this is the status screen")
            return Config((Page("stats"),))
        from ..pages import page_file

        return page_file.load(file)

    def changed() -> Config | None:
        nonlocal seen
        before, seen = seen, signature(file)
        # A pipe can be read only once.
        if seen == before or seen and not os.path.isfile(file):
            return None
        try:
            return load()
        except Error as error:
            tell(f"{error}. The earlier pages stay")
            return None

    _show(options, load(), changed)


def _show(options: Namespace, config: Config,
          changed: Callable[[], Config | None] = lambda: None) -> None:
    with output.opened(options, None if options.once else Running) as out:
        if isinstance(out, Running):
            loop.Loop(out, config, options.care, changed).run()
        elif isinstance(out, Preview):
            sheets = list(carousel.whole_sheets(carousel.every_page(config), config, out.glass))
            width, height = out.glass.size
            column = Image.new(out.glass.mode, (width, height * len(sheets)))
            for index, (canvas, _) in enumerate(sheets):
                column.paste(canvas.picture(), (0, index * height))
            out.show(column)
        else:
            *earlier, (last, _) = carousel.whole_sheets(config.pages, config, out.glass, True)
            if options.care and isinstance(out, OnPanel):
                Care(out, against_burn_in=True)
            for canvas, seconds in earlier:
                out.show(canvas.picture())
                out.wait(seconds or USUAL_SECONDS)
            out.show(last.picture())
