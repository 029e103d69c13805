# SPDX-License-Identifier: GPL-2.0
"""Builds the checkout's modules and guest programs, incrementally and outside the checkout."""

import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from . import host
from .architectures import Architecture
from .kernels import Kernel

DRIVER = "."
PANEL = "tools/vpanel"

_NOT_SOURCE = re.compile(r"^\.|^(__pycache__|Module\.symvers|modules\.order)$"
                         r"|\.(o|ko|mod|mod\.c)$")


def modules(kernel: Kernel, directories: Sequence[str],
            make_arguments: Sequence[str] = ()) -> dict[str, bytes]:
    """Returns each module by file name."""
    kernel.architecture.install_compiler()
    tree = host.workspace() / kernel.name
    built: dict[str, bytes] = {}
    with host.locked(tree):
        _synchronise(tree)
        symbols: list[str] = []
        for directory in (tree / name for name in directories):
            output = host.run(*kernel.make_command(), "-s", f"-j{host.CORES}", f"M={directory}",
                              f"KBUILD_EXTRA_SYMBOLS={' '.join(symbols)}", *make_arguments,
                              "modules")
            _refuse_warnings(output, directory)
            symbols.append(str(directory / "Module.symvers"))
            for line in (directory / "modules.order").read_text().splitlines():
                module = (directory / line).with_suffix(".ko")
                built[module.name] = module.read_bytes()
    return built


def programs(architecture: Architecture, directory: str) -> dict[str, bytes]:
    """Runs `make CXX= O=` in a directory of the checkout; returns the executables left in O."""
    architecture.install_compiler()
    if "harness.mk" in (host.CHECKOUT / directory / "Makefile").read_text():
        host.install_packages("googletest", "libdrm-dev")
    shared = host.workspace() / f"programs-{architecture.name}"
    output = shared / directory
    with host.locked(shared):
        output.mkdir(parents=True, exist_ok=True)
        sys.stderr.write(host.run("make", "-s", f"-j{host.CORES}", "-C", host.CHECKOUT / directory,
                                  f"CXX={architecture.cross_prefix}g++", f"O={output}",
                                  f"SHARED={shared}"))
        return {path.name: path.read_bytes() for path in output.iterdir()
                if path.is_file() and os.access(path, os.X_OK)}


def _refuse_warnings(output: str, directory: Path) -> None:
    # These two describe the kernel's packaging and not our code.
    output = re.sub(r"warning: the compiler differs.*\n.*\n.*\n|Skipping BTF generation.*\n", "",
                    output)
    if re.search(r"\b(warning|error):", output, re.IGNORECASE):
        # Otherwise the next build would find its objects up to date, and pass.
        for product in [*directory.rglob("*.o"), directory / "Module.symvers"]:
            if product.suffix != ".o" or product.stem in output or ".h:" in output:
                product.unlink(missing_ok=True)
        raise host.RigError(f"the build has warnings:\n{output}")
    sys.stderr.write(output)


def sources() -> set[str]:
    found: set[str] = set()
    for parent, directories, files in os.walk(host.CHECKOUT):
        directories[:] = [name for name in directories if not _NOT_SOURCE.search(name)
                          and Path(parent, name) != host.CHECKOUT / "build"]
        found.update(os.path.relpath(Path(parent, name), host.CHECKOUT)
                     for name in files if not _NOT_SOURCE.search(name))
    return found


def _synchronise(tree: Path) -> None:
    """Mirrors the checkout, touching only what changed: kbuild writes beside its sources."""
    manifest = tree / ".sources"
    current = sources()
    if manifest.exists():
        for gone in set(manifest.read_text().splitlines()) - current:
            (tree / gone).unlink(missing_ok=True)
    for name in current:
        original, copy = host.CHECKOUT / name, tree / name
        content = original.read_bytes()
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
        copy.chmod(original.stat().st_mode)
    manifest.write_text("\n".join(current))
