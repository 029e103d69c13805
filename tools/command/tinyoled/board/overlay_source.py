# SPDX-License-Identifier: GPL-2.0
"""Keeps a panel in the source of an overlay, and gives that to the board's boot loader."""

import re
from difflib import SequenceMatcher
from pathlib import Path

from ..errors import Error
from . import boot_loaders, changes, tree
from .changes import Change
from .own_files import OwnFiles
from .parameters import REPLACED
from .plan import FLAGS, MOVES, NOT_WIRED, Plan
from .system import TWO_CHIPS, Place, System, read

# Within every supported chip's rating.
_SAFE_SPI_HZ = 4_000_000
_BUS = re.compile(r"(?m)^&\{(.*)\} \{\r?$")
_NODE = re.compile(r"(?m)^\t(\S+) \{\r?$")


class OverlaySource(OwnFiles):
    # Armbian takes no other suffix.
    folder, pattern, comment = "etc/tinyoled", "tinyoled-*.dts", "//"
    makes_node = True

    def __init__(self, system: System) -> None:
        super().__init__(system)
        self._loaders = [] if system.config_txt else boot_loaders.present(system)
        self.loader = next((loader for loader in self._loaders if loader.is_used), None)

    def earlier(self, place: Place, is_judged: bool) -> Plan | None:
        """After an undo the node stays until the next boot, and must not pass for the board's."""
        label = read(self._system.device(place) / "of_node/label")
        undone = (plan for plan in self._stored(changes.BACKUP).values()
                  if is_judged and (plan.place, plan.label) == (place, label))
        return super().earlier(place, is_judged) or next(undone, None)

    def obstacle(self) -> str | None:
        files = [self.loader.target, self.loader.compiled("oled")] if self.loader else []
        return super().obstacle() or changes.first_obstacle(self._system.root, files)

    def changes_for(self, plan: Plan) -> list[Change]:
        """In an order in which a power cut leaves no word without its overlay and its source."""
        sources, path = super().changes_for(plan), self.path(plan.label)
        if not self.loader:
            return sources
        own = [change for change in sources if change.path == path]
        gone = [change for change in sources if change.path != path]
        blob = self.loader.compiled(path.stem)
        text = "".join(change.new or "" for change in own) or changes.load(path)
        made = Change(blob, changes.load(blob), tree.compiled(self._system, text, path),
                      is_users=path not in self._stored())
        return changes.real([*own, made, *self._naming(self.loader, path.stem, gone), *gone])

    @staticmethod
    def _naming(loader: boot_loaders.BootLoader, name: str | None,
                gone: list[Change]) -> list[Change]:
        names = [change.path.stem for change in gone]
        return loader.changes(name, names) + [Change(blob, changes.load(blob), None, is_users=False)
                                              for blob in map(loader.compiled, names)]

    def after_change(self, plan: Plan) -> list[str]:
        source = Path("/", self.path(plan.label).relative_to(self._system.root))
        if self.loader:
            said, shortfall = self.loader.regenerate(), self.loader.shortfall(source.stem)
            return said + [f"Warning: {shortfall}."] * bool(shortfall)
        blob = f"/boot/{source.stem}.dtbo"
        return [f"To have it at every boot, run:\n    sudo dtc -@ -o {blob} {source}\n"
                f"and have the boot loader apply {blob}. With U-Boot, that is a line\n"
                "`fdtoverlays` in extlinux.conf, with the path as that file gives the kernel's."]

    def undo(self) -> list[Change]:
        """Also for a boot loader that is no longer the one in use."""
        sources = super().undo()
        made = {change.path: change for loader in self._loaders
                for change in changes.real(self._naming(loader, None, sources))}
        return [*made.values(), *sources]

    def after_undo(self) -> list[str]:
        said = super().after_undo()
        if self.loader:
            return said + self.loader.regenerate()
        if any((self._system.root / self.folder).glob(f"{self.pattern}*")):
            said.append("If you gave an overlay of setup's to the boot loader, take it out there.")
        return said

    def _body(self, plan: Plan, old: str, stored: Plan | None) -> str:
        if plan.model == TWO_CHIPS:
            raise Error(f"setup knows {TWO_CHIPS} only on a Pi; adapt the example {TWO_CHIPS}.dtso")
        for pin in {plan.dc_pin, plan.reset_pin} - {NOT_WIRED}:
            if pin:
                tree.check_pin(self._system, pin)
        name = f"oled@{plan.place.address:x}"
        present = self._system.node(self._system.device(plan.place)).rpartition("/")[2]
        if plan.adds_to_node:
            name = present or name
        elif present != name:
            plan.instead_of = plan.instead_of or present or None
        compatible = self._system.models().get(plan.preset, "")
        new = _source(plan, self._system.bus_node(plan.place), name, compatible)
        if old.strip() and not stored:
            raise Error(f"{self.path(plan.label)} is not setup's; move it, or give another --label")
        return _merged(_as_written(old, stored), old, new) if stored else new

    def _remainder(self, old: str, stored: Plan) -> str:
        """A line that the user added means nothing without those around it."""
        own = _as_written(old, stored).splitlines()
        return old * any(line.strip() and line not in own for line in old.splitlines())


