# SPDX-License-Identifier: GPL-2.0
"""What a page shows: built-in measurements, files and commands, each at its own interval."""

import os
import threading
import time
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from ..drawing.terminal import MOST_CHARACTERS, printable
from ..errors import tell
from ..screens.stats import Stats, degrees
from . import machine
from .config import Source
from .spoilt import Spoilt

_USUAL_SECONDS, _USUAL_COMMAND_SECONDS = 2, 10
_SECONDS_BETWEEN_COMPLAINTS = 3600
T = TypeVar("T")


class Reading(NamedTuple):
    text: str
    fraction: float | None = None


def _share(fraction: float) -> Reading:
    return Reading(f"{fraction:.0%}", fraction)


def _bytes(count: float) -> str:
    for unit in "BKMGTP":
        if count < 999.5:
            break
        count /= 1024
    return f"{count:.{int(count < 9.95 and unit != 'B')}f}{unit}"


def _address(source: Source) -> str | None:
    return (machine.connection(source.interface) or (None, None))[1]


def _disk(source: Source, show: Callable[[float, int], Reading]) -> Reading:
    usage = machine.disk(source.disk)
    return show(*usage) if usage else Reading("no disk")


def _traffic(source: Source) -> Callable[[], Reading]:
    def read() -> Reading:
        rates = traffic.rates()
        return Reading("↓{} ↑{}".format(*map(_bytes, rates)) if rates else "no network")

    traffic = machine.Traffic(source.interface)
    return read


def _temperature(source: Source) -> Callable[[], Reading]:
    thermometer = machine.Thermometer(source.sensor)
    return lambda: Reading(degrees(thermometer.celsius(), source.unit) or "no sensor")


def _cpu(_: Source) -> Callable[[], Reading]:
    processor = machine.Processor()
    return lambda: _share(processor.load())


def _uptime() -> Reading:
    hours, minutes = divmod(int(machine.uptime()) // 60, 60)
    return Reading(f"{hours // 24}d {hours % 24}h" if hours >= 24 else f"{hours}h {minutes}m")


BUILT_IN: dict[str, Callable[[Source], Callable[[], Reading]]] = {
    "hostname": lambda _: lambda: Reading(machine.host()),
    "address": lambda source: lambda: Reading(_address(source) or "no network"),
    "traffic": _traffic,
    "disk": lambda source: lambda: _disk(source, lambda used, _: _share(used)),
    "free": lambda source: lambda: _disk(source, lambda _, free: Reading(_bytes(free))),
    "temperature": _temperature,
    "cpu": _cpu,
    "load": lambda _: lambda: Reading(f"{os.getloadavg()[0]:.2f}"),
    "memory": lambda _: lambda: _share(machine.memory()),
    "uptime": lambda _: _uptime}


class Value(Generic[T]):
    """Given `done`, it is read in a thread, so that a dead disk or server holds up nothing else."""

    def __init__(self, name: str, read: Callable[[], T], spoilt: Callable[[str], T],
                 interval: float, timeout: float = 0, done: Callable[[], None] | None = None,
                 stop: Callable[[], None] = lambda: None) -> None:
        self._name, self._read, self._spoilt, self._done = name, read, spoilt, done
        self._interval, self._timeout, self.stop = interval, timeout, stop
        self._thread: threading.Thread | None = None
        self._began = self._next_complaint = self.due = 0.0
        self.reading = spoilt("...")

    def refresh(self, now: float) -> None:
        if self._thread and self._thread.is_alive():
            self.due = max(self.due, now + min(1, self._interval))
            if now > self._began + self._timeout + 1:
                self._spoil("timed out", f"no answer after {self._timeout:g} s")
        elif now >= self.due:
            # Values of the same interval fall due together, and cost one picture.
            self._began, self.due = now, (now // self._interval + 1) * self._interval
            if self.due - now < self._interval / 2:
                self.due += self._interval
            if self._done:
                self._thread = threading.Thread(target=self._measure, daemon=True)
                self._thread.start()
            else:
                self._measure()

    def await_reading(self, longest: float | None = None) -> None:
        """For at most that long since the reading began, or else until its time is up."""
        if self._thread:
            seconds = self._timeout + 1.1 if longest is None else longest
            self._thread.join(self._began + seconds - time.monotonic())
            if self._thread.is_alive():
                self.refresh(time.monotonic())

    def _measure(self) -> None:
        before = self.reading
        try:
            self.reading = self._read()
        except Spoilt as spoilt:
            self._spoil(*spoilt.args)
        except OSError as error:
            self._spoil("failed", error.strerror or str(error))
        if self._done and self.reading != before:
            self._done()

    def _spoil(self, word: str, reason: str) -> None:
        self.reading = self._spoilt(word)
        if time.monotonic() >= self._next_complaint:
            self._next_complaint = time.monotonic() + _SECONDS_BETWEEN_COMPLAINTS
            tell(f"{self._name} {word}: {reason}")


def _as_text(content: bytes) -> Reading:
    return Reading(printable(content.decode(errors="replace")[:MOST_CHARACTERS]).strip("\n"))


def _start_of(file: str) -> bytes:
    descriptor = os.open(file, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
    try:
        return os.read(descriptor, 4 * MOST_CHARACTERS)
    finally:
        os.close(descriptor)


def of(source: Source, folder: str, done: Callable[[], None]) -> Value[Reading]:
    interval = source.interval or _USUAL_SECONDS
    if source.command is not None:
        from .command import Command

        command = Command(source.command, folder, source.timeout)
        return Value(f"the command {source.command[:60]!r}", lambda: _as_text(command.output()),
                     Reading, source.interval or _USUAL_COMMAND_SECONDS, source.timeout, done,
                     command.stop)
    if source.file is not None:
        file = os.path.join(folder, source.file)
        return Value(f"reading {file}", lambda: _as_text(_start_of(file)), Reading, interval,
                     source.timeout, done)
    if source.value:
        may_hang = source.disk != "/" or source.sensor
        return Value(f"reading the {source.value}", BUILT_IN[source.value](source), Reading,
                     interval, source.timeout, done if may_hang else None)
    return Value("", lambda: Reading(source.text or ""), Reading, 86400)


def stats(source: Source, done: Callable[[], None]) -> Value[Stats]:
    def read() -> Stats:
        return Stats(machine.host(), _address(source), thermometer.celsius(), processor.load(),
                     machine.memory(), None, source.unit)

    processor, thermometer = machine.Processor(), machine.Thermometer(source.sensor)
    return Value("reading the machine's state", read,
                 lambda word: Stats(machine.host(), word, None, 0, 0, None),
                 source.interval or _USUAL_SECONDS, source.timeout, done if source.sensor else None)
