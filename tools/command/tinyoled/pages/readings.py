# SPDX-License-Identifier: GPL-2.0
"""What a source gave at one time: its text, the number in that, and its fields."""

import functools
import math
import re
from contextlib import suppress
from typing import Any, NamedTuple

from ..drawing.terminal import MOST_CHARACTERS, printable

MOST_BYTES = 1 << 18
_NUMBER = (r"[-−]?(?:(?P<grouped>[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?)(?!\d)"
           r"|(?P<dotted>[1-9]\d{0,2}(?:\.\d{3})+,\d+)|\d+(?:[.,]\d+)?(?:e[-+]\d+)?|\.\d+)")
_TIME = r"\d{1,4}(?::[0-5]\d){1,2}(?!\d)"


class Reading(NamedTuple):
    text: str
    number: float | None = None
    fields: Any = None
    is_spoilt: bool = False
    """The text says why there is no value."""


WAITING, MISSING = Reading("...", is_spoilt=True), Reading("--", is_spoilt=True)


class Spoilt(Exception):
    """Holds a word for the panel, and the reason for the log."""


@functools.lru_cache(32)
def number_in(text: str) -> float | None:
    """The first that is no time and no part of a word; or else a time's seconds; or else any."""
    found = re.search(rf"(?<![\w.]){_NUMBER}", re.sub(_TIME, "", text))
    if not found and (time := re.search(_TIME, text)):
        return sum(int(part) * 60.0**at for at, part in enumerate(reversed(time[0].split(":"))))
    if not (found := found or re.search(_NUMBER, text)):
        return None
    digits = found[0].replace("," if found["grouped"] else "." if found["dotted"] else " ", "")
    number = float(digits.replace(",", ".").replace("−", "-"))
    return number if math.isfinite(number) else None


def of(value: Any, scale: float | None = None) -> Reading:
    """Of text, or of anything else that JSON can hold."""
    if isinstance(value, Reading):
        return value
    if isinstance(value, bool):
        return Reading(str(value).lower(), value)
    if value is None:
        return MISSING
    if isinstance(value, (dict, list, tuple)):
        return Reading(MISSING.text, fields=value)
    text = printable(str(value)[:MOST_CHARACTERS]).strip("\n")
    number = number_in(text)
    if number is not None and (scale is not None or isinstance(value, float)):
        number *= 1 if scale is None else scale
        text = f"{round(number, 6):.15g}"
    return Reading(text, number if number is None or math.isfinite(number) else None)


def of_output(output: bytes, scale: float | None) -> Reading:
    text = output.decode("utf-8-sig", errors="replace")
    if text.lstrip().startswith(("{", "[")):
        import json

        with suppress(ValueError, RecursionError):
            return of(text)._replace(fields=json.loads(text))
    return of(text, scale)


def field(reading: Reading, path: tuple[str, ...], scale: float | None) -> Reading:
    found = reading.fields
    for step in path:
        if isinstance(found, dict):
            found = found.get(step)
        elif isinstance(found, (list, tuple)) and re.fullmatch(r"-?[0-9]{1,9}", step):
            found = found[int(step)] if -len(found) <= int(step) < len(found) else None
        else:
            return MISSING
    return of(found, scale)


def in_bytes(count: float) -> str:
    for unit in "BKMGTP":
        if abs(count) < 999.5:
            break
        count /= 1024
    return f"{count:.{int(abs(count) < 9.95 and unit != 'B')}f}{unit}"


def as_duration(seconds: float) -> str:
    minutes, second = divmod(int(abs(seconds)), 60)
    hours, minute = divmod(minutes, 60)
    return "-" * (seconds <= -1) + (f"{hours // 24}d {hours % 24}h" if hours >= 24 else
                                    f"{hours}:{minute:02}:{second:02}" if hours else
                                    f"{minute}:{second:02}")
