# SPDX-License-Identifier: GPL-2.0
"""Tells setup's own lines in config.txt from everybody else's, and edits only those.

Setup writes a block:

    # tinyoled setup 1: LABEL on DEVICE
    [all]
    # tinyoled setup checksums: ONE FOR EACH SETTING BELOW
    dtoverlay=tinyoled-i2c,...
    # tinyoled setup: end

Users add lines between the markers and delete markers, and updaters move dtoverlay lines. So the
markers only say where to look, and each line is recognised by itself. Release 1.1 wrote no
checksums: its overlay is the one with the label and the address that the first line names.
"""

import re
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import parameters
from .config_txt import LONGEST_LINE, Config, Line, Overlay
from .parameters import MARK
from .plan import USUAL_LABEL
from .system import Place

_HEADER = re.compile(rf"# {MARK} (.*) on (\S+)")
_CHECKSUMS = "# tinyoled setup checksums: "
_END = "# tinyoled setup: end"
_REPLACED = f"# {parameters.REPLACED}"
CHOSEN_CLOCK = "# tinyoled setup: this speed was chosen over the clock that another line sets"
# Debian's trees leave the pins of the header's SPI bus unset.
SPI0_PINS = "gpio=9-11=a0"


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='surrogateescape')):08x}"


@dataclass(eq=False)
class Block:
    label: str | None = None
    place: Place | None = None
    checksums: list[str] | None = None
    markers: list[Line] = field(default_factory=list)
    between: list[Line] = field(default_factory=list)
    """The other lines up to its end, whoever wrote them."""
    reset: Line | None = None
    """Its [all]."""
    overlay: Line | None = None
    settings: list[Line] = field(default_factory=list)
    """Its lines beside the overlay: those that continue it, and the pins."""

    @property
    def has_chosen_clock(self) -> bool:
        return any(line.text == CHOSEN_CLOCK for line in self.markers)

    def wrote(self, line: Line) -> bool:
        return _checksum(line.text) in (self.checksums or ())

    def likeness(self, overlay: Overlay) -> int:
        """How many of the label and the address are those that the header names."""
        given = parameters.values(overlay.words)
        bus = "i2c" if overlay.name == "tinyoled-i2c" else "spi"
        address = parameters.number(given.get("address", "0x3c") if bus == "i2c"
                                    else given.get("cs", "0"))
        return ((given.get("id", USUAL_LABEL) == self.label)
                + bool(self.place and (self.place.bus, self.place.address) == (bus, address)))


def find(config: Config) -> list[Block]:
    blocks = _by_markers(config)
    position = {line: index for index, line in enumerate(config.lines)}
    scope = {overlay.lines[0]: overlay.lines[1:] for overlay in config.overlays()}
    free = [line for line in config.lines if (_plain(line).overlay or "").startswith("tinyoled-")]

    def continuation(block: Block, line: Line) -> list[Line]:
        """Without checksums, setup's are the lines whose first word had no room on the last."""
        near = sorted({*block.between, *scope.get(line, [])}, key=position.__getitem__)
        own = [line]
        for each in near:
            plain, last = _plain(each), _plain(own[-1])
            if not plain.continues("tinyoled-") or plain.text in [_plain(o).text for o in own]:
                continue
            if block.checksums is not None:
                own += [each] * block.wrote(each)
            elif (len(f"{last.text},{plain.words[0]}") > LONGEST_LINE
                  and (each.text == plain.text or line.text != _plain(line).text)):
                own.append(each)
        return own[1:]

    def likeness(block: Block, line: Line) -> int:
        lines = [_plain(each) for each in (line, *continuation(block, line))]
        return block.likeness(Overlay(lines[0].overlay or "", lines))

    def was_moved(block: Block, line: Line) -> bool:
        return (block.checksums is None and position[line] > position[block.markers[0]]
                and likeness(block, line) == 2)

    # From the surest sign to the weakest. Release 1.1 made a comment of its own overlay once that
    # had been moved, or had a space in its label.
    signs: list[Callable[[Block, Line], bool]] = [
        lambda block, line: line in block.between and block.wrote(line),
        Block.wrote,
        lambda block, line: line in block.between and line in scope and likeness(block, line) == 2,
        lambda block, line: line in block.between and block.checksums is None
        and likeness(block, line) == 2,
        lambda block, line: line not in scope and was_moved(block, line),
        was_moved,
        lambda block, line: line in block.between and line in scope and likeness(block, line) == 1
        and block.markers[-1].text == _END]
    for sign in signs:
        for block in (block for block in blocks if not block.overlay):
            block.overlay = next((line for line in free if sign(block, line)), None)
            if block.overlay:
                free.remove(block.overlay)

    for block in blocks:
        if block.overlay or block.checksums:
            block.settings = continuation(block, block.overlay or block.markers[0])
        pins = [line for line in block.between if line.text == SPI0_PINS and (
            block.wrote(line) or block.checksums is None and line in block.between[:2])]
        block.settings += pins[:1]
    return blocks


