# SPDX-License-Identifier: GPL-2.0
"""Checks the bindings, and their examples and the overlays against them."""

import re
import tempfile
from pathlib import Path

from rig import host, kernels

from . import files


def dt_schema() -> list[str]:
    bindings = files.matching("Documentation/devicetree/bindings/*.yaml")
    sources: list[str | Path] = [*files.matching("dts/*.dts", "dts/*.dtso")]
    if not bindings:
        return ["dts/ has overlays, but there is no binding to check them with"] if sources else []
    host.install_packages("dt-schema", "device-tree-compiler", "cpp")
    tree = kernels.source()
    kernel_bindings = tree / "Documentation/devicetree/bindings"

    found = files.complaints("dt-doc-validate", "-u", kernel_bindings, *bindings, silent=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        schema = scratch / "schema.json"
        found += files.complaints("dt-mk-schema", "-j", "-o", schema, *bindings,
                                  *_referenced(bindings, kernel_bindings), silent=True)
        if found:
            return found
        for binding in bindings:
            example = scratch / f"{Path(binding).stem}.example.dts"
            example.write_text(host.run("dt-extract-example", binding, cwd=host.CHECKOUT))
            sources.append(example)
        for source in sources:
            found += _validate(source, schema, tree, scratch)
    return found


def _referenced(bindings: list[str], kernel_bindings: Path) -> list[Path]:
    """The kernel's schemas that ours refer to, directly or not. Loading all takes minutes."""
    pending = [host.CHECKOUT / name for name in bindings]
    found: set[Path] = set()
    while pending:
        schema = pending.pop()
        for target in re.findall(r"\$ref: ['\"]?([^#\s'\"]+)", schema.read_text()):
            path = (kernel_bindings / target.removeprefix("/schemas/") if target.startswith("/")
                    else schema.parent / target).resolve()
            if path.exists() and path.is_relative_to(kernel_bindings) and path not in found:
                found.add(path)
                pending.append(path)
    return sorted(found)


def _validate(source: str | Path, schema: Path, tree: Path, scratch: Path) -> list[str]:
    stem = scratch / Path(source).stem
    expanded, blob = f"{stem}.expanded", f"{stem}.dtb"
    # A fragment's unit address is a serial number, and its bus is in another tree.
    return (files.complaints("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                             f"-I{tree}/include", "-o", expanded, source)
            or files.complaints("dtc", "-@", "-Wno-unit_address_vs_reg", "-I", "dts", "-O", "dtb",
                                "-o", blob, expanded, silent=True)
            or files.complaints("dt-validate", "-s", schema, blob, silent=True))
