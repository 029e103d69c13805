# SPDX-License-Identifier: GPL-2.0
"""Lends the real chip to a program: the driver lets go of it, and takes it back afterwards."""

import ctypes
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress

from ..device import loan
from ..device.panel import Panel
from ..errors import Error, tell
from .buses import load
from .program import become

_PASSED_ON = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGUSR1,
              signal.SIGUSR2}
_SIGNAL_AT_PARENTS_DEATH = 1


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
    load(*{"spidev" if panel.bus == "spi" else "i2c-dev" for panel in panels})
    # The locks last until this process, the program and the program's children have all ended.
    locks = [loan.begin(panel.directory) for panel in panels]
    as_found = signal.pthread_sigmask(signal.SIG_BLOCK, _PASSED_ON | {signal.SIGCHLD})

    def let_go() -> None:
        for lock in locks:
            os.close(lock)

    def guard() -> None:
        """In a session of its own, so that it outlives even a SIGKILL of the whole job."""
        os.setsid()
        let_go()
        for panel in panels:
            # Another command may be quicker.
            with suppress(FileNotFoundError):
                loan.take_back(panel.device, wait=True)

    def start() -> None:
        ctypes.CDLL(None).prctl(_SIGNAL_AT_PARENTS_DEATH, ctypes.c_ulong(signal.SIGKILL))
        for lock in locks:
            os.set_inheritable(lock, True)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, as_found)
        become(command)

    guardian = _fork(guard)
    try:
        for panel in panels:
            loan.give(panel.device)
        status = _wait(_fork(start))
    finally:
        let_go()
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
