# SPDX-License-Identifier: GPL-2.0
"""Questions at the terminal. Unattended, each gets its default."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from ..errors import Error

Answer = TypeVar("Answer")


class Questions:
    def __init__(self, is_unattended: bool) -> None:
        self.is_unattended = is_unattended

    def ask(self, question: str, default: str, understand: Callable[[str], Answer]) -> Answer:
        """Asks again for as long as `understand` raises Error."""
        if self.is_unattended:
            return understand(default)
        while True:
            try:
                answer = input(f"{question} [{default}] " if default else f"{question} ").strip()
            except EOFError:
                print()
                raise Error("nobody answered; run setup in a terminal, or add --yes") from None
            try:
                return understand(answer or default)
            except Error as error:
                print(error)

    def agrees(self, question: str, default: bool) -> bool:
        def understand(answer: str) -> bool:
            if answer.lower() not in ("y", "yes", "n", "no"):
                raise Error("Answer y or n.")
            return answer.lower().startswith("y")

        return self.ask(f"{question} (y/n)", "y" if default else "n", understand)

    def choose(self, question: str, choices: Sequence[str], default: int | None = 0) -> int:
        """Returns an index."""
        def understand(answer: str) -> int:
            if answer not in [str(index + 1) for index in range(len(choices))]:
                raise Error(f"Answer with a number from 1 to {len(choices)}.")
            return int(answer) - 1

        menu = "".join(f" {index + 1:2}  {choice}\n" for index, choice in enumerate(choices))
        return self.ask(f"\n{question}\n{menu}Number:",
                        "" if default is None else str(default + 1), understand)
