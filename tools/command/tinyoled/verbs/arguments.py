# SPDX-License-Identifier: GPL-2.0
"""What the verbs' options have in common."""

import argparse
import re
from collections.abc import Callable
from typing import Any, Protocol

_FILES = {"bash": "_shtab_compgen_files", "zsh": "_files"}


class AddVerb(Protocol):
    """Adds a verb, which runs `function`: "module:name", imported only when it is chosen."""

    def __call__(self, name: str, summary: str, more: str = "",
                 function: str = "") -> argparse.ArgumentParser:
        ...


def between(lowest: int, highest: int) -> Callable[[str], int]:
    def number(word: str) -> int:
        if re.fullmatch(r"-?\d{1,9}|0x[0-9a-fA-F]{1,8}", word):
            value = int(word, 16 if "x" in word else 10)
            if lowest <= value <= highest:
                return value
        raise argparse.ArgumentTypeError(f"{word} is not a number from {lowest} to {highest}")

    return number


def seconds(word: str) -> float:
    if not re.fullmatch(r"\d{1,5}(\.\d*)?|\.\d+", word) or not 0 < float(word) <= 86400:
        raise argparse.ArgumentTypeError(f"{word} must be over 0 and at most 86400 seconds")
    return float(word)


def file_argument(command: argparse.ArgumentParser, name: str, help: str, **more: Any) -> None:
    setattr(command.add_argument(name, metavar=name.upper(), help=help, **more), "complete", _FILES)
