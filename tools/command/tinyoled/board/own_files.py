# SPDX-License-Identifier: GPL-2.0
"""The stores in which each panel has a file of its own, whose head holds the plan."""

import re
from abc import ABC, abstractmethod
from pathlib import Path

from . import changes, parameters
from .changes import Change
from .parameters import MARK
from .plan import Plan
from .system import Place, System

_HEAD = re.compile(rf"(?m)^(#|//) (Written by `tinyoled setup`.*|{MARK} .*)\n?")


class OwnFiles(ABC):
    folder: str
    pattern: str
    comment: str

    def __init__(self, system: System) -> None:
        self._system = system

    @abstractmethod
    def _body(self, plan: Plan, old: str, stored: Plan | None) -> str:
        """The text below the head, given the one that is there and its plan."""

    @abstractmethod
    def _remainder(self, old: str, stored: Plan) -> str:
        """What has to stay of a body when its panel goes."""

    def _is_at(self, path: Path, stored: Plan, place: Place) -> bool:
        return stored.place == place

    def path(self, label: str) -> Path:
        return self._system.root / self.folder / self.pattern.replace("*", label)

    def _stored(self, suffix: str = "") -> dict[Path, Plan]:
        heads = {path: re.search(rf"{MARK} (\S+) ?(\S*)", changes.load(path))
                 for path in sorted((self._system.root / self.folder).glob(self.pattern + suffix))}
        return {path: parameters.read(place, parameters.split(found[2]))
                for path, found in heads.items() if found and (place := Place.of(found[1]))}

    def plans(self) -> dict[Path, list[Plan]]:
        return {path: [plan] for path, plan in self._stored().items()}

    def earlier(self, place: Place, is_judged: bool) -> Plan | None:
        for path, plan in self._stored().items():
            if self._is_at(path, plan, place):
                plan.place = place
                return plan
        return None

    def bus_clock(self, place: Place) -> int | None:
        return None

    def obstacle(self) -> str | None:
        return changes.obstacle(self.path("oled"))

    def changes_for(self, plan: Plan) -> list[Change]:
        stored, target = self._stored(), self.path(plan.label)
        gone = [path for path in stored
                if path != target and self._is_at(path, stored[path], plan.place)]
        # Under a new label, the file keeps what the user has added.
        source = gone.pop() if gone and not target.exists() else target
        head = (f"{self.comment} Written by `tinyoled setup`, which keeps the lines that you add.\n"
                f"{self.comment} {MARK} {plan.place.device} {','.join(parameters.write(plan))}\n")
        old = changes.load(source)
        made = [Change(target, changes.load(target),
                       head + self._body(plan, _HEAD.sub("", old), stored.get(source)))]
        if source != target:
            made.append(Change(source, old, None))
        return changes.real(made + [self._removal(path, stored[path]) for path in gone])

    def install(self, plan: Plan) -> None:
        pass

    def after_change(self, plan: Plan) -> list[str]:
        return []

    def undo(self) -> list[Change]:
        return [self._removal(path, plan) for path, plan in self._stored().items()]

    def _removal(self, path: Path, stored: Plan) -> Change:
        old = changes.load(path)
        remainder = self._remainder(_HEAD.sub("", old), stored)
        return Change(path, old, remainder if remainder.strip() else None)

    def after_undo(self) -> list[str]:
        return [f"{path} has lines that are not setup's, so it stays."
                for path in sorted((self._system.root / self.folder).glob(self.pattern))]
