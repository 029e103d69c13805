# SPDX-License-Identifier: GPL-2.0
"""The figures as Markdown tables, padded so that they also read well in a terminal."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from . import targets
from .results import DRIVERS, OURS, NotMeasured, Results
from .scenes import CONSOLE, SCENES
from .traces import PATHS

TITLES = ({name: scene.title for name, scene in SCENES.items()}
          | {name: text.title for name, text in CONSOLE.items()})

_ABSENT = "-"


@dataclass(frozen=True)
class Table:
    caption: str
    heading: list[str]
    rows: list[list[str]]

    def text(self) -> str:
        """Without the rows and columns that hold nothing; empty if that is all of them."""
        rows = [row for row in self.rows if set(row[1:]) != {_ABSENT}]
        if not rows:
            return ""
        columns = [column for column in zip(self.heading, *rows) if set(column[1:]) != {_ABSENT}]
        padded = []
        for index, (name, *cells) in enumerate(columns):
            width = max(3, *map(len, (name, *cells)))
            pad, rule = (str.rjust, "-" * (width - 1) + ":") if index else (str.ljust, "-" * width)
            padded.append([pad(cell, width) for cell in (name, rule, *cells)])
        return f"{self.caption}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in zip(*padded))


def _row(title: str, cell: Callable[[str], str], columns: Sequence[str] = DRIVERS) -> list[str]:
    def or_absent(column: str) -> str:
        try:
            return cell(column)
        except NotMeasured:
            return _ABSENT

    return [title, *map(or_absent, columns)]


def _clocks(results: Results, bus: str, caption: str) -> Table:
    def cell(scene: str, driver: str) -> str:
        series = f"{bus}/{scene}"
        clocks = results.mean(driver, series, "clocks")
        moves = scene in SCENES and scene != "still"
        return f"{clocks:,.0f}" + (f" ({results.frame_rate(driver, series):,.0f})" if moves else "")

    rows = [_row(title, functools.partial(cell, scene)) for scene, title in TITLES.items()]
    rows.append(_row("Times tinyoled's clocks, first six",
                     lambda driver: f"{results.saving(bus, OURS, driver):.1f}"))
    return Table(f"{caption}: bus clocks a frame (and frames a second).", ["Scene", *DRIVERS], rows)


def _costs(results: Results, bus: str, caption: str) -> Table:
    def latency(series: str) -> Callable[[str], str]:
        return lambda driver: (f"{results.mean(driver, series, 'latency_ns') / 1e6:,.1f} / "
                               f"{results.worst(driver, series, 'latency_ns') / 1e6:,.1f}")

    def instructions(scene: str) -> Callable[[str], str]:
        return lambda driver: f"{results.mean(driver, f'{bus}/{scene}', 'instructions') / 1e3:,.0f}"

    return Table(f"{caption}: time. Latency is the sprite's, mean / worst.", ["", *DRIVERS], [
        _row("ms to glass by write", latency(f"{bus}/sprite")),
        _row("ms to glass by flip", latency(f"flip/{bus}")),
        _row("ms to glass by mmap", latency(f"mmap/{bus}")),
        _row("Page flips a second", lambda driver: f"{results.flip_rate(driver, bus):.0f}"),
        *(_row(f"1,000 instructions, {scene}", instructions(scene))
          for scene in ("sprite", "list", "noise", "still"))])


def _other_paths(results: Results, only: Sequence[str] = ()) -> Table:
    def cell(series: str) -> Callable[[str], str]:
        return lambda driver: (f"{results.mean(driver, series, 'clocks'):,.0f} / "
                               f"{results.mean(driver, series, 'latency_ns') / 1e6:.2f}")

    rows = {"Wipes its mapping, then draws for 16 ms": "wipe/i2c",
            **{f"{title}, {scene}": f"{series}/{scene}" for series, title, scenes in (
                ("slow-spi", "Slow SPI", ("dots", "cube", "spectrum")),
                ("slow-i2c", "Slow I2C", ("dots", "cube", "spectrum")),
                ("bridge", "Bridge", ("sprite", "dots", "noise")),
                ("bridge-default", "Bridge, default mode", ("sprite", "dots", "noise")),
                ("bridge-100khz", "Bridge at 100 kHz", ("sprite", "dots", "noise")),
                ("100khz", "I2C at 100 kHz, default mode", ("sprite", "dots", "noise")),
                ("grey", "SSD1327", ("sprite", "list", "noise")),
                ("colour", "SSD1351", ("sprite", "list", "noise"))) for scene in scenes}}
    return Table("Other programs, adapters and panels: bus clocks a frame / mean ms to glass.",
                 ["", *DRIVERS], [_row(title, cell(series)) for title, series in rows.items()
                                  if series in only or not only])


def _sharing(results: Results) -> Table:
    def cell(series: str) -> Callable[[str], str]:
        return lambda driver: (f"{results.worst(driver, series, 'longest_message'):,} / "
                               f"{results.worst(driver, series, 'wait_ns') / 1e6:.1f}")

    rows = [_row("Default", cell("sensor/default"))]
    try:
        limit = results.worst(OURS, "sensor/limit", "clocks")
        rows.append(_row(f"`solomon,max-message-clocks = <{limit}>`", cell("sensor/limited")))
    except NotMeasured:
        pass
    return Table("Sharing I2C during noise: clocks in the longest message / a sensor's worst wait "
                 "in ms.", ["", *DRIVERS], rows)


def _sizes(results: Results) -> Table:
    columns: dict[str, Callable[[str], str]] = {
        "Clocks": lambda scene: f"{results.mean(OURS, f'320x132/{scene}', 'clocks'):,.0f}",
        "ms to glass":
            lambda scene: f"{results.mean(OURS, f'320x132/{scene}', 'latency_ns') / 1e6:.1f}",
        "Frames a second": lambda scene: f"{results.frame_rate(OURS, f'320x132/{scene}'):,.0f}",
        "Instructions a pixel":
            lambda scene: f"{results.instructions_a_pixel('320x132', scene):.1f}",
        "The same on 128x32": lambda scene: f"{results.instructions_a_pixel('128x32', scene):.1f}"}

    def row(scene: str) -> list[str]:
        return _row(TITLES[scene], lambda column: columns[column](scene), list(columns))

    return Table("The 320x132 panel on SPI at 4 MHz. Only tinyoled drives it.",
                 ["Scene", *columns], list(map(row, SCENES)))


def _memory(results: Results) -> Table:
    def allocations(path: str) -> Callable[[str], str]:
        def cell(driver: str) -> str:
            updates = results.total(driver, f"allocations/{path}", "updates")
            return " / ".join(f"{results.total(driver, f'allocations/{path}', who) / updates:.3g}"
                              for who in ("driver", "kernel"))

        return cell

    def idle(name: str) -> Callable[[str], str]:
        return lambda driver: (f"{results.total(driver, name, 'wake_ups')} / "
                               f"{results.total(driver, f'traced/{name}', 'clocks'):,} in "
                               f"{results.total(driver, f'traced/{name}', 'seconds')} s")

    return Table("Memory and idling, for one 128x64 panel.", ["", *DRIVERS], [
        _row("KiB of /dev/fb",
             lambda driver: f"{results.worst(driver, 'memory', 'framebuffer') / 1024:.0f}"),
        _row("KiB beside it, whole kernel",
             lambda driver: f"{results.kernel_growth(driver) / 1024:.0f}"),
        _row("KiB beside it, the driver's own",
             lambda driver: f"{results.worst(driver, 'own-memory', 'bytes') / 1024:.1f}"),
        *(_row(f"Allocations a frame by {path}: driver / whole kernel", allocations(path))
          for path in PATHS),
        _row("Idle, refresh off: timers and work / clocks", idle("idle")),
        _row("Idle, by default: timers and work / clocks", idle("refreshing"))])


def _changes() -> Table:
    return Table("Bytes of display RAM that change in a frame, of 1,024.", ["", *SCENES],
                 [["Bytes", *(f"{scene.changed_bytes():,.0f}" for scene in SCENES.values())]])


def figures(results: Results) -> str:
    buses = {"i2c": "I2C at 400 kHz", "spi": "SPI at 4 MHz"}
    tables = [_changes(),
              *(table(results, bus, caption) for bus, caption in buses.items()
                for table in (_clocks, _costs)),
              _other_paths(results), _sharing(results), _sizes(results), _memory(results)]
    return "\n".join(filter(None, map(Table.text, tables)))


def main_figures(results: Results) -> str:
    """What a reader of the manual needs."""
    bus = ("i2c", "I2C at 400 kHz")
    others = _other_paths(results, ("bridge/sprite", "bridge/noise", "bridge-default/noise",
                                    "100khz/sprite", "grey/sprite", "colour/sprite"))
    return "\n".join(table.text() for table in (_clocks(results, *bus), _costs(results, *bus),
                                                others, _memory(results)))


def verdicts(results: Results) -> str:
    rows = [[target.title, f"{'at least' if target.at_least else 'at most'} {target.limit:,g}",
             f"{figure:,.{target.decimals}f}", target.verdict()]
            for target in targets.of(results) if (figure := target.measured()) is not None]
    return Table("Targets, for a 128x64 SSD1306 on I2C at 400 kHz unless a row says otherwise.",
                 ["Figure", "Target", "Measured", "Verdict"], rows).text()
