# SPDX-License-Identifier: GPL-2.0
"""QEMU's Raspberry Pi 3 as a guest, with Debian's kernel and its drivers for the Pi's buses."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

from rig import emulator, kernels
from rig.guest import Guest
from shipping.flat_tree import Node

from . import pi_trace

MODEL = "bcm2837-rpi-3-b"
# Without the watchdog's driver, poweroff does not end QEMU.
MODULES = ("bcm2835_wdt", "i2c-bcm2835", "spi-bcm2835")

# QEMU's SPI controller has no DMA, and Bluetooth would take the serial port that the rig uses.
_FOR_QEMU = """/ { soc {
    spi@7e204000 { /delete-property/ dmas; /delete-property/ dma-names; };
    serial@7e201000 { /delete-node/ bluetooth; };
}; };
"""


def guest(tree: Node, i2c_addresses: Sequence[int], trace: Path, scratch: Path) -> Guest:
    """The tree is the board's own with overlays applied. The addresses answer on I2C bus 1."""
    kernel = kernels.named("stock-6.12")
    board = dataclasses.replace(
        kernel.architecture, qemu=(emulator.with_pi_buses(), "-machine", "raspi3b"),
        board=f"{MODEL}.dtb",
        # QEMU's board lacks the power domains.
        parameters="initcall_blacklist=bcm2835_power_driver_init")
    source = scratch / "pi3.dts"
    source.write_text(tree.source() + _FOR_QEMU)
    # A blank, read-only EEPROM takes every byte and reads as 0. QEMU's ssd0303 would do, but it
    # complains of our commands in the middle of the guest's output.
    devices = [f"at24c-eeprom,bus=i2c-bus.1,address={address},rom-size=256,writable=off"
               for address in i2c_addresses]
    return Guest(dataclasses.replace(kernel, architecture=board), panel=False, icount=True,
                 device_tree=[source], kernel_modules=MODULES, out=scratch,
                 qemu_arguments=[*(word for device in devices for word in ("-device", device)),
                                 *pi_trace.qemu_arguments(trace)])