def _as_written(text: str, stored: Plan) -> str:
    """What setup wrote for that plan. The names in it came from the system as it was then."""
    bus, nodes = _BUS.search(text), _NODE.findall(text)
    name = next((node for node in nodes if node.endswith(f"@{stored.place.address:x}")), "")
    compatible = re.search(rf'"(\w+,{re.escape(stored.preset)})"', text)
    return _source(stored, bus[1] if bus else "", name, compatible[1] if compatible else "")


def _source(plan: Plan, bus_node: str, name: str, compatible: str) -> str:
    bus = ['status = "okay";', "#address-cells = <1>;", "#size-cells = <0>;"]
    if plan.place.bus == "i2c" and plan.speed:
        bus.append(f"clock-frequency = <{plan.speed}>;")
    if plan.instead_of:
        bus.append(f'{plan.instead_of} {{ status = "disabled"; }};')
    bus += [f"{name} {{", *(f"\t{line};" for line in _properties(plan, compatible)), "};"]
    return (f"/dts-v1/;\n/plugin/;\n\n&{{{bus_node}}} {{\n"
            + "".join(f"\t{line}\n" for line in bus) + "};\n")


def _properties(plan: Plan, compatible: str) -> list[str]:
    corrections = plan.corrections
    lines = [f"reg = <{plan.place.address:#x}>"]
    if plan.model or not plan.adds_to_node:
        lines.append(f'compatible = "{compatible}"')
    if not plan.adds_to_node:
        lines.append(f'label = "{plan.label}"')
    if plan.place.bus == "spi" and (plan.speed or not plan.adds_to_node):
        lines.append(f"spi-max-frequency = <{plan.speed or _SAFE_SPI_HZ}>")
    for name, pin, is_active_low in ("dc", plan.dc_pin, 0), ("reset", plan.reset_pin, 1):
        if pin and pin != NOT_WIRED:
            lines.append(f"{name}-gpios = <&{pin.replace(':', ' ')} {is_active_low}>")
    lines += [f"solomon,{flag.replace('_', '-')}" for flag in FLAGS if getattr(corrections, flag)]
    lines += [f"solomon,{move.replace('_', '-')} = <({pixels})>"
              for move in MOVES if (pixels := getattr(corrections, move))]
    lines += [f'solomon,{name} = "{word}"'
              for name, word in (("chip", corrections.chip), ("band", plan.band)) if word]
    if plan.rotation is not None:
        lines.append(f"rotation = <{plan.rotation}>")
    return lines + ["solomon,no-ack"] * plan.no_ack + ["solomon,no-console"] * (not plan.console)


def _merged(base: str, users: str, ours: str) -> str:
    """Makes setup's changes, from `base` to `ours`, in the text as the user left it.

    A property can be given only once, so the user's becomes a comment if setup's has changed.
    """
    old, lines, new = (text.splitlines() for text in (base, users, ours))
    where = {block.a + step: block.b + step
             for block in SequenceMatcher(None, old, lines, False).get_matching_blocks()
             for step in range(block.size)}
    result = [[line] for line in lines] + [[]]
    steps = SequenceMatcher(None, old, new, False).get_opcodes()
    for kind, start, end, new_start, new_end in steps:
        if kind == "equal":
            continue
        for index in range(start, end):
            if index in where:
                result[where[index]].pop()
        # Straight after the last line of setup's that is still there, and so in the same node.
        after = max((where[index] + 1 for index in where if index < start), default=0)
        for name in {_name(line) for line in new[new_start:new_end]} - {""}:
            for index in _same_node(lines, after):
                if _name(lines[index]) == name and index not in where.values():
                    result[index][-1] = f"// {REPLACED}{lines[index]}"
        result[after][:0] = new[new_start:new_end]
    return "".join(f"{line}\n" for group in result for line in group)


def _name(line: str) -> str:
    found = re.match(r"\s*([\w,#-]+)\s*[=;]", line)
    return found[1] if found else ""


def _same_node(lines: list[str], index: int) -> range:
    """The lines around that one, up to a brace on either side."""
    braces = [at for at, line in enumerate(lines) if "{" in line or "}" in line]
    return range(max((at + 1 for at in braces if at < index), default=0),
                 min((at for at in braces if at >= index), default=len(lines)))
