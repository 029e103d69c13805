# SPDX-License-Identifier: GPL-2.0
"""The verbs that draw. Each is named after its word on the command line."""

import codecs
import itertools
import os
import select
import time
from argparse import Namespace
from collections.abc import Iterator, Sequence

from PIL import Image

from ..device import output
from ..device.output import OnPanel, Output
from ..drawing.inputs import standard_input
from ..drawing.terminal import MOST_CHARACTERS, Terminal
from ..errors import Error, tell_once
from ..screens.canvas import ALIGNMENTS, STEPS_A_SECOND, Canvas

_GATHERING_SECONDS, _PAUSE_SECONDS = 0.1, 0.02
_MOST_KEPT_PIXELS = 500 * 128 * 64


def text(options: Namespace) -> None:
    from ..screens import text as screen

    look = screen.Look(options.size, options.font, ALIGNMENTS.get(options.align), options.scroll)
    with output.opened(options) as out:
        def fitted(words: str) -> Canvas:
            return screen.lay_out(words.replace("\\n", "\n"), out.glass, look)

        if options.words and options.words != ["-"]:
            _play(out, fitted(os.fsencode(" ".join(options.words)).decode(errors="replace")))
            return
        source, began = standard_input().fileno(), time.monotonic()
        scrolling: set[str] = set()
        out.wait(None, [source])
        for so_far, has_ended in _follow(source):
            if options.replace:
                canvas = fitted(so_far.removesuffix("\n").rpartition("\n")[2])
            else:
                draw = screen.lay_out_end if has_ended else screen.lay_out_log
                canvas = draw(so_far, out.glass, look)
            # A line that comes again goes on scrolling from where it is, whatever else changes.
            if scrolling.isdisjoint(canvas.scrolling):
                began = time.monotonic()
            scrolling = canvas.scrolling
            _play(out, canvas, [] if has_ended else [source], began)


def _play(out: Output, canvas: Canvas, inputs: Sequence[int] = (),
          began: float | None = None) -> None:
    """Until an input can be read. With no input, a still picture is simply left there."""
    began = began or time.monotonic()
    while True:
        step = int((time.monotonic() - began) * STEPS_A_SECOND)
        if not inputs and 0 < canvas.steps <= step:
            out.has_gone_round()
        out.show(canvas.picture(step))
        due = began + (step + 1) / STEPS_A_SECOND - time.monotonic() if canvas.steps else None
        if not (canvas.steps or inputs) or out.wait(due, inputs):
            return


def _follow(source: int) -> Iterator[tuple[str, bool]]:
    """What a terminal would show by now, and whether that is all. A burst counts as one arrival."""
    decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
    terminal = Terminal()
    while True:
        deadline = time.monotonic() + _GATHERING_SECONDS
        while time.monotonic() < deadline and select.select([source], [], [], _PAUSE_SECONDS)[0]:
            chunk = os.read(source, 1 << 16)
            terminal.feed(decoder.decode(chunk, final=not chunk))
            if not chunk:
                yield terminal.text, True
                return
        yield terminal.text, False


def image(options: Namespace) -> None:
    from ..drawing.image_file import ImageFile
    from ..screens import image as screen

    with output.opened(options) as out:
        file = ImageFile(options.file, out.glass.size)
        loops = file.loops if options.loops is None else options.loops
        kept: list[tuple[Image.Image, float]] = []
        most_kept = _MOST_KEPT_PIXELS // (out.glass.size[0] * out.glass.size[1])

        def frames() -> Iterator[tuple[Image.Image, float]]:
            if 0 < len(kept) < most_kept:
                yield from kept
                return
            is_dark = True
            for frame in screen.draw(file.frames(), out.glass, options.dither, options.invert,
                                     file.is_film):
                is_dark = is_dark and not frame[0].getbbox()
                if len(kept) < most_kept:
                    kept.append(frame)
                yield frame
            if is_dark:
                cure = "leave out" if options.invert else "try"
                tell_once(f"{file.name} comes out all dark; {cure} --invert")

        due = 0.0
        for _ in range(loops) if loops else itertools.count():
            for picture, seconds in frames():
                if due:
                    out.wait(due - time.monotonic())
                due = max(due or time.monotonic(), time.monotonic() - seconds) + seconds
                out.show(picture)
            if not loops and options.loops is None:
                out.has_gone_round()


def qr(options: Namespace) -> None:
    from ..screens import qr as screen

    with output.opened(options) as out:
        content = options.content
        if content == "-":
            content = os.fsdecode(standard_input().read(MOST_CHARACTERS)).removesuffix("\n")
            if not content:
                raise Error("the input is empty, so there is nothing to put in a QR code")
        out.show(screen.lay_out(content, out.glass, options.caption).picture())


def clear(options: Namespace) -> None:
    with output.opened(options, OnPanel) as out:
        out.show(Image.new("L", out.glass.size))
        if isinstance(out, OnPanel) and out.covers_another:
            tell_once(f"{out.panel.drawers()[1]} is still drawing on this panel; stop it, or run "
                      "`tinyoled off` to keep the panel dark")
