# SPDX-License-Identifier: GPL-2.0
"""The command lines of run and service."""

import argparse

from ..device.models import CHIPS
from .arguments import AddVerb, between, file_argument


def add_run_verbs(command: AddVerb) -> None:
    run = command("run", "run an unchanged program that was written for the panel's chip",
                  "The program talks to an imitation of the chip, and the driver shows what it "
                  "draws.", function="run.launch:run")
    way = run.add_mutually_exclusive_group()
    way.add_argument("--lend", action="store_true", help="give the program the real chip until it "
                     "ends, as one that uses spidev needs (use sudo)")
    way.add_argument("--i2c", type=between(0, 999), metavar="BUS",
                     help="the I2C bus that the program opens, if that is not the panel's")
    run.add_argument("-m", dest="is_module", action="store_true", help="PROGRAM is a Python module")
    # Unlike a word and a remainder, this keeps a "--" that follows the program's name.
    file_argument(run, "program", "a command or a Python file, and its arguments",
                  nargs=argparse.PARSER)

    service = command("service", "make a systemd service's program draw through the driver, as run "
                      "does", function="run.service:service")
    service.add_argument("unit", metavar="NAME", help="the service's name; it will be restarted")
    service.add_argument("--undo", action="store_true", help="give the service the real bus again")
    for verb in run, service:
        verb.add_argument("--chip", type=str.lower, metavar="CHIP",
                          choices=[chip for chip, (kind, _) in CHIPS.items() if kind == "mono"],
                          help="the chip that the program was written for, such as ssd1306 or "
                          "sh1106, if that is not the panel's")
