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
            "Run it with sudo to check everything. Its output can go into a bug report.",
            "board.doctor:doctor")


def _setup_options(setup: argparse.ArgumentParser) -> None:
    add = setup.add_argument
    add("-y", "--yes", action="store_true",
        help="ask no questions, and use the options and their defaults")
    add("--dry-run", action="store_true",
        help="show what would change, without touching any file or bus")
    add("--undo", action="store_true", help="take setup's changes back")
    add("--root", metavar="DIR",
        help="set up the Raspberry Pi system that is mounted at DIR, instead of this one")
    add("--i2c", type=between(0, 999), metavar="BUS", help="the module is on this I2C bus")
    add("--address", type=between(0, 255), metavar="0x3c|0x3d",
        help="the module's I2C address (default: whichever answers)")
    add("--spi", metavar="BUS.CS", help="the module is on this SPI bus and chip select, as in 0.0")
    add("--dc-pin", metavar="GPIO", help="the GPIO that the module's DC pin is wired to, or none. "
        "On a Pi, give its number (default: 24); on other boards, the controller's label and "
        "numbers, as in gpio3:17 or pio:0:6")
    add("--reset-pin", metavar="GPIO", help="the GPIO that the RES pin is wired to, written as for "
        "--dc-pin (default: 25 for SPI on a Pi)")
    add("--speed", type=between(1000, 10**8), metavar="HZ", help="set the bus's clock; on I2C this "
        "affects every device on the bus (default: leave it as it is)")
    add("--model", metavar="CHIP-WxH",
        help="the module's chip and size, such as ssd1306-128x32 (default: ssd1306-128x64)")
    add("--label", metavar="NAME",
        help="give the panel this name, for --panel and in /dev/tinyoled (default: oled)")
    add("--rotate", type=int, choices=(0, 90, 180, 270),
        help="turn the picture counter-clockwise by this many degrees")
    add("--console", choices=("on", "off"),
        help="whether Linux's text console may use the panel (default: off)")
    switch = argparse.BooleanOptionalAction
    add("--no-ack", action="store_true", help="the module at --address never acknowledges")
    add("--band", choices=("none", "top", "bottom"),
        help="where a two-colour module has its other colour, before any rotation or mirroring")
    add("--mirror-x", action=switch, help="exchange left and right")
    add("--mirror-y", action=switch, help="exchange top and bottom")
    add("--swap-rows", action=switch,
        help="correct a picture whose rows are woven together, or half missing")
    add("--move-x", type=between(-255, 255), metavar="PIXELS", help="move the picture right")
    add("--move-y", type=between(-255, 255), metavar="PIXELS", help="move the picture down")
