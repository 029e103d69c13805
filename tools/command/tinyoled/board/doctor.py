# SPDX-License-Identifier: GPL-2.0
"""tinyoled doctor: from the kernel's headers to the picture, in the order that each needs the last.

It changes nothing, and prints no host name or address.
"""

import os
import platform
import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..device import loan
from ..device import panel as driver
from ..device.panel import JOIN_VIDEO, Panel
from ..device.properties import nearest
from ..errors import MANUAL, Error
from ..run import advice, users
from ..version import version
from . import changes, config_txt, live, pi_overlays, readiness
from .overlay_source import OverlaySource
from .raspberry_pi import RaspberryPi
from .readiness import Finding
from .setup import stored_plans
from .system import Place, System, attempt, read
from .udev_rule import UdevRule

_SET_UP = "run `sudo tinyoled setup`"
_WIRES = "check the wires, and that the address is right: `sudo tinyoled setup` looks for it"
_LOG_LINES = 12


def doctor(options: Namespace) -> int:
    system = System()
    name = re.search(r'^PRETTY_NAME="?([^"\n]*)', read(Path("/etc/os-release")), re.MULTILINE)
    board = system.model or read(Path("/sys/class/dmi/id/product_name"))
    print(f"tinyoled {version()} on {name[1] if name else 'Linux'}, kernel {platform.release()} "
          f"({platform.machine()}), {board or 'unknown board'}\n")

    findings = list(_examine(system, options.panel))
    for topic, fact, cure in findings:
        print(f"{'WRONG' if cure else 'ok':7}{topic:12}{fact}")
    if lines := [line for line in attempt("dmesg")[1].splitlines() if "tinyoled" in line]:
        print("\nThe kernel's log:", *map(_with_hint, lines[-_LOG_LINES:]), sep="\n  ")
    if os.geteuid():
        print("\nWith sudo, doctor also sees the kernel's log, bus errors and others' programs.")

    for topic, fact, cure in findings:
        if cure:
            print(f"\nFirst thing wrong: {topic}: {fact}.\nCure: {cure}.")
            return 1
    print("\nNothing is wrong that software can see. If the picture looks wrong, " + _SET_UP + ".")
    return 0


def _with_hint(line: str) -> str:
    unknown = re.search(r"(\S+) is ignored: the driver has no such property$", line)
    name = unknown and nearest(unknown[1])
    return f"{line}; did you mean {name}?" if name else line


def _examine(system: System, label: str | None) -> Iterator[Finding]:
    yield from filter(None, [readiness.kernel(system)])
    yield from readiness.driver(system)
    bound = driver.bound_devices()
    yield from _boot_configuration(system, has_panel=bool(bound))
    yield from _buses(system, has_panel=bool(bound))
    for device in [driver.find(label).directory] if label and bound else bound:
        if any(device.glob("graphics/fb*")):
            yield from _panel(Panel(device), wants_console=any(
                plan.console and plan.place.device == device.name for plan in stored_plans(system)))
        else:
            yield Finding("driver", f"{device.name} has no framebuffer",
                          "use a kernel with CONFIG_DRM_FBDEV_EMULATION and CONFIG_FB_DEVICE, and "
                          "boot it without drm_kms_helper.fbdev_emulation=0")


def _boot_configuration(system: System, has_panel: bool) -> Iterator[Finding]:
    if (fault := readiness.boot_partition(system)) and fault.cure != "use sudo":
        # It stands in the way of setup, which a panel that works does not need.
        yield fault._replace(cure="") if has_panel else fault
    source = OverlaySource(system)
    own_files = [*source.plans(), *UdevRule(system).plans()]
    for path in own_files:
        loader = source.loader if path.suffix == ".dts" else None
        fact, _, cure = (loader.shortfall(path.stem) if loader else "").partition("; ")
        yield Finding("overlay", fact or f"{path}, from setup", cure)
    overlays = list(_pi_overlays(system, has_panel)) if system.config_txt else []
    yield from overlays
    if not overlays and not own_files:
        if has_panel or _described(system):
            yield Finding("overlay", "none from setup; the panel was described in another way")
        else:
            yield Finding("overlay", "nothing describes a panel", _SET_UP)


def _pi_overlays(system: System, has_panel: bool) -> Iterator[Finding]:
    pi = RaspberryPi(system)
    for overlay in filter(pi_overlays.is_oled, pi.config().overlays()):
        first = overlay.lines[0]
        if not first.applies:
            continue
        section = "".join(f"[{name}]" for name in first.filters or ["all"])
        where = changes.printable(f"{first.path.name}, under {section}: {overlay}")
        bus = re.fullmatch(r"i2c(\d+)", "".join(each[1] for each in pi_overlays.addresses(overlay)))
        if bus and pi.has_software_bus(Place("i2c", int(bus[1]), 0)):
            yield Finding("overlay", f"bus= names a controller, not the i2c-gpio bus ({where})",
                          f"{_SET_UP}, or write bus=/i2c@{int(bus[1]):x}")
        elif overlay.is_overlong:
            yield Finding("overlay", f"a line is over {config_txt.LONGEST_LINE} characters, and "
                          f"the firmware cuts it ({where})", f"{_SET_UP}, which splits it")
        elif not (pi.overlay_folder() / f"{overlay.name}.dtbo").exists():
            yield Finding("overlay", f"{overlay.name}.dtbo is not in {pi.overlay_folder()}",
                          f"{_SET_UP}, which copies it")
        elif not has_panel and not _described(system):
            yield Finding("overlay", f"not applied at this boot ({where})",
                          "reboot; if you have already, `sudo vclog --msg` has the reason"
                          + f", or {section} does not apply here" * bool(first.filters))
        else:
            yield Finding("overlay", where)


