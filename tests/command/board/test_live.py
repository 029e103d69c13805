# SPDX-License-Identifier: GPL-2.0
"""The calls of the Pi's dtoverlay program, which no guest has."""

import time
from contextlib import ExitStack

from tinyoled.board.live import Light
from tinyoled.board.plan import Plan
from tinyoled.board.system import Place, System


def test_an_overlay_that_was_applied_is_taken_back(machine, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _: None)
    log = machine.pi().root / "calls"
    for program in "dtoverlay", "modprobe", "udevadm", "dmesg":
        note = f'echo {program} "$@" >> {log}' * (program in ("dtoverlay", "modprobe"))
        machine.write(f"../bin/{program}", f"#!/bin/sh\n{note}\n").chmod(0o755)
    place = Place("spi", 0, 1)
    with ExitStack() as undo:
        light = Light(System(machine.root), place, undo)
        for model in "ssd1306-128x64", "ssd1306-128x64", "sh1106-128x64":
            assert not light.switch_on(Plan(place, model, dc_pin="5", console=True))
    assert log.read_text().splitlines() == [
        "modprobe tinyoled-spi", "dtoverlay tinyoled-spi panel=ssd1306-128x64 cs=1 dc_pin=5",
        "dtoverlay -r tinyoled-spi", "dtoverlay tinyoled-spi panel=sh1106-128x64 cs=1 dc_pin=5",
        "dtoverlay -r tinyoled-spi", "modprobe -r tinyoled-spi"]
