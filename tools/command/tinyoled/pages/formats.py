# SPDX-License-Identifier: GPL-2.0
"""Names, formats and conditions. They are text, and can reach nothing but the sources.

Each is parsed as the page file is read, and raises ValueError with the cure for a mistake.
"""

import operator
import re
import string
from collections.abc import Callable, Mapping

from ..errors import nearest, tell_once
from .config import Condition, Format, Name, Source
from .readings import MISSING, WAITING, Reading, as_duration, in_bytes

Sources = Mapping[str, Source]
Read = Callable[[Name], Reading]

_STEP = r"\.([^][.{}]+)|\[([^]]+)\]"
_OWN_SPECS = {"bytes": in_bytes, "duration": as_duration}
# Python's own, but with no width that would fill the memory.
_SPEC = r"(.?[<>^])?[-+ ]?0?\d{0,2}[,_]?(\.\d{1,2})?[defgsxX%]?"
_PLAIN_NUMBER = r"\s*[-+]?\d+(\.\d+)?\s*"
_COMPARISONS = {"==": operator.eq, "!=": operator.ne, "<=": operator.le, ">=": operator.ge,
                "<": operator.lt, ">": operator.gt, "=": operator.eq}


def parse_name(written: str, sources: Sources) -> Name:
    found = re.fullmatch(rf"([\w-]+)((?:{_STEP})*)", written.strip())
    if not found:
        raise ValueError("this must be a source's name, as in room or printer.bed.actual")
    first = found[1].lower().replace("-", "_")
    if first not in sources:
        raise ValueError(f"there is no source {first[:60]}; {nearest(first[:60], sources)}")
    return Name(sources[first], tuple(map("".join, re.findall(_STEP, found[2]))), found[0])


def parse_format(written: str, sources: Sources) -> Format:
    try:
        pieces = list(string.Formatter().parse(written))
    except ValueError:
        raise ValueError("a brace has no partner; write {{ or }} to show one") from None
    parts: list[str | Name] = []
    for words, name, spec, conversion in pieces:
        parts += [words] if words else []
        if name is not None:
            if conversion or not _is_spec(spec or ""):
                raise ValueError("allowed after the name: :bytes, :duration, or a form such as "
                                 ":.1f, :, or :>5")
            parts.append(parse_name(name, sources)._replace(spec=spec or ""))
    return tuple(parts)


def _is_spec(spec: str) -> bool:
    try:
        return spec in _OWN_SPECS or bool(re.fullmatch(_SPEC, spec)
                                          and _spelt(Reading("1", 1), spec) is not None)
    except ValueError:
        return False


def parse_condition(written: str, sources: Sources) -> Condition:
    found = re.fullmatch(rf"""([^<>=!]+)({'|'.join(_COMPARISONS)})\s*("[^"]*"|'[^']*'|[^<>=!]+)""",
                         " ".join(written.split()))
    if not found:
        raise ValueError('allowed: a name, one of == != < <= > >=, and a value, as in "cpu > 90"')
    value = found[3][1:-1] if found[3][0] == found[3][-1] in "'\"" else found[3]
    if found[2][0] in "<>" and not re.fullmatch(_PLAIN_NUMBER, value):
        raise ValueError(f"{found[2]} needs a plain number after it, such as 90 or -0.5")
    return Condition(parse_name(found[1], sources), found[2], value)


def _spelt(reading: Reading, spec: str) -> str | None:
    """None if it needs a number, and there is none."""
    needs_number = spec in _OWN_SPECS or re.search(r"[-+ ,_](?![<>^])|[defgxX%]$", spec)
    if not needs_number and not (spec[:1] == "0" and re.fullmatch(_PLAIN_NUMBER, reading.text)):
        return format(reading.text, spec)
    if (number := reading.number) is None:
        return None
    if spec in _OWN_SPECS:
        return _OWN_SPECS[spec](number)
    is_whole = spec[-1] in "dxX" or number == round(number) and "." not in spec
    return format(round(number) if is_whole else float(number), spec)


def filled(parts: Format, read: Read) -> Reading:
    """One name alone shows why it has no value. Among other words, there is no room for that."""
    texts = []
    for part in parts:
        if isinstance(part, str):
            texts.append(part)
        elif (reading := read(part)).is_spoilt:
            return reading if len(parts) == 1 and not part.spec else MISSING
        elif (text := _spelt(reading, part.spec)) is None:
            tell_once(f"{part.written} is {reading.text[:60]!r}, and :{part.spec} needs a number",
                      f"number {part.written}")
            return MISSING
        else:
            texts.append(text)
    return Reading("".join(texts))


def holds(condition: Condition, read: Read) -> bool:
    """Numbers are compared as numbers, and anything else as text in any letter case."""
    reading, compare = read(condition.name), _COMPARISONS[condition.comparison]
    if re.fullmatch(_PLAIN_NUMBER, condition.value):
        if reading.number is not None:
            return bool(compare(round(reading.number, 9), float(condition.value)))
        if reading.is_spoilt or condition.comparison[0] in "<>":
            return False
    return reading is not WAITING and bool(compare(reading.text.strip().casefold(),
                                                   condition.value.casefold()))
