# SPDX-License-Identifier: GPL-2.0
"""Keeps a panel in a udev rule, for a bus that no device tree describes: a PC's, or one on USB."""

import re
from fnmatch import fnmatchcase
from pathlib import Path

from ..errors import Error
from . import changes
from .own_files import OwnFiles
from .plan import Plan
from .system import STAND_IN, Place, read

_OWN_LINE = re.compile(
    r'ACTION=="add", SUBSYSTEM=="i2c", KERNEL=="i2c-\*", ATTR\{name\}=="[^"]*", '
    r'ATTR\{new_device\}="[\w-]+ 0x3[cd]"'
    r'|ACTION=="bind", DRIVER=="tinyoled-i2c", KERNEL=="\*-003[cd]", ATTRS\{name\}=="[^"]*"'
    r'(, ATTR\{(chip|mirror_[xy]|swap_rows|move_[xy]|band|console)\}="[\w-]+")+'
    r'|SUBSYSTEM=="[\w-]+", .*/\.\./name\}=="[^"]*", SYMLINK\+="tinyoled/[^"]*"')


def link_rules(label: str, device: str, adapter: str | None = None) -> str:
    """A panel that has no node has no label either, so these give it its name."""
    child = f'ENV{{MAJOR}}=="?*", KERNELS=="{device}", DRIVERS=="tinyoled-*"'
    # A stand-in outlives its panel, and then has no link to it. The adapter's match needs one too.
    stand_in = f'ATTR{{name}}=="{STAND_IN}{device}"' + ', TEST=="device/panel"' * (not adapter)
    # Each link with its subsystem, its match, and the way from it to the panel's device
    links = (("fb", "graphics", child, "device"), ("card", "drm", child, "device"),
             ("i2c", "i2c-dev", stand_in, "device/panel"))
    return "".join(f'SUBSYSTEM=="{subsystem}", {match}, '
                   + f'ATTR{{{way}/../name}}=="{adapter}", ' * bool(adapter)
                   + f'SYMLINK+="tinyoled/{label}/{name}"\n'
                   for name, subsystem, match, way in links)


class UdevRule(OwnFiles):
    folder, pattern, comment = "etc/udev/rules.d", "59-tinyoled-*.rules", "#"
    makes_node = False

    def _adapter(self, place: Place) -> str:
        """A USB adapter's name ends in numbers that change each time that it is plugged in."""
        name = re.sub(r'["*?[\]|\\\n]', "?", read(self._system.controller(place) / "name"))
        return re.sub(r"( at| USB) bus \d.*| on hidraw.*", "*", name)

    def _is_at(self, path: Path, stored: Plan, place: Place) -> bool:
        """The bus may have had another number then."""
        named = re.search(r'ATTR\{name\}=="([^"]*)"', changes.load(path))
        if not named or (place.bus, place.address) != ("i2c", stored.place.address):
            return stored.place == place
        return fnmatchcase(read(self._system.controller(place) / "name"), named[1])

    def _body(self, plan: Plan, old: str, stored: Plan | None) -> str:
        if plan.no_ack:
            raise Error("no_ack needs an overlay, and none can describe this bus; join the "
                        "module's D1 and D2 pins so that it acknowledges, or leave --no-ack out")
        if plan.rotation or plan.speed or plan.needs_node:
            raise Error("no overlay can describe this bus, so leave out --rotate, --reset-pin and "
                        "--speed; --mirror-x --mirror-y turns the picture upside down")
        name, address = self._adapter(plan.place), plan.place.address
        values = ", ".join(f'ATTR{{{file}}}="{word}"' for file, word in plan.sysfs().items())
        return (f'ACTION=="add", SUBSYSTEM=="i2c", KERNEL=="i2c-*", ATTR{{name}}=="{name}", '
                f'ATTR{{new_device}}="{plan.preset} {address:#x}"\n'
                f'ACTION=="bind", DRIVER=="tinyoled-i2c", KERNEL=="*-{address:04x}", '
                f'ATTRS{{name}}=="{name}", {values}\n'
                + link_rules(plan.label, f"*-{address:04x}", name)
                + (self._remainder(old, stored) if stored else old))

    def _remainder(self, old: str, stored: Plan) -> str:
        """The first rule of each form is setup's, unless it is for the other address."""
        other = re.compile(f'(0x|-00){stored.place.address ^ 1:x}"')
        kept, seen = [], set()
        for line in re.findall(r".*\n|.+", old):
            form = re.sub(r'ATTR.*', "", line)
            if _OWN_LINE.fullmatch(line.strip()) and not other.search(line) and form not in seen:
                seen.add(form)
            else:
                kept.append(line)
        return "".join(kept)
