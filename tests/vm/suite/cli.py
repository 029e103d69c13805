# SPDX-License-Identifier: GPL-2.0
"""Spreads the layers' jobs over the host's cores and prints the count."""

import argparse
import subprocess
import textwrap
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from rig import host, kernels

from . import guest_layers, host_layers
from .plan import LOGS, Job, Outcome, Selection, Verdict


def _other_kernels(selection: Selection) -> list[Job]:
    """A word of the filter that names a job runs it whole. The others choose system tests."""
    named = [job for job in guest_layers.other_kernels(Selection()) if selection.wants(job.name)]
    named += host_layers.scenarios(selection, "other_kernels")
    tests = ":".join(word for word in selection.filter.split(":")
                     if not any(Selection(word).wants(job.name) for job in named))
    filtered = guest_layers.other_kernels(Selection(tests)) if tests else []
    return named + [job for job in filtered if not selection.wants(job.name)]


LAYERS: dict[str, Callable[[Selection], list[Job]]] = {
    "unit": host_layers.unit,
    "command": host_layers.command,
    "system": guest_layers.system,
    "kunit": guest_layers.kunit,
    "stock": guest_layers.stock,
    "scenarios": host_layers.scenarios,
    "programs": partial(host_layers.scenarios, folder="programs"),
    "kernels": _other_kernels,
}
# Too slow for every run
ON_REQUEST = ("programs", "kernels")


def tally(outcomes: Sequence[Outcome]) -> str:
    counts = Counter(outcome.verdict for outcome in outcomes)
    skipped = f", {counts[Verdict.SKIPPED]} skipped" if counts[Verdict.SKIPPED] else ""
    return f"{counts[Verdict.PASSED]} passed, {counts[Verdict.FAILED]} failed{skipped}"


def _run(job: Job) -> list[Outcome]:
    started = time.monotonic()
    try:
        outcomes = job.run()
    except kernels.NotInThisRelease as reason:
        outcomes = [Outcome("all", Verdict.SKIPPED, str(reason))]
    except (host.RigError, OSError, subprocess.TimeoutExpired) as error:
        outcomes = [Outcome("all", Verdict.FAILED, str(error))]

    report = [f"{outcome.verdict.value} {job.name}: {outcome.name}\n"
              + textwrap.indent(outcome.detail.strip(), "    ")
              for outcome in outcomes if outcome.verdict is not Verdict.PASSED]
    report.append(f"[{time.monotonic() - started:4.0f} s] {job.name} ({tally(outcomes)})")
    print("\n".join(report), flush=True)
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=f"Runs the tests. Logs go to {LOGS}.")
    parser.add_argument("layers", nargs="*", help=f"any of {', '.join(LAYERS)}")
    parser.add_argument("--filter", default="", help="parts of test names, separated by colons")
    parser.add_argument("--kdir", type=Path, help="a built tree, in place of the debug kernel")
    options = parser.parse_args()
    if unknown := set(options.layers) - set(LAYERS):
        parser.error(f"no such layer: {', '.join(unknown)}")

    LOGS.mkdir(parents=True, exist_ok=True)
    selection = Selection(options.filter, options.kdir)
    layers = options.layers or [layer for layer in LAYERS if layer not in ON_REQUEST]
    jobs = [job for layer in layers for job in LAYERS[layer](selection)]
    with ThreadPoolExecutor(host.CORES) as pool:
        results = list(pool.map(_run, jobs))

    failures = [f"  {job.name}: {outcome.name}" for job, outcomes in zip(jobs, results)
                for outcome in outcomes if outcome.verdict is Verdict.FAILED]
    everything = [outcome for outcomes in results for outcome in outcomes]
    any_passed = any(outcome.verdict is Verdict.PASSED for outcome in everything)
    if failures:
        print("Failed:", *failures, sep="\n")
    elif not any_passed:
        print("No test ran.")
    print(tally(everything))
    return 0 if any_passed and not failures else 1
