# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest, on board.dts: python3 checks.py CHECK..."""

import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import tinyoled
import tinyoled.luma
from PIL import Image, ImageChops
from tinyoled.run import advice, buses, users

BOARDS = Path("/sys/kernel/debug/tinyoled-vpanel")
GLASS = {"0-003c": "vpanel/glass0", "0-003d": "vpanel/glass1", "spi0.0": "vpanel/glass2",
         "spi0.1": "vpanel/glass3", "spi0.2": "vpanel/glass4", "1-003c": "vpanel-second/glass0",
         "1-003d": "vpanel-second/glass1"}
NOISE = [Image.frombytes("1", (128, 64), random.Random(seed).randbytes(1024)) for seed in range(4)]
# Lights every pixel of the chip at 3Ch on bus 0, with what a case's daemon would use.
SET_UP = "0x00 0x8D 0x14 0xA5 0xAF i"


def sh(command, status=0):
    done = subprocess.run(command, shell=True, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    assert done.returncode == status, (command, done.returncode, done.stdout)
    return done.stdout


def luma(script, before="tinyoled run", status=0):
    return sh(f"{before} with_luma.py {script}", status)


def bind(*devices):
    """Leaves the driver with these alone, and every other chip as after power-on."""
    sh("modprobe tinyoled-spi")
    for name, glass in GLASS.items():
        if name.startswith("spi"):
            if Path(f"/sys/bus/spi/devices/{name}/driver").exists():
                Path(f"/sys/bus/spi/devices/{name}/driver/unbind").write_text(name)
        elif Path(f"/sys/bus/i2c/devices/{name}").exists():
            Path(f"/sys/bus/i2c/devices/i2c-{name[0]}/delete_device").write_text(f"0x{name[-2:]}")
        (BOARDS / glass / "control").write_text("brown-out")
    for name in devices:
        if name.startswith("spi"):
            Path("/sys/bus/spi/drivers/tinyoled-spi/bind").write_text(name)
        else:
            model = "ssd1327" if name == "1-003d" else "ssd1306-128x64"
            Path(f"/sys/bus/i2c/devices/i2c-{name[0]}/new_device").write_text(
                f"{model} 0x{name[-2:]}")
        tinyoled.open(name).set("console", 0)
        tinyoled.open(name).clear()


def seen(name="0-003c"):
    time.sleep(1)
    with open(BOARDS / GLASS[name] / "picture", "rb") as file:
        return Image.open(file).convert("L")


def shows(picture, name="0-003c"):
    glass = seen(name)
    glass.save(f"/out/{name}.png")
    return glass.tobytes() == picture.convert("L").tobytes()


def figure(file, figure_name, name="0-003c"):
    time.sleep(1)
    lines = (BOARDS / GLASS[name] / file).read_text().splitlines()
    return int(dict(map(str.split, lines))[figure_name])


def luma_as_on_the_bare_bus():
    bind()
    luma("clock", "python3")
    raw_picture, raw = seen(), figure("counters", "clocks")
    bind("0-003c")
    usual = tinyoled.open().brightness
    assert luma("clock") == ""
    assert raw_picture.getbbox() and shows(raw_picture)
    assert 0 < figure("counters", "clocks") * 10 <= raw
    assert figure("registers", "contrast") == 99

    # Only the real library, on the stand-in, can write raw data. At its end it switches off.
    luma("raw_data")
    assert Image.open("white.pgm").getextrema() == (255, 255)
    assert not figure("registers", "lit") and tinyoled.open().brightness == usual
    tinyoled.open().show(NOISE[0])
    assert shows(NOISE[0]) and figure("registers", "contrast") == usual

    tinyoled.open().brightness = 20
    luma("plain")
    assert shows(NOISE[1]) and figure("registers", "contrast") == tinyoled.open().brightness == 20

    device = tinyoled.luma.device()
    device.persist = True
    device.hide()
    assert not figure("registers", "lit")
    device.show()
    assert figure("registers", "lit")


def scripts_for_other_wiring():
    """Neither Adafruit's libraries nor a GPIO library is installed."""
    bind("0-003c")
    sh("tinyoled run with_adafruit.py inverted")
    assert shows(ImageChops.invert(NOISE[0].convert("L")))
    # As in a container
    said = sh("unshare -m sh -c 'mount -o remount,bind,ro /sys && "
              "tinyoled run with_adafruit.py turned'")
    assert shows(NOISE[1].rotate(180)) and "draws on" in said
    assert luma("another_chip_and_bus") == "no second display\n"
    assert shows(NOISE[2])
    bind("1-003d")
    luma("grey")
    assert shows(NOISE[3].resize((128, 128)), "1-003d")


def each_on_its_own():
    bind("0-003c")
    luma("two_displays")
    assert shows(NOISE[0], "0-003d") and shows(NOISE[1], "0-003c")
    bind("0-003c", "1-003c", "spi0.0", "spi0.1")
    assert "--lend" in sh("tinyoled run with_spidev.py")
    assert "--lend" in sh("tinyoled run with_spidev.py /dev/spidev0.1")
    assert not luma("four_displays")
    for picture, name in zip(NOISE, ("1-003c", "0-003c", "spi0.1", "spi0.0")):
        assert shows(picture, name), name


def i2c_tools():
    sh("/lib/systemd/systemd-udevd --daemon")
    bind("0-003c")
    assert "busy" in sh(f"i2cset -y 0 0x3c {SET_UP}", 1)
    said = sh(f"""tinyoled run sh -c 'i2cdetect -V; i2cdetect -y 0; i2cget -y 0 0x3c 0
        i2cset -y 0 0x3c {SET_UP}; i2ctransfer -y 0 w1@0x48 0 r2; exit 7'""", 7)
    assert "i2cdetect version" in said and " 3c 3d " in said and " 48 " in said, said
    assert said.endswith("0x46\n0x00 0x00\n"), said
    assert seen().getextrema() == (255, 255)
    assert "busy" in sh(f"i2cset -y 0 0x3c {SET_UP}", 1)
    sh("udevadm settle")
    number = os.minor(os.stat("/dev/tinyoled/0-003c/i2c").st_rdev)
    assert "tinyoled stand-in" in Path(f"/sys/class/i2c-dev/i2c-{number}/name").read_text()

    bind("spi0.0")
    sh(f"tinyoled run --i2c 7 sh -c 'i2cset -y 7 0x3c {SET_UP} && : < /dev/ptmx && ls /sys/bus'")
    assert seen("spi0.0").getextrema() == (255, 255) and not Path("/dev/i2c-7").exists()
    sh("udevadm settle; udevadm control --exit")
    assert not Path("/dev/tinyoled/0-003c/i2c").is_symlink()

    # A stand-in whose panel has gone is not taken for this panel's.
    stale = buses.standin_file(tinyoled.open())
    bind("0-003c")
    sh(f"unshare -m sh -c 'mount --bind {stale} /dev/i2c-0 && "
       f"tinyoled run i2cset -y 0 0x3c {SET_UP}'")


def another_chip():
    """An SH1106's RAM is wider than its glass, and begins two columns to the left of it."""
    dot = "sh -c 'i2cset -y 0 0x3c 0 0xA1 0xC8 0xAF 0xB0 0x05 0x10 i; i2cset -y 0 0x3c 0x40 1'"
    bind("0-003c")
    sh(f"tinyoled run --chip sh1106 {dot}")
    assert seen().getbbox() == (3, 0, 4, 1)
    sh(f"tinyoled run {dot}")
    assert seen().getbbox() == (5, 0, 6, 1)
    panel = tinyoled.open()
    assert "--chip sh1106" in advice.wrong_chip(panel) and "--reset-pin" in advice.reset_pin(panel)
    assert "no ssd1307 has" in sh("tinyoled run --chip ssd1307 true", 1)
    assert "no --lend" in sh("tinyoled run --chip sh1106 --lend true", 1)


def without_root():
    bind("0-003c")
    standin = buses.standin_file(tinyoled.open())
    os.chown(standin, 0, 99)
    standin.chmod(0o660)

    def as_a_user(groups):
        return subprocess.run(
            ["tinyoled", "run", "sh", "-c", f"id -u; i2cset -y 0 0x3c {SET_UP}"], user=1000,
            group=1000, extra_groups=groups, cwd="/", text=True, capture_output=True)

    refused = as_a_user([])
    assert refused.returncode == 1 and "usermod -aG i2c" in refused.stderr, refused
    allowed = as_a_user([99])
    assert (allowed.returncode, allowed.stdout, allowed.stderr) == (0, "1000\n", ""), allowed
    assert seen().getextrema() == (255, 255)


def programs_on_the_real_bus():
    def behind_the_driver(*command):
        with subprocess.Popen(command, stdout=subprocess.PIPE) as program:
            try:
                program.stdout.readline()
                return users.behind_the_driver(tinyoled.open())
            finally:
                program.kill()

    talker = "python3", "talker.py"
    bind("0-003c")
    Path("/sys/module/tinyoled/parameters/refresh_interval").write_text("1")
    is_fault, said = behind_the_driver(*talker, "3c")
    assert is_fault and said.endswith("tinyoled run python3 talker.py 3c"), said
    assert behind_the_driver("tinyoled", "run", *talker, "3c") == (False, "")
    assert behind_the_driver(*talker, "48") == (False, "")
    is_fault, said = behind_the_driver("sh", "-c", "exec 3< /dev/i2c-0; echo; exec sleep 99")
    assert not is_fault and "sleep 99" in said, said
    is_fault, said = behind_the_driver(
        "sh", "-c", "echo; while i2cset -f -y 0 0x3c 0 0xE3; do sleep 0.5; done")
    assert is_fault and "i2cset" in said, said
    Path("/sys/module/tinyoled/parameters/refresh_interval").write_text("30")


def lending():
    bind("spi0.0", "spi0.2")
    panel = tinyoled.open("spi0.0")
    sh(f"fbset -fb {panel.framebuffer} -depth 16")
    panel.show(NOISE[0])
    panel.set("mirror_x", 1)
    panel.brightness = 40
    before = seen("spi0.0")
    luma("on_spidev", "tinyoled run --panel spi0.0 --lend", status=5)
    assert Image.open("lent.pgm").tobytes() == NOISE[1].convert("L").tobytes()
    assert shows(before, "spi0.0") and tinyoled.open("spi0.0").brightness == 40
    assert tinyoled.open("spi0.0").depth == 16

    # A program that is not Python gets panels on SPI without asking.
    for number, kill in (signal.SIGTERM, os.kill), (signal.SIGKILL, os.killpg):
        with subprocess.Popen(["tinyoled", "run", "sh", "-c", "echo /dev/spidev*; exec sleep 999"],
                              stdout=subprocess.PIPE, text=True, start_new_session=True) as job:
            assert job.stdout.readline().split() == [f"/dev/spidev0.{n}" for n in (0, 2, 3)]
            kill(job.pid, number)
            assert job.wait() == -number and job.stdout.read() == ""
        assert [panel.device for panel in tinyoled.panels()] == ["spi0.0", "spi0.2"]
        assert shows(before, "spi0.0") and not list(Path("/dev").glob("spidev*"))

    # As systemd kills a unit: nobody is left to take it back.
    sh("mount -t cgroup2 none /sys/fs/cgroup && mkdir /sys/fs/cgroup/unit")
    with subprocess.Popen("echo $$ > /sys/fs/cgroup/unit/cgroup.procs; exec tinyoled run sh -c "
                          "'echo; exec sleep 999'", shell=True, stdout=subprocess.PIPE) as job:
        job.stdout.readline()
        assert "is lent to a program" in sh("tinyoled list", 1)
        Path("/sys/fs/cgroup/unit/cgroup.kill").write_text("1")
        job.stdout.read()
    refused = subprocess.run(["tinyoled", "list"], user=1000, cwd="/", capture_output=True)
    assert b"sudo tinyoled list" in refused.stderr, refused
    assert "spi0.2" in sh("tinyoled list") and shows(before, "spi0.0")
    panel = tinyoled.open("spi0.0")
    assert (panel.depth, panel.brightness) == (16, 40) and not list(Path("/dev").glob("spidev*"))

    bind("1-003d")
    sh("tinyoled run i2cset -y 1 0x3d 0 0xA5")
    assert tinyoled.open().device == "1-003d"


if __name__ == "__main__":
    for number, picture in enumerate(NOISE):
        picture.save(f"{number}.png")
    for check in sys.argv[1:]:
        print(check, flush=True)
        globals()[check]()
