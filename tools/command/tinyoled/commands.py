# SPDX-License-Identifier: GPL-2.0
"""The verbs that work a panel without drawing. Each is named after its word on the command line."""

from argparse import Namespace

from . import panel as driver


def list_(options: Namespace) -> None:
    found = [driver.find(options.panel)] if options.panel else driver.panels()
    facts = [{"label": panel.label, "device": panel.device, "bus": panel.bus, "chip": panel.chip,
              "width": panel.width, "height": panel.height, "kind": panel.kind,
              "depth": panel.depth, "framebuffer": str(panel.framebuffer), "card": str(panel.card),
              "brightness": panel.brightness, "on": panel.is_on,
              "console": panel.get("console") == "1"}
             for panel in found]
    if options.json:
        import json

        print(json.dumps(facts, indent=2))
        return
    table = [("LABEL", "CHIP", "SIZE", "KIND", "DEVICE", "FRAMEBUFFER"),
             *((panel.label, panel.chip, f"{panel.width}x{panel.height}", panel.kind, panel.device,
                str(panel.framebuffer)) for panel in found or [driver.find()])]
    widths = [max(map(len, column)) for column in zip(*table)]
    for row in table:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())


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

    from .output import save

    picture = driver.find(options.panel).screenshot()
    picture = picture.resize((picture.width * options.scale, picture.height * options.scale),
                             Image.Resampling.NEAREST)
    save(picture, options.file)
