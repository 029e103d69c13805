# SPDX-License-Identifier: GPL-2.0
"""The values that need no command, and how each is worded."""

import os
import time
from collections.abc import Callable

from ..errors import nearest
from . import machine
from .config import Source
from .readings import Reading, Spoilt, as_duration, in_bytes

Measure = Callable[[], Reading]

PERCENTAGES = ("cpu", "memory", "disk", "battery")
"""These have a bar unless the file says otherwise."""
OTHER_NAMES = {"ram": "memory", "temp": "temperature", "ip": "address"}
RANGES = {"wifi": (-90.0, -30.0), **dict.fromkeys(PERCENTAGES, (0.0, 100.0))}


def _missing(word: str) -> Reading:
    return Reading(word, is_spoilt=True)


def _percent(number: float, **fields: Reading | str) -> Reading:
    return Reading(f"{number:.0f}%", number, fields)


def _size(count: float) -> Reading:
    return Reading(in_bytes(count), count)


def _usage(usage: machine.Usage | None) -> Reading:
    if not usage:
        return _missing("no disk")
    return _percent(usage.percent, used=_size(usage.used), free=_size(usage.free),
                    total=_size(usage.total))


def _free(source: Source) -> Reading:
    usage = machine.disk(source.disk)
    return _size(usage.free) if usage else _missing("no disk")


def _no_network(source: Source) -> Reading:
    names = machine.interfaces()
    if source.interface and source.interface.partition(":")[0] not in names:
        raise Spoilt("no such interface", nearest(source.interface, names))
    return _missing("no network")


def _address(source: Source) -> Reading:
    found = machine.connection(source.interface)
    return Reading(found[1]) if found else _no_network(source)


def _traffic(source: Source) -> Measure:
    def read() -> Reading:
        if not (rates := traffic.rates()):
            return _no_network(source)
        down, up = map(_size, rates)
        return Reading(f"↓{down.text} ↑{up.text}", sum(rates), {"down": down, "up": up})

    traffic = machine.Traffic(source.interface)
    return read


def degrees(celsius: float | None, unit: str | None) -> Reading:
    if celsius is None:
        return _missing("no sensor")
    number, letter = (celsius * 1.8 + 32, "F") if unit in ("fahrenheit", "f") else (celsius, "C")
    return Reading(f"{round(number)}°{letter}", number)


def _temperature(source: Source) -> Measure:
    disk = None if source.disk == "/" else source.disk
    thermometer = machine.Thermometer(source.sensor or disk)
    return lambda: degrees(thermometer.celsius(), source.unit)


def _cpu(_: Source) -> Measure:
    processor = machine.Processor()
    return lambda: _percent(100 * processor.load())


def _load(_: Source) -> Reading:
    load = os.getloadavg()[0]
    return Reading(f"{load:.2f}", load)


def _uptime(_: Source) -> Reading:
    seconds = machine.uptime()
    hours, minutes = divmod(int(seconds) // 60, 60)
    return Reading(as_duration(seconds) if hours >= 24 else f"{hours}h {minutes}m", seconds)


def _battery(_: Source) -> Reading:
    found = machine.battery()
    return _percent(found[0], status=found[1]) if found else _missing("no battery")


def _wifi(source: Source) -> Reading:
    level = machine.signal(source.interface)
    return _missing("no Wi-Fi") if level is None else Reading(f"{level} dBm", level)


def _throttled(_: Source) -> Reading:
    if (flags := machine.throttling()) is None:
        return _missing("no sensor")
    return Reading("low voltage" if flags & 1 else "too hot" if flags else "no", bool(flags))


def _each_time(read: Callable[[Source], Reading]) -> Callable[[Source], Measure]:
    return lambda source: lambda: read(source)


MEASURES: dict[str, Callable[[Source], Measure]] = {
    "hostname": _each_time(lambda _: Reading(machine.host())),
    "address": _each_time(_address),
    "traffic": _traffic,
    "disk": _each_time(lambda source: _usage(machine.disk(source.disk))),
    "free": _each_time(_free),
    "temperature": _temperature,
    "cpu": _cpu,
    "load": _each_time(_load),
    "memory": _each_time(lambda _: _usage(machine.memory())),
    "uptime": _each_time(_uptime),
    "time": _each_time(lambda _: Reading(time.strftime("%H:%M", time.localtime(time.time())))),
    "battery": _each_time(_battery),
    "wifi": _each_time(_wifi),
    "throttled": _each_time(_throttled)}
