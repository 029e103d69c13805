# SPDX-License-Identifier: GPL-2.0-only
"""A running board that has a config.txt."""

import os
from pathlib import Path

from owner import Owner, run, sh

sh("modprobe tinyoled-vpanel; mkdir -p /boot; mount -t tmpfs boot /boot; udevadm settle")
config = Path("/boot/config.txt")
config.write_text("dtparam=i2c_arm_baudrate=10000\n")

sh("mount -o remount,ro /boot")
assert run("setup", status=1).endswith("run `sudo mount -o remount,rw /boot`\n")
assert "Cure: run `sudo mount -o remount,rw /boot`" in run("doctor", status=1)
sh("/usr/share/tinyoled/boot-overlays copy; mount -o remount,rw /boot")

# Held on its side, and then with --rotate 180 waiting for the next boot
said = run("setup", "--i2c", "1", answer=Owner("0.96", "vpanel0", turn=270))
assert "address=0x3d" in config.read_text() and "rotate=90" in config.read_text(), said
assert "speed" not in config.read_text() and "not judged at 10 kHz" in said, said
assert sorted(os.listdir("/dev/tinyoled/oled")) == ["card", "fb", "i2c"]
owner = Owner("0.96", "vpanel0", turn=180)
run("setup", "--i2c", "1", "--rotate", "180", answer=owner)
assert owner.until_right == 0 and "mirror" not in config.read_text()

silent = next(Path("/sys/devices/platform/vpanel1").glob("i2c-*")).name[4:]
assert "check the wires" in run("setup", "--yes", "--i2c", silent, status=1)
run("setup", "--i2c", silent, "--address", "0x3c", answer=Owner("0.96", no_ack="y"))
assert "no_ack" in config.read_text() and "id=oled2" in config.read_text()
