# SPDX-License-Identifier: GPL-2.0-only
"""A cancelled setup gives the panel back to the kernel's own driver."""

from pathlib import Path

from owner import Owner, run, sh

sh("modprobe -a ssd130x-spi tinyoled-vpanel; udevadm settle")
link, = Path("/sys/bus/spi/devices").glob("*/driver")
assert link.resolve().name == "ssd130x-spi"
owner = Owner("", "vpanel0", **{"Make it": "n"})
run("setup", "--spi", link.parent.name[3:], status=1, answer=owner)
assert owner.until_right == 0 and link.resolve().name == "ssd130x-spi"
