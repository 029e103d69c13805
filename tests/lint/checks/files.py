# SPDX-License-Identifier: GPL-2.0
"""Finds the project's files and runs tools over them."""

import subprocess
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase
from pathlib import Path

from rig import builds, host


def matching(*patterns: str) -> list[str]:
    """Paths from the root of the checkout, in which * also matches a slash."""
    settings = [str(path.relative_to(host.CHECKOUT))
                for path in host.CHECKOUT.glob(".ci/*")]
    return sorted(name for name in [*builds.sources(), *settings]
                  if any(fnmatchcase(name, pattern) for pattern in patterns))


def head(name: str) -> str:
    with open(host.CHECKOUT / name, errors="replace") as file:
        return file.readline() + file.readline()


def scripts(suffix: str, *interpreters: str) -> list[str]:
    def is_script(name: str) -> bool:
        first = head(name).partition("\n")[0]
        return name.endswith(suffix) or (first.startswith("#!") and first.endswith(interpreters))

    return list(filter(is_script, matching("*")))


def complaints(*command: str | Path, silent: bool = False) -> list[str]:
    """What a tool printed if it failed. A silent tool also fails by printing anything."""
    done = subprocess.run(command, cwd=host.CHECKOUT, env=host.environment(), text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    failed = done.returncode or (silent and done.stdout.strip())
    return [done.stdout.strip() or f"{command[0]} failed"] if failed else []


def for_each(names: Sequence[str], check: Callable[[str], list[str]]) -> list[str]:
    with ThreadPoolExecutor(host.CORES) as pool:
        return [complaint for found in pool.map(check, names) for complaint in found]
