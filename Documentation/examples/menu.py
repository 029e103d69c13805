#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Shows a menu for the keys up, down and enter, and prints the choice. Usage: menu.py ITEM..."""

import select
import sys
from collections.abc import Iterator

import evdev
import tinyoled
from evdev.ecodes import EV_KEY, KEY_DOWN, KEY_ENTER, KEY_UP
from PIL import Image, ImageDraw

LINE = 16
STEPS = {KEY_UP: -1, KEY_DOWN: 1, KEY_ENTER: 0}


def key_presses() -> Iterator[int]:
    """Each button of a Pi is an input device of its own."""
    devices = [device for device in map(evdev.InputDevice, evdev.list_devices())
               if STEPS.keys() & device.capabilities().get(EV_KEY, [])]
    if not devices:
        sys.exit("No button or keyboard can be read. Are you in the group input?")
    for device in devices:
        # Otherwise the login prompt would get the keys too.
        device.grab()
    while True:
        for device in select.select(devices, [], [])[0]:
            yield from (event.code for event in device.read()
                        if event.type == EV_KEY and event.value and event.code in STEPS)


def show(panel: tinyoled.Panel, items: list[str], chosen: int) -> None:
    image = Image.new("1", panel.size)
    draw = ImageDraw.Draw(image)
    first = max(0, chosen + 1 - panel.height // LINE)
    for index, item in enumerate(items[first:], first):
        top = (index - first) * LINE
        if index == chosen:
            draw.rounded_rectangle((0, top, panel.width - 1, top + LINE - 1), 3, fill="white")
        draw.text((5, top + 2), item, fill="black" if index == chosen else "white")
    panel.show(image)


def main() -> None:
    items, chosen = sys.argv[1:] or sys.exit(__doc__), 0
    panel = tinyoled.open()
    show(panel, items, chosen)
    for key in key_presses():
        if key == KEY_ENTER:
            break
        chosen = (chosen + STEPS[key]) % len(items)
        show(panel, items, chosen)
    panel.clear()
    print(items[chosen])


main()
