# SPDX-License-Identifier: GPL-2.0
"""tinyoled service: a drop-in that puts the stand-in buses in place for a systemd service."""

import re
import subprocess
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from ..device.panel import Panel, find, panels
from ..device.snapshot import wait_for_udev
from ..errors import Error, tell
from . import buses

UNITS = Path("/etc/systemd/system")
_DROP_IN = "tinyoled-standin.conf"
_DEVICES = "/sys/bus/i2c/devices"
# Without the driver the service starts this much later, on the real bus.
_WAIT_SECONDS = 10


def service(options: Namespace) -> None:
    unit = options.unit.removesuffix(".service") + ".service"
    if not re.fullmatch(r"\w[\w:@.\\-]*", unit, re.ASCII):
        raise Error(f"{options.unit} is not the name of a service; "
                    "`systemctl list-units` lists the services")
    if options.undo:
        print(f"{unit} has the real bus again." if release(unit)
              else f"{unit} was not on the stand-in bus.")
    else:
        adopt(unit, options.chip, options.panel)
        print(f"{unit} now draws through the driver. "
              f"To undo it: sudo tinyoled service --undo {unit}")
        for other in {other for panel in panels() for other in panel.drawers()}:
            tell(f"{other} also draws on the panel, and will draw over the service; "
                 "stop one of the two")


def adopt(unit: str, chip: str | None = None, label: str | None = None) -> None:
    bound = panels() or [find()]
    files = buses.replacements(bound)
    if not files:
        raise Error(f"no mono panel is on I2C; put `tinyoled run` before the command of {unit}, "
                    f"with `sudo systemctl edit --full {unit}`")
    facts = dict(line.split("=", 1) for line in _systemctl(
        "show", "--property=LoadState,DevicePolicy,DeviceAllow", unit).splitlines())
    if facts["LoadState"] != "loaded":
        raise Error(f"{unit} is {facts['LoadState']}; `systemctl list-units` lists the services")
    # The first DeviceAllow= would shut out every other device.
    is_confined = facts.get("DevicePolicy", "auto") != "auto" or facts.get("DeviceAllow")

    lines = ["# tinyoled service 1: `tinyoled service --undo` removes this file.", "[Service]"]
    for place, file in files.items():
        source = _stable_name(file)
        # systemd 249 has no `udevadm wait`.
        wait = f"until test -e {source}; do sleep 0.2; done"
        lines += [f"ExecStartPre=-+timeout {_WAIT_SECONDS} sh -c '{wait}'",
                  f'BindPaths="-{source}":{place}']
        lines += [f"DeviceAllow={source} rw"] * bool(is_confined)
    if chip:
        lines += _chip_lines(find(label), chip)
    _forget_chip(unit)
    drop_in = UNITS / f"{unit}.d" / _DROP_IN
    drop_in.parent.mkdir(exist_ok=True)
    draft = drop_in.with_suffix(".new")
    draft.write_text("".join(f"{line}\n" for line in lines))
    draft.replace(drop_in)
    _restart(unit)


def release(unit: str) -> bool:
    """False if there was nothing to undo."""
    drop_in = UNITS / f"{unit}.d" / _DROP_IN
    if not drop_in.exists():
        return False
    _forget_chip(unit)
    drop_in.unlink()
    with suppress(OSError):
        drop_in.parent.rmdir()
    _restart(unit)
    return True


def adopted() -> list[str]:
    return sorted(file.parent.name.removesuffix(".d") for file in UNITS.glob(f"*.d/{_DROP_IN}"))


def chosen_chips(unit: str = "*") -> list[tuple[str, str]]:
    """The device and the chip of each service that has one."""
    return [(device, chip) for file in UNITS.glob(f"{unit}.d/{_DROP_IN}") for chip, device in
            re.findall(rf"StartPre=.*echo (\w+) > {_DEVICES}/([^/]+)", file.read_text())]


def _chip_lines(panel: Panel, chip: str) -> list[str]:
    if not buses.i2c_place(panel):
        raise Error(f"{panel.label} is not on I2C; put `tinyoled run` before the service's command")
    # So that a chip which does not suit the panel is refused now, and not at each start.
    for name in chip, buses.ANY_CHIP:
        buses.imitate(panel, name)
    file = f"{_DEVICES}/{panel.device}/{buses.CHIP_FILE}"
    return [f"ExecStartPre=-+sh -c 'echo {chip} > {file}'",
            f"ExecStopPost=-+sh -c 'echo {buses.ANY_CHIP} > {file}'"]


def _forget_chip(unit: str) -> None:
    """The service will be stopped without the drop-in's line for that."""
    for device, _ in chosen_chips(unit):
        with suppress(OSError):
            Path(_DEVICES, device, buses.CHIP_FILE).write_text(buses.ANY_CHIP)


def _stable_name(file: Path) -> Path:
    """The numbers follow the order in which panels bind. A name must need no escape in a unit."""
    wait_for_udev()
    links = (link for link in Path("/dev/tinyoled").glob("*/i2c")
             if link.resolve() == file and re.fullmatch(r"[\w/:.+-]+", str(link)))
    return next(links, file)


def _restart(unit: str) -> None:
    """One that its owner has stopped stays so. One that lost its panel may have failed by now."""
    _systemctl("daemon-reload")
    if _systemctl("show", "--value", "--property=ActiveState", unit) != "inactive":
        _systemctl("reset-failed", unit)
        _systemctl("restart", unit)


def _systemctl(*words: str) -> str:
    try:
        done = subprocess.run(["systemctl", *words], stdin=subprocess.DEVNULL, text=True,
                              errors="replace", capture_output=True)
    except FileNotFoundError:
        raise Error("this system has no systemd; put `tinyoled run` before the service's "
                    "command") from None
    if done.returncode:
        raise Error(f"systemctl {' '.join(words)}: {done.stderr.strip()}")
    return done.stdout.strip()
