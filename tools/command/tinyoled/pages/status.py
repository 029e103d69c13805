# SPDX-License-Identifier: GPL-2.0
"""The status screen: a page of cells, in rows that suit the glass and fill one sheet."""

from ..screens import rows
from ..screens.canvas import LEFT, Glass
from ..screens.fonts import TINY
from .config import Cell, Condition, Name, Page, Source

_WIDE, _TALL, _STRIP, _FOR_GAUGES = 200, 96, 20, 96
_LONGEST_IPV4 = 15


def as_cells(page: Page, glass: Glass) -> Page:
    def name(value: str, *choices: str) -> Name:
        return Name(Source(value=value, interval=page.source.interval,
                           **{key: getattr(page.source, key) for key in choices}))

    def share(label: str, number: Name) -> Cell:
        warning = Condition(number, ">=", "90")
        if height < _STRIP:
            return Cell((number._replace(spec=".0f"),), label[0], warn=warning)
        return Cell((number,), label, meter="gauge" if width >= _FOR_GAUGES else "bar",
                    number=number, warn=warning, size=TINY if is_small else None)

    width, height = glass.parts()[1][2:]
    is_small = glass.size[1] < rows.LOW or width < _FOR_GAUGES and height < _TALL
    degrees = name("temperature", "sensor", "unit")
    cells = [Cell((name("hostname"),), scroll=False),
             Cell((degrees,), when=Condition(degrees, ">", "-460")),
             Cell((name("address", "interface"),), scroll=False),
             share("CPU", name("cpu")), share("RAM", name("memory")),
             share("DISK", name("disk", "disk"))]
    if height >= _TALL and width >= _FOR_GAUGES:
        cells.append(Cell(meter="graph", number=name("cpu")))
    return page._replace(rows=(tuple(cells),))


def arrange(cells: rows.Row, glass: Glass) -> rows.Sheet:
    """An IPv6 address may leave a small panel no room for the figures. It comes before all else."""
    width, height = glass.parts()[1][2:]
    host, temperature, address, cpu, ram, disk, *graph = cells
    is_long, meters = len(address[1].widest) > _LONGEST_IPV4, [[cpu, ram, disk], *zip(graph)]
    figures = [(number, cell._replace(meter="", align=LEFT)) for number, cell in (cpu, ram, disk)]
    title: rows.Row = [host, temperature]
    body: list[rows.Row] = [[address], *meters]
    if height < _STRIP and not is_long:
        title, body = [], [[host, *figures], [address, temperature]]
    elif width >= _WIDE and not is_long:
        title, body = [host, address, temperature], meters
    elif width < _FOR_GAUGES and height >= _TALL:
        title, body = [host], [[address], [temperature], *meters]
    choices: list[tuple[rows.Row, list[rows.Row], int | None]] = [
        (title, body, None), (title, body, TINY), ([host, temperature], [[address], figures], TINY),
        ([host, temperature], [[address]], TINY), ([], [[address]], TINY)]
    for title, body, size in choices:
        if len(sheets := rows.arrange(title, body, glass, size)) == 1:
            break
    return sheets[0]
