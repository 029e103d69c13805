# SPDX-License-Identifier: GPL-2.0
"""tinyoled run"""

import os
from argparse import Namespace
from contextlib import suppress

from ..device.panel import PANEL_VARIABLE, Panel, find, panels
from ..errors import Error, tell
from . import buses, mounts
from .program import become, find_program


def run(options: Namespace) -> int:
    program = find_program(options.program[options.program[0] == "--":], options.is_module)
    if options.panel:
        os.environ[PANEL_VARIABLE] = options.panel
    bound = panels()
    is_chosen = options.i2c is not None or (bound and os.environ.get(PANEL_VARIABLE))
    meant = [find()] if is_chosen or ((options.lend or options.chip) and not bound) else bound
    if not bound and not program.python:
        tell("no panel is bound, so the program has the real bus")

    # Only a Python library can be led to a panel that has no stand-in on its own bus.
    is_out_of_reach = meant and options.i2c is None and not program.python and not any(
        panel.bus == "i2c" and panel.kind == "mono" for panel in meant)
    if options.chip and (options.lend or is_out_of_reach):
        raise Error("--chip is for the stand-in bus, and this program would get the real chip; "
                    "use --i2c BUS with a mono panel, and no --lend")
    if options.lend or is_out_of_reach:
        from .lend import lend

        return lend(meant, program.command(adapted=False))

    _choose_chip(meant, options.chip)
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


def _choose_chip(meant: list[Panel], chip: str | None) -> None:
    """An earlier program's choice ends here, but a running service keeps its own."""
    for panel in [panel for panel in meant if panel.kind == "mono"] or meant:
        if chip:
            buses.imitate(panel, chip)
        elif old := buses.chosen_chip(panel):
            from .service import chosen_chips

            if (panel.device, old) not in chosen_chips():
                with suppress(Error):
                    buses.imitate(panel, buses.ANY_CHIP)
