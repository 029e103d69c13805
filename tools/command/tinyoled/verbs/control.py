# SPDX-License-Identifier: GPL-2.0
"""The verbs that work a panel without drawing. Each is named after its word on the command line."""

import stat
from argparse import Namespace

from ..device import panel as driver
from ..errors import Error, nearest

_NOT_THE_DRIVERS = ("driver_override", "modalias", "name", "uevent", "waiting_for_supplier")


def list_(options: Namespace) -> None:
    found = [driver.find(options.panel)] if options.panel else driver.panels()
    facts = [{"label": panel.label, "device": panel.device, "bus": panel.bus, "chip": panel.chip,
              "width": panel.width, "height": panel.height, "kind": panel.kind,
              "depth": panel.depth, "framebuffer": str(panel.framebuffer), "card": str(panel.card),
              "brightness": panel.brightness, "on": panel.is_on,
              "console": panel.get("console") == "1", "drawing": panel.drawers()}
             for panel in found]
    if options.json:
        import json

        print(json.dumps(facts, indent=2))
        return
    table = [("LABEL", "CHIP", "SIZE", "KIND", "DEVICE", "FRAMEBUFFER", "DRAWING"),
             *((panel.label, panel.chip, f"{panel.width}x{panel.height}", panel.kind, panel.device,
                str(panel.framebuffer), _drawers(panel)) for panel in found or [driver.find()])]
    widths = [max(map(len, column)) for column in zip(*table)]
    for row in table:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())


def _drawers(panel: driver.Panel) -> str:
    first, *waiting = panel.drawers() or ["-"]
    return f"{first}, before {', '.join(waiting)}" if waiting else first


def set_(options: Namespace) -> None:
    panel = driver.find(options.panel)
    modes = {file.name: file.stat().st_mode for file in sorted(panel.directory.iterdir())
             if file.is_file() and file.name not in _NOT_THE_DRIVERS}
    if options.name is None:
        for name in (name for name, mode in modes.items() if mode & stat.S_IRUSR):
            print(f"{name:15} {panel.get(name)}")
        return
    name = options.name.lower().replace("-", "_")
    if name not in modes:
        raise Error(f"this panel has no setting {options.name}; {nearest(name, modes)}")
    if not modes[name] & (stat.S_IWUSR if options.value else stat.S_IRUSR):
        raise Error(f"{name} can only be {'read' if options.value else 'written, with a value'}")
    if options.value:
        panel.set(name, " ".join(options.value))
    else:
        print(panel.get(name))


def brightness(options: Namespace) -> None:
    panel = driver.find(options.panel)
    if options.level is None:
        print(panel.brightness)
    else:
        panel.brightness = options.level


def on(options: Namespace) -> None:
    driver.find(options.panel).on()


def off(options: Namespace) -> None:
    driver.find(options.panel).off()


def console(options: Namespace) -> None:
    panel = driver.find(options.panel)
    if options.state is None:
        print("on" if panel.get("console") == "1" else "off")
    else:
        panel.set("console", options.state == "on")


def screenshot(options: Namespace) -> None:
    from PIL import Image

    from ..device.output import save

    picture = driver.find(options.panel).screenshot()
    picture = picture.resize((picture.width * options.scale, picture.height * options.scale),
                             Image.Resampling.NEAREST)
    save(picture, options.file)
