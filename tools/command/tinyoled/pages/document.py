# SPDX-License-Identifier: GPL-2.0
"""Reads TOML in any letter case and any editor's encoding, and words mistakes with their line."""

import bisect
import codecs
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from ..errors import Error, nearest

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

Path = tuple[str | int, ...]
"""The keys, and the places in lists, that lead to a value."""

_MOST_BYTES = 1 << 18
_QUOTED = r""""(?:\\.|[^"\\\n])*"|'[^'\n]*'"""
# A comment, a string of several lines, a string of one, or a bare word.
_TOKEN = rf"""(?s)#[^\n]*|\"{{3}}(?:\\.|[^\\])*?"{{3,5}}|'{{3}}.*?'{{3,5}}|{_QUOTED}|(\w+)"""
# tomllib takes gigabytes over a key of some thousand parts.
_DEEP_KEY = rf"(?m)^[ \t[]*(?:(?:[\w-]+|{_QUOTED})[ \t]*\.[ \t]*){{100}}"
# By the parser's message, a line break, and what stands where it stopped.
_CAUSES = (
    (r"\n[“”„‘’«»]", "it has curly quotes; use straight ones"),
    (r"\n[^\S \t\n]|\n[\u200b\ufeff]", "it has a no-break or invisible space; type a plain one"),
    (r"escaped|hex value|Escaped", "a backslash is special between double quotes; write two, or "
     "use single quotes"),
    (r"(initial character|inline table).*\n(#|$)", "it has a line break inside { }; keep each { } "
     "on one line, and close it"),
    (r"initial character.*\n[},]|value\n,", "it has a comma too many; take that out"),
    (r"Unclosed array\n(\[\[\w|\w+ *=|$)", "the list before it has no ] at its end"),
    (r"Unclosed", "a comma is missing in it or just before it"),
    (r"Invalid value", "words need quotes round them"),
    (r"Illegal character '\\n|Unterminated|Expected \"'", "a closing quote is missing"),
    (r"overwrite|twice|Duplicate|redefine", "this key is given twice"),
    (r"Expected '='", "a key is one word, with = after it"),
    (r"Expected newline", "there is more after the value; put words in quotes, with single quotes "
     "round any double ones"))


class Table:
    """Gives out its values, and words mistakes with their place."""

    def __init__(self, content: dict[str, Any], place: Callable[[Path], str], path: Path = (),
                 name: str = "") -> None:
        self._place, self._path, self._name = place, path, name
        self.values = {_plain(key): value for key, value in content.items()}
        self._written = {_plain(key): key for key in content}
        for key in content:
            if self._written[_plain(key)] != key:
                raise self.mistake(_plain(key), "is given twice")

    def mistake(self, key: str, problem: str) -> Error:
        written = self._written.get(key, next(iter(self._written.values()), ""))
        key = key[:60] if key.isprintable() else repr(key[:60])
        return Error(": ".join(filter(None, (self._place((*self._path, written)), self._name,
                                             f"{key} {problem}".strip()))))

    def allow(self, keys: Sequence[str], elsewhere: dict[str, str]) -> None:
        """`elsewhere` says of some other keys where they belong."""
        for key in self.values:
            if key not in keys:
                raise self.mistake(key, elsewhere.get(key)
                                   or f"is not a key here; {nearest(key[:60], keys)}")

    def table(self, key: str, *places: int, name: str = "", example: str = "") -> "Table":
        """The one under that key, or at those places in its lists."""
        found = self.values[key]
        for place in places:
            found = found[place]
        name = f"{self._name}, {name or key}".lstrip(", ")
        if not isinstance(found, dict):
            header = ".".join(map(str, (*self._path, key)))
            raise self.mistake(key, f"has {str(found)[:30]!r} in place of a table; write "
                               f"{example or f'[{header}], and its keys under that'}")
        return Table(found, self._place, (*self._path, self._written[key], *places), name)

    def items(self, key: str, example: str) -> list[Any]:
        found = self.values.get(key)
        if not (found and isinstance(found, list)):
            raise self.mistake(key, f"is {'not a list' if found else 'missing'}; write {example}")
        return found


def _plain(key: str) -> str:
    return str(key).lower().replace("-", "_")


def _text(file: str) -> str:
    try:
        with open(file, "rb") as source:
            content = source.read(_MOST_BYTES + 1)
    except OSError as error:
        raise Error(f"cannot read {file}: {error.strerror}; check the name and its "
                    "permissions") from None
    if len(content) > _MOST_BYTES:
        raise Error(f"{file} is over {_MOST_BYTES >> 10} KiB, so it cannot be a page file")
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return re.sub("\r\n?", "\n", content.decode("utf-16" if is_wide else "utf-8-sig"))
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise Error(f"{file}:{line}: this line is not UTF-8; save the file as UTF-8") from None


def _parsed(text: str) -> dict[str, Any]:
    """TOML itself refuses True, and keeps [[Page]] apart from [[page]]. Only those are mended."""
    if not re.search(r"(?m)^\s*\[[^]{]*[A-Z]", text):
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
    return tomllib.loads(re.sub(_TOKEN, lambda token: (token[1] or "").lower() or token[0], text))


def _line(lines: list[str], path: Path) -> int:
    """The parser keeps no places, so this finds the shortest start of the file that has the key."""
    def has_key(count: int) -> bool:
        for ending in "", "]", "]]", '"""', "'''", '"""}]', "'''}]", '"""}]]', "'''}]]":
            with suppress(tomllib.TOMLDecodeError):
                found: Any = _parsed("\n".join([*lines[:count], ending]))
                try:
                    for step in filter(lambda step: step != "", path):
                        found = found[step] if isinstance(step, int) else {
                            _plain(key): value for key, value in found.items()}[_plain(step)]
                except LookupError:
                    return False
                break
        return True

    return max(1, bisect.bisect(range(len(lines)), False, key=has_key))


def read(file: str) -> Table:
    text = _text(file)
    lines = text.rstrip("\n").split("\n")
    if deep := re.search(_DEEP_KEY, text):
        raise Error(f"{file}:{text.count(chr(10), 0, deep.end()) + 1}: this key has too many dots")
    try:
        return Table(_parsed(text), lambda path: f"{file}:{_line(lines, path)}")
    except RecursionError:
        raise Error(f"{file} has too many brackets inside one another") from None
    except ValueError as error:
        problem, _, place = str(error).partition(" (at ")
        number, column = map(int, re.findall(r"\d+", place) or (len(lines), _MOST_BYTES))
        line = lines[min(number, len(lines)) - 1]
        cause = next((cause for sign, cause in _CAUSES
                      if re.search(sign, f"{problem}\n{line[column - 1:]}")), problem.lower()[:100])
        raise Error(f"{file}:{min(number, len(lines))}: cannot read {line.strip()[:60]!r}: "
                    f"{cause}") from None
