# SPDX-License-Identifier: GPL-2.0
"""Reads TOML in any letter case and any editor's encoding, and keeps the line of each key."""

import codecs
import re
import sys
from typing import Any

from ..errors import Error, nearest

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_MOST_BYTES = 1 << 18
# A comment, a string of several lines, or a word or string that may be a key.
_TOKEN = re.compile(r'#[^\n]*|"""(?:\\.|[^\\])*?"{3,5}|' r"'''.*?'{3,5}|"
                    r"""(?P<word>"(?:\\.|[^"\\\n])*"|'[^'\n]*'|[\w-]+)(?P<is_key>[ \t]*=)?""",
                    re.DOTALL)


class Table:
    """Gives out its values, and words mistakes with their place."""

    def __init__(self, content: dict[str, Any], file: str, name: str = "", line: int = 1) -> None:
        self._file, self._name = file, name
        self.values: dict[str, Any] = {}
        self._lines: dict[str, int] = {}
        for marked, value in content.items():
            key, _, number = marked.lower().replace("-", "_").partition("\0")
            self._lines[key] = int(number or _first_line(value) or line)
            if key in self.values:
                raise self.mistake(key, "is given twice")
            self.values[key] = value
        self._line = min(self._lines.values(), default=line)

    def mistake(self, key: str, problem: str) -> Error:
        place = f"{self._file}:{self._lines.get(key) or self._line}"
        return Error(": ".join(filter(None, (place, self._name, f"{key} {problem}".strip()))))

    def allow(self, keys: list[str], elsewhere: dict[str, str]) -> None:
        """`elsewhere` says of some other keys where they belong."""
        for key in self.values:
            if key in elsewhere and key not in keys:
                raise self.mistake(key, elsewhere[key])
            if key not in keys:
                raise self.mistake(key, f"is not a key here; {nearest(key, keys)}")

    def table(self, key: str) -> "Table":
        if not isinstance(self.values[key], dict):
            raise self.mistake(key, f"must be a table; write [{key}], and its keys under that")
        return Table(self.values[key], self._file, key, self._lines[key])

    def tables(self, key: str, name: str, example: str) -> list["Table"]:
        found = self.values.get(key)
        if not (found and isinstance(found, list) and all(isinstance(one, dict) for one in found)):
            raise self.mistake(key, f"{'is not a list of tables' if found else 'is missing'}; "
                               f"write {example}")
        return [Table(one, self._file, f"{self._name}, {name} {number}".lstrip(", "),
                      self._lines[key]) for number, one in enumerate(found, 1)]


def _first_line(value: Any) -> int | None:
    if isinstance(value, list) and value:
        return _first_line(value[0])
    for marked in value if isinstance(value, dict) else ():
        return int(marked.partition("\0")[2] or 0) or _first_line(value[marked])
    return None


def _text(file: str) -> str:
    try:
        with open(file, "rb") as source:
            content = source.read(_MOST_BYTES + 1)
    except OSError as error:
        raise Error(f"cannot read {file}: {error.strerror}; check the name and its "
                    "permissions") from None
    if len(content) > _MOST_BYTES:
        raise Error(f"{file} is over {_MOST_BYTES >> 10} KiB, so it is no page file")
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig").replace("\r\n", "\n")
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise Error(f"{file}:{line}: this is not UTF-8; save the file as that") from None


def read(file: str) -> Table:
    def lowered(token: re.Match[str]) -> str:
        return token[0] if token[0][0] in "#\"'" else token[0].lower()

    def marked(token: re.Match[str]) -> str:
        """tomllib keeps no places, so each key carries its line in its name."""
        if not token["is_key"]:
            return token[0]
        key = re.sub(r"[^\w -]", "", token["word"])
        return f'"{key}\\u0000{text.count(chr(10), 0, token.start()) + 1}"='

    text = _TOKEN.sub(lowered, _text(file))
    try:
        tomllib.loads(text)
        return Table(tomllib.loads(_TOKEN.sub(marked, text)), file)
    except (ValueError, RecursionError) as error:
        problem, _, place = str(error).partition(" (at ")
        lines = text.rstrip("\n").split("\n")
        line = min(len(lines), int((re.findall(r"\d+", place) or [len(lines)])[0]))
        hint = "; words need quotes round them" if problem == "Invalid value" else ""
        raise Error(f"{file}:{line}: {problem.lower()} in {lines[line - 1].strip()[:60]!r}"
                    f"{hint}") from None
