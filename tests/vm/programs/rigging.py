# SPDX-License-Identifier: GPL-2.0-only
"""A guest with every program of these scenarios, and a picture that they all draw."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PIL import Image
from rig import kernels
from rig.guest import Guest
from scenarios.test_console import UDEV

PACKAGES = ("ffmpeg", "mpv", "gstreamer1.0-tools", "gstreamer1.0-plugins-good",
            "gstreamer1.0-plugins-bad", "libsdl1.2debian", "python3-pyqt5", "xserver-xorg-core",
            "xserver-xorg-video-fbdev", "x11-xserver-utils", "cage", "xwayland", "seatd",
            "systemd")
FUNCTIONS = """
fit_panel() {
    modprobe tinyoled-vpanel \\
        board=glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c:label=oled$1
    modprobe tinyoled-i2c
    udevadm settle
}
glass=/sys/kernel/debug/tinyoled-vpanel/vpanel/glass0/picture
# Usage: await SECONDS CONDITION...
await() {
    tries=$1; shift
    until "$@"; do tries=$((tries - 1)); [ $tries -gt 0 ] || return 1; sleep 1; done
}
shows() { cmp -s $glass $1; }
# No maintainer script has run to choose among Debian's alternatives.
export LD_LIBRARY_PATH=$(echo /usr/lib/*/blas):$(echo /usr/lib/*/lapack)
export XDG_RUNTIME_DIR=/tmp
mkdir -p /var/log /var/lib/xkb
/lib/systemd/systemd-udevd --daemon
"""


def run(scratch: Path, script: str, files: Mapping[str, str] | None = None,
        qemu_arguments: Sequence[str] = ()) -> str:
    """The guest's home has corner.png and corner.pgm, lit at the top left, and white.pgm."""
    home = scratch / "home"
    home.mkdir()
    corner = Image.new("L", (128, 64))
    corner.paste(255, (0, 0, 64, 32))
    corner.convert("RGB").save(home / "corner.png")
    corner.save(home / "corner.pgm")
    Image.new("L", (128, 64), 255).save(home / "white.pgm")
    for name, text in (files or {}).items():
        (home / name).write_text(text)
    guest = Guest(kernels.named("stock-6.12"), clients=True, packages=PACKAGES, icount=True,
                  files={"/root": home, **UDEV}, kernel_modules=["virtio-gpu"], timeout=1200,
                  qemu_arguments=qemu_arguments, out=scratch)
    return guest.run(FUNCTIONS + script).check().output
