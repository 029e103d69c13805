# SPDX-License-Identifier: GPL-2.0
"""Waits for udev. `udevadm settle` can miss an event that is on its way, unless root runs it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_UEVENTS, _FROM_KERNEL_AND_UDEV, _PATIENCE_SECONDS = 15, 3, 10


@contextmanager
def settled(device: Path) -> Iterator[None]:
    """If the block makes the device send an event, it ends when udev's rules have run."""
    import socket

    name = f"DEVPATH={str(device.resolve()).removeprefix('/sys')}\0".encode()
    try:
        events = socket.socket(socket.AF_NETLINK, socket.SOCK_DGRAM, _UEVENTS)
    except OSError:  # A sandbox may forbid it.
        yield
        return
    with events:
        events.bind((0, _FROM_KERNEL_AND_UDEV))
        yield
        # The kernel's event has come already, if there is one. udev repeats it when it is done.
        with suppress(OSError):
            for seconds in 0, _PATIENCE_SECONDS if os.path.exists("/run/udev/control") else 0:
                events.settimeout(seconds)
                while name not in events.recv(8192):
                    pass