def _plain(line: Line) -> Line:
    return Line(line.path, line.text.removeprefix(_REPLACED))


def _by_markers(config: Config) -> list[Block]:
    blocks: list[Block] = []
    for path in config.texts:
        current = previous = None
        for line in (line for line in config.lines if line.path == path):
            header, has_sums = _HEADER.fullmatch(line.text), line.text.startswith(_CHECKSUMS)
            if header or has_sums or line.text in (_END, CHOSEN_CLOCK):
                if header or not current or has_sums and current.checksums is not None:
                    blocks.append(current := Block())
                current.markers.append(line)
                if header:
                    current.label, current.place = header[1], Place.of(header[2])
                elif has_sums:
                    current.checksums = line.text.removeprefix(_CHECKSUMS).split()
                elif line.text == _END:
                    current = None
            elif current:
                if line.text == "[all]" and previous and _HEADER.fullmatch(previous.text):
                    current.reset = line
                current.between.append(line)
            previous = line
    return blocks


def _head(label: str, place: Place) -> str:
    return f"# {MARK} {label} on {place.device}"


def _body(settings: Sequence[str], has_chosen_clock: bool) -> list[str]:
    return [_CHECKSUMS + " ".join(map(_checksum, settings)), *[CHOSEN_CLOCK] * has_chosen_clock]


def add(config: Config, path: Path, label: str, place: Place, settings: Sequence[str],
        has_chosen_clock: bool) -> None:
    """At the end, under [all], so that no filter such as [pi4] holds for it."""
    config.append(path, [_head(label, place), "[all]", *_body(settings, has_chosen_clock),
                         *settings, _END])


def update(config: Config, block: Block, label: str, place: Place, settings: Sequence[str],
           has_chosen_clock: bool) -> None:
    """In place, so that the lines and filters which the user put around it keep their meaning."""
    assert block.overlay
    for line in block.settings + [line for line in block.markers[1:] if line.text != _END]:
        line.raw = ""
    first, body = block.markers[0], _body(settings, has_chosen_clock)
    # Nothing may come between the header and its [all].
    first.raw = config.joined(first.path, [_head(label, place), *([] if block.reset else body)])
    if block.reset:
        block.reset.raw = config.joined(first.path, ["[all]", *body])
    block.overlay.raw = config.joined(block.overlay.path, list(settings))


def remove(config: Config, blocks: Sequence[Block]) -> None:
    for block in blocks:
        for line in filter(None, (*block.markers, block.overlay, *block.settings)):
            line.raw = ""
    for reset in [block.reset for block in reversed(blocks) if block.reset]:
        following = next((line for line in config.lines[config.lines.index(reset) + 1:]
                          if line.raw.strip() and not line.raw.lstrip().startswith("#")), None)
        # Lines that were added below it have relied on it.
        if not reset.filters or not following or following.filter == "all":
            reset.raw = ""


def replace(line: Line) -> None:
    line.raw = _REPLACED + line.raw


def undo(config: Config) -> None:
    for line in config.lines:
        line.raw = line.raw.removeprefix(_REPLACED)
    remove(config, find(config))
