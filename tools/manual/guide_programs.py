# SPDX-License-Identifier: GPL-2.0-only
"""Runs the guide's programs on a virtual panel."""

from pathlib import Path

from guide_text import EXAMPLES, MANUAL, blocks
from PIL import Image
from rig import host, kernels, userspace
from rig.guest import Guest

_SCRIPT = r"""set -e
modprobe -a uinput evdev i2c-dev tinyoled-i2c tinyoled-standin
modprobe tinyoled-vpanel \
    board=glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c:solomon,no-console
glass=/sys/kernel/debug/tinyoled-vpanel/vpanel/glass0/picture
# The guest's time leaps while a program is read from the disk, so no fixed pause will do.
shoot() {
    until [ $(tail -c 8192 $glass | tr -d '\0' | wc -c) != 0 ]; do sleep 0.2; done
    sleep 1; cat $glass > /out/$1.pgm
}
wipe() { head -c 32768 /dev/zero > /dev/fb0; sleep 1; }
sleep 1
wipe; python3 first.py; shoot first
wipe; tinyoled run examples/old_script.py & shoot old; wait $!

wipe; python3 press.py &
until [ -e /tmp/keys ]; do sleep 0.2; done
exec 3> /tmp/keys
examples/menu.py Play Radio 'Shut down' > /out/chosen & shoot menu
printf '%s\n' up down down >&3; shoot menu
echo enter >&3; wait $!

./wave /dev/fb0; shoot wave
wipe; tinyoled clock & shoot clock
tinyoled run ./wave /dev/fb0 & until pidof wave > /dev/null; do sleep 0.2; done
sleep 4; killall -STOP wave; shoot wave-over-the-clock; killall -CONT wave; wait $!
sleep 2; shoot clock-again
"""


def photograph(scratch: Path) -> dict[str, Image.Image]:
    """Also leaves what the menu printed, in the file "chosen"."""
    kernel = kernels.named("stock-6.12")
    kernel.architecture.install_compiler()
    host.run(f"{kernel.architecture.cross_prefix}gcc", "-Wall", "-Wextra", "-Werror", "-O2",
             EXAMPLES / "wave.c", "-o", scratch / "wave", "-lm")
    (scratch / "first.py").write_text(blocks(MANUAL / "5-own-programs.md", "python")[0])
    files = {f"/root/{path.name}": path for path in (
        EXAMPLES, scratch / "wave", scratch / "first.py", Path(__file__).with_name("press.py"))}
    Guest(kernel, clients=True, icount=True, kernel_modules=["uinput"], out=scratch,
          timeout=600, files={**userspace.TOOLS, **files}).run(_SCRIPT).check()
    return {path.stem: Image.open(path).copy() for path in scratch.glob("*.pgm")}
