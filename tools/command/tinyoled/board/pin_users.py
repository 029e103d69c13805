# SPDX-License-Identifier: GPL-2.0-only
"""Who else has a pin that the panel needs: a line of config.txt, or a running driver."""

import re
from collections.abc import Iterator
from pathlib import Path

from . import live, pins, tree
from .plan import NOT_WIRED, Plan
from .raspberry_pi import RaspberryPi
from .system import Place, System, read


def conflicts(system: System, plan: Plan) -> Iterator[str]:
    """A sentence for each."""
    wired = {pin: name for name, pin in (("DC", plan.dc_pin), ("RES", plan.reset_pin))
             if pin and pin != NOT_WIRED}
    of_the_bus = {str(pin): f"{plan.place.bus.upper()} bus {plan.place.number}"
                  for pin in (pins.of_the_bus(system, plan.place) if system.config_txt else [])}
    lines = RaspberryPi(system).pins_of_others(plan.place) if system.config_txt else {}
    for pin, use in (of_the_bus | wired).items():
        is_its_own = pin not in wired and system.controller(plan.place).exists()
        if user := lines.get(pin) or (not is_its_own and _running_user(system, pin)):
            yield (f"{use} needs GPIO {pin}, but {user} has it; "
                   "wire one of the two to another pin, or remove the other use")


def _running_user(system: System, pin: str) -> str:
    """As debugfs tells root. Panels may share their lines."""
    label, *numbers = pin.split(":") if ":" in pin else ("gpio", pin)
    node = tree.labels(system).get(label)
    if not node or not "".join(numbers).isdecimal():
        return ""
    wanted = [*tree.cells(node / "phandle"), *map(int, numbers)]
    for path in system.root.glob("sys/bus/*/devices/*/of_node/*-gpios"):
        place = Place.of(path.parents[1].name)
        if place and live.is_an_oled(system, place) and tree.cells(path)[:-1] == wanted:
            return ""
    offset = wanted[-1] + tree.PINS_OF_A_BANK * sum(map(int, numbers[:-1]))
    return next((_line_user(system.root / "sys/kernel/debug", link.parent.name, offset)
                 for link in system.root.glob("sys/bus/gpio/devices/*/of_node")
                 if link.resolve() == node), "")


def _line_user(debugfs: Path, chip: str, offset: int) -> str:
    """Newer kernels number a chip's lines from 0, and give no first number."""
    found = re.search(rf"(?m)^{chip}: (?:GPIOs (\d+))?.*?, ([^,\n]*)(?:, can sleep)?:$((?:\n .*)*)",
                      read(debugfs / "gpio"))
    if not found:
        return ""
    if line := re.search(rf"gpio-{int(found[1] or 0) + offset} +\(.*\|(.*?) *\)", found[3]):
        return f"the running `{line[1]}`"
    for folder in debugfs.glob("pinctrl/*/"):
        for number in re.findall(rf"(?m)^pin (\d+) .* {offset}:{re.escape(found[2])}(?: |$)",
                                 read(folder / "pins")):
            if owner := re.search(rf"(?m)^pin {number} \(.*?\): (?:device )?(\S+) .*function",
                                  read(folder / "pinmux-pins")):
                return f"the running device {owner[1]}"
    return ""
