# SPDX-License-Identifier: GPL-2.0
"""Debian's own kernel draws by write, mmap, KMS, the console and the stand-in, on each bus."""

import pytest
from in_guest import POISON, run_googletest
from rig import kernels
from rig.guest import Guest
from shipping.boards import ON_I2C, ON_SPI, Board, Glass

BOARDS = {
    "i2c": Board("I2C", [Glass("ssd1306-128x64", ON_I2C)],
                 i2c='oled@3c { compatible = "solomon,ssd1306"; reg = <0x3c>; };'),
    "spi": Board("SPI", [Glass("ssd1306-128x64", ON_SPI)],
                 spi='oled@0 { compatible = "solomon,ssd1306"; reg = <0>; '
                     "spi-max-frequency = <4000000>; dc-gpios = <&BOARD 24 0>; "
                     "reset-gpios = <&BOARD 25 1>; };"),
}


@pytest.mark.parametrize("bus", BOARDS)
def test_on(bus, cases, scratch):
    (scratch / "board.dts").write_text(BOARDS[bus].source("vpanel"))
    guest = Guest(kernels.named("stock-6.12"), programs=["tests/smoke"], icount=True,
                  device_tree=[scratch / "board.dts"], append=POISON, out=scratch)
    run_googletest(guest, f"modprobe -a tinyoled-vpanel tinyoled-{bus} && sleep 1 && smoke-tests",
                   cases)
