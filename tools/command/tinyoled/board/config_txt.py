# SPDX-License-Identifier: GPL-2.0
"""A Raspberry Pi's config.txt as its firmware reads it: includes, filters and overlays."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from . import parameters

# The firmware ignores the rest of a longer line.
LONGEST_LINE = 98
# These overlays take any display, and name their chip select as in spi0-1.
ANY_DISPLAY = ("fbtft", "mipi-dbi-spi")
_ALIASES = {"device_tree_overlay": "dtoverlay", "device_tree_param": "dtparam",
            "dtparams": "dtparam"}
# The boards that each filter selects, by what follows "Raspberry Pi " in their model.
_BOARDS = {"pi0": "Zero", "pi0w": "Zero (2 )?W", "pi02": "Zero 2",
           "pi1": "Model|Compute Module( 1| Rev|$)", "pi2": "2 ", "pi3": "(Compute Module )?3",
           "pi3+": "(Compute Module )?3.* Plus", "pi4": "(Compute Module )?4", "pi400": "400",
           "pi5": "(Compute Module )?5", "pi500": "500", "cm1": "Compute Module( 1| Rev|$)",
           "cm3": "Compute Module 3", "cm3+": "Compute Module 3 Plus", "cm4": "Compute Module 4",
           "cm4s": "Compute Module 4S", "cm5": "Compute Module 5"}
# A dtparam line with other names is meant for the board, even if it follows a panel's overlay.
_OF_A_PANEL = {*parameters.WIRING, *"""panel width height mirror_x mirror_y swap_rows move_x move_y
    chip address band blank brightness bus console cs dc_pin debug dim dither external_vcc fast fps
    gamma id no_reset reset_pin rotate rotation shift speed swap_nibbles swap_red_blue three_wire
    threshold commands internal_iref lit_at_halt no_ack""".split()}
# What the overlays for any display on SPI take beside those
_OF_ANY_DISPLAY = re.compile(
    r"spi\d-\d|cpha|cpol|(reg|bus)width|bgr|txbuflen|startbyte|led_pin|(ssd|sh|ili|st)\d{4}\w*"
    r"|compatible|write-only|(width|height)-mm|[xy]-offset|(reset|dc)-gpio|backlight-[\w-]+")


@dataclass(eq=False)
class Line:
    path: Path
    raw: str
    """With its line end. An edit changes this, to no line or to several."""
    filters: tuple[str, ...] = ()
    """Those in force above it."""
    applies: bool = True
    """False if the firmware is known to skip it on this board."""
    text: str = field(init=False)
    """As it was read, without the space around it."""

    def __post_init__(self) -> None:
        self.text = self.raw.lstrip("\ufeff").strip()

    @property
    def filter(self) -> str | None:
        found = re.match(r"\[(.*?)\]", self.text)
        return found[1].lower() if found else None

    def value(self, key: str) -> str | None:
        found = re.fullmatch(r"(\w+)(?:[ \t]*=|[ \t])[ \t]*(.*)", self.text)
        return found[2] if found and _ALIASES.get(found[1], found[1]) == key else None

    @property
    def words(self) -> list[str]:
        """The parameters on a dtoverlay or dtparam line."""
        after_name = re.sub(r"^[^,:]*[,:]?", "", self.value("dtoverlay") or "")
        return parameters.split(self.value("dtparam") or after_name)

    @property
    def overlay(self) -> str | None:
        value = self.value("dtoverlay")
        return None if value is None else re.split(r"[,:\s]", value)[0]

    def continues(self, overlay: str) -> bool:
        """Whether this is a dtparam line that suits that overlay, and not the board."""
        names = set(map(parameters.name_of, self.words))
        if self.value("dtparam") is None or not names:
            return False
        return all(overlay in ANY_DISPLAY and _OF_ANY_DISPLAY.fullmatch(name)
                   for name in names - _OF_A_PANEL)


@dataclass
class Overlay:
    """A dtoverlay line, with the dtparam lines that continue it."""
    name: str
    lines: list[Line]

    @property
    def words(self) -> list[str]:
        return [word for line in self.lines for word in line.words]

    @property
    def is_overlong(self) -> bool:
        return any(len(line.raw.rstrip()) > LONGEST_LINE for line in self.lines)

    def __str__(self) -> str:
        return " ".join(line.text for line in self.lines)


class Config:
    """A file and those that it includes, as one list of lines."""

    def __init__(self, path: Path, load: Callable[[Path], str], model: str = "") -> None:
        self.path = path
        self.lines: list[Line] = []
        self.texts: dict[Path, str] = {}
        self.includes: dict[Path, Line] = {}
        self._load, self._model = load, model.partition("Raspberry Pi ")[2]
        self._read(path, (), True)

    def _read(self, path: Path, filters: tuple[str, ...], is_reached: bool) -> tuple[str, ...]:
        """Returns the filters that are in force at the file's end."""
        self.texts[path] = self._load(path)
        for raw in re.findall(r".*\n|.+", self.texts[path]):
            line = Line(path, raw, filters, is_reached and all(map(self._may_hold, filters)))
            self.lines.append(line)
            if line.filter is not None:
                # A board's filter takes the place of another board's.
                kept = [old for old in filters if not {old, line.filter} <= _BOARDS.keys()]
                filters = () if line.filter == "all" else (*kept, line.filter)
            elif name := line.value("include"):
                included = self.path.parent / name.split()[0].lstrip("/")
                if included not in self.texts and ".." not in name and not included.is_dir():
                    self.includes[included] = line
                    after = self._read(included, filters, line.applies)
                    filters = after if line.applies else filters
        return filters

    def _may_hold(self, name: str) -> bool:
        if name in _BOARDS and self._model:
            return bool(re.match(_BOARDS[name], self._model))
        return name not in ("none", "tryboot")

    def values(self, key: str) -> list[str]:
        return [value.split()[0] for line in self.lines if (value := line.value(key))]

    def overlays(self) -> list[Overlay]:
        """Also those that do not apply. Such a one does not end the scope of one that does."""
        found: list[Overlay] = []
        current: dict[bool, Overlay] = {}
        for line in self.lines:
            if line.overlay is not None:
                found.append(Overlay(line.overlay, [line]))
                current[line.applies] = found[-1]
            elif (overlay := current.get(line.applies)) and line.continues(overlay.name):
                overlay.lines.append(line)
        return found

    def newline(self, path: Path) -> str:
        return "\r\n" if "\r\n" in (self.texts[path] or self.texts[self.path]) else "\n"

    def joined(self, path: Path, lines: list[str]) -> str:
        return "".join(line + self.newline(path) for line in lines)

    def append(self, path: Path, lines: list[str]) -> None:
        last = [line for line in self.lines if line.path == path and line.raw][-1:]
        if last and not last[0].raw.endswith("\n"):
            last[0].raw += self.newline(path)
        self.lines.append(Line(path, self.joined(path, lines)))

    def edited(self) -> dict[Path, str]:
        return {path: "".join(line.raw for line in self.lines if line.path == path)
                for path in self.texts}


def overlay_lines(name: str, words: list[str]) -> list[str]:
    lines = [f"dtoverlay={name}"]
    for word in words:
        if len(f"{lines[-1]},{word}") <= LONGEST_LINE:
            lines[-1] += f",{word}"
        else:
            lines.append(f"dtparam={word}")
    return lines
