# SPDX-License-Identifier: GPL-2.0
"""For doctor: two faults that come from programs, and that software cannot see for certain."""

from ..device.panel import Panel
from . import buses


def reset_pin(panel: Panel) -> str:
    if panel.has("of_node/reset-gpios"):
        return ""
    return ("if the module has a reset pin (RES), a program may have left it low; give it to the "
            "driver with `sudo tinyoled setup --reset-pin PIN`")


def wrong_chip(panel: Panel) -> str:
    if not buses.standin_file(panel):
        return ""
    other = "sh1106" if panel.chip.startswith("ssd") else "ssd1306"
    return (f"a program that shows nothing, or is two columns off, may be for another chip than "
            f"the {panel.chip}; try `tinyoled run --chip {other} PROGRAM`")
