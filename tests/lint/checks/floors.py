# SPDX-License-Identifier: GPL-2.0
"""In the driver and in the command, each part uses only itself and the floors below it."""

import ast
import graphlib
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from rig import host

INCLUDE = re.compile(r'^#\s*include\s*(["<])(.+)[">]', re.MULTILINE)
# From the bottom. Parts of one floor do not use each other, and what is not listed is on top.
_DRIVER = ("core/base/", "core/hardware/", "core/config/", "core/protocol/", "core/picture/",
           "core/plan/", "core/panel/", "core/api", "linux/compat.", "linux/board/",
           "linux/framebuffer.", "linux/worker.", "linux/panel.",
           "linux/drm/ linux/fbdev/ linux/files/", "linux/standin/", "linux/device.", "linux/bus/")
_COMMAND = ("errors. version.", "drawing/", "screens/", "device/", "__init__. luma.",
            "pages/ run/", "board/", "verbs/", "cli.")


def includes() -> list[str]:
    driver = host.CHECKOUT / "drivers/tinyoled"

    def is_wrong(path: Path, bracket: str, name: str) -> bool:
        if bracket == "<":
            return path.is_relative_to(driver / "core")
        return _points_up(_DRIVER, driver, path, (path.parent / name).resolve())

    sources = [path for path in sorted(driver.rglob("*"))
               if path.suffix in (".c", ".cpp", ".hpp", ".h") and path.suffixes[0] != ".mod"]
    return [f"{path.relative_to(host.CHECKOUT)}: the include of {name} does not point down"
            for path in sources
            for bracket, name in INCLUDE.findall(path.read_text())
            if is_wrong(path, bracket, name)]


def imports() -> list[str]:
    """Also those inside functions, which hide a circle from Python but not from a reader."""
    package = host.CHECKOUT / "tools/command/tinyoled"
    graph = {path: sorted(set(_imported(path, package))) for path in sorted(package.rglob("*.py"))}
    complaints = [f"{path.relative_to(host.CHECKOUT)}: the import of "
                  f"{other.relative_to(package)} does not point down"
                  for path in graph for other in graph[path]
                  if _points_up(_COMMAND, package, path, other)]
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as circle:
        complaints.append("a circle of imports: " + ", ".join(
            str(path.relative_to(package)) for path in circle.args[1]))
    return complaints


def _points_up(floors: Sequence[str], root: Path, user: Path, used: Path) -> bool:
    def floor(path: Path) -> tuple[int, str]:
        """Its height, and which part of that floor it is."""
        name = os.path.relpath(path, root)
        return next(((height, part) for height, parts in enumerate(floors)
                     for part in parts.split() if name.startswith(part)), (len(floors), ""))

    own, other = floor(user), floor(used)
    return other != own and other[0] >= own[0]


def _imported(path: Path, package: Path) -> Iterator[Path]:
    """The package's modules that this one names."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            names = [package.parent / alias.name.replace(".", "/") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = path.parents[node.level - 1] if node.level else package.parent
            names = [start / (node.module or "").replace(".", "/") / alias.name
                     for alias in node.names]
        else:
            continue
        for name in names:
            if name.is_relative_to(package):
                # The last word is a module, or something in one.
                yield next(file for place in (name, name.parent)
                           for file in (Path(f"{place}.py"), place / "__init__.py")
                           if file.exists())
