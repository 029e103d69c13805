# SPDX-License-Identifier: GPL-2.0
"""Finds each panel's stand-in bus, and the real bus whose place it takes."""

import os
import re
import subprocess
from contextlib import suppress
from pathlib import Path

from ..device.panel import Panel
from ..errors import Error

MODULE = "tinyoled-standin"
CHIP_FILE, ANY_CHIP = "standin/chip", "auto"
JOIN_I2C = "run `sudo usermod -aG i2c $USER` and log in again, or use sudo"


def bus_file(number: int) -> Path:
    return Path(f"/dev/i2c-{number}")


def i2c_place(panel: Panel) -> tuple[int, int] | None:
    """Its bus and address. The name of a device from ACPI has none, so it gets the usual one."""
    if panel.bus != "i2c":
        return None
    found = re.fullmatch(r"\d+-([0-9a-f]{4})", panel.device)
    bus = int(panel.directory.parent.name.removeprefix("i2c-"))
    return bus, int(found[1], 16) if found else 0x3C


def standin_file(panel: Panel) -> Path | None:
    for link in Path("/sys/class/i2c-dev").glob("i2c-*/device/panel"):
        if link.resolve() == panel.directory:
            return Path("/dev", link.parents[1].name)
    return None


def is_in_place(panel: Panel) -> bool:
    """Whether this process finds a live stand-in where the panel's real bus was.

    One whose panel has gone stays until its module goes, but has no link to a panel.
    """
    with suppress(OSError):
        if place := i2c_place(panel):
            number = os.minor(bus_file(place[0]).stat().st_rdev)
            served = Path(f"/sys/class/i2c-dev/i2c-{number}/device/panel").resolve(strict=True)
            return served.parent == panel.directory.parent
    return False


def load(*modules: str) -> None:
    """As far as this user may."""
    with suppress(OSError):
        subprocess.run(["modprobe", "-qa", *modules], stdin=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL, env={"PATH": "/usr/sbin:/usr/bin:/sbin:/bin"})


def require_standin(panel: Panel) -> Path:
    """Its device file. Loads the module if need be."""
    if panel.kind != "mono":
        raise Error(f"the stand-in bus imitates only mono chips, and not the {panel.chip}; "
                    f"use `sudo tinyoled run --lend`")
    if not standin_file(panel):
        load("i2c-dev", MODULE)
    file = standin_file(panel)
    if not file:
        raise Error(f"{panel.label} has no stand-in bus; run `sudo modprobe {MODULE}`")
    return file


def chosen_chip(panel: Panel) -> str | None:
    chip = panel.get(CHIP_FILE) if panel.has(CHIP_FILE) else ANY_CHIP
    return None if chip == ANY_CHIP else chip


def imitate(panel: Panel, chip: str) -> None:
    """Has the panel's stand-in play that chip, until it is told another."""
    require_standin(panel)
    if not panel.has(CHIP_FILE):
        raise Error("the running driver is older than this command, and has no --chip; reboot")
    try:
        (panel.directory / CHIP_FILE).write_text(chip)
    except PermissionError:
        raise Error(f"no permission to choose the chip; {JOIN_I2C}") from None
    except OSError:
        raise Error(f"no {chip} has the {panel.width}x{panel.height} pixels of {panel.label}; "
                    "choose another with --chip or --panel") from None


def replacements(panels: list[Panel]) -> dict[Path, Path]:
    """The stand-in for each real bus. One serves all the panels on its bus."""
    return {bus_file(place[0]): require_standin(panel) for panel in panels
            if (place := i2c_place(panel)) and panel.kind == "mono" and not is_in_place(panel)}
