# SPDX-License-Identifier: GPL-2.0
"""Checks of C, C++, shell and Python."""

import re
from pathlib import Path

from rig import builds, host, kernels

from . import files
from .floors import INCLUDE

_WITHOUT_LICENCE_LINE = ("LICENSE", ".png", ".gif", ".jpg", "debian/changelog", "debian/control",
                         "debian/copyright", "debian/source/format")
_CXX_FLAGS = ("-std=gnu++20", "-I.", "-Idrivers/tinyoled", "-Itests", "-Itools", "-Itools/rig",
              "-Itests/system", "-Itests/unit", "-isystem/usr/include/libdrm")


def spdx() -> list[str]:
    return [f"{name}: no GPL-2.0 SPDX line at the top" for name in files.matching("*")
            if not name.endswith(_WITHOUT_LICENCE_LINE)
            and not re.search(r"SPDX-License-Identifier: \(?GPL-2\.0", files.head(name))]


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
    builds.modules(kernel, [builds.DRIVER, builds.PANEL, *["tests/kunit"] * kernel.has("KUNIT")],
                   ["C=2", f"CHECK={checker}"])
    return []


def clang_format() -> list[str]:
    host.install_packages("clang-format")
    return files.complaints("clang-format", "--dry-run", "--Werror", "--ferror-limit=3",
                            *files.matching("*.cpp", "*.hpp"))


def clang_tidy() -> list[str]:
    host.install_packages("clang-tidy", "g++", "libgtest-dev", "libdrm-dev", "libclang-rt-dev")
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
               for bracket, header in INCLUDE.findall((host.CHECKOUT / name).read_text())]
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
             if not name.startswith("tests/") or name.startswith("tests/lint/")]
    scripts = [name for name in tools if not name.endswith(".py")]
    # A script imports from its own directory.
    search_path = ":".join([*sorted({str(Path(name).parent) for name in scripts}), "tools"])
    command = ("env", f"MYPYPATH={search_path}", "/usr/bin/python3", "-m", "mypy",
               f"--cache-dir={host.workspace()}/mypy")
    # To mypy every script without a suffix is __main__, so each needs a run of its own.
    groups = [[name for name in tools if name.endswith(".py")], *([name] for name in scripts)]
    return [found for group in groups for found in files.complaints(*command, *group)]
