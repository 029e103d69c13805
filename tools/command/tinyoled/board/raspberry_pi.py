# SPDX-License-Identifier: GPL-2.0
"""Keeps a panel in a Raspberry Pi's config.txt, or in the file that it includes for the user."""

import re
from dataclasses import replace
from pathlib import Path

from ..errors import Error
from . import blocks, changes, config_txt, parameters, pi_overlays
from .blocks import Block
from .changes import Change
from .config_txt import Config, Line, Overlay
from .plan import Plan
from .system import DATA, FAST_I2C_HZ, TWO_CHIPS, Place, System, attempt, is_signpost

# Debian's trees have no name for the header's SPI bus.
_DEBIAN_SPI0 = "/soc/spi@7e204000"
_HEADER = {"i2c": 1, "spi": 0}
_CLOCKS = {"i2c0": ("i2c0_baudrate", "i2c_vc_baudrate"),
           "i2c10": ("i2c0_baudrate", "i2c_vc_baudrate"),
           "i2c1": ("i2c1_baudrate", "i2c_arm_baudrate", "i2c_baudrate")}
_KEEP_OUT = re.compile(r"(?im)^\s*#.*(do not|don't) (edit|modify)")


class RaspberryPi:
    makes_node = True

    def __init__(self, system: System) -> None:
        assert system.config_txt
        self._system, self._path = system, system.config_txt

    def config(self, path: Path | None = None) -> Config:
        return Config(path or self._path, changes.load, self._system.model)

    def _configs(self) -> list[Config]:
        """Debian appends the second to config.txt, each time that it makes that anew."""
        custom = self._system.root / "etc/default/raspi-firmware-custom"
        return [self.config(), *([self.config(custom)] if self._system.rewrites_config_txt else [])]

    @staticmethod
    def _target(config: Config) -> Path:
        """Volumio, Ubuntu and others replace config.txt, and include a file that they leave be."""
        included = [path for path, line in config.includes.items()
                    if line.applies and not line.filters]
        meant = [path for path in included if "user" in path.name.lower()]
        if not meant and _KEEP_OUT.search(config.texts[config.path]):
            meant = [path for path in included if not _KEEP_OUT.search(config.texts[path])]
        return meant[-1] if meant else config.path

    def overlay_folder(self) -> Path:
        """An os_prefix holds for overlays only if there is a README among them."""
        boot, config = self._path.parent, self.config()
        folder = (config.values("overlay_prefix") or ["overlays/"])[0]
        for prefix in config.values("os_prefix"):
            if (boot / f"{prefix}{folder}README").exists():
                return boot / f"{prefix}{folder}"
        return boot / folder

    def plans(self) -> dict[Path, list[Plan]]:
        found: dict[Path, list[Plan]] = {}
        for overlay, block in self._displays(self.config()):
            if block and block.place and self._takes(overlay, block.place):
                found.setdefault(overlay.lines[0].path, []).append(
                    pi_overlays.own_plan(overlay, block.place))
        return found

    def earlier(self, place: Place, is_judged: bool) -> Plan | None:
        for overlay, block in reversed(self._displays(self.config())):
            if not self._takes(overlay, place):
                continue
            plan = pi_overlays.plan_of(overlay, place, self._system.models(), is_judged)
            # Release 1.1 wrote this clock unasked, and a line that the user added since is newer.
            if plan and block and self._overrides_clock(plan) and not block.has_chosen_clock:
                plan.speed = None
            if plan and not block and "console" not in parameters.values(overlay.words):
                plan.console = False
            return plan
        return None

    def bus_clock(self, place: Place) -> int | None:
        if place.bus != "i2c":
            return None
        config, bus = self.config(), self._bus(place) or "i2c1"
        words = [word for line in config.lines if line.applies and line.value("dtparam")
                 for word in line.words if parameters.name_of(word) in _CLOCKS.get(bus, ())]
        words += [word for overlay in config.overlays()
                  if overlay.lines[0].applies and overlay.name in (bus, f"{bus}-pi5")
                  for word in overlay.words if parameters.name_of(word) == "baudrate"]
        return parameters.number(words[-1].partition("=")[2]) if words else None

    def _overrides_clock(self, plan: Plan) -> bool:
        return plan.speed == FAST_I2C_HZ and self.bus_clock(plan.place) not in (None, plan.speed)

    def obstacle(self) -> str | None:
        files = [*map(self._target, self._configs()), self.overlay_folder() / "tinyoled-i2c.dtbo"]
        return changes.first_obstacle(self._system.root, files)

    def overlay(self, plan: Plan) -> tuple[str, list[str]]:
        """The label and the address stay on the first line, which an updater may move alone."""
        place, name = plan.place, f"tinyoled-{plan.place.bus}"
        if plan.model == TWO_CHIPS:
            name, plan = f"tinyoled-{TWO_CHIPS}", replace(plan, model=None)
        words = parameters.write(plan)
        if place.address not in (0, 0x3C):
            words.append(f"address={place.address:#x}" if place.bus == "i2c"
                         else f"cs={place.address}")
        if bus := self._bus(place):
            words.append(f"bus={bus}")
        first = ("panel", "address", "cs", "bus", "id")
        return name, sorted(words, key=lambda word: (*first, parameters.name_of(word)).index(
            parameters.name_of(word)))

    def changes_for(self, plan: Plan) -> list[Change]:
        configs = self._configs()
        for config in configs:
            self._put(config, plan)
        return self._changes(configs)

    def _put(self, config: Config, plan: Plan) -> None:
        places = [plan.place, *[replace(plan.place, address=1)] * (plan.model == TWO_CHIPS)]
        for overlay in config.overlays():
            if (overlay.lines[0].applies and not pi_overlays.is_display(overlay)
                    and any(self._takes(overlay, place) for place in places)):
                raise Error(f"`{overlay}` in {overlay.lines[0].path} has that chip select; "
                            "wire the panel to another and name it with --spi, or remove the line")

        found, target, kept = blocks.find(config), self._target(config), None
        stale = [block for block in found
                 if not block.overlay or block.place == plan.place or block.label == plan.label]
        for overlay, block in self._displays(config, found):
            is_there = any(self._takes(overlay, place) for place in places)
            if not block:
                for line in overlay.lines * is_there:
                    blocks.replace(line)
            elif is_there or pi_overlays.own_plan(overlay, plan.place).label == plan.label:
                stale.append(block)
                # Lines that are written outside their block could not be found again.
                is_whole = block.overlay in block.between or len(self._lines(plan)) == 1
                if is_whole and (overlay.lines[0].path != config.path or target == config.path):
                    kept = overlay, block
            elif block in stale:
                stale.remove(block)
        blocks.remove(config, [block for block in found
                               if block in stale and not (kept and block is kept[1])])

        has_chosen_clock = self._overrides_clock(plan)
        if not kept:
            blocks.add(config, target, plan.label, plan.place, self._lines(plan), has_chosen_clock)
            return
        overlay, block = kept
        # What the user has added on lines of their own stays there, unless the plan differs.
        stated: list[str] = []
        for line in (line for line in overlay.lines[1:] if line not in block.settings):
            if self._agrees(line, plan):
                stated += map(parameters.name_of, line.words)
            else:
                blocks.replace(line)
        blocks.update(config, block, plan.label, plan.place, self._lines(plan, stated),
                      has_chosen_clock)

    def _agrees(self, line: Line, plan: Plan) -> bool:
        def meaning(words: list[str]) -> set[str]:
            return set(parameters.write(parameters.read(plan.place, words)))

        words = self.overlay(plan)[1]
        others = [word for word in words if parameters.name_of(word) not in parameters.values(
            line.words)]
        return meaning(others + line.words) == meaning(words)

    def _lines(self, plan: Plan, stated: list[str] | None = None) -> list[str]:
        name, words = self.overlay(plan)
        lines = config_txt.overlay_lines(name, [word for word in words
                                                if parameters.name_of(word) not in (stated or ())])
        if max(map(len, lines)) > config_txt.LONGEST_LINE:
            raise Error(f"{max(lines, key=len)} is too long for config.txt; give the bus an alias")
        return [blocks.SPI0_PINS] * (f"bus={_DEBIAN_SPI0}" in words) + lines

    @staticmethod
    def _displays(config: Config,
                  found: list[Block] | None = None) -> list[tuple[Overlay, Block | None]]:
        """Those that apply, each with its block if it is setup's."""
        found = found or blocks.find(config)
        owners = {block.overlay: block for block in found}
        ours = {line for block in found for line in block.settings}
        displays = []
        for overlay in config.overlays():
            if overlay.lines[0].applies and pi_overlays.is_display(overlay):
                block = owners.get(overlay.lines[0])
                # An updater may have parted setup's lines, and left some behind another overlay.
                overlay.lines[1:] = [*(block.settings if block else []),
                                     *(line for line in overlay.lines[1:] if line not in ours)]
                displays.append((overlay, block))
        return displays

    def install(self, plan: Plan) -> None:
        has_run, complaint = attempt(self._system.root / DATA / "boot-overlays", "copy",
                                     self._system.root)
        if complaint or not has_run:
            raise Error(complaint.removeprefix("tinyoled: "))

    def after_change(self, plan: Plan) -> list[str]:
        return []

    def undo(self) -> list[Change]:
        configs = self._configs()
        # Release 1.1 wrote into this one if the boot partition was not mounted.
        signpost = self._system.root / "boot/config.txt"
        if is_signpost(signpost):
            configs.append(self.config(signpost))
        for config in configs:
            blocks.undo(config)
        return self._changes(configs, is_undo=True)

    def after_undo(self) -> list[str]:
        return [f"`{overlay}` in {overlay.lines[0].path} is not setup's, so it stays."
                for overlay, _ in self._displays(self.config())
                if overlay.name.startswith("tinyoled-")]

    def _changes(self, configs: list[Config], is_undo: bool = False) -> list[Change]:
        made = []
        for config in configs:
            for path, text in config.edited().items():
                old, backup = config.texts[path], changes.backup_of(path)
                original = changes.load(backup) if backup.exists() else None
                new: str | None = text
                if is_undo and text != old:
                    # The backup knows whether the last line had its end, and if there was a file.
                    if original is not None and text in (f"{original}\n", f"{original}\r\n"):
                        new = original
                    elif not text and original != "" and path != self._path:
                        new = None
                plain = Config(path, lambda each: old * (each == path))
                blocks.undo(plain)
                made.append(Change(path, old, new, original is None or (
                    plain.edited()[path].rstrip("\r\n") != original.rstrip("\r\n"))))
        return changes.real(made)

    def pins_of_others(self, place: Place) -> dict[str, str]:
        """Each with its line. Panels may share a pin, and one at that place is to be replaced."""
        return {str(pin): f"`{overlay}` in {overlay.lines[0].path}"
                for overlay in self.config().overlays()
                if overlay.lines[0].applies and not pi_overlays.is_oled(overlay)
                and not self._takes(overlay, place) and not self._is_software_bus(overlay, place)
                for pin in pi_overlays.pins(overlay)}

    @staticmethod
    def _is_software_bus(overlay: Overlay, place: Place) -> bool:
        number = parameters.number(parameters.values(overlay.words).get("bus", ""))
        return overlay.name == "i2c-gpio" and (place.bus, place.number) == ("i2c", number)

    def has_software_bus(self, place: Place) -> bool:
        return any(overlay.lines[0].applies and self._is_software_bus(overlay, place)
                   for overlay in self.config().overlays())

    def header_i2c(self) -> int | None:
        """The number that the kernel gave the bus on pins 3 and 5, if that is switched on."""
        return next((number for number in self._system.i2c_buses()
                     if not self._bus(Place("i2c", number, 0))), None)

    def _bus(self, place: Place) -> str:
        """As the overlay's parameter has it: empty for the header's usual bus."""
        system, alias = self._system, f"{place.bus}{place.number}"
        node = system.bus_node(place)
        # It takes the number from a controller, but not the alias.
        if not system.controller(place).exists() and self.has_software_bus(place):
            return f"/i2c@{place.number:x}"
        if place.bus == "spi" and system.rewrites_config_txt and not system.named_node(alias):
            return node or (_DEBIAN_SPI0 if place.number == 0 else alias)
        if node == system.named_node(f"{place.bus}{_HEADER[place.bus]}") and node:
            return ""
        if node and node != system.named_node(alias):
            return node
        return "" if place.number == _HEADER[place.bus] else alias

    def _takes(self, overlay: Overlay, place: Place) -> bool:
        usual, ours = f"{place.bus}{_HEADER[place.bus]}", self._bus(place)
        names = {ours or usual, self._system.bus_node(place), usual * (ours == _DEBIAN_SPI0)}
        if self.has_software_bus(place):
            names |= {f"i2c{place.number}", "i2c_gpio"}
        return any((kind, address) == (place.bus, place.address) and (bus or usual) in names
                   for kind, bus, address in pi_overlays.addresses(overlay))
