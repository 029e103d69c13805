# SPDX-License-Identifier: GPL-2.0
"""Finds the programs that use a panel's real bus, for setup and doctor."""

import os
import re
import shlex
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..device.panel import Panel
from ..errors import Error, tell
from . import buses, service

_PROC = Path("/proc")
_TRACING = (Path("/sys/kernel/tracing"), Path("/sys/kernel/debug/tracing"))
# Some programs draw only every few seconds. One that has the bus open is given more turns.
_WATCH_SECONDS, _TURNS = 2, 3
_EVENTS = ("i2c/i2c_write", "i2c/i2c_read", "smbus/smbus_write", "smbus/smbus_read")
_MESSAGE = re.compile(r"^ *(.*?)-(\d+) +\[\d+\].*_(read|write): i2c-\d+ .*?a=(\w+)", re.MULTILINE)
# These start other people's programs, which a restart would not bring back.
_STARTERS = re.compile(r"(crond?|cronie|atd|sshd?|dropbear|rc-local|docker|containerd|.*getty)"
                       r"(@.*)?\.service")


@dataclass(frozen=True)
class User:
    pid: int
    words: tuple[str, ...]
    service: str
    draws: bool | None
    """Whether it was seen writing to the panel's address. None if it has been silent."""

    def __str__(self) -> str:
        command = "".join(c if c.isprintable() else "?" for c in " ".join(self.words))[:80]
        if self.service:
            return f"{self.service} ({command}, process {self.pid})"
        return f"{command} (process {self.pid})"

    @property
    def cure(self) -> str:
        if self.service:
            return f"sudo tinyoled service {shlex.quote(self.service)}"
        is_printable = all(word.isprintable() for word in self.words)
        return f"tinyoled run {shlex.join(self.words) if is_printable else 'COMMAND'}"


def users_of(bus: str, number: int, address: int) -> list[User]:
    """Those that draw come first. Without root, it finds only this user's open files."""
    if bus != "i2c":
        return [_user(pid, "", None) for pid in _holders(Path(f"/dev/spidev{number}.{address}"))]
    if not buses.bus_file(number).exists():
        return []
    holders = _holders(buses.bus_file(number))
    trace = ""
    for _ in range(_TURNS):
        trace += _trace(number)
        writers, active = _senders(trace, address)
        if writers or active.issuperset(holders):
            break
    return [*(_user(pid, name, True) for pid, name in writers.items()),
            *(_user(pid, "", False if pid in active else None) for pid in holders
              if pid not in writers)]


def carry_over(users: list[User], panel: Panel | None,
               agrees: Callable[[str, bool], bool]) -> None:
    """Moves each service that its owner agrees to, and says how to move the rest."""
    for user in {user.service or user.pid: user for user in reversed(users)}.values():
        if user.service and panel and agrees(f"Make {user} draw through the driver?", True):
            try:
                service.adopt(user.service)
                print(f"{user.service} now draws through the driver.")
            except (Error, OSError) as error:
                tell(f"{user.service} could not be moved to the driver: {error}")
        else:
            print(f"If {user} draws on the panel, it now needs: {user.cure}")


def release_services() -> list[str]:
    released = service.adopted()
    for unit in released:
        try:
            service.release(unit)
        except Error as error:
            tell(str(error))
    return released


def behind_the_driver(panel: Panel) -> tuple[bool, str]:
    """Whether a program was seen drawing past the driver, and what to say, if anything."""
    place = buses.i2c_place(panel)
    users = [user for user in (users_of("i2c", *place) if place else []) if user.draws is not False]
    if not users:
        return False, ""
    if users[0].draws:
        return True, (f"{users[0]} writes to the panel without the driver; "
                      f"it needs: {users[0].cure}")
    return False, "; ".join(f"{user} has the panel's bus open, and if it draws there it needs: "
                            f"{user.cure}" for user in users)


def _read(pid: int, name: str) -> str:
    """Empty once the process has gone."""
    try:
        return os.fsdecode((_PROC / str(pid) / name).read_bytes())
    except OSError:
        return ""


def _words(pid: int) -> tuple[str, ...]:
    return tuple(filter(None, _read(pid, "cmdline").split("\0")))


def _user(pid: int, name: str, draws: bool | None) -> User:
    found = re.search(r"^\d+:(?:name=systemd)?:/system\.slice/(?:[^/\n]+\.slice/)*"
                      r"([^/\n]+\.service)", _read(pid, "cgroup"), re.MULTILINE)
    unit = found[1] if found and not _STARTERS.fullmatch(found[1]) else ""
    return User(pid, _words(pid) or (name,), unit, draws)


def _holders(file: Path) -> list[int]:
    """By the device's number: under `run`, the stand-in has the real bus's name."""
    found: set[int] = set()
    with suppress(OSError):
        device = file.stat().st_rdev
        for process in _PROC.glob("[0-9]*"):
            with suppress(OSError):
                for link in (process / "fd").iterdir():
                    with suppress(OSError):
                        if os.readlink(link).startswith("/dev/") and link.stat().st_rdev == device:
                            found.add(int(process.name))
    return sorted(found - {os.getpid()})


def _senders(trace: str, address: int) -> tuple[dict[int, str], set[int]]:
    """The processes that write to the address, with their names, and all that use the bus."""
    # By command, since a shell loop starts a new process for each message.
    writers: dict[object, tuple[int, str]] = {}
    active = set()
    for name, thread, direction, target in dict.fromkeys(_MESSAGE.findall(trace)):
        group = re.search(r"^Tgid:\s*(\d+)", _read(int(thread), "status"), re.MULTILINE)
        pid = int(group[1] if group else thread)
        active.add(pid)
        # The driver writes from a kernel thread, which has no command line.
        is_a_program = _words(pid) or not name.startswith(("kworker", "<...>"))
        if is_a_program and (direction, int(target, 16)) == ("write", address):
            writers[_words(pid) or name] = pid, name
    return dict(writers.values()), active


def _trace(number: int) -> str:
    """The bus's messages, from trace events of our own. Empty without them, or without root."""
    for home in _TRACING:
        instance = home / "instances" / f"tinyoled-{os.getpid()}"
        with suppress(OSError):
            instance.mkdir()
            try:
                for event in _EVENTS:
                    (instance / "events" / event / "filter").write_text(f"adapter_nr == {number}")
                    (instance / "events" / event / "enable").write_text("1")
                time.sleep(_WATCH_SECONDS)
                (instance / "tracing_on").write_text("0")
                return (instance / "trace").read_text(errors="replace")
            finally:
                instance.rmdir()
    return ""
