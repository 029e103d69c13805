# SPDX-License-Identifier: GPL-2.0
"""tinyoled run"""

import os
from argparse import Namespace
from contextlib import suppress

from ..device.panel import PANEL_VARIABLE, find, panels
from ..errors import Error, tell
from . import buses, mounts
from .program import become, find_program


def run(options: Namespace) -> int:
    program = find_program(options.program[options.program[0] == "--":], options.is_module)
    if options.panel:
        os.environ[PANEL_VARIABLE] = options.panel
    bound = panels()
    is_chosen = options.i2c is not None or (bound and os.environ.get(PANEL_VARIABLE))
    meant = [find()] if is_chosen or (options.lend and not bound) else bound
    if not bound and not program.python:
        tell("no panel is bound, so the program has the real bus")

    # Only a Python library can be led to a panel that has no stand-in on its own bus.
    is_out_of_reach = meant and options.i2c is None and not program.python and not any(
        panel.bus == "i2c" and panel.kind == "mono" for panel in meant)
    if options.lend or is_out_of_reach:
        from .lend import lend

        return lend(meant, program.command(adapted=False))

    try:
        files = buses.replacements(bound)
        if options.i2c is not None:
            files[buses.bus_file(options.i2c)] = buses.require_standin(meant[0])
        mounts.replace(files)
    except Error as error:
        if not program.python or options.i2c is not None:
            raise
        tell(f"{error}. Until then, only luma.oled and Adafruit's SSD1306 libraries can draw")
    # Of several panels, it is not known which the program will draw on.
    if len(meant) == 1:
        with suppress(Error):
            os.set_inheritable(meant[0].claim(), True)
    become(program.command(adapted=True))
