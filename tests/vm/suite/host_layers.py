# SPDX-License-Identifier: GPL-2.0
"""The layers that run on the host: unit tests, the command's, and scenarios that boot guests."""

import importlib
import re
import shutil
import subprocess
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from unittest import SkipTest

from rig import host, kernels

from . import reports
from .plan import LOGS, Job, Outcome, Selection, Verdict

_UNIT_PROGRAM = "build/unit/unit-tests"
_UNIT_TIMEOUT_SECONDS = 900
# All passed, some failed, none was chosen
_PYTEST_ENDED_IN_ORDER = (0, 1, 5)


def unit(selection: Selection) -> list[Job]:
    return [Job(f"unit-{shard + 1}", partial(_run_unit, selection, shard))
            for shard in range(host.CORES)]


def command(selection: Selection) -> list[Job]:
    """Each folder of tests/command is one run of pytest. Its packages.txt names what it needs."""
    return [Job(f"command-{needs.parent.name}", partial(_run_pytest, selection, needs))
            for needs in sorted(host.CHECKOUT.glob("tests/command/*/packages.txt"))]


def scenarios(selection: Selection, folder: str = "scenarios") -> list[Job]:
    """A scenario is a function test_*(scratch: Path) in a file tests/vm/FOLDER/test_*.py."""
    jobs: list[Job] = []
    for path in sorted((host.CHECKOUT / "tests/vm" / folder).glob("test_*.py")):
        for symbol, function in vars(importlib.import_module(f"{folder}.{path.stem}")).items():
            name = f"{path.stem.removeprefix('test_')}.{symbol.removeprefix('test_')}"
            if symbol.startswith("test_") and selection.wants(name):
                jobs.append(Job(name, partial(_run_scenario, name, function)))
    return jobs


def _run_unit(selection: Selection, shard: int) -> list[Outcome]:
    host.install_packages("make", "ccache", "g++", "libgtest-dev", "libgmock-dev",
                          "python3-luma.oled")
    with host.locked(host.workspace() / "unit"):
        host.run("make", "-s", f"-j{host.CORES}", _UNIT_PROGRAM, cwd=host.CHECKOUT)
    sharding = {"GTEST_TOTAL_SHARDS": str(host.CORES), "GTEST_SHARD_INDEX": str(shard)}
    done = subprocess.run([_UNIT_PROGRAM, f"--gtest_filter={':'.join(selection.patterns)}"],
                          cwd=host.CHECKOUT, env=host.environment() | sharding, text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          timeout=_UNIT_TIMEOUT_SECONDS)
    (LOGS / f"unit-{shard + 1}.log").write_text(done.stdout)
    outcomes = reports.googletest(done.stdout)
    # LeakSanitizer speaks after the last test.
    if done.returncode and all(outcome.verdict is not Verdict.FAILED for outcome in outcomes):
        outcomes.append(Outcome("exit status", Verdict.FAILED, done.stdout[-8000:]))
    return outcomes


def _run_pytest(selection: Selection, needs: Path) -> list[Outcome]:
    host.install_packages("python3-pytest", *re.sub(r"#.*", "", needs.read_text()).split())
    report = LOGS / f"command-{needs.parent.name}.xml"
    report.unlink(missing_ok=True)
    done = subprocess.run(["/usr/bin/python3", "-m", "pytest", f"--junitxml={report}", "-k",
                           " or ".join(selection.filter.split(":")), str(needs.parent)],
                          cwd=host.CHECKOUT, env=host.environment(), text=True, errors="replace",
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, timeout=_UNIT_TIMEOUT_SECONDS)
    if done.returncode not in _PYTEST_ENDED_IN_ORDER or not report.exists():
        raise host.RigError(done.stdout[-8000:])
    return reports.junit(report)


def _run_scenario(name: str, function: Callable[[Path], None]) -> list[Outcome]:
    scratch = LOGS / name
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    try:
        function(scratch)
    except (SkipTest, kernels.NotInThisRelease) as reason:
        return [Outcome(name, Verdict.SKIPPED, str(reason))]
    except Exception:
        return [Outcome(name, Verdict.FAILED, traceback.format_exc())]
    return [Outcome(name, Verdict.PASSED)]
