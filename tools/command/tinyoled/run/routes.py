# SPDX-License-Identifier: GPL-2.0
"""Decides which panel a script's display object is for, and whether its bytes can get there."""

import fcntl
import os
import re
import struct
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..device.panel import PANEL_VARIABLE, Panel, find, panels
from ..drawing.pictures import Size
from ..errors import Error
from . import buses, wires

_SET_ADDRESS, _SMBUS, _WRITE, _ONE_BYTE = 0x0703, 0x0720, 0, 1
_ALIKE = {"ssd1306", "ssd1309", "ssd1315"}
# The chip selects of a Pi, by the names and numbers that their pins have in Blinka.
_CHIP_SELECTS = {"CE0": 0, "D8": 0, "8": 0, "CE1": 1, "D7": 1, "7": 1}


@dataclass(frozen=True)
class Wiring:
    """Where the script says that its display is. None is unknown, and text is a pin's name."""
    kind: str
    bus: int | None = None
    address: int | str | None = None

    def leads_to(self, panel: Panel) -> bool:
        on_spi = re.fullmatch(r"spi(\d+)\.(\d+)", panel.device)
        place = tuple(map(int, on_spi.groups())) if on_spi else buses.i2c_place(panel) or ()
        return panel.bus == self.kind and all(
            not isinstance(said, int) or found == said
            for said, found in zip((self.bus, self.address), place))

    def answers(self) -> bool:
        """Whether the script can reach something there by itself."""
        if self.kind == "spi":
            return (any(panel.bus == "spi" for panel in panels())
                    and Path(f"/dev/spidev{self.bus}.{self.address}").exists())
        try:
            with open(f"/dev/i2c-{self.bus}", "r+b", buffering=0) as bus:
                fcntl.ioctl(bus, _SET_ADDRESS, int(self.address or 0))
                # A control byte alone, which no chip acts on.
                fcntl.ioctl(bus, _SMBUS, struct.pack("BBIP", _WRITE, 0x00, _ONE_BYTE, 0))
        except OSError:
            return False
        return True


@dataclass(frozen=True)
class Route:
    panel: Panel | None
    """None for a display that the driver does not have."""
    by_bus: bool
    """The library's own bytes get there. Otherwise its pictures have to be taken to the panel."""


def route(wiring: Wiring, chip: str, size: Size, answers: Callable[[], bool]) -> Route:
    """A script for another bus, chip or size still gets the panel, if that is free."""
    def is_free(panel: Panel) -> bool:
        return wires.taken.get(panel.device, wiring) == wiring

    there = sorted(filter(wiring.leads_to, panels()), key=lambda panel: not is_free(panel))
    if os.environ.get(PANEL_VARIABLE) and is_free(named := find()):
        panel = named
    elif there:
        panel = there[0]
    elif not panels() or answers() or not is_free(panel := find()):
        return Route(None, True)
    wires.taken[panel.device] = wiring
    panel.say_if_switched_off()
    return Route(panel, panel.device in (other.device for other in there)
                 and _is_made_for(panel, chip, size) and buses.is_in_place(panel) and answers())


def panel_for(wiring: Wiring) -> Panel:
    """For a display that has no library to drive a chip with."""
    panel = route(wiring, "", (0, 0), lambda: False).panel if panels() else find()
    if not panel:
        raise Error("the script has more displays than the driver has panels; install its library, "
                    "or set the other one up with `sudo tinyoled setup`")
    return panel


def _is_made_for(panel: Panel, chip: str, size: Size) -> bool:
    """The panel may be turned. A script that draws the turned size is not made for the chip."""
    imitated = buses.chosen_chip(panel) or panel.chip
    return (panel.kind == "mono" and (chip == imitated or {chip, imitated} <= _ALIKE)
            and sorted(size) == sorted(panel.size) and (size[1] <= 64 or chip == "sh1107"))


def of_luma(wire: object) -> Wiring:
    kind = "i2c" if wire is None else type(wire).__name__
    if kind == "i2c":
        address = wires.argument(wire, 2, "address", 0x3C)
        return Wiring(kind, int(wires.argument(wire, 1, "port", 1)), int(str(address), 0))
    if kind in ("spi", "gpio_cs_spi"):
        pin = wires.argument(wire, 99, "gpio_CS")
        return Wiring("spi", wires.argument(wire, 2, "port", 0),
                      wires.argument(wire, 3, "device", 0) if pin is None else str(pin))
    return Wiring(kind)


def selected_by(chip_select: object) -> Wiring:
    pin = str(wires.argument(chip_select, 0, "pin")).rpartition(".")[2]
    return Wiring("spi", None, _CHIP_SELECTS.get(pin, pin))


def of_older_adafruit(arguments: Mapping[str, Any]) -> Wiring:
    if (spi := arguments.get("spi")) is not None:
        return Wiring("spi", wires.argument(spi, 0, "port"), wires.argument(spi, 1, "device"))
    if arguments.get("cs") is not None:
        return Wiring("spi", None, str(arguments["cs"]))
    bus = arguments.get("i2c_bus")
    return Wiring("i2c", 1 if bus is None else bus, arguments.get("i2c_address", 0x3C))
