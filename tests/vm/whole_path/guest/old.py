# SPDX-License-Identifier: GPL-2.0
"""A program that the owner has already, with its own chip driver. It lights every fourth line."""

import fcntl
import time

with open("/dev/i2c-0", "wb", buffering=0) as bus:
    fcntl.ioctl(bus, 0x0703, 0x3D)
    while True:
        bus.write(bytes.fromhex("00 8d14 2000 21007f 220007 af"))
        bus.write(b"\x40" + b"\x11" * 1024)
        time.sleep(1)
