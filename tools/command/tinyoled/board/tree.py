# SPDX-License-Identifier: GPL-2.0-only
"""Checks an overlay against the running device tree, on boards other than a Raspberry Pi."""

import re
import struct
from pathlib import Path
from tempfile import TemporaryDirectory

from ..errors import Error
from . import changes
from .system import Place, System, attempt, installed, read

PINS_OF_A_BANK = 32


def labels(system: System) -> dict[str, Path]:
    return {path.name: system.tree / read(path).lstrip("/")
            for path in sorted(system.tree.glob("__symbols__/*")) if path.name != "name"}


def cells(path: Path) -> list[int]:
    """Of a property, and none if it is absent."""
    value = path.read_bytes() if path.is_file() else b""
    return list(struct.unpack_from(f">{len(value) // 4}I", value))


def check_pin(system: System, pin: str) -> None:
    """A tree with no labels takes such a pin only in its own source, which is the user's job."""
    label, *numbers = pin.split(":")
    nodes = labels(system)
    forms = {name: name + ":BANK" * (size - 2) + ":PIN" for name, node in nodes.items()
             for size in cells(node / "#gpio-cells")}
    if not nodes:
        return
    if label not in forms or forms[label].count(":") != len(numbers):
        raise Error(f"{pin} is not a pin of this board; give one as "
                    + (", ".join(forms.values()) or "none, since no GPIO controller has a label")
                    + ", with bank A as 0" * any("BANK" in form for form in forms.values()))
    ranges = cells(nodes[label] / "gpio-ranges")
    ends = [first + count for first, count in zip(ranges[1::4], ranges[3::4])]
    count = PINS_OF_A_BANK if numbers[1:] else max(cells(nodes[label] / "ngpios") or ends or [0])
    if count and int(numbers[-1]) >= count:
        raise Error(f"{pin} is not a pin of this board; allowed in {forms[label]}: "
                    f"PIN from 0 to {count - 1}")


def check_bus(system: System, place: Place) -> None:
    """Switching a bus on does not connect it to any pins, and setup cannot know which are wired."""
    node, bus = system.tree / system.bus_node(place).lstrip("/"), f"{place.bus}{place.number}"
    if read(node / "status") != "disabled" or (node / "pinctrl-0").exists():
        return
    # The user may have added the pins to setup's overlay.
    if any(f"&{{{system.bus_node(place)}}}" in source and "pinctrl-0" in source
           for source in map(read, system.root.glob("etc/tinyoled/*.dts"))):
        return
    nodes = labels(system)
    names = "|".join([bus, *(name for name in nodes if nodes[name] == node)])
    is_for_it = re.compile(rf"(?i)(?<![a-z0-9])({names})(?!\d)").search
    overlays = sorted({path.name.partition(".dtbo")[0]
                       for folder in system.root.glob("boot/dtb*/")
                       for path in folder.rglob("*.dtbo*") if is_for_it(path.name)})
    groups = [name for name in nodes if is_for_it(name) and nodes[name] != node]
    cure = "switch it on with the board's own overlay"
    if overlays:
        cure += f" ({', '.join(overlays)})"
    elif groups:
        cure += f", or one that sets its pinctrl-0 to the pins ({', '.join(groups)})"
    raise Error(f"{place.bus.upper()} bus {place.number} is off, and the device tree gives it no "
                f"pins; {cure}, reboot, and run setup again")


def compiled(system: System, source: str, name: Path) -> str:
    """The overlay, once it has been applied to a copy of the tree as the boot loader will."""
    if not installed("fdtoverlay"):
        raise Error("setup needs dtc and fdtoverlay; install the package device-tree-compiler")
    with TemporaryDirectory() as folder:
        text, overlay, base = (Path(folder, each) for each in (name.name, "overlay", "base"))
        text.write_bytes(source.encode(errors="surrogateescape"))
        steps: dict[str, list[str | Path]] = {
            "does not compile":
                ["dtc", "-q", "-@", "-i", name.parent, "-O", "dtb", "-o", overlay, text],
            "cannot be tried on the running device tree":
                ["dtc", "-qqq", "-f", "-I", "fs", "-O", "dtb", "-o", base, system.tree],
            "does not fit the running device tree": ["fdtoverlay", "-i", base, "-o", base, overlay]}
        for fault, command in steps.items():
            has_worked, said = attempt(*command)
            if not has_worked:
                absent = sorted(set(re.findall(r"&(\w+)", source)) - labels(system).keys())
                reason = (f"it has no label {', '.join(absent)}" if absent and base.exists()
                          else said.replace(f"{folder}/", "").partition("\n")[0])
                cure = ("correct that file" if labels(system) or not absent
                        else "a pin needs a tree with labels, as `dtc -@` compiles it")
                raise Error(f"{name} {fault} ({reason}); {cure}")
        return changes.load(overlay)
