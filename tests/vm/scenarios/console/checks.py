# SPDX-License-Identifier: GPL-2.0-only
"""Runs in a guest that has udev and a monitor: python3 checks.py CHECK..."""

import fcntl
import mmap
import os
import random
import struct
import subprocess
import sys
import time
import traceback
from pathlib import Path

import tinyoled
from PIL import Image

BOARD = Path("/sys/kernel/debug/tinyoled-vpanel")
MONITOR_DRIVER = Path("/sys/bus/pci/drivers/bochs-drm")
NOISE = Image.frombytes("1", (128, 64), random.Random(1).randbytes(1024))
OFF, ON = ":solomon,no-console", ""
FBIOGET_CON2FBMAP, FBIOBLANK = 0x460F, 0x4611
KDSETMODE, KD_TEXT, KD_GRAPHICS = 0x4B3A, 0, 1
NOBODY, VIDEO = 65534, 44


def sh(command: str) -> str:
    return subprocess.run(command, shell=True, check=True, text=True, stdout=subprocess.PIPE).stdout


def fit(*nodes: str) -> None:
    """Replaces the panels. They are labelled a and b, and probe in that order."""
    (BOARD / "remove").write_text("1")
    if nodes:
        (BOARD / "board").write_text("/".join(
            f"glass=ssd1306-128x64:i2c-address={address}/device=ssd1306:reg={address}"
            f":label={label}{node}" for address, label, node in zip(("0x3c", "0x3d"), "ab", nodes)))
    time.sleep(1)
    sh("udevadm settle")


def monitor(verb: str) -> None:
    device = next(path.parent.name for path in Path("/sys/bus/pci/devices").glob("*/class")
                  if path.read_text().startswith("0x03"))
    (MONITOR_DRIVER / verb).write_text(device)
    sh("udevadm settle")


def driver(verb: str, address: str = "3c") -> None:
    sh(f"basename /sys/bus/i2c/devices/*-00{address} > /sys/bus/i2c/drivers/tinyoled-i2c/{verb}")
    sh("udevadm settle")


def switch(state: str, label: str = "a") -> None:
    """As a member of video, and with no wait but the command's own."""
    subprocess.run(["tinyoled", "console", state, "--panel", label], check=True, user=NOBODY,
                   group=VIDEO, extra_groups=[])


def console_is_on(expected: str | None, terminal: int = 1) -> None:
    """A panel's label, or "monitor"."""
    found = None
    if any("frame buffer" in path.read_text() and path.with_name("bind").read_text() == "1\n"
           for path in Path("/sys/class/vtconsole").glob("*/name")):
        with next(Path("/dev").glob("fb[0-9]*")).open("rb") as device:
            answer = fcntl.ioctl(device, FBIOGET_CON2FBMAP, struct.pack("2i", terminal, 0))
        label = Path(f"/sys/class/graphics/fb{struct.unpack('2i', answer)[1]}/device/label")
        found = label.read_text().strip() if label.exists() else "monitor"
    assert found == expected, f"tty{terminal} is on {found}, not on {expected}"


def glass(index: int = 0) -> Image.Image:
    time.sleep(0.5)
    picture = (BOARD / f"vpanel/glass{index}/picture").read_bytes()
    return Image.frombytes("L", NOISE.size, picture[-128 * 64:]).convert("1")


def shows_noise() -> bool:
    return bool(glass().tobytes() == NOISE.tobytes())


def shows_text(index: int = 0) -> bool:
    Path("/dev/tty1").write_text("\033c\033[?25l\033[7m  ")
    return bool(glass(index).getbbox() == (0, 0, 16, 8))


def draw_noise() -> None:
    tinyoled.open("a").show(NOISE)


def with_no_monitor() -> None:
    fit(OFF)
    console_is_on(None)

    sh("fbset -depth 16")
    draw_noise()
    sh("chvt 2; stty -F /dev/tty2 rows 2 cols 10; echo text > /dev/tty2; chvt 1")
    assert tinyoled.open("a").depth == 16 and shows_noise()

    with open("/dev/fb0", "rb") as device, open("/dev/tty1", "wb") as terminal:
        fcntl.ioctl(device, FBIOBLANK, 4)
        for mode in KD_GRAPHICS, KD_TEXT:
            fcntl.ioctl(terminal, KDSETMODE, mode)
        assert not glass().getbbox()
        fcntl.ioctl(device, FBIOBLANK, 0)
    assert shows_noise()

    switch("on")
    console_is_on("a")
    assert shows_text()
    Path("/dev/tty1").write_text("\033[9;1]")
    time.sleep(62)
    assert not glass().getbbox(), "the blank timer has not fired"
    switch("off")
    console_is_on(None)
    draw_noise()
    assert shows_noise()
    switch("on")
    assert shows_text()
    Path("/dev/tty1").write_text("\033[9;0]")


