# SPDX-License-Identifier: GPL-2.0
"""Puts a run's tables and chart in the manual, and leaves the prose around them alone."""

from rig import host

from . import chart, tables
from .results import Results

PAGE = host.CHECKOUT / "Documentation/development/performance.md"
CHART = host.CHECKOUT / "Documentation/images/performance.svg"

_BEGIN = "<!-- make bench-page writes from here -->\n"
_END = "<!-- to here -->\n"


def update(results: Results) -> None:
    before, _, rest = PAGE.read_text().partition(_BEGIN)
    _, found, after = rest.partition(_END)
    if not found:
        raise host.RigError(f"{PAGE} has lost the comments that mark its tables")
    PAGE.write_text(f"{before}{_BEGIN}\n{tables.main_figures(results)}\n{_END}{after}")
    CHART.parent.mkdir(exist_ok=True)
    CHART.write_text(chart.svg(results))
