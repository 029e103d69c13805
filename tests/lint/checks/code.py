# SPDX-License-Identifier: GPL-2.0
"""Checks of C, C++, shell and Python."""

import os
import re
from pathlib import Path

from rig import builds, host, kernels

from . import files

_WITHOUT_LICENCE_LINE = ("LICENSE", ".png", ".gif", ".jpg", "debian/changelog", "debian/control",
                         "debian/copyright", "debian/source/format")
# From the bottom. Parts of one floor do not include each other.
_FLOORS = ("core/base/", "core/hardware/", "core/config/", "core/protocol/", "core/picture/",
           "core/plan/", "core/panel/", "core/api", "linux/compat.", "linux/board/",
           "linux/framebuffer.", "linux/worker.", "linux/panel.",
           "linux/drm/ linux/fbdev/ linux/files/", "linux/standin/", "linux/device.", "linux/bus/")
_INCLUDE = re.compile(r'^#\s*include\s*(["<])(.+)[">]', re.MULTILINE)
_CXX_FLAGS = ("-std=gnu++20", "-I.", "-Idrivers/tinyoled", "-Itests", "-Itools", "-Itests/system",
              "-Itests/unit", "-isystem/usr/include/libdrm")


def spdx() -> list[str]:
    return [f"{name}: no GPL-2.0 SPDX line at the top" for name in files.matching("*")
            if not name.endswith(_WITHOUT_LICENCE_LINE)
            and not re.search(r"SPDX-License-Identifier: \(?GPL-2\.0", files.head(name))]


def includes() -> list[str]:
    """A floor of the driver may include only itself and the floors below it."""
    driver = host.CHECKOUT / "drivers/tinyoled"

    def floor(path: Path) -> tuple[int, str]:
        """Its height, and which part of that floor it is. What is not listed is above it all."""
        name = os.path.relpath(path, driver)
        return next(((height, part) for height, parts in enumerate(_FLOORS)
                     for part in parts.split() if name.startswith(part)), (len(_FLOORS), ""))

    def points_up(path: Path, bracket: str, name: str) -> bool:
        if bracket == "<":
            return path.is_relative_to(driver / "core")
        own, other = floor(path), floor((path.parent / name).resolve())
        return other != own and other[0] >= own[0]

    sources = [path for path in sorted(driver.rglob("*"))
               if path.suffix in (".c", ".cpp", ".hpp", ".h") and path.suffixes[0] != ".mod"]
    return [f"{path.relative_to(host.CHECKOUT)}: the include of {name} does not point down"
            for path in sources
            for bracket, name in _INCLUDE.findall(path.read_text())
            if points_up(path, bracket, name)]


def checkpatch() -> list[str]:
    host.install_packages("perl")
    script = kernels.source() / "scripts/checkpatch.pl"
    # The ignored advice is for code inside the kernel's tree; spdx() covers the licence line.
    ignored = "SPDX_LICENSE_TAG,UNDOCUMENTED_DT_STRING,FILE_PATH_CHANGES"
    return files.for_each(files.matching("*.c", "*.h"), lambda name: files.complaints(
        script, "--no-tree", "--terse", "--show-types", "--ignore", ignored, "--file", name))


def sparse() -> list[str]:
    host.install_packages("sparse")
    kernel = kernels.named("stock-6.12")
    checker = host.CHECKOUT / "tests/lint/sparse-own-files"
    builds.modules(kernel, builds.module_directories(kernel), ["C=2", f"CHECK={checker}"])
    return []


def clang_format() -> list[str]:
    host.install_packages("clang-format")
    return files.complaints("clang-format", "--dry-run", "--Werror", "--ferror-limit=3",
                            *files.matching("*.cpp", "*.hpp"))


def clang_tidy() -> list[str]:
    host.install_packages("clang-tidy", "g++", "libgtest-dev", "libgmock-dev", "libdrm-dev",
                          "libclang-rt-dev")
    groups = {"harness": files.matching("tests/system/*_test.cpp"),
              "unit": files.matching("tests/unit/*_test.cpp")}
    alone = [name for name in files.matching("*.cpp")
             if not any(name in group for group in groups.values())]
    return files.for_each([*map(_joined, groups, groups.values()), *alone], lambda name: (
        files.complaints("clang-tidy", "--quiet", "--config-file=.clang-tidy", name, "--",
                         *_CXX_FLAGS)))


def _joined(namespace: str, names: list[str]) -> str:
    """One source for many, since nearly all of clang-tidy's time goes on their common headers.

    Each keeps its names to itself, in a namespace inside the one that it opens.
    """
    headers = [f"#include {bracket}{header}{'>' if bracket == '<' else bracket}\n" for name in names
               for bracket, header in _INCLUDE.findall((host.CHECKOUT / name).read_text())]
    sources = [f'#define {namespace} {namespace}::{Path(name).stem}\n'
               f'#include "{name}" // NOLINT(bugprone-suspicious-include)\n#undef {namespace}\n'
               for name in names]
    joined = host.workspace() / f"{namespace}.cpp"
    joined.parent.mkdir(parents=True, exist_ok=True)
    joined.write_text("".join([*dict.fromkeys(headers), *sources]))
    return str(joined)


def shellcheck() -> list[str]:
    host.install_packages("shellcheck")
    return files.complaints("shellcheck", *files.scripts(".sh", "/sh", "bash"))


def flake8() -> list[str]:
    host.install_packages("flake8")
    return files.complaints("/usr/bin/python3", "-m", "flake8", *files.scripts(".py", "python3"))


def mypy() -> list[str]:
    host.install_packages("mypy")
    tools = [name for name in files.scripts(".py", "python3")
             if not Path(name).name.startswith("test_") and not name.startswith("tests/command/")]
    scripts = [name for name in tools if not name.endswith(".py")]
    # A script imports from its own directory.
    search_path = ":".join(sorted({str(Path(name).parent) for name in scripts}))
    command = ("env", f"MYPYPATH={search_path}", "/usr/bin/python3", "-m", "mypy",
               f"--cache-dir={host.workspace()}/mypy")
    # To mypy every script without a suffix is __main__, so each needs a run of its own.
    groups = [[name for name in tools if name.endswith(".py")], *([name] for name in scripts)]
    return [found for group in groups for found in files.complaints(*command, *group)]
