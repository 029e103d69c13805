# SPDX-License-Identifier: GPL-2.0
"""Runs GoogleTest programs and KUnit suites in a guest, and looks for leaks afterwards."""

import shlex
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

from cases import Cases, Outcome, Verdict, googletest
from rig import host
from rig.guest import Guest, Result
from rig.kernels import Kernel

SYSTEM = "tests/system"
TIMEOUT_SECONDS = 1500
# Stock kernels have no KASAN, so only this shows a use after free.
POISON = "slub_debug=P"

# kmemleak reports an object once it is five seconds old and two scans have found it unchanged.
# The console's report of a leak is what fails the guest.
SCAN_FOR_LEAKS = """
leaks=/sys/kernel/debug/kmemleak
if [ -e $leaks ]; then
    sleep 6
    echo scan > $leaks && echo scan > $leaks && cat $leaks > /out/leaks.txt || exit
fi"""


def system_guest(kernel: Kernel, logs: Path) -> Guest:
    return Guest(kernel, programs=[SYSTEM], clients=not kernel.architecture.board, cpus=2,
                 icount=True, append="" if kernel.has("KASAN") else POISON,
                 timeout=TIMEOUT_SECONDS, out=logs)


def stock_subset() -> list[str]:
    lines = (host.CHECKOUT / "tests/vm/stock-subset.txt").read_text().splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def run_googletest(guest: Guest, program: str, cases: Cases, usual: Sequence[str] = ("*",)) -> None:
    """A filter reaches every case. Without one, each of the usual patterns must name a case."""
    patterns = shlex.quote(":".join(cases.patterns(usual)))
    result = run_and_scan(guest, f"{program} --gtest_color=no --gtest_filter={patterns}")
    outcomes = googletest(result.output)
    if result.passed and not cases.words:
        outcomes += [Outcome(pattern, Verdict.FAILED, "This pattern names no test.")
                     for pattern in usual
                     if not any(fnmatchcase(outcome.name, pattern) for outcome in outcomes)]
    cases.report(outcomes + guest_failure(guest, result, outcomes))


def run_and_scan(guest: Guest, command: str) -> Result:
    """Keeps a transcript as it grows, in which a kernel report follows the test that caused it."""
    assert guest.out
    with open(guest.out / "transcript.log", "w", buffering=1) as transcript:
        return guest.run(f"{command}\nstatus=$?{SCAN_FOR_LEAKS}\nexit $status",
                         partial(print, end="", file=transcript), partial(print, file=transcript))


def guest_failure(guest: Guest, result: Result, outcomes: Sequence[Outcome]) -> list[Outcome]:
    """What went wrong that no case accounts for."""
    assert guest.out
    explained = any(outcome.verdict is Verdict.FAILED for outcome in outcomes)
    if result.passed or (explained and not result.problem):
        return []
    leaks = guest.out / "leaks.txt"
    detail = [result.problem or f"exit status {result.status}\n{result.output[-4000:]}",
              leaks.read_text()[:8000] if leaks.exists() else "", f"See {guest.out}/transcript.log"]
    return [Outcome("the guest", Verdict.FAILED, "\n".join(detail))]
