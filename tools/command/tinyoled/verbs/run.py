# SPDX-License-Identifier: GPL-2.0
"""The command lines of run and service."""

import argparse

from .arguments import AddVerb, between, file_argument


def add_run_verbs(command: AddVerb) -> None:
    run = command("run", "run an unchanged program that was written for the panel's chip",
                  "It finds a stand-in for the chip on its I2C bus, and the driver sends only "
                  "what changed.", function="run.launch:run")
    way = run.add_mutually_exclusive_group()
    way.add_argument("--lend", action="store_true",
                     help="let it have the real chip until it ends, as for spidev (needs root)")
    way.add_argument("--i2c", type=between(0, 999), metavar="BUS",
                     help="the bus that it opens, if the panel is not on that one")
    run.add_argument("-m", dest="is_module", action="store_true", help="PROGRAM is a Python module")
    # Unlike a word and a remainder, this keeps a "--" that follows the program's name.
    file_argument(run, "program", "a command or a Python file, and its arguments",
                  nargs=argparse.PARSER)

    service = command("service", "do as run does for a systemd service, from now on",
                      function="run.service:service")
    service.add_argument("unit", metavar="NAME", help="the service, which is restarted")
    service.add_argument("--undo", action="store_true", help="give it the real bus again")
