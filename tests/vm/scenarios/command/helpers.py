# SPDX-License-Identifier: GPL-2.0-only
"""For a guest's Python, which runs all the commands of a test, since it is slow to start."""

import contextlib
import io
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

from PIL import Image
from tinyoled.cli import main
from tinyoled.screens import text

PANELS = Path("/sys/kernel/debug/tinyoled-vpanel")


def sh(command):
    return subprocess.run(command, shell=True, check=True)


def board(glass="ssd1306-128x64", node="", address="0x3c"):
    return (f"glass={glass}:i2c-address={address}/device={glass}:reg={address}"
            f":solomon,no-console{node}")


def fit(description):
    (PANELS / "remove").write_text("1")
    (PANELS / "board").write_text(description)
    time.sleep(1)


def glass(file, index=0):
    time.sleep(1)
    return PANELS / f"vpanel/glass{index}" / file


def shoot(name, index=0):
    shutil.copy(glass("picture", index), f"/out/{name}.pgm")


def shows(words, index=0):
    seen = Image.open(io.BytesIO(glass("picture", index).read_bytes()))
    return seen.tobytes() == text.draw(words, seen.size, "1").convert("L").tobytes()


def figure(file, name):
    return int(dict(map(str.split, glass(file).read_text().splitlines()))[name])


def run(*words, status=0, answers=""):
    sys.stdin, said = io.StringIO(answers), io.StringIO()
    with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        try:
            result = main(words)
        except SystemExit as stop:
            result = stop.code
    assert result == status, (words, result, said.getvalue())
    return said.getvalue()


def start(*words, log=None):
    """Runs it in a fork of this Python, and gives that process. `log` gets its messages."""
    if child := os.fork():
        return child
    status = 1
    try:
        os.closerange(3, 100)
        sys.stderr = open(log, "w") if log else sys.stderr
        status = main(words)
    except SystemExit as stop:
        status = stop.code
    finally:
        sys.stderr.flush()
        os._exit(status)


def end(child, how=signal.SIGTERM, status=0):
    if how:
        os.kill(child, how)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == status
