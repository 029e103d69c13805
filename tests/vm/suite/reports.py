# SPDX-License-Identifier: GPL-2.0
"""Reads the reports of GoogleTest, KUnit and pytest. A test that never ends has failed."""

import re
from pathlib import Path
from xml.etree import ElementTree

from .plan import Outcome, Verdict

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


def junit(report: Path) -> list[Outcome]:
    verdicts = {"failure": Verdict.FAILED, "error": Verdict.FAILED, "skipped": Verdict.SKIPPED}
    outcomes: list[Outcome] = []
    for case in ElementTree.parse(report).iter("testcase"):
        name = f"{case.get('classname', '').rpartition('.')[2]}.{case.get('name')}"
        mishaps = [Outcome(name, verdicts[child.tag], child.text or "")
                   for child in case if child.tag in verdicts]
        outcomes += mishaps or [Outcome(name, Verdict.PASSED)]
    return outcomes
