# SPDX-License-Identifier: GPL-2.0
"""Runs the checks one after another and reports each."""

import time
from collections.abc import Callable, Sequence

from rig import host

from . import code, device_tree, floors

CHECKS: dict[str, Callable[[], list[str]]] = {
    "spdx": code.spdx,
    "includes": floors.includes,
    "imports": floors.imports,
    "shellcheck": code.shellcheck,
    "flake8": code.flake8,
    "mypy": code.mypy,
    "clang-format": code.clang_format,
    "checkpatch": code.checkpatch,
    "dt-schema": device_tree.dt_schema,
    "sparse": code.sparse,
    "clang-tidy": code.clang_tidy,
}


def _passes(name: str) -> bool:
    started = time.monotonic()
    try:
        complaints = CHECKS[name]()
    except host.RigError as error:
        complaints = [str(error)]
    verdict = "FAILED" if complaints else "ok"
    print(*complaints, f"[{time.monotonic() - started:4.0f} s] {name}: {verdict}",
          sep="\n", flush=True)
    return not complaints


def main(names: Sequence[str]) -> int:
    if not set(names) <= set(CHECKS):
        print(f"The checks are: {' '.join(CHECKS)}")
        return 2
    failed = [name for name in names or CHECKS if not _passes(name)]
    if failed:
        print(f"To see these again: make lint CHECKS='{' '.join(failed)}'")
    return 1 if failed else 0
