# SPDX-License-Identifier: GPL-2.0-only
"""The guide's own examples, from which its pictures are made and which the tests run."""

import re
from pathlib import Path

MANUAL = Path(__file__).resolve().parents[2] / "Documentation"
EXAMPLES = MANUAL / "examples"


def blocks(page: Path, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(), re.M | re.S)
