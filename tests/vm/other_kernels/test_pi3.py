# SPDX-License-Identifier: GPL-2.0
"""Our overlays on the Pi's real bus drivers. What they send is played into the panel model."""

import dataclasses
import random
import re
import subprocess
from pathlib import Path

from rig import builds, host
from rig.architectures import ARCHITECTURES
from scenarios.test_overlays import SPI0, configured, debian_tree, labelled

from . import pi3, pi_trace
from .pi_trace import Wiring

GLASS, WIDTH, HEIGHT = "ssd1306-128x64", 128, 64
PATCH_AT, PATCH_LENGTH, SCROLL = 21 * WIDTH + 37, 19, 11 * WIDTH
ACTIVE_LOW = 1
CONTROLLERS = {"i2c": "/sys/devices/platform/soc/3f804000.i2c",
               "spi": "/sys/devices/platform/soc/3f204000.spi"}


@dataclasses.dataclass(frozen=True)
class Panel:
    bus: str
    parameters: str
    device: str
    """Its directory, under its controller's."""
    wiring: Wiring
    lit_after_halt: bool = False


# spi-bcm2835 removes its devices at shutdown, which lets go of their lines. So lit_at_halt works
# there only without a reset line, which the Pi would pull down.
PANELS = {
    "default": Panel("i2c", "", "i2c-*/*-003c", Wiring(address=0x3C)),
    "fast": Panel("i2c", "address=0x3d,fast,reset_pin=17,lit_at_halt", "i2c-*/*-003d",
                  Wiring(address=0x3D, reset=17), lit_after_halt=True),
    "4-wire": Panel("spi", f"bus={SPI0},lit_at_halt", "spi_master/*/spi*.0",
                    Wiring(cs=8, dc=24, reset=25)),
    "3-wire": Panel("spi", f"bus={SPI0},cs=1,three_wire,no_reset,lit_at_halt",
                    "spi_master/*/spi*.1", Wiring(cs=7), lit_after_halt=True),
}
ON_AN_EMPTY_BUS = "tinyoled-i2c,bus=/soc/i2c@7e205000,no_ack"

SHELL_FUNCTIONS = """
# Usage: draw NAME DEVICE STEP OFFSET
draw() {
    dd if=/root/steps/$1-$3 of=/dev/$(ls $2/graphics) bs=32k oflag=seek_bytes seek=$4 status=none
}
# Usage: report NAME DEVICE CONTROLLER
report() {
    readlink $2/driver > /out/$1.drivers
    readlink $3/driver >> /out/$1.drivers
    cat /sys/kernel/debug/dri/$(ls $2/drm | sed -n 's/card//p')/stats > /out/$1.stats
}
unbind_console() {
    for console in /sys/class/vtconsole/*; do
        if grep -q 'frame buffer' $console/name; then echo 0 > $console/bind; fi
    done
}"""


def device_tree():
    tree = debian_tree(pi3.MODEL)
    for panel in PANELS.values():
        configured(tree, f"tinyoled-{panel.bus},{panel.parameters}")
    return configured(tree, ON_AN_EMPTY_BUS)


def steps(name):
    """Each write to a panel's /dev/fb, as its first pixel's number and its pixels."""
    chance = random.Random(name)
    noise = [chance.choice("01") for _ in range(WIDTH * HEIGHT + SCROLL)]
    inverted = ["1" if pixel == "0" else "0" for pixel in noise[PATCH_AT:][:PATCH_LENGTH]]
    return {"noise": (0, noise[:-SCROLL]), "patch": (PATCH_AT, inverted),
            "scroll": (0, noise[SCROLL:])}


def expected(name):
    """The glass after each step, and after poweroff."""
    pictures, glass = {}, ["0"] * (WIDTH * HEIGHT)
    for step, (start, pixels) in steps(name).items():
        glass[start:start + len(pixels)] = pixels
        pictures[step] = "".join(glass)
    return pictures | {"halt": "".join(glass) if PANELS[name].lit_after_halt else "0" * len(glass)}


