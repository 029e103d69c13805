# SPDX-License-Identifier: GPL-2.0
"""Measures this machine for the status screens."""

import os
import socket
import time
from pathlib import Path
from typing import NamedTuple

import psutil

_NET = "/sys/class/net"
_ROUTES = "/proc/net/route"
_WIRELESS = "/proc/net/wireless"
_SENSORS = Path("/sys/class")
_PLATFORM = Path("/sys/devices/platform")
_PROCESSOR_SENSORS = ("cpu", "soc", "coretemp", "k10temp", "x86_pkg")
# Reading a disk's sensor can keep it from spinning down.
_DISK_SENSORS = ("drivetemp", "nvme")
_NOT_THE_LAN = ("lo", "docker", "br-", "veth", "virbr", "lxc", "lxd", "cni", "flannel", "podman",
                "tun", "tap", "wg", "zt", "tailscale")
_NO_HARDWARE_TYPE = "65534"
_LINK_LOCAL = ("169.254.", "fe80:")
_SHORTEST_SAMPLE_SECONDS = 0.2


class Usage(NamedTuple):
    percent: float
    used: int
    free: int
    total: int


def _read(path: str | Path) -> str:
    """Empty if it has gone."""
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read().decode(errors="replace").strip()
    except OSError:
        return ""


def host() -> str:
    return socket.gethostname().partition(".")[0]


def interfaces() -> list[str]:
    return [name for _, name in socket.if_nameindex()]


def _has_hardware(interface: str) -> bool:
    """Its own, or that of a port under a bridge, bond or VLAN."""
    try:
        entries = os.listdir(f"{_NET}/{interface}")
    except OSError:
        return False
    return "device" in entries or any(_has_hardware(entry.removeprefix("lower_"))
                                      for entry in entries if entry.startswith("lower_"))


def _is_lan(interface: str, has_gateway: bool) -> bool:
    """Not a VPN, nor a bridge that has only containers on it."""
    return _has_hardware(interface) or not (
        interface.startswith(_NOT_THE_LAN) or _read(f"{_NET}/{interface}/type") == _NO_HARDWARE_TYPE
        or not has_gateway and os.path.exists(f"{_NET}/{interface}/bridge"))


def connection(wanted: str | None = None) -> tuple[str, str] | None:
    """An interface and its address: IPv4 before IPv6, and then the one with the default route."""
    routes = [line.split() for line in _read(_ROUTES).splitlines()[1:]]
    metrics = {route[0]: int(route[6]) for route in reversed(routes)
               if route[1] == route[7] == "00000000"}
    found = []
    for label, entries in psutil.net_if_addrs().items():
        name = label.partition(":")[0]
        if wanted in (None, name, label):
            found += [(entry.family != socket.AF_INET, name not in metrics, metrics.get(name, 0),
                       label, place, name, str(entry.address))
                      for place, entry in enumerate(entries)
                      if entry.family in (socket.AF_INET, socket.AF_INET6)
                      and not entry.address.startswith(_LINK_LOCAL)]
    running = [name for name, link in psutil.net_if_stats().items() if link.isup]
    for *_, name, address in sorted(found):
        if name in running and (wanted or name != "lo" and _is_lan(name, name in metrics)):
            return name, address
    return None


class Traffic:
    def __init__(self, interface: str | None) -> None:
        self._interface = interface
        self._last: tuple[str, float, int, int] | None = None

    def rates(self) -> tuple[float, float] | None:
        """Bytes a second in and out, since the last call."""
        name = self._interface or (connection() or ("",))[0]
        counts = psutil.net_io_counters(pernic=True, nowrap=False).get(name)
        last = self._last
        if not counts:
            self._last = None
            return None
        now, received, sent = time.monotonic(), counts.bytes_recv, counts.bytes_sent
        self._last = name, now, received, sent
        # An interface that has come back counts from zero.
        if not last or last[0] != name or received < last[2] or sent < last[3] or now <= last[1]:
            time.sleep(_SHORTEST_SAMPLE_SECONDS)
            return self.rates()
        return (received - last[2]) / (now - last[1]), (sent - last[3]) / (now - last[1])


class Processor:
    def __init__(self) -> None:
        self._last: tuple[int, int] | None = None

    def load(self) -> float:
        """The share of its time that it was busy, since the last call."""
        with open("/proc/stat", "rb") as file:
            ticks = [int(word) for word in file.readline().split()[1:9]]
        last, self._last = self._last, (sum(ticks), ticks[3] + ticks[4])
        if not last:
            time.sleep(_SHORTEST_SAMPLE_SECONDS)
            return self.load()
        passed, idle = self._last[0] - last[0], self._last[1] - last[1]
        return min(1, max(0, 1 - idle / passed)) if passed > 0 else 0


