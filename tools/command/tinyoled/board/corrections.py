# SPDX-License-Identifier: GPL-2.0
"""Shows the test card, and turns what the user sees into the driver's live corrections."""

import enum
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ..device.panel import Panel
from ..errors import Error
from .plan import FLAGS, MOVES, Corrections, Plan
from .questions import Questions

_RIGHT_CARD = """
Hold the module as it will be mounted. It should show this card, with an unbroken border:
    +----------------------+
    | ###/           / === |
    | #/           /   === |
    |            /     === |
    |          ########### |
    +----------------------+"""
_DARK = ("Check the wires, above all VCC and GND. If the module has a pin RES, it must be wired:\n"
         "to 3.3 V, or to the GPIO given as --reset-pin. On SPI, check DC and CS too.")
_DIRECTIONS = {"l": ("move_x", -1), "r": ("move_x", 1), "u": ("move_y", -1), "d": ("move_y", 1)}


class Verdict(enum.Enum):
    RIGHT = enum.auto()
    OTHER_MODEL = enum.auto()
    TURNED = enum.auto()
    """The plan has a new rotation, and is right apart from that."""


class _Refused(Exception):
    pass


def of(panel: Panel) -> Corrections:
    """Those in force, without the chip."""
    mirror_x, mirror_y, swap_rows = (panel.has(flag) and panel.get(flag) == "1" for flag in FLAGS)
    move_x, move_y = (int(panel.get(move)) if panel.has(move) else 0 for move in MOVES)
    return Corrections(mirror_x, mirror_y, swap_rows, move_x, move_y)


def put(panel: Panel, settings: dict[str, str]) -> None:
    for name, value in settings.items():
        if panel.has(name) and panel.get(name) != value:
            panel.set(name, value)


class Card:
    """`rotation` is the running one. The plan's may differ, since only a new node can change it."""

    def __init__(self, panel: Panel, plan: Plan, rotation: int, questions: Questions) -> None:
        self._panel, self._plan, self._questions, self._rotation = panel, plan, questions, rotation
        is_planned = plan.rotation is not None or not plan.adds_to_node
        self.pending = ((plan.rotation or 0) - rotation) % 360 * is_planned
        """The rotation that comes with the next boot. Mirrors stand in for one of 180."""
        shown = (plan.corrections.upside_down() if self.pending == 180
                 else plan.corrections.turned(-self.pending))
        put(panel, replace(plan, corrections=shown).sysfs())
        panel.on()
        self._first_chip = panel.get("chip")

    def judge(self, may_turn: bool) -> Verdict:
        """Unless the verdict is another model, the plan gets what the user agreed to."""
        self._panel.set("test_card", 1)
        try:
            verdict = self._ask(may_turn and self.pending % 180 == 0)
            if verdict is Verdict.RIGHT:
                self._ask_band()
            return verdict
        finally:
            with suppress(Error):
                self._panel.set("test_card", 0)

    def _ask(self, may_turn: bool) -> Verdict:
        cures: dict[str, Callable[[], Verdict | None]] = {
            "That card: it is right": self._record,
            "It is upside down: the triangle is at the bottom right":
                partial(self._toggle, "mirror_x", "mirror_y"),
            "It is mirrored: the triangle is at the top right": partial(self._toggle, "mirror_x"),
            "It is flipped: the triangle is at the bottom left": partial(self._toggle, "mirror_y"),
            "It lies on its side, with the long bar down the left": partial(self._turn, 90),
            "It lies on its side, with the long bar down the right": partial(self._turn, 270),
            "Noise, or the left or right border is missing": self._other_chip,
            "The top or bottom has wrapped round, or the card needs moving": self._move,
            "Two halves are woven together, or every other row is missing":
                partial(self._toggle, "swap_rows"),
            "Nothing: the panel is dark": self._dark,
            "Only a part of the card, or a squashed one: choose another module":
                lambda: Verdict.OTHER_MODEL}
        choices = [choice for choice in cures if may_turn or "on its side" not in choice]
        print(_RIGHT_CARD)
        if self.pending % 180:
            print("It turns at the next boot. Until then, turn the module "
                  f"{'anticlockwise' if self.pending == 90 else 'clockwise'} to judge it.")
        while True:
            try:
                if verdict := cures[choices[self._questions.choose("What do you see?", choices)]]():
                    return verdict
            except _Refused:
                print("This panel cannot do that, so try another module.")

    def _record(self) -> Verdict:
        """A chip that the driver found by itself is not stored, so that it is found again."""
        shown, chip, stored = of(self._panel), self._panel.get("chip"), self._plan.corrections.chip
        if chip != self._first_chip:
            stored = None if stored and chip == self._plan.chip else chip
        shown = shown.upside_down() if self.pending == 180 else shown.turned(self.pending)
        self._plan.corrections = replace(shown, chip=stored)
        return Verdict.RIGHT

    def _turn(self, degrees: int) -> Verdict:
        self._record()
        self._plan.corrections = self._plan.corrections.turned(degrees)
        self._plan.rotation = (self._rotation + self.pending + degrees) % 360
        return Verdict.TURNED

    def _ask_band(self) -> None:
        """The edge is stored as it would be with no rotation and no mirror."""
        panel = self._panel
        if panel.kind != "mono" or not panel.has("band") or self._rotation % 180:
            return
        edges = ["top", "bottom"]
        if of(panel).mirror_y != (self._rotation == 180):
            edges.reverse()
        bands = [None, *edges]
        self._plan.band = bands[self._questions.choose(
            "Is a strip of the card in another colour, such as yellow?",
            ["No", "Yes, at the top, by the triangle", "Yes, at the bottom"],
            bands.index(self._plan.band) if self._plan.band in bands else 0)]
        panel.set("band", self._plan.band or "none")

    def _set(self, setting: str, value: int | str) -> None:
        try:
            self._panel.set(setting, value)
        except Error:
            raise _Refused from None

    def _toggle(self, *flags: str) -> None:
        for flag in flags:
            self._set(flag, int(not getattr(of(self._panel), flag)))

    def _move(self) -> None:
        def understand(answer: str) -> tuple[str, int] | None:
            found = re.fullmatch(r"([lrud])[a-z]* *(\d{0,3})", answer.lower())
            if answer and not found:
                raise Error("Type a direction and a number, such as r 2, or just press Enter.")
            return (found[1], int(found[2] or 1)) if found else None

        while step := self._questions.ask("Move it left, right, up or down, as in `r 2` or `u 8`; "
                                          "Enter when done:", "", understand):
            move, sign = _DIRECTIONS[step[0]]
            self._set(move, getattr(of(self._panel), move) + sign * step[1])

    def _other_chip(self) -> None:
        """The SH1106 is sold under Solomon's names, and the other way round."""
        named = "ssd1306" if self._plan.chip == "sh1106" else self._plan.chip
        self._try_chip(named if self._first_chip == "sh1106" else "sh1106")

    def _dark(self) -> None:
        """An SSD1306 that is taken for another chip does not start its charge pump."""
        print(_DARK)
        if self._first_chip != "ssd1306":
            with suppress(_Refused):
                self._try_chip("ssd1306")

    def _try_chip(self, chip: str) -> None:
        if self._panel.get("chip") == chip:
            self._set("chip", self._first_chip)
            print(f"Driven as an {self._first_chip.upper()} again.")
        else:
            self._set("chip", chip)
            print(f"Now driven as an {chip.upper()}. Choose the same again to go back.")