def _described(system: System) -> list[Place]:
    places = (Place.of(device.name) for bus in ("i2c", "spi")
              for device in sorted(system.root.glob(f"sys/bus/{bus}/devices/*")))
    return [place for place in places if place and live.is_an_oled(system, place)]


def _buses(system: System, has_panel: bool) -> Iterator[Finding]:
    places = _described(system)
    if not places and not has_panel:
        buses = [f"i2c-{number}" for number in system.i2c_buses()]
        buses += sorted(path.name for path in Path("/sys/class/spi_master").glob("*"))
        fact = f"no panel on {', '.join(buses)}" if buses else "no I2C or SPI bus is on"
        yield Finding("bus", fact, f"apply the overlay and reboot, or {_SET_UP}")
    for place in places:
        yield Finding("bus", f"{read(system.device(place) / 'modalias')} on {place}")
        owner, ours = system.driver(place), f"tinyoled-{place.bus}"
        if sentence := loan.explain(place.device):
            yield Finding("driver", *sentence.split("; ", 1))
        elif owner and owner != ours:
            yield Finding("driver", f"{owner} has {place.device}",
                          f"{_SET_UP} to hand it over; if it comes back after a reboot, run "
                          "`sudo update-initramfs -u`, or for a built-in driver see "
                          f"{MANUAL}/reference/installing.md")
        elif not (system.root / "sys/bus" / place.bus / "drivers" / ours).exists():
            yield Finding("driver", f"{ours} is not loaded",
                          f"run `sudo modprobe {ours}`, which gives the reason if it fails")
        elif not owner:
            reason = live.why_refused(place)
            yield Finding("driver", f"did not take {place.device}: {reason}",
                          _WIRES if "answer" in reason else f"correct that, or {_SET_UP}")


def _panel(panel: Panel, wants_console: bool) -> Iterator[Finding]:
    name = panel.label
    settings = ", ".join(f"{setting}={panel.get(setting)}" for setting in (
        "mirror_x", "mirror_y", "swap_rows", "move_x", "move_y", "dither") if panel.has(setting))
    yield Finding("driver", f"{name}: {panel.chip}, {panel.width}x{panel.height}, "
                  f"{panel.framebuffer} at {panel.depth} bits; {settings}")
    debugfs = Path("/sys/kernel/debug/dri", panel.card.name.removeprefix("card"))
    if counts := dict(line.split() for line in read(debugfs / "stats").splitlines()):
        if counts.get("failing", "0") != "0":
            yield Finding("panel", f"{name} does not answer",
                          "; or ".join(filter(None, (advice.reset_pin(panel), _WIRES))))
        else:
            yield Finding("panel", f"{counts['frames']} frames sent, {counts['errors']} bus errors")

    # Software cannot see either of these on SPI.
    for topic, hint in ("if dark", advice.reset_pin(panel)), ("if wrong", advice.wrong_chip(panel)):
        if hint:
            yield Finding(topic, hint)

    is_fault, sentence = users.behind_the_driver(panel)
    if sentence:
        fact, _, cure = sentence.partition("; it needs: ") if is_fault else (sentence, "", "")
        yield Finding("programs", fact, cure and f"run `{cure}`")

    if not os.access(panel.framebuffer, os.W_OK):
        yield Finding("permission", f"you may not write {panel.framebuffer}", JOIN_VIDEO)
        return
    choice = f" --panel {panel.device}" if len(driver.bound_devices()) > 1 else ""
    drawers = panel.drawers()
    waiting = f"; waiting: {', '.join(drawers[1:])}" if drawers[1:] else ""
    yield Finding("drawing", f"{drawers[0]}{waiting}" if drawers else "nobody")
    if not panel.is_on and panel.is_asleep:
        yield Finding("settings", f"{name} is asleep, and wakes when something is drawn")
    elif not panel.is_on:
        yield Finding("settings", f"{name} is switched off", f"run `tinyoled on{choice}`")
    for cover in "test_card", "all_on":
        if panel.get(cover) == "1":
            yield Finding("settings", f"{cover} hides the picture",
                          f"run `echo 0 | sudo tee {panel.directory / cover}`")
    with suppress(Error):
        if panel.has_console and wants_console:
            yield Finding("console", f"on {name}, as was chosen in setup")
        elif panel.has_console:
            yield Finding("console", f"it is on {name}, and draws over pictures",
                          f"unless you want it there, run `tinyoled console off{choice}`")
        else:
            yield Finding("console", f"not on {name}")

    clients = [line.split() for line in read(debugfs / "clients").splitlines()[1:]]
    masters = [f"{' '.join(row[:row.index('y') - 2])} (process {row[row.index('y') - 2]})"
               for row in clients if "y" in row and row[row.index("y") - 1].isdigit()]
    holders = masters if clients else _holders(panel.card)
    # A notice holds the card for its few seconds.
    ours = tuple(drawer[drawer.rindex("process"):].rstrip(")") + ")" for drawer in drawers)
    if holders and all(holder.endswith(ours) for holder in holders):
        yield Finding("DRM master", ", ".join(holders))
    elif holders:
        yield Finding("DRM master", f"{', '.join(holders)} has {panel.card}, which hides "
                      f"{panel.framebuffer}",
                      f"stop that program; for a desktop, see {MANUAL}/reference/desktop.md")
    else:
        yield Finding("DRM master", "none")


def _holders(device: Path) -> list[str]:
    found = set()
    for descriptor in Path("/proc").glob("[0-9]*/fd/*"):
        with suppress(OSError):
            if descriptor.readlink() == device:
                process = descriptor.parents[1]
                found.add(f"{read(process / 'comm')} (process {process.name})")
    return sorted(found)
