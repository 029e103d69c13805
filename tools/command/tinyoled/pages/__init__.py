# SPDX-License-Identifier: GPL-2.0
"""Screens that keep running, from a page file or from a dictionary with the same keys.

    pages.show({"page": [{"format": "{room:.1f}°C"}]}, {"room": read_thermometer})

`values` gives sources by name: each a value, or a function that is called at every interval.
"""

import os
from collections.abc import Mapping
from contextlib import closing
from typing import Any

from PIL import Image

from ..device import output
from ..device.models import USUAL_MODEL
from ..device.panel import Panel, find

Pages = str | os.PathLike[str] | dict[str, Any]


def preview(pages: Pages, values: Mapping[str, Any] | None = None,
            model: str = USUAL_MODEL) -> list[Image.Image]:
    """A picture of each sheet of each page, for a panel of that model."""
    from . import carousel, page_file

    config = page_file.load(pages, values)
    return [canvas.picture() for canvas, _ in carousel.whole_sheets(
        carousel.every_page(config), config, output.Preview("", model, "none").glass)]


def show(pages: Pages, values: Mapping[str, Any] | None = None, panel: Panel | None = None) -> None:
    """Shows the pages in turn, until the program is stopped."""
    from . import loop, page_file

    config = page_file.load(pages, values)
    with closing(output.Running(panel or find())) as out:
        loop.Loop(out, config, against_burn_in=False).run()