def script(directory):
    """Leaves the files that it draws in the directory."""
    directory.mkdir()
    lines = ["set -e", SHELL_FUNCTIONS,
             f"modprobe -a {' '.join(pi3.MODULES)} tinyoled-i2c tinyoled-spi",
             "sleep 2", "unbind_console"]
    for name, panel in PANELS.items():
        device = f"{CONTROLLERS[panel.bus]}/{panel.device}"
        for step, (start, pixels) in steps(name).items():
            (directory / f"{name}-{step}").write_bytes(
                b"".join(b"\xff\xff\xff\0" if pixel == "1" else bytes(4) for pixel in pixels))
            lines += [f"draw {name} {device} {step} {4 * start}", "sleep 1",
                      f"printf '{pi_trace.LOOK}'", "sleep 0.1"]
        lines.append(f"report {name} {device} {CONTROLLERS[panel.bus]}")
    return "\n".join(lines)


def replayed(name, scratch):
    """The model's glass at each of this panel's steps and at the end, and its violations."""
    wiring, recording = PANELS[name].wiring, scratch / f"{name}.events"
    recording.write_text("\n".join([*pi_trace.events(scratch / "trace", wiring), "look"]))
    done = subprocess.run([scratch / "replay", GLASS, wiring.bus, recording], check=True,
                          capture_output=True, text=True)
    moments = [(owner, step) for owner in PANELS for step in steps(owner)] + [(name, "halt")]
    looks = zip(moments, done.stdout.split(), strict=True)
    return {step: glass for (owner, step), glass in looks if owner == name}, done.stderr


def faults(name, scratch):
    bus = PANELS[name].bus
    drivers = [Path(link).name for link in (scratch / f"{name}.drivers").read_text().split()]
    if drivers != [f"tinyoled-{bus}", f"{bus}-bcm2835"]:
        yield f"the panel and its bus are bound to {drivers}"
    stats = dict(map(str.split, (scratch / f"{name}.stats").read_text().splitlines()))
    if stats["errors"] != "0" or stats["start_line_moves"] == "0":
        yield f"a transfer failed, or the chip did not scroll: {stats}"
    glass, violations = replayed(name, scratch)
    yield from violations.splitlines()
    for step, picture in expected(name).items():
        if wrong := sum(seen != due for seen, due in zip(glass[step], picture, strict=True)):
            yield f"{wrong} pixels are wrong after the {step}"


def test_real_bus_drivers(scratch):
    native = ARCHITECTURES[host.debian_architecture()]
    (scratch / "replay").write_bytes(
        builds.programs(native, "tests/vm/other_kernels/replay")["replay"])
    (scratch / "replay").chmod(0o755)

    addresses = [panel.wiring.address for panel in PANELS.values() if panel.bus == "i2c"]
    guest = dataclasses.replace(pi3.guest(device_tree(), addresses, scratch / "trace", scratch),
                                files={"/root/steps": scratch / "steps"})
    log = guest.run(script(scratch / "steps")).check().kernel_log

    found = [f"{name}: {fault}" for name in PANELS for fault in faults(name, scratch)]
    assert not found, "\n".join(found)
    assert re.search(r"-003d: .*window addressing", log), "fast has no effect"
    assert re.search(r"-003c: no panel answers .*no-ack.*i2c-gpio", log), "no_ack gives no advice"


def test_a_trees_own_chip_select_stays(scratch):
    """The tree is as the Pi's spi0-1cs overlay leaves it, with cs0_pin=22."""
    tree = debian_tree(pi3.MODEL)
    gpio, = labelled(tree, "gpio").cells("phandle")
    for index, cell in enumerate([gpio, 22, ACTIVE_LOW]):
        tree.at(SPI0).set_cell("cs-gpios", 4 * index, cell)
    guest = pi3.guest(configured(tree, f"tinyoled-spi,bus={SPI0}"), [], scratch / "trace", scratch)
    lines = guest.run(f"modprobe -a {' '.join(pi3.MODULES)} tinyoled-spi && sleep 2 && "
                      "cat /sys/kernel/debug/gpio").check().output
    assert re.findall(r"\((\w+) *\|spi\d+ (CS\d)", lines) == [("GPIO22", "CS0")], lines
