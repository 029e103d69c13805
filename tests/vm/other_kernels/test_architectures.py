# SPDX-License-Identifier: GPL-2.0
"""A picture on Debian's kernels for ARMv7 and x86-64."""

from rig import host, kernels
from rig.guest import Guest
from scenarios.test_portability import ONE_OF_EACH_DEPTH, USUAL, build_and_check
from shipping import boards
from shipping.boards import ON_I2C, Board, Glass


def test_armhf_draws(scratch):
    kernel = kernels.named("stock-6.12", "armhf")
    build_and_check(kernel, scratch)
    boards.check(Guest(kernel), ONE_OF_EACH_DEPTH, scratch)


def test_x86_64_draws_by_new_device(scratch):
    kernel = kernels.named("stock-6.12", "amd64")
    assert kernel.has("OBJTOOL")
    build_and_check(kernel, scratch)
    boards.check(Guest(kernel), ONE_OF_EACH_DEPTH[:1], scratch, before=f"""
        modprobe tinyoled-vpanel board=glass={USUAL}:i2c-address=0x3c
        cd /sys/devices/platform/vpanel/i2c-*
        echo ssd1306 0x3c > new_device
        modprobe $(cat *-003c/modalias)""")


def test_x86_64_draws_by_acpi(scratch):
    host.install_packages("acpica-tools")
    host.run("iasl", "-we", "-p", scratch / "board",
             host.CHECKOUT / "tests/vm/scenarios/acpi-board.asl")
    guest = Guest(kernels.named("stock-6.12", "amd64"),
                  qemu_arguments=["-acpitable", f"file={scratch}/board.aml"])
    board = Board("ACPI", [Glass("ssd1306-128x32", ON_I2C, boards.upside_down)])
    result = boards.check(guest, [board], scratch, name="PRP0001:00", before="""
        modprobe tinyoled-vpanel
        modprobe $(cat /sys/bus/i2c/devices/i2c-PRP0001:*/modalias)""",
                          after="cat /sys/class/graphics/fb0/device/label")
    assert result.output.split() == ["front"], result.output
