# SPDX-License-Identifier: GPL-2.0-only
"""Makes the guide's pictures, from the lines and files that the guide gives."""

import re
import shlex
import sys
import tempfile
from pathlib import Path
from unittest import mock

from guide_programs import photograph
from guide_text import EXAMPLES, MANUAL, blocks
from PIL import Image
from readings import GUIDE_SOURCES, NOW, sheets
from sheets import gallery
from tinyoled import cli
from tinyoled.pages import view
from tinyoled.screens.canvas import Glass
from wiring import wiring

_GLASS = Glass((128, 64), "1")


def _previewed(line: str, scratch: Path) -> Image.Image:
    words = [str(EXAMPLES / word) if (EXAMPLES / word).exists() else word
             for word in shlex.split(line)[1:]]
    with mock.patch.object(view, "datetime", now=lambda: NOW):
        if cli.main(["--preview", str(scratch / "preview.png"), *words]):
            sys.exit(f"guide: {line} failed")
    return Image.open(scratch / "preview.png").copy()


def _status_pages(scratch: Path) -> list[Image.Image]:
    """The alarm is shown whatever its condition."""
    text = "\n".join(blocks(MANUAL / "3-status-display.md", "toml"))
    (scratch / "pages.toml").write_text(re.sub(r"(urgent|when) = .*", "", text))
    return [*sheets({"page": [{"screen": "stats"}]}, _GLASS),
            *sheets(scratch / "pages.toml", _GLASS, GUIDE_SOURCES)]


def make_pictures(directory: Path, scratch: Path) -> None:
    shots = photograph(scratch)
    rows = {"show": [_previewed(line, scratch)
                     for line in blocks(MANUAL / "2-show.md", "sh")[0].splitlines()],
            "status": _status_pages(scratch),
            "old": [shots["old"]],
            "own": [shots["first"], shots["menu"], shots["wave"]]}
    for name, row in rows.items():
        gallery([row]).save(directory / f"guide-{name}.png", optimize=True)
    wiring().save(directory / "wiring.png", optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="tinyoled-") as folder:
        make_pictures(Path(sys.argv[1]), Path(folder))
