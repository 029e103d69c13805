# SPDX-License-Identifier: GPL-2.0
"""Gives pytest the layers, the filter and the closing line of `make test`."""

import shutil
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import pytest
from cases import Cases
from rig import host, kernels

TESTS = Path(__file__).parent
LOGS = host.CHECKOUT / "build/test"
# Long tests start first, so that no core is left to finish one alone. The folders below a
# scenario's hold what runs in its guest.
LAYERS = {
    "system": "system/test_system.py",
    "unit": "unit/test_unit.py",
    "smoke": "smoke/test_smoke.py",
    "stock": "system/test_stock.py",
    "kunit": "kunit/test_kunit.py",
    "kernels": "vm/other_kernels/test_*.py",
    "release": "vm/release/test_*.py",
    "programs": "vm/programs/test_*.py",
    "scenarios": "vm/scenarios/test_*.py",
    "command": "command/*/test_*.py",
}
_WORDS = pytest.StashKey[list[str]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--layers", default="", help=f"any of {', '.join(LAYERS)}")
    parser.addoption("--filter", default="", help="parts of test names, separated by colons")
    parser.addoption("--kdir", type=Path, help="a built tree, in place of the debug kernel")


def pytest_configure(config: pytest.Config) -> None:
    if layers := config.option.layers.split():
        if unknown := set(layers) - set(LAYERS):
            raise pytest.UsageError(f"there is no layer {', '.join(sorted(unknown))}; "
                                    f"the layers are {', '.join(LAYERS)}")
        config.args[:] = [str(path) for layer, pattern in LAYERS.items() if layer in layers
                          for path in sorted(TESTS.glob(pattern))]
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(_Tally())


def short_name(item: pytest.Item) -> str:
    """Such as install.by_make_install_on_6_12."""
    return f"{item.path.stem.removeprefix('test_')}.{item.name.removeprefix('test_')}"


def case_words(name: str, neighbours: Sequence[str], words: Sequence[str]) -> list[str] | None:
    """For a test that has cases: the words that choose them, or None if it is left out.

    A word that names the test runs it whole. One that names no test beside it chooses cases.
    """
    if any(_names(word, name) for word in words):
        return []
    return [word for word in words
            if not any(_names(word, other) for other in neighbours)] or None


def _names(word: str, name: str) -> bool:
    return word in name or fnmatchcase(name, f"*{word}*")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    words = config.option.filter.split(":")

    def is_wanted(item: pytest.Item) -> bool:
        if "cases" in getattr(item, "fixturenames", ()):
            neighbours = [short_name(one) for one in items if one.path.parent == item.path.parent]
            if (chosen := case_words(short_name(item), neighbours, words)) is not None:
                item.stash[_WORDS] = chosen
            return chosen is not None
        if item.path.is_relative_to(TESTS / "command"):
            return any(_names(word.lower(), item.nodeid.lower()) for word in words)
        return any(_names(word, short_name(item)) for word in words)

    items[:] = list(filter(is_wanted, items))


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item,
                              call: pytest.CallInfo[None]) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if call.excinfo and isinstance(call.excinfo.value, kernels.NotInThisRelease):
        report.outcome = "skipped"
        report.longrepr = str(item.path), 0, str(call.excinfo.value)


@pytest.fixture
def scratch(request: pytest.FixtureRequest) -> Path:
    """An empty folder that outlasts the run, for the test's files and logs."""
    folder = LOGS / short_name(request.node).replace("[", "-").replace("]", "")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


@pytest.fixture
def cases(request: pytest.FixtureRequest, record_property: Callable[[str, object], None]) -> Cases:
    return Cases(request.node.stash[_WORDS], record_property)


@pytest.fixture
def debug_kernel(pytestconfig: pytest.Config) -> kernels.Kernel:
    tree = pytestconfig.option.kdir
    return kernels.from_tree(tree) if tree else kernels.named("debug")


class _Tally:
    """Counts a test that has cases as those cases."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._skipped: list[str] = []

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        self._counts["failed"] += report.failed

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        properties: dict[str, Any] = dict(report.user_properties)
        if report.when == "call" and "cases" in properties:
            self._counts.update(properties["cases"])
            self._skipped += properties["skipped cases"]
            self._counts["failed"] += report.failed and "failed" not in properties["cases"]
        elif report.when == "call" or not report.passed:
            self._counts[report.outcome] += 1

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if session.exitstatus == pytest.ExitCode.OK and not self._counts["passed"]:
            session.exitstatus = pytest.ExitCode.NO_TESTS_COLLECTED

    def pytest_unconfigure(self) -> None:
        for case in self._skipped:
            print(f"SKIPPED {case}")
        skipped = f", {self._counts['skipped']} skipped" if self._counts["skipped"] else ""
        if not self._counts["passed"] + self._counts["failed"]:
            print("No test ran.")
        print(f"{self._counts['passed']} passed, {self._counts['failed']} failed{skipped}")
