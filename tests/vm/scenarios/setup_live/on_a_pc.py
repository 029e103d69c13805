# SPDX-License-Identifier: GPL-2.0-only
"""Cancelling changes nothing, and what is stored works at once."""

import os
import re
import signal
import subprocess
from pathlib import Path

from owner import Owner, draw, fit, look, noise, run, same, sh, stored
from tinyoled.board.plan import Corrections
from tinyoled.device.panel import find

sh("modprobe tinyoled-vpanel")


def state():
    device = Path("/sys/bus/i2c/devices/0-003c")
    files = [*device.glob("[cmn]*"), *device.glob("backlight/*/brightness")]
    drivers = [name for name in os.listdir("/sys/module") if re.match("tinyoled|i2c", name)]
    return {*stored().items(), ("picture", hash(look().tobytes())), *drivers,
            *((path.name, path.read_text()) for path in files if path.is_file())}


def assert_as(before, *context):
    assert not (difference := state() ^ before), (difference, context)


def cancel_everywhere(*replies):
    before = state()
    for last in range(len(replies) + 1):
        left = list(replies[:last])

        def answer(question):
            if not left:
                os.kill(os.getpid(), signal.SIGHUP if last % 2 else signal.SIGINT)
            return left.pop(0)

        run("setup", status=130, answer=answer)
        assert_as(before, replies[:last])


fit("glass=ssd1309-128x64:i2c-address=0x3c")
cancel_everywhere("(I2C)", "2.42", "it is right")
run("setup", "--label", "desk", answer=Owner("2.42"))
for _ in "at once", "when it is plugged in again":
    assert os.path.realpath("/dev/tinyoled/desk/fb") == "/dev/fb0"
    assert os.path.realpath("/dev/tinyoled/desk/card") == "/dev/dri/card0"
    assert "stand-in" in Path("/sys/class/i2c-dev", Path("/dev/tinyoled/desk/i2c").resolve().name,
                              "name").read_text()
    run("clear", "--panel", "desk")
    fit("glass=ssd1309-128x64:i2c-address=0x3c")

draw(noise((128, 64)))
run("brightness", "40")
cancel_everywhere("y", "mirrored", "another module", "0.91", "it is right")
before = state()
replies = ["y", "upside down", "it is right"]
run("setup", status=1, answer=lambda question: replies.pop(0) if replies else
    "y" if "console" in question else "n" * ("Make it" in question))
assert_as(before)

replies = ["y", "Noise", "Noise"]
assert "SSD1309 again" in run("setup", answer=lambda _: replies.pop(0) if replies else "")
assert_as(before)

run("setup", "--yes", "--console", "on", "--label", "front")
sh("echo words > /dev/tty1")
assert os.path.exists("/dev/tinyoled/front/fb") and not os.path.exists("/dev/tinyoled/desk")
assert "as was chosen" in run("doctor")
intruder = subprocess.Popen("while :; do busybox i2cset -fy 0 0x3c 0 0xe3; sleep 0.3; done",
                            shell=True)
assert "First thing wrong: programs" in run("doctor", status=1)
intruder.kill()

# What was set by hand is taken over.
run("setup", "--undo", "--yes")
fit("i2c-cannot-read/glass=sh1106-128x64:i2c-address=0x3c")
sh("cd /sys/bus/i2c/devices; echo ssd1315-128x64 0x3c > i2c-0/new_device; "
   "echo sh1106 > 0-003c/chip; echo 1 > 0-003c/mirror_y")
run("setup", "--yes")
assert "panel=ssd1315-128x64,mirror_y,chip=sh1106" in "".join(stored().values())

# Corrections that are turned with the picture do to the glass what they did before.
run("setup", "--undo", "--yes")
seen = []
for turn in 0, 90, 270:
    fit(f"glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c:solomon,no-console"
        f":rotation={turn}")
    for name, value in Corrections(True, False, False, 3, 5).turned(turn).sysfs().items():
        find().set(name, value)
    draw(noise((128, 64)).rotate(-turn, expand=True))
    seen.append(look())
assert same(seen[0], seen[1]) and same(seen[0], seen[2])
