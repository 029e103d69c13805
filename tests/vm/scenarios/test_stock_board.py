# SPDX-License-Identifier: GPL-2.0
"""Debian's kernels apply no overlay at run time, so here they boot with a board in their tree."""

import random
from pathlib import Path

from rig import kernels
from rig.guest import Guest

MONO = (0, 255)
GREYS = range(0, 256, 17)
PANELS = {"glass0": (128, 32, MONO), "glass1": (128, 64, MONO), "glass2": (128, 64, MONO),
          "glass3": (320, 132, GREYS), "glass4": (128, 39, MONO)}

# The driver's modules are loaded by alias alone, as udev would load them.
SCRIPT = r"""set -e
board=/sys/kernel/debug/tinyoled-vpanel/vpanel
modprobe tinyoled-vpanel
sleep 1
for alias in $(find /sys/devices/platform/vpanel/ -mindepth 2 -name modalias); do
    modprobe -q "$(cat "$alias")" || true
done
sleep 1
for fb in /sys/class/graphics/fb[0-9]*; do
    cat "frames/$(cat "$fb/device/label")" > "/dev/${fb##*/}"
done
sleep 2
for glass in "$board"/glass*; do
    cat "$glass/picture" > "/out/${glass##*/}.pgm"
done
rmmod tinyoled-i2c tinyoled-spi tinyoled-parallel tinyoled
cat "$board"/glass*/violations > /out/violations
grep -w lit "$board"/glass*/registers > /out/lit
"""


def check_board(kernel, scratch):
    frames = scratch / "frames"
    frames.mkdir()
    pictures = {}
    for name, (width, height, levels) in PANELS.items():
        pictures[name] = bytes(random.Random(name).choices(levels, k=width * height))
        (frames / name).write_bytes(b"".join(bytes([level] * 3 + [0]) for level in pictures[name]))

    # Mapping the console to a framebuffer that does not exist keeps it off the panels.
    Guest(kernels.named(kernel), device_tree=[Path(__file__).with_name("stock-board.dts")],
          files={"/root/frames": frames}, append="fbcon=map:9", icount=True,
          out=scratch).run(SCRIPT).check()

    for name, (width, height, _) in PANELS.items():
        expected = f"P5\n{width} {height}\n255\n".encode() + pictures[name]
        assert (scratch / f"{name}.pgm").read_bytes() == expected, f"see {scratch}/{name}.pgm"
    assert (scratch / "violations").read_text() == ""
    after_rmmod = (scratch / "lit").read_text()
    assert after_rmmod.count("lit 0") == len(PANELS) + 1, after_rmmod


def test_every_bus_autoloads_and_draws_on_6_1(scratch):
    check_board("stock-6.1", scratch)


def test_every_bus_autoloads_and_draws_on_6_12(scratch):
    check_board("stock-6.12", scratch)
