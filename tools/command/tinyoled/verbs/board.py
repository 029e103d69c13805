# SPDX-License-Identifier: GPL-2.0
"""The command line of setup and doctor."""

import argparse

from .arguments import AddVerb, between


def add_board_verbs(command: AddVerb) -> None:
    _setup_options(command(
        "setup", "find the module, get its picture right and keep that for every boot",
        "It asks before it touches a bus, and shows each change before it makes it.",
        "board.setup:setup"))
    command("doctor", "name the first thing that is wrong, and its cure",
            "The output suits a bug report, and says most with sudo.", "board.doctor:doctor")


def _setup_options(setup: argparse.ArgumentParser) -> None:
    add = setup.add_argument
    add("-y", "--yes", action="store_true", help="ask nothing: take the options and the defaults")
    add("--dry-run", action="store_true", help="show the change, and touch no file and no bus")
    add("--undo", action="store_true", help="take setup's changes back")
    add("--root", metavar="DIR", help="set up the system that is mounted there, not this one")
    add("--i2c", type=between(0, 999), metavar="BUS", help="the module is on this I2C bus")
    add("--address", type=between(0, 255), metavar="0x3c|0x3d", help="default: whichever answers")
    add("--spi", metavar="BUS.CS", help="the module is on this SPI bus and chip select, as in 0.0")
    add("--dc-pin", metavar="GPIO", help="where DC is wired, or none. On a Pi, a GPIO number "
        "(default: 24); elsewhere, the controller's label and numbers, as in gpio3:17 or pio:0:6")
    add("--reset-pin", metavar="GPIO", help="the same for RES (default: 25 for SPI on a Pi)")
    add("--speed", type=between(1000, 10**8), metavar="HZ",
        help="the clock; on I2C that of the whole bus (default: as it is)")
    add("--model", metavar="CHIP-WxH", help="such as ssd1306-128x32 (default: ssd1306-128x64)")
    add("--label", metavar="NAME", help="the name in /dev/tinyoled (default: oled)")
    add("--rotate", type=int, choices=(0, 90, 180, 270), help="degrees counter-clockwise")
    add("--console", choices=("on", "off"), help="the text console on the panel (default: off)")
    switch = argparse.BooleanOptionalAction
    add("--no-ack", action="store_true", help="the module at --address never acknowledges")
    add("--band", choices=("none", "top", "bottom"),
        help="where a two-colour module has its other colour, before any rotation or mirroring")
    add("--mirror-x", action=switch, help="exchange left and right")
    add("--mirror-y", action=switch, help="exchange top and bottom")
    add("--swap-rows", action=switch, help="for rows that are woven together or missing")
    add("--move-x", type=between(-255, 255), metavar="PIXELS", help="move the picture right")
    add("--move-y", type=between(-255, 255), metavar="PIXELS", help="move the picture down")
