# SPDX-License-Identifier: GPL-2.0
"""The layers that run inside a guest: KUnit suites and the whole-system tests."""

import shlex
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from rig import builds, host, kernels
from rig.guest import Guest, Result

from . import reports
from .plan import LOGS, Job, Outcome, Selection, Verdict

_SYSTEM = "tests/system"
_TIMEOUT_SECONDS = 1500
# Stock kernels have no KASAN, so only this shows a use after free.
_POISON = "slub_debug=P"
# Between them, these make every kind of indirect call that kCFI checks.
_WITH_OVERLAYS = ("Drawing.*", "FailedTransfer*", "DriverLeaves*", "PowerSequence*", "FrameSync*",
                  "Dither*", "Rotation*", "Effects.*")
_RACES = ("MmapWrites.*", "Stalled*", "Storm.*", "NoConsoleOnTwoPanels.*")

# kmemleak reports an object once it is five seconds old and two scans have found it unchanged.
# The console's report of a leak is what fails the guest.
SCAN_FOR_LEAKS = """
leaks=/sys/kernel/debug/kmemleak
if [ -e $leaks ]; then
    sleep 6
    echo scan > $leaks && echo scan > $leaks && cat $leaks > /out/leaks.txt || exit
fi"""


def kunit(selection: Selection) -> list[Job]:
    present = (host.CHECKOUT / builds.KUNIT / "Kbuild").exists()
    return [Job("kunit", partial(_run_kunit, selection))] if present else []


def system(selection: Selection) -> list[Job]:
    return [_system_job(f"system-{shard + 1}", selection.kernel, selection.patterns,
                        shard, host.CORES) for shard in range(host.CORES)]


def stock(selection: Selection) -> list[Job]:
    return [] if selection.kdir else [_subset_job(selection, name) for name in kernels.STOCK_SERIES]


def other_kernels(selection: Selection) -> list[Job]:
    return [_subset_job(selection, "newest"),
            *(_racing_job(selection, name, preempt) for name in ("newest", "stock-6.12")
              for preempt in ("voluntary", "full")),
            _subset_job(selection, "clang", more=_WITH_OVERLAYS),
            *(_subset_job(selection, name) for name in kernels.FLAVOURS),
            # Each Debian release has one of these.
            *(_subset_job(selection, name, "armel") for name in kernels.STOCK_SERIES)]


def _racing_job(selection: Selection, name: str, preempt: str) -> Job:
    """Counting instructions runs the processors in turn. These run at once, as races need."""
    def run() -> list[Outcome]:
        guest = Guest(kernels.named(name, "amd64"), programs=[_SYSTEM], cpus=2,
                      append=f"{_POISON} preempt={preempt}", timeout=_TIMEOUT_SECONDS, out=logs)
        patterns = [pattern for pattern in _RACES if selection.wants(pattern)]
        result = _run_and_scan(guest, "STORM_SECONDS=10 system-tests --gtest_color=no "
                                      f"--gtest_filter={shlex.quote(':'.join(patterns) or '-*')}")
        outcomes = reports.googletest(result.output)
        return outcomes + _guest_failure(result, outcomes, logs)

    logs = LOGS / f"{name}-amd64-{preempt}"
    return Job(logs.name, run)


def _subset_job(selection: Selection, name: str, architecture: str = "arm64",
                more: Sequence[str] = ()) -> Job:
    """A filter reaches every system test; without one, a subset keeps the run short."""
    lines = (host.CHECKOUT / "tests/vm/stock-subset.txt").read_text().splitlines()
    subset = [line for line in lines if line and not line.startswith("#")]
    return _system_job(name if architecture == "arm64" else f"{name}-{architecture}",
                       partial(kernels.named, name, architecture),
                       selection.patterns if selection.filter else [*subset, *more],
                       must_match=not selection.filter)


def _system_job(name: str, get_kernel: Callable[[], kernels.Kernel], patterns: Sequence[str],
                shard: int = 0, shards: int = 1, must_match: bool = False) -> Job:
    def run() -> list[Outcome]:
        kernel = get_kernel()
        guest = Guest(kernel, programs=[_SYSTEM], clients=not kernel.architecture.board, cpus=2,
                      icount=True, append="" if kernel.has("KASAN") else _POISON,
                      timeout=_TIMEOUT_SECONDS, out=LOGS / name)
        program, = guest.build()[1]
        command = (f"GTEST_TOTAL_SHARDS={shards} GTEST_SHARD_INDEX={shard} {program} "
                   f"--gtest_color=no --gtest_filter={shlex.quote(':'.join(patterns))}")
        result = _run_and_scan(guest, command)
        outcomes = reports.googletest(result.output)
        if must_match and result.passed:
            outcomes += [Outcome(pattern, Verdict.FAILED, "This pattern names no test.")
                         for pattern in patterns if not any(
                             Selection(pattern).wants(outcome.name) for outcome in outcomes)]
        return outcomes + _guest_failure(result, outcomes, LOGS / name)

    return Job(name, run)


def _run_kunit(selection: Selection) -> list[Outcome]:
    kernel = selection.kernel()
    if not kernel.has("KUNIT"):
        return [Outcome("all", Verdict.SKIPPED, "the kernel has no CONFIG_KUNIT")]
    guest = Guest(kernel, cpus=2, icount=True, append="kunit.enable=1", timeout=_TIMEOUT_SECONDS,
                  out=LOGS / "kunit")
    suites = [Path(name).stem for name, module in guest.build()[0].items()
              if b"kunit_test_suites" in module and b"__kunit_" in module]
    result = _run_and_scan(guest, f"modprobe -a {' '.join(suites)}")
    outcomes = reports.kunit(result.kernel_log)
    if not outcomes:
        outcomes.append(Outcome("all", Verdict.FAILED, f"No suite ran.\n{result.output}"))
    outcomes = [outcome for outcome in outcomes
                if selection.wants(outcome.name) or outcome.verdict is Verdict.FAILED]
    return outcomes + _guest_failure(result, outcomes, LOGS / "kunit")


def _run_and_scan(guest: Guest, command: str) -> Result:
    """Keeps a transcript as it grows, in which a kernel report follows the test that caused it."""
    assert guest.out
    guest.out.mkdir(parents=True, exist_ok=True)
    (guest.out / "leaks.txt").unlink(missing_ok=True)
    with open(guest.out / "transcript.log", "w", buffering=1) as transcript:
        return guest.run(f"{command}\nstatus=$?{SCAN_FOR_LEAKS}\nexit $status",
                         partial(print, end="", file=transcript), partial(print, file=transcript))


def _guest_failure(result: Result, outcomes: Sequence[Outcome], logs: Path) -> list[Outcome]:
    explained = any(outcome.verdict is Verdict.FAILED for outcome in outcomes)
    if result.passed or (explained and not result.problem):
        return []
    leaks = logs / "leaks.txt"
    detail = [result.problem or f"exit status {result.status}\n{result.output[-4000:]}",
              leaks.read_text()[:8000] if leaks.exists() else "", f"See {logs}/transcript.log"]
    return [Outcome("guest", Verdict.FAILED, "\n".join(detail))]
