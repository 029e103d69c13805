# SPDX-License-Identifier: GPL-2.0
"""The cases of a GoogleTest program or of KUnit, which one test of pytest's runs together.

A case that never ends has failed.
"""

import enum
import re
import textwrap
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

import pytest


class Verdict(enum.Enum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Outcome:
    name: str
    verdict: Verdict
    detail: str = ""


@dataclass(frozen=True)
class Cases:
    """Which cases a test is to run, and where their outcomes go."""
    words: Sequence[str]
    """Parts of names. With none, the test runs its usual cases."""
    record: Callable[[str, object], None]

    def patterns(self, usual: Sequence[str] = ("*",)) -> Sequence[str]:
        return [f"*{word}*" for word in self.words] or usual

    def wants(self, name: str) -> bool:
        return any(fnmatchcase(name, pattern) for pattern in self.patterns())

    def report(self, outcomes: Sequence[Outcome]) -> None:
        """Each outcome counts in the closing line, and any failure fails the test."""
        def described(verdict: Verdict) -> list[str]:
            return [f"{outcome.name}\n{textwrap.indent(outcome.detail.strip(), '    ')}"
                    for outcome in outcomes if outcome.verdict is verdict]

        self.record("cases", dict(Counter(outcome.verdict.value for outcome in outcomes)))
        self.record("skipped cases", described(Verdict.SKIPPED))
        if failures := described(Verdict.FAILED):
            pytest.fail("\n".join(failures), pytrace=False)


_GOOGLETEST_LINE = re.compile(r"\[ +(RUN|OK|FAILED|SKIPPED) +\] ([^\s,]+)")
_GOOGLETEST_VERDICTS = {"OK": Verdict.PASSED, "FAILED": Verdict.FAILED, "SKIPPED": Verdict.SKIPPED}
_TIMESTAMP = re.compile(r"^\[ *\d+\.\d+\] ")


def googletest(output: str) -> list[Outcome]:
    outcomes: list[Outcome] = []
    running: str | None = None
    printed: list[str] = []
    for line in output.splitlines():
        mark = _GOOGLETEST_LINE.search(line)
        if mark and mark[1] == "RUN":
            running, printed = mark[2], []
        elif mark and mark[2] == running:
            outcomes.append(Outcome(mark[2], _GOOGLETEST_VERDICTS[mark[1]], "\n".join(printed)))
            running = None
        else:
            printed.append(line)
    if running:
        outcomes.append(Outcome(running, Verdict.FAILED, "\n".join([*printed, "It never ended."])))
    return outcomes


def kunit(kernel_log: str) -> list[Outcome]:
    """One outcome a case. In KTAP a suite's result is not indented, and a case's is by four."""
    outcomes: list[Outcome] = []
    suite: str | None = None
    printed: list[str] = []
    for line in (_TIMESTAMP.sub("", line) for line in kernel_log.splitlines()):
        if start := re.fullmatch(r" {4}# Subtest: (.*)", line):
            suite, printed = start[1], []
        elif case := re.fullmatch(r" {4}(not )?ok \d+ (?:- )?(\S+)( # SKIP.*)?", line):
            verdict = Verdict.FAILED if case[1] else Verdict.SKIPPED if case[3] else Verdict.PASSED
            outcomes.append(Outcome(f"{suite}.{case[2]}", verdict, "\n".join([*printed, line])))
            printed = []
        elif end := re.fullmatch(r"(not )?ok \d+ (?:- )?(\S+).*", line):
            explained = any(outcome.verdict is Verdict.FAILED
                            and outcome.name.startswith(f"{suite}.") for outcome in outcomes)
            if end[1] and not explained:
                outcomes.append(Outcome(end[2], Verdict.FAILED, "\n".join(printed)))
            suite = None
        else:
            printed.append(line)
    if suite:
        outcomes.append(Outcome(suite, Verdict.FAILED, "\n".join([*printed, "It never ended."])))
    return outcomes
