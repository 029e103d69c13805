# SPDX-License-Identifier: GPL-2.0
"""The sources of all pages. Each is read once, however many cells use it."""

import os
import re
import time
from collections.abc import Callable, Iterable, Sequence

from ..device.output import wait_for
from ..errors import Error, tell_once
from . import built_in, readings
from .config import Name, Source
from .readings import MISSING, WAITING, Reading, Spoilt
from .values import Slow, Value

_USUAL_INTERVAL = 2
_MOST_COMMANDS = 32
# The kernel's sensors give thousandths of a degree.
_SENSOR_FILE = r"/(temp\d+_input|temp|temperature)$"


class Sources:
    def __init__(self, folder: str) -> None:
        self.folder = folder
        self._values: dict[Source, Value] = {}
        self._commands: set[Value] = set()
        self._followers: set[Value] = set()

    def value(self, source: Source) -> Value:
        if source not in self._values:
            self._values[source] = self._new(source)
        return self._values[source]

    def read(self, name: Name) -> Reading:
        value = self.value(name.source)
        if not name.path or value.reading.is_spoilt:
            return value.reading
        if (found := readings.field(value.reading, name.path, name.source.scale)) is MISSING:
            tell_once(f"{name.written} has no value, since {value.name} gave " + (
                "no JSON" if value.reading.fields is None else "no such field"), name.written)
        return found

    def refresh(self, values: Iterable[Value], now: float) -> float:
        """Starts those that are due, as far as there is room. Returns when the next one is."""
        due = float("inf")
        for value in values:
            if now >= value.due and (value not in self._commands or sum(
                    command.is_busy for command in self._commands) < _MOST_COMMANDS):
                value.refresh(now)
            if not value.is_busy and value.due > now:
                due = min(due, value.due)
        return due

    def wait(self, until: float, inputs: Sequence[int] = ()) -> list[int]:
        """Returns by that time, or when an input can be read or a busy value has news."""
        while True:
            now = time.monotonic()
            awaited = {value: (*value.awaited(now), value.reading) for value in self._busy()}
            pipes = [pipe for some, _, _ in awaited.values() for pipe in some]
            ready = wait_for(min([until, *(due for _, due, _ in awaited.values())]) - now,
                             [*inputs, *pipes])
            now = time.monotonic()
            for value, (pipes, due, _) in awaited.items():
                if now >= due or set(pipes) & set(ready):
                    value.attend(now)
            if not awaited or now >= until or set(inputs) & set(ready) or any(
                    not value.is_busy or value.reading != before
                    for value, (_, _, before) in awaited.items()):
                return ready

    def settle(self, values: Sequence[Value], seconds: float = float("inf")) -> None:
        """Reads those that are due, and waits for each until its time is up, or for that long."""
        began = time.monotonic()
        while True:
            self.refresh([value for value in values if value.due <= began], now := time.monotonic())
            ends = [min(value.began + value.timeout + 0.3, began + seconds) for value in values
                    if value.is_busy and (value.reading is WAITING or value not in self._followers)]
            if now >= max(ends, default=now):
                return
            self.wait(min(end for end in ends if end > now))

    def close(self) -> None:
        for value in self._values.values():
            value.stop()

    def _busy(self) -> list[Value]:
        return [value for value in self._values.values() if value.is_busy]

    def _new(self, source: Source) -> Value:
        def made(kind: type[Value], name: str, read: Callable[[], Reading]) -> Value:
            return kind(name, read, source.interval or _USUAL_INTERVAL, source.timeout)

        file = os.path.join(self.folder, source.file or "")
        is_sensor = source.unit and source.file and re.search(_SENSOR_FILE, file)
        if source.unit and not source.value and not is_sensor:
            tell_once("unit converts only the value temperature and a sensor's file, such as "
                      "temp1_input; for anything else use scale and format")
        if source.command is not None or source.follow is not None:
            from .command import Command, Follower

            command = (Command if source.follow is None else Follower)(source, self.folder)
            (self._commands if source.follow is None else self._followers).add(command)
            return command
        if is_sensor:
            return made(Slow, file, lambda: built_in.degrees(
                _contents(file, source.scale or 0.001).number, source.unit))
        if source.file is not None:
            return made(Slow, file, lambda: _contents(file, source.scale))
        if source.function:
            return made(Slow, source.text or "", lambda: _result(source))
        if source.value:
            measure = built_in.MEASURES[source.value](source)
            return made(Slow if source.disk != "/" or source.sensor else Value,
                        f"the {source.value} of {source.interface or 'this machine'}",
                        lambda: _scaled(measure(), source.scale))
        return made(Value, "the text", lambda: readings.of_output((source.text or "").encode(),
                                                                  source.scale))


def _result(source: Source) -> Reading:
    assert source.function
    try:
        return readings.of(source.function(), source.scale)
    except Error:
        raise
    except Exception as error:
        raise Spoilt("failed", repr(error)) from None


def _scaled(reading: Reading, scale: float | None) -> Reading:
    if scale is None or reading.number is None:
        return reading
    return readings.of(reading.number, scale)._replace(fields={
        name: one.number if isinstance(one, Reading) else one
        for name, one in (reading.fields or {}).items()})


def _contents(file: str, scale: float | None) -> Reading:
    descriptor = os.open(file, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
    try:
        return readings.of_output(os.read(descriptor, readings.MOST_BYTES), scale)
    finally:
        os.close(descriptor)
