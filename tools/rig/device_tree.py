# SPDX-License-Identifier: GPL-2.0
"""Adds nodes to the device tree of the guest's machine."""

from collections.abc import Sequence
from pathlib import Path

from . import host


def build(machine: Path, additions: Sequence[Path], scratch: Path) -> Path:
    """An addition is source that extends the tree, a /plugin/ source, or a compiled .dtbo."""
    host.install_packages("device-tree-compiler")
    blob, source = scratch / "machine.dtb", scratch / "machine.dts"
    # An overlay that has labels applies only to a tree with a symbol table.
    text = host.run("dtc", "-q", "-I", "dtb", "-O", "dts", machine) + "/ { __symbols__ { }; };\n"

    overlays: list[Path] = []
    for index, addition in enumerate(additions):
        if addition.suffix == ".dtbo":
            overlays.append(addition)
        elif "/plugin/" in addition.read_text():
            overlays.append(scratch / f"{index}.dtbo")
            _compile(addition, overlays[-1])
        else:
            text += f'# 1 "{addition}"\n' + addition.read_text().replace("/dts-v1/;", "")
    source.write_text(text)
    _compile(source, blob)
    if overlays:
        host.run("fdtoverlay", "-i", blob, "-o", blob, *overlays)
    return blob


def _compile(source: Path, blob: Path) -> None:
    host.run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-o", blob, source)
