# SPDX-License-Identifier: GPL-2.0-only
"""Chooses one of two panels, changes its settings, and makes mistakes."""

import os

from helpers import board, figure, fit, run, sh, shoot


def refused(*words):
    said = run(*words, status=1)
    assert said.count("\n") == 1, said
    return said


assert "tinyoled setup" in refused("stats")
assert "First thing wrong: overlay" in run("doctor", status=1)

fit(f"{board()}/{board('ssd1306-128x32', ':label=rear', '0x3d')}")
print(run("list", "--json"))
assert "--panel" in refused("clear")
run("text", "--panel", "rear", "Hi")
shoot("front")
shoot("rear", 1)

os.environ["TINYOLED_PANEL"] = "0-003c"
run("brightness", "50%")
assert figure("registers", "contrast") == 128
run("off")
assert not figure("registers", "lit")
assert "switched off" in run("doctor", status=1)
run("on")
assert figure("registers", "lit")
assert "Nothing is wrong" in run("doctor")

run("console", "on")
sh("echo words > /dev/tty1")
shoot("console")
assert "First thing wrong: console" in run("doctor", status=1)
run("console", "off")
run("clear")
sh("echo words > /dev/tty1")
shoot("quiet")
with open("/dev/dri/card0"):
    assert "First thing wrong: DRM master" in run("doctor", status=1)

os.setgroups([])
os.setgid(1000)
os.setuid(1000)
assert "usermod -aG video" in refused("clear")
