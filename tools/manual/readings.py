# SPDX-License-Identifier: GPL-2.0-only
"""Made-up readings for the pictures of the example pages."""

import math
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from unittest import mock

from PIL import Image
from tinyoled.pages import built_in, carousel, page_file, view
from tinyoled.pages.readings import Reading, in_bytes
from tinyoled.screens.canvas import Glass

EXAMPLES = Path(__file__).resolve().parents[2] / "Documentation/examples"
NOW = datetime(2026, 3, 14, 9, 41, 26)


def _wandering(text: str, now: float, swing: float, pace: float) -> Reading:
    """A graph draws a list as its history."""
    waves = [math.sin(at * pace) + 0.6 * math.sin(at * pace * 2.3 + 1)
             + 0.25 * math.sin(at * pace * 5.1) for at in range(64)]
    return Reading(text, now, [now + swing * (wave - waves[-1]) for wave in waves])


def _disk(used: float, total: float) -> Reading:
    sizes = {"used": used, "free": total - used, "total": total}
    return Reading(f"{used / total:.0%}", 100 * used / total,
                   {name: Reading(in_bytes(size), size) for name, size in sizes.items()})


_BUILT_IN = {
    "hostname": Reading("raspberrypi"), "address": Reading("192.168.1.23"),
    "temperature": Reading("48°C", 48), "cpu": _wandering("23%", 23, 13, 0.275),
    "memory": Reading("41%", 41), "disk": Reading("67%", 67), "uptime": Reading("12d 4h"),
    "time": Reading("09:41")}
_SOURCES = {
    "data": _disk(2.6 * 2**40, 3.6 * 2**40), "system": _disk(21 * 2**30, 58 * 2**30),
    "degraded": 0, "devices": 14,
    "uplink": {"down": _wandering("48M", 48, 25, 0.37), "up": "1.2M"},
    "artist": "Miles Davis", "song": "So What",
    "player": {"state": "playing", "at": 222, "length": "9:22", "volume": "65%"},
    "room": _wandering("21°C", 21.4, 1, 0.13),
    "dns": {"clients": {"active": 12}, "gravity": {"domains_being_blocked": 165606},
            "queries": {"total": 48213, "blocked": 11377, "percent_blocked": 23.6,
                        "frequency": _wandering("1.8", 1.8, 0.9, 0.275)}}}
GUIDE_SOURCES = {"room": {"temperature": _SOURCES["room"]}, "printer": {"bed": {"actual": 60}}}


def sheets(pages: Path | dict[str, object], glass: Glass,
           sources: Mapping[str, object] = _SOURCES) -> list[Image.Image]:
    """Of the pages that show while all is well."""
    measures = {name: lambda _, one=one: lambda: one for name, one in _BUILT_IN.items()}
    with (mock.patch.dict(built_in.MEASURES, measures),
          mock.patch.object(view, "datetime", now=lambda: NOW)):
        config = page_file.load(pages, sources)
        usual = [page for page in config.pages if not page.urgent and page.screen != "text"]
        return [canvas.picture() for canvas, _ in carousel.whole_sheets(usual, config, glass)]