class Thermometer:
    """Reads one sensor: the first of that name, or that disk's, or else the processor's."""

    def __init__(self, name: str | None) -> None:
        self._name = name
        self._files: tuple[Path, Path, str] | None = None
        self._next_search = 0.0

    def celsius(self) -> float | None:
        # Sensors are numbered anew when one comes or goes.
        if self._files and _read(self._files[1]) != self._files[2]:
            self._files, self._next_search = None, 0
        if not self._files and time.monotonic() >= self._next_search:
            self._files, self._next_search = self._search(), time.monotonic() + 60
        try:
            return int(_read(self._files[0])) / 1000 if self._files else None
        except ValueError:
            return None

    def _search(self) -> tuple[Path, Path, str] | None:
        def sensors(pattern: str, label: str) -> list[tuple[Path, Path, str]]:
            return [(file, file.with_name(label), _read(file.with_name(label))) for file
                    in sorted(_SENSORS.glob(pattern), key=lambda file: (len(file.name), file))]

        chips = sensors("hwmon/*/temp*_input", "name")
        zones = sensors("thermal/thermal_zone*/temp", "type")
        if self._name:
            drive = _drive(self._name)
            found = [one for one in chips + zones if one[2].lower() == self._name.lower()
                     or (one[0].parent / "device").resolve() == drive]
        else:
            # A chip of no known name may be anything, but a board's first zone is its processor.
            found = [one for one in chips + zones if one[2].startswith(_PROCESSOR_SENSORS)] + [
                one for one in zones + chips if not one[2].startswith(_DISK_SENSORS)]
        return found[0] if found else None


def _drive(name: str) -> Path:
    """The device in sysfs that has this disk, partition or mount point on it."""
    name = next((part.device for part in psutil.disk_partitions() if part.mountpoint == name), name)
    block = (_SENSORS / "block" / Path(os.path.realpath(name)).name).resolve()
    return ((block.parent if (block / "partition").exists() else block) / "device").resolve()


def battery() -> tuple[int, str] | None:
    """Its charge in percent, and its state. That of a mouse or a keyboard has the scope Device."""
    for supply in sorted(_SENSORS.glob("power_supply/*")):
        if _read(supply / "scope") != "Device" and (charge := _read(supply / "capacity")).isdigit():
            return int(charge), _read(supply / "status").lower()
    return None


def signal(interface: str | None) -> int | None:
    """In dBm. An interface that has joined no network has 0 or -256 there."""
    for name, _, _, level, *_ in map(str.split, _read(_WIRELESS).splitlines()[2:]):
        if interface in (None, name.rstrip(":")) and -256 < float(level) < 0:
            return int(float(level))
    return None


def throttling() -> int | None:
    """A Pi's present troubles, of which bit 0 is low voltage. Debian's kernel tells only that."""
    for file in _PLATFORM.glob("soc*/*firmware/get_throttled"):
        return int(_read(file) or "0", 16) & 0xF
    for file in _SENSORS.glob("hwmon/*/in0_lcrit_alarm"):
        if _read(file.with_name("name")) == "rpi_volt":
            return int(_read(file) == "1")
    return None


def memory() -> Usage:
    ram = psutil.virtual_memory()
    return Usage(ram.percent, ram.total - ram.available, ram.available, ram.total)


def disk(place: str) -> Usage | None:
    """`place` is a folder, a device or "largest"."""
    try:
        if place.lower() == "largest":
            place = max(["/", *(part.mountpoint for part in psutil.disk_partitions()
                                if os.access(part.mountpoint, os.F_OK))],
                        key=lambda folder: int(psutil.disk_usage(folder).total))
        elif Path(place).is_block_device():
            place = next(part.mountpoint for part in psutil.disk_partitions()
                         if os.path.realpath(part.device) == os.path.realpath(place))
        elif not os.path.ismount(os.path.realpath(place)) and (os.stat(place).st_dev
                                                               == os.stat("/").st_dev):
            # The disk has gone, and left its mount point on the root file system.
            return None
        usage = psutil.disk_usage(place)
    except (OSError, StopIteration):
        return None
    return Usage(usage.percent, usage.used, usage.free, usage.total)


def uptime() -> float:
    return time.clock_gettime(time.CLOCK_BOOTTIME)
