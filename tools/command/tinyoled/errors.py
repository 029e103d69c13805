# SPDX-License-Identifier: GPL-2.0
"""How the package reports trouble."""

import sys

_told: set[str] = set()


class Error(Exception):
    """A failure whose one-line message names the cure."""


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
