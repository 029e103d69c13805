# SPDX-License-Identifier: GPL-2.0
"""What the layers of the suite have in common."""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from rig import host, kernels

LOGS = host.CHECKOUT / "build/test"


class Verdict(enum.Enum):
    PASSED = "ok"
    FAILED = "FAILED"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Outcome:
    name: str
    verdict: Verdict
    detail: str = ""


@dataclass(frozen=True)
class Job:
    """Work for one host core."""
    name: str
    run: Callable[[], list[Outcome]]


@dataclass(frozen=True)
class Selection:
    filter: str = ""
    kdir: Path | None = None

    @property
    def patterns(self) -> list[str]:
        return [f"*{part}*" for part in self.filter.split(":")]

    def wants(self, test: str) -> bool:
        return any(fnmatchcase(test, pattern) for pattern in self.patterns)

    def kernel(self) -> kernels.Kernel:
        return kernels.from_tree(self.kdir) if self.kdir else kernels.named("debug")
