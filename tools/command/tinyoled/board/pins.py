# SPDX-License-Identifier: GPL-2.0
"""The GPIO lines that DC and RES are wired to."""

import re
from argparse import Namespace
from functools import partial

from ..errors import Error
from . import tree
from .plan import NOT_WIRED, Plan
from .questions import Questions
from .system import Place, System

# On a Pi, each bus's own pins, and then the chip selects that it takes only when they are used.
_OF_A_BUS: dict[str, tuple[list[int], list[int]]] = {
    "i2c0": ([0, 1], []), "i2c1": ([2, 3], []), "spi0": ([7, 8, 9, 10, 11], []),
    "spi1": ([19, 20, 21], [18, 17, 16])}
_OF_A_PI_4 = {"spi3": ([1, 2, 3], [0, 24]), "spi4": ([5, 6, 7], [4, 25]),
              "spi5": ([13, 14, 15], [12, 26]), "spi6": ([19, 20, 21], [18, 27])}


def of_the_bus(system: System, place: Place) -> list[int]:
    """On a Pi."""
    buses = _OF_A_BUS if re.search(r"(Pi|Module) 5", system.model) else _OF_A_BUS | _OF_A_PI_4
    bus = f"{place.bus}{place.number}"
    own, selects = buses[bus] if bus in buses else ([], [])
    return sorted(own + selects[:place.address + 1])


def ask(options: Namespace, plan: Plan, system: System, questions: Questions) -> None:
    """On I2C there is no DC, and RES is asked for only by its option."""
    on_spi, is_a_pi = plan.place.bus == "spi", bool(system.config_txt)
    if options.dc_pin and not on_spi:
        raise Error("I2C has no DC pin; leave --dc-pin out, or add --spi")

    def wired(name: str, given: str | None, earlier: str | None, usual: str) -> str | None:
        understand = partial(_understand, plan, system, earlier)
        if given or not on_spi:
            return understand(given) if given else earlier
        return questions.ask(f"Which GPIO is {name} wired to, or none?",
                             earlier or usual * is_a_pi, understand)

    plan.dc_pin = wired("DC", options.dc_pin, plan.dc_pin, "24")
    plan.reset_pin = wired("RES", options.reset_pin, plan.reset_pin, "25")
    if plan.dc_pin == plan.reset_pin and plan.dc_pin not in (None, NOT_WIRED):
        raise Error("DC and RES are on the same pin; give each its own")


def _understand(plan: Plan, system: System, earlier: str | None, answer: str) -> str:
    if answer == NOT_WIRED:
        return answer
    if not re.fullmatch(r"[0-4]?[0-9]|5[0-3]" if system.config_txt
                        else r"(?a)[A-Za-z_]\w*(:\d{1,3}){1,2}", answer):
        example = ("a GPIO number such as 24" if system.config_txt
                   else "one such as gpio3:17 or pio:0:6")
        raise Error(f"{answer or 'nothing'} is not a pin; give --dc-pin and --reset-pin "
                    f"as {example}, or as none")
    if not system.config_txt:
        tree.check_pin(system, answer)
        return answer
    place, taken = plan.place, of_the_bus(system, plan.place)
    # Some boards are made with DC on the unused MISO, and say so in a line that works.
    if int(answer) in taken and not answer == earlier == "9":
        raise Error(f"GPIO {answer} is one of {place.bus.upper()} bus {place.number}'s own pins "
                    f"({', '.join(map(str, taken))}); wire DC and RES to others")
    # The firmware would read a leading 0 as octal.
    return str(int(answer))
