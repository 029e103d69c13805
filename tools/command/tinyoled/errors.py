# SPDX-License-Identifier: GPL-2.0
"""How the package reports trouble."""

import sys
from collections.abc import Iterable

MANUAL = "/usr/share/doc/tinyoled-dkms"
_told: set[str] = set()


class Error(Exception):
    """A failure whose one-line message names the cure."""


def nearest(word: str, allowed: Iterable[str], otherwise: str = "") -> str:
    """The cure for a word that is not allowed. `otherwise` stands for a list that is too long."""
    from difflib import get_close_matches

    allowed = list(allowed)
    longer = [name for name in allowed if len(word) > 2 and name.startswith(word)]
    close = get_close_matches(word, longer, 1, 0) or get_close_matches(word, allowed, 1)
    return f"did you mean {close[0]}?" if close else otherwise or f"allowed: {', '.join(allowed)}"


def tell(message: str) -> None:
    # With no standard error, print() would write to the standard output.
    if sys.stderr:
        print(f"tinyoled: {message}", file=sys.stderr, flush=True)


def tell_once(message: str, topic: str = "") -> None:
    """Once a run, for each topic or else each message."""
    if (topic or message) not in _told:
        _told.add(topic or message)
        tell(message)


def start_run() -> None:
    _told.clear()
