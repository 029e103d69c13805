# SPDX-License-Identifier: GPL-2.0
"""Turns a program's output into the text that a terminal would show."""

import re
import unicodedata
from typing import Any

# More than any panel shows, so that a huge input costs no time.
MOST_CHARACTERS = 4000
_COLUMNS, _LINES = 512, 64
_SEQUENCE = (r"\033(?:\[[0-?]*[ -/]*[@-~]|[]PX^_][^\a\033]*(?:\a|\033\\|(?=\033[^\\]))"
             r"|[ -/]+[0-~]|[0-OQ-WYZ\\`-~])")
_UNFINISHED = r"\033(?:\[[0-?]*[ -/]*|[]PX^_][^\a\033]*\033?|[ -/]*)\Z"
# Those that move, erase, repeat or draw lines. pyte prints parts of others, and raises at a few.
_OBEYED = (r"\033(?:[78cDEM]|[()][0B]"
           r"|\[(?:\d{0,4}(?:[@A-GLMPSTXbd]|(?:;\d{0,4})?[Hfr])|[0-3]?J|[0-2]?K))")
# The last two shift to the second character set and back.
_CONTROLS = "\b\t\r\033\016\017"
_SYNONYMS = {"\033[s": "\0337", "\033[u": "\0338"}
# Other controls, the soft hyphen, the byte-order mark and skin tones have nothing to show here.
_SIMPLER = {**{code: "" for code in range(0x20) if chr(code) not in _CONTROLS + "\n"},
            **dict.fromkeys([*range(0x7F, 0xA0), 0xAD, 0xFEFF, *range(0x1F3FB, 0x1F400)], ""),
            **dict.fromkeys(map(ord, "\v\f\u2028\u2029"), "\n")}


def printable(text: str) -> str:
    if text.isascii() and text.replace("\n", "").isprintable():
        return text
    terminal = Terminal()
    terminal.feed(text)
    return unicodedata.normalize("NFC", terminal.text)


class Terminal:
    """So wide that lines are left for the screen to break. pyte is loaded only if it is needed."""

    def __init__(self) -> None:
        self._plain = self._unfinished = ""
        self._screen: Any = None
        self._stream: Any = None

    def feed(self, output: str) -> None:
        output = self._unfinished + output
        end = re.search(_UNFINISHED, output) if "\033" in output else None
        self._unfinished = end[0] if end and len(end[0]) < MOST_CHARACTERS else ""
        output = _cleaned(output[:end.start()] if end else output)
        if not self._screen:
            # Coloured output often asks for the usual character set, which is no reason for pyte.
            plain = output.replace("\033(B", "").replace("\017", "")
            if not any(control in plain for control in _CONTROLS):
                self._plain = (self._plain + plain)[-MOST_CHARACTERS - 1:]
                return
            self._screen, self._stream = _emulator()
            output = self._plain + output
        # All but the end of a flood would scroll away, and pyte is slow.
        if len(output) > 2 * MOST_CHARACTERS:
            output = output[-2 * MOST_CHARACTERS:]
            output = output[max(0, output.find("\n"), output.find("\r", 0, _COLUMNS)):]
        self._stream.feed(output.replace("\n", "\r\n"))

    @property
    def text(self) -> str:
        """Down to the last line that has anything in it, and one more if the cursor is below."""
        if not self._screen:
            return self._plain
        rows = [self._screen.buffer[y] for y in range(_LINES)]
        lines = ["".join(row[x].data for x in range(max(row, default=-1) + 1)).rstrip(" ")
                 for row in rows]
        last = max((y for y, line in enumerate(lines) if line), default=0)
        last += self._screen.cursor.y > last
        # A line that reaches the edge goes on in the next.
        return "".join(line + "\n" * (row[_COLUMNS - 1].data == " ")
                       for line, row in zip(lines[:last], rows)) + lines[last]


def _cleaned(output: str) -> str:
    def obeyed(found: re.Match[str]) -> str:
        return found[0] if re.fullmatch(_OBEYED, found[0]) else _SYNONYMS.get(found[0], "")

    if "\033" in output:
        output = re.sub(f"{_SEQUENCE}|\033", obeyed, output)
    output = output.translate(_SIMPLER).replace("\r\n", "\n")
    return output.encode(errors="surrogatepass").decode(errors="replace")


def _emulator() -> tuple[Any, Any]:
    import pyte
    from wcwidth import wcwidth

    class Screen(pyte.Screen):  # type: ignore[misc]
        def reset(self) -> None:
            super().reset()
            # As in xterm, a stray shift does not turn all later text into lines.
            self.g1_charset, self.last_letter = self.g0_charset, ""

        def draw(self, data: str) -> None:
            """pyte drops all that follows a joiner, or a vowel sign of Thai or Hindi."""
            for letter in data:
                row, before = self.buffer[self.cursor.y], max(0, self.cursor.x - 1)
                if wcwidth(letter) > 0:
                    super().draw(letter)
                    self.last_letter = letter
                elif len(row[before].data) < 16:
                    row[before] = row[before]._replace(data=row[before].data + letter)

        def set_margins(self, top: int = 0, bottom: int = 0) -> None:
            """pyte keeps the old margin where none is given."""
            super().set_margins(top or 1, bottom or _LINES)

        def repeat(self, count: int) -> None:
            self.draw(self.last_letter * min(count or 1, _COLUMNS))

        def scroll_up(self, count: int, is_reversed: bool = False) -> None:
            top, bottom = self.margins or (0, _LINES - 1)
            line, self.cursor.y = self.cursor.y, top if is_reversed else bottom
            for _ in range(min(count or 1, _LINES)):
                (self.reverse_index if is_reversed else self.index)()
            self.cursor.y = line

        def scroll_down(self, count: int) -> None:
            self.scroll_up(count, is_reversed=True)

    class Stream(pyte.Stream):  # type: ignore[misc]
        """With what ncurses sends to an xterm, and pyte does not know."""
        csi = pyte.Stream.csi | {"b": "repeat", "S": "scroll_up", "T": "scroll_down"}

    screen = Screen(_COLUMNS, _LINES)
    stream = Stream(screen)
    # The text is decoded already. In its UTF-8 mode pyte would ignore the character sets.
    stream.use_utf8 = False
    return screen, stream
