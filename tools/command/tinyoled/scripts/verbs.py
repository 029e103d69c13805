# SPDX-License-Identifier: GPL-2.0
"""The command line of run."""

import argparse

from ..arguments import AddVerb, file_argument


def add_run_verbs(command: AddVerb) -> None:
    run = command("run", "run an unchanged luma.oled or Adafruit SSD1306 script on the panel",
                  function="scripts.launch:run")
    file_argument(run, "script", "a Python file")
    run.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to it")
