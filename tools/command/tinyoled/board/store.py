# SPDX-License-Identifier: GPL-2.0
"""What the places that keep a plan for the next boot have in common."""

from pathlib import Path
from typing import Protocol

from .changes import Change
from .plan import Plan
from .system import Place


class Store(Protocol):
    makes_node: bool
    """Whether the panel gets a device-tree node, which a rotation, pins and a clock need."""

    def plans(self) -> dict[Path, list[Plan]]:
        """Those that setup has stored, by file."""

    def earlier(self, place: Place, is_judged: bool) -> Plan | None:
        """What setup or the user has said of that place.

        `is_judged` is true if the user will see the test card as the boot described the panel.
        """

    def bus_clock(self, place: Place) -> int | None:
        """The clock that the user has set for an I2C bus."""

    def obstacle(self) -> str | None:
        """Why nothing can be stored, with the cure."""

    def changes_for(self, plan: Plan) -> list[Change]:
        """Raises Error for a plan that cannot be stored."""

    def install(self, plan: Plan) -> None:
        """Puts in place what the changes will name."""

    def after_change(self, plan: Plan) -> list[str]:
        """Finishes the job, once those are made. Returns what is left for the user to do."""

    def undo(self) -> list[Change]:
        """The changes that take back all of setup's."""

    def after_undo(self) -> list[str]:
        """Finishes that job. Returns what the user should know."""