def with_two_panels() -> None:
    fit(OFF, ON)
    console_is_on("b")
    assert shows_text(1)
    switch("on", "a")
    console_is_on("b")
    switch("off", "b")
    console_is_on("a")
    assert not glass(1).getbbox()

    # The kernel has now mapped the terminals to b, without binding them, and there is no fb0.
    driver("unbind")
    console_is_on(None)
    switch("on", "b")
    console_is_on("b")
    assert shows_text(1)
    driver("unbind", "3d")
    Path("/dev/tty1").write_text("This must not reach the framebuffer that has gone.")

    fit(ON, ON)
    sh("rmmod tinyoled-i2c; udevadm settle; echo text > /dev/tty1; modprobe tinyoled-i2c")


def with_a_monitor_after() -> None:
    for node in OFF, ON:
        fit(node)
        monitor("bind")
        console_is_on("monitor")
        assert not glass().getbbox()
        assert int(sh("stty -F /dev/tty1 size").split()[0]) == 768 // 16, "the font is the panel's"
        # The kernel gives the console to a new fb0.
        driver("unbind")
        driver("bind")
        console_is_on("monitor")
        monitor("unbind")
        console_is_on("a" if node == ON else None)
    assert shows_text()


def with_a_monitor_before() -> None:
    fit()
    monitor("bind")
    Path("/dev/tty1").write_text("\033c" + "wide " * 20)
    fit(OFF)
    switch("on")
    console_is_on("monitor")
    assert Path("/dev/vcs1").read_bytes().startswith(b"wide " * 20), "the monitor was disturbed"

    sh("con2fbmap 2 1; chvt 2; udevadm trigger --settle --subsystem-match=i2c")
    console_is_on("a", terminal=2)
    switch("off")
    console_is_on("monitor", terminal=2)
    sh("chvt 1")

    switch("on")
    monitor("unbind")
    console_is_on("a")
    assert shows_text()
    monitor("bind")
    console_is_on("monitor")
    monitor("unbind")


def with_a_map() -> None:
    """The kernel has fbcon=map:1."""
    monitor("bind")
    fit(ON)
    console_is_on("a")
    switch("off")
    console_is_on("a")
    assert not shows_text()


def beside_plymouth() -> None:
    def displays_taken() -> list[str]:
        return [path.with_name("name").read_text().split()[0]
                for path in Path("/sys/kernel/debug/dri").glob("[0-9]/clients")
                if "plymouthd" in path.read_text()]

    monitor("bind")
    fit(OFF)
    sh("plymouthd --kernel-command-line='splash plymouth.ignore-serial-consoles' >&2")
    sh("plymouth show-splash; sleep 10")
    at_its_start = displays_taken()
    fit(OFF)
    time.sleep(2)
    later = displays_taken()
    sh("plymouth quit")
    monitor("unbind")
    assert at_its_start == later == ["bochs-drm"], (at_its_start, later)


def fsync_after_a_direct_read() -> None:
    fit(OFF)
    disk = os.open("/dev/vda", os.O_RDONLY | os.O_DIRECT)
    with open("/dev/fb0", "r+b", 0) as device, mmap.mmap(device.fileno(), 128 * 64 * 4) as screen:
        # The disk then takes two seconds over the screen.
        sh(f"""cd /sys/fs; mount -t cgroup2 none cgroup; cd cgroup; mkdir slow
            echo +io > cgroup.subtree_control; echo {os.getpid()} > slow/cgroup.procs
            echo "$(cat /sys/block/vda/dev) rbps=16384" > slow/io.max""")
        os.readv(disk, [screen])
        Path("/sys/fs/cgroup/cgroup.procs").write_text(str(os.getpid()))
        os.fsync(device.fileno())
        shown = glass()
        device.write(bytes(screen))
        assert shown.getbbox() and shown == glass()


def without_udev() -> None:
    """This one must be the last."""
    fit(ON)
    sh("udevadm control --exit; rm -r /run/udev")
    switch("off")
    console_is_on("a")
    assert not shows_text()
    sh("/usr/share/tinyoled/place-console")
    console_is_on(None)
    switch("on")
    sh("/usr/share/tinyoled/place-console")
    assert shows_text()


if __name__ == "__main__":
    sh("/lib/systemd/systemd-udevd --daemon; modprobe -a tinyoled-vpanel tinyoled-i2c bochs")
    monitor("unbind")
    failed = False
    for check in sys.argv[1:]:
        try:
            globals()[check]()
        except Exception:
            traceback.print_exc()
            failed = True
    sys.exit(failed)
