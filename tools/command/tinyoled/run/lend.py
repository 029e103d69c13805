# SPDX-License-Identifier: GPL-2.0
"""Lends the real chip to a program: the driver lets go of it, and takes it back afterwards."""

import ctypes
import os
import signal
import stat
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..device.panel import Panel
from ..errors import Error, tell
from .buses import load
from .program import become

_PASSED_ON = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGUSR1,
              signal.SIGUSR2}
_SIGNAL_AT_PARENTS_DEATH = 1
_NO_SETTINGS = ("uevent", "driver_override")


class _Loan:
    """Remembers what an unbind forgets."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._driver = (panel.directory / "driver").resolve()
        # The second chip of a two-chip module is a device of its own.
        self._devices = [panel.directory, *(
            (link / "supplier").resolve() for link in panel.directory.glob("supplier:*")
            if (link / "supplier/driver").resolve() == self._driver)]
        names = [file.name for file in sorted(panel.directory.iterdir())
                 if file.name not in _NO_SETTINGS and _is_a_setting(file)]
        names += [f"backlight/{panel.device}/{name}" for name in ("brightness", "bl_power")]
        self._settings = {name: panel.get(name) for name in names if panel.has(name)}
        self._picture = panel.screenshot()

    def give(self) -> None:
        load("spidev" if self._panel.bus == "spi" else "i2c-dev")
        for device in self._devices:
            (self._driver / "unbind").write_text(device.name)
            if self._panel.bus == "spi":
                (device / "driver_override").write_text("spidev")
                (device / "subsystem/drivers_probe").write_text(device.name)

    def take_back(self) -> None:
        """Also from half way through give()."""
        for device in reversed(self._devices):
            if (device / "driver").resolve().name == "spidev":
                (device / "driver/unbind").write_text(device.name)
            if self._panel.bus == "spi":
                (device / "driver_override").write_text("\n")
        for device in reversed(self._devices):
            # The first chip of two may be binding by itself.
            with suppress(OSError):
                (self._driver / "bind").write_text(device.name)
        if not (self._panel.directory / "driver").exists():
            raise Error(f"the driver did not take {self._panel.label} back; run `tinyoled doctor`")
        panel = Panel(self._panel.directory)
        for name, value in self._settings.items():
            if panel.has(name) and panel.get(name) != value:
                panel.set(name, value)
        panel.show(self._picture)


def _is_a_setting(file: Path) -> bool:
    mode, both = file.lstat().st_mode, stat.S_IRUSR | stat.S_IWUSR
    return stat.S_ISREG(mode) and mode & both == both


def _fork(job: Callable[[], None]) -> int:
    sys.stdout.flush()
    if child := os.fork():
        return child
    try:
        job()
        os._exit(0)
    except Error as error:
        tell(str(error))
    except BaseException:
        traceback.print_exc()
    os._exit(1)


def lend(panels: list[Panel], command: list[str]) -> int:
    if os.geteuid():
        raise Error("the program needs the real chip, which only root can lend; use sudo")
    loans = [_Loan(panel) for panel in panels]
    # It reads as closed once this process, the program and the program's children have all ended.
    watched, held = os.pipe()
    as_found = signal.pthread_sigmask(signal.SIG_BLOCK, _PASSED_ON | {signal.SIGCHLD})

    def guard() -> None:
        """In a session of its own, so that it outlives even a SIGKILL of the whole job."""
        os.setsid()
        os.close(held)
        os.read(watched, 1)
        for loan in loans:
            try:
                loan.take_back()
            except (Error, OSError) as error:
                tell(str(error))

    def start() -> None:
        ctypes.CDLL(None).prctl(_SIGNAL_AT_PARENTS_DEATH, ctypes.c_ulong(signal.SIGKILL))
        os.set_inheritable(held, True)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, as_found)
        become(command)

    guardian = _fork(guard)
    try:
        for loan in loans:
            loan.give()
        status = _wait(_fork(start))
    finally:
        os.close(held)
        os.waitpid(guardian, 0)
    if status < 0:
        with suppress(OSError):
            signal.signal(-status, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {-status})
        os.kill(os.getpid(), -status)
    return status


def _wait(child: int) -> int:
    """Its exit status, or minus its signal."""
    while True:
        event = signal.sigwaitinfo(_PASSED_ON | {signal.SIGCHLD})
        # What comes from the terminal has no sender, and has reached the program already.
        if event.si_signo != signal.SIGCHLD and event.si_pid:
            os.kill(child, event.si_signo)
        ended, status = os.waitpid(child, os.WNOHANG)
        if ended:
            return os.waitstatus_to_exitcode(status)
