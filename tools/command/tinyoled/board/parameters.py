# SPDX-License-Identifier: GPL-2.0
"""A plan as words, the parameters of the Raspberry Pi overlays. Every store writes it so."""

import re
from collections.abc import Iterable

from .plan import FLAGS, MOVES, NOT_WIRED, USUAL_LABEL, Corrections, Plan
from .system import Place

# Heads every text that setup stores. The number is that of the format.
MARK = "tinyoled setup 1:"
# Follows the comment sign on a line of the user's that had to give way.
REPLACED = "tinyoled setup replaced: "
# The Pi's own overlays have these, and ours give them the same meaning.
WIRING = ("offset", "col_offset", "com_offset", "normal", "sequential", "remapped", "inverted")
_GLASS = ("width", "height", *WIRING)
_ON, _OFF = ("", "1", "y", "on", "yes", "true"), ("0", "n", "no", "off", "false")


def split(text: str) -> list[str]:
    return [word.strip() for word in text.split(",") if word.strip()]


def name_of(word: str) -> str:
    return word.partition("=")[0]


def values(words: Iterable[str]) -> dict[str, str]:
    """Of a name that comes twice, the last counts."""
    return dict(word.partition("=")[::2] for word in words)


def number(text: str) -> int | None:
    """As the firmware reads one: 0x starts hexadecimal, and 0 octal."""
    found = re.match(r"-?(?:(0[xX][0-9a-fA-F]{1,8})|(0[0-7]{1,11})|[0-9]{1,10})(?=\s|$)", text)
    return int(found[0], 16 if found[1] else 8 if found[2] else 10) if found else None


def read(place: Place, words: Iterable[str]) -> Plan:
    """A word that is not understood is kept as it is."""
    given = values(words)

    def flag(name: str, default: bool = False) -> bool:
        return given.pop(name) in _ON if given.get(name) in (*_ON, *_OFF) else default

    def integer(name: str) -> int | None:
        value = number(given.get(name, ""))
        if value is not None:
            del given[name]
        return value

    def pin(name: str, unwired: str) -> str | None:
        wired = given.pop(name, None)
        return NOT_WIRED if flag(unwired) else wired

    rotations = [turn for turn in (integer("rotation"), integer("rotate")) if turn is not None]
    plan = Plan(
        place, model=given.pop("panel", None), label=given.pop("id", USUAL_LABEL),
        corrections=Corrections(flag("mirror_x"), flag("mirror_y"), flag("swap_rows"),
                                integer("move_x") or 0, integer("move_y") or 0,
                                given.pop("chip", None)),
        rotation=rotations[-1] if rotations else None, console=flag("console", True),
        band=given.pop("band", None), speed=integer("speed"), dc_pin=pin("dc_pin", "three_wire"),
        reset_pin=pin("reset_pin", "no_reset"), no_ack=flag("no_ack"),
        adds_to_node=flag("adds_to_node"), instead_of=given.pop("instead_of", None))
    for name, value in given.items():
        (plan.glass if name in _GLASS else plan.others).append(f"{name}={value}" if value else name)
    return plan


def write(plan: Plan) -> list[str]:
    """The preset comes first, since it sets several things that later words may change."""
    settings: dict[str, str | int | None] = {
        "panel": plan.model, "id": plan.label != USUAL_LABEL and plan.label,
        "dc_pin": plan.dc_pin != NOT_WIRED and plan.dc_pin,
        "three_wire": plan.dc_pin == NOT_WIRED,
        "reset_pin": plan.reset_pin != NOT_WIRED and plan.reset_pin,
        "no_reset": plan.reset_pin == NOT_WIRED and plan.place.bus == "spi",
        "speed": plan.speed, "no_ack": plan.no_ack,
        "rotate": plan.rotation is not None and str(plan.rotation),
        **{name: getattr(plan.corrections, name) for name in (*FLAGS, *MOVES, "chip")},
        "band": plan.band, "console": not plan.console and "off",
        "adds_to_node": plan.adds_to_node, "instead_of": plan.instead_of}
    words = [name if value is True else f"{name}={value}"
             for name, value in settings.items() if value]
    return words + [word for word in plan.glass + plan.others if not settings.get(name_of(word))]
