# SPDX-License-Identifier: GPL-2.0-only
"""For the guest: somebody who runs setup with the module in hand.

One Python runs all the commands of a test, since it is slow to start under emulation.
"""

import builtins
import contextlib
import io
import random
import re
import subprocess
import time
from pathlib import Path

from PIL import Image, ImageOps
from tinyoled.cli import main
from tinyoled.device.panel import find

PANELS = Path("/sys/kernel/debug/tinyoled-vpanel")


def sh(command):
    return subprocess.run(command, shell=True, check=True)


def fit(board):
    (PANELS / "remove").write_text("1")
    (PANELS / "board").write_text(board)
    time.sleep(1)
    sh("udevadm settle")


def look(board="vpanel", turn=0):
    time.sleep(1)
    picture = Image.open(io.BytesIO((PANELS / board / "glass0/picture").read_bytes()))
    return picture.rotate(turn, expand=True)


def same(one, other):
    return one.size == other.size and one.tobytes() == other.tobytes()


def noise(size):
    return Image.frombytes("1", size, random.Random(1).randbytes(size[0] * size[1])).convert("L")


def draw(picture, name=None):
    find(name).show(picture)


def stored():
    return {path: path.read_text() for pattern in ("etc/udev/rules.d/*tinyoled*.rules",
            "boot/config.txt", "etc/tinyoled/*.dts") for path in Path("/").glob(pattern)}


def run(*words, status=0, answer=None):
    said = io.StringIO()

    def reply(question):
        print(question)
        wanted = answer(question)
        listed = re.search(rf"(\d+)  .*{re.escape(wanted)}", question)
        return listed[1] if wanted and "Number:" in question else wanted

    builtins.input = reply
    with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        result = main(words)
    assert result == status, (words, result, said.getvalue())
    return said.getvalue()


def card(size):
    """From the manual's description, without the diagonal and the stripes."""
    width, height = size
    lit = [(x, y) for x in range(width) for y in range(height)
           if x in (0, width - 1) or y in (0, height - 1) or 2 <= x <= 5 and 2 <= y <= 5
           or width * 3 // 4 <= x < width - 2 and height - 2 - height // 4 <= y < height - 2]
    dark = [(x, y) for x in range(1, width - 1) for y in range(1, height - 1)
            if x in (1, width - 2) or y in (1, height - 2) or 2 <= x <= 5 and y >= height // 2]
    return lambda picture: all(map(picture.getpixel, lit)) and not any(map(picture.getpixel, dark))


def describe(picture, glass):
    """What somebody who has the module in hand would say."""
    is_card = card(glass)
    views = {"it is right": picture, "upside down": picture.rotate(180),
             "mirrored": ImageOps.mirror(picture), "flipped": ImageOps.flip(picture),
             "down the left": picture.rotate(90, expand=True),
             "down the right": picture.rotate(270, expand=True)}
    for words, view in views.items():
        if view.size == glass and is_card(view):
            return words
    if not picture.getbbox():
        return "is dark"
    sides = [(x, y) for x in (0, picture.width - 1) for y in range(picture.height)]
    return "woven" if all(map(picture.getpixel, sides)) else "border is missing"


class Owner:
    def __init__(self, inches, board="vpanel", turn=0, **others):
        self.inches, self.board, self.turn, self.others = inches, board, turn, others
        self.asked, self.until_right = [], None

    def __call__(self, question):
        assert len(self.asked) < 12, self.asked
        if "What do you see" in question:
            reply = describe(look(self.board, self.turn), look(self.board).size)
            if reply == "it is right":
                self.until_right = len(self.asked)
        else:
            replies = {"Which pins": "(I2C)", "What shape": self.inches, **self.others}
            reply = next((replies[key] for key in replies if key in question), "")
        if "Which pins" not in question:
            self.asked.append(reply)
        return reply
