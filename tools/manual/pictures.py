# SPDX-License-Identifier: GPL-2.0
"""Makes the manual's pictures by running the driver on virtual panels, some of them set up wrongly.

Each cure that the manual gives is tried too, and has to change the picture into the right one.
"""

import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from PIL import Image
from rig import host, kernels
from rig.guest import Guest
from samples import SAMPLES
from sheets import mounted, sheet

DITHER_MODES = ("threshold", "ordered", "blue-noise", "legible")
GAMMAS = ("10", "15", "22", "30")


@dataclass(frozen=True)
class Mistake:
    """The node is in the virtual panel's text form. The cure is an attribute and its value."""
    name: str
    node: str
    cure: str
    glass: str = "ssd1306-128x64"
    adapter: str = ""


UPRIGHT = "ssd1306:solomon,com-invdir"
MISTAKES = (
    Mistake("mirrored", f"{UPRIGHT}:solomon,segment-no-remap", "mirror_x 1"),
    Mistake("flipped", "ssd1306:solomon,height=64", "mirror_y 1"),
    Mistake("shifted-down", f"{UPRIGHT}:solomon,page-offset=1", "move_y -8"),
    Mistake("shifted-sideways", "sh1106:col-offset=0", "move_x 2", "sh1106-128x64"),
    Mistake("rows-missing", "ssd1306", "", "ssd1306-128x32"),
    Mistake("rows-apart", f"{UPRIGHT}:solomon,com-seq", "swap_rows 1"),
    # On an adapter that can read, the driver would notice the SH1106 by itself.
    Mistake("noise", "ssd1306", "chip sh1106", "sh1106-128x64", "i2c-cannot-read"),
    Mistake("dark", "ssd1309", "chip ssd1306"),
)

PREAMBLE = r"""set -e
printf '\033[?25l' > /dev/tty1
modprobe -a tinyoled-vpanel tinyoled-i2c
panel=/sys/kernel/debug/tinyoled-vpanel
fit() { echo 1 > $panel/remove; echo "$1" > $panel/board; sleep 1; }
set_attribute() { echo "$2" > "$(echo /sys/bus/i2c/devices/*-003c)/$1"; }
shoot() { sleep 1; cat $panel/vpanel/glass0/picture > "/out/$1.pgm"; }
"""


def fit(glass: str, node: str, adapter: str = "") -> str:
    return f"fit '{adapter}/glass={glass}:i2c-address=0x3c/device={node}:reg=0x3c'\n"


def shoot_test_card(name: str, glass: str, node: str, adapter: str = "") -> str:
    return f"{fit(glass, node, adapter)}set_attribute test_card 1; shoot {name}\n"


def shoot_mistake(mistake: Mistake) -> str:
    """With no live cure, it is the name of the glass that puts it right."""
    script = shoot_test_card(mistake.name, mistake.glass, mistake.node, mistake.adapter)
    if mistake.cure:
        return f"{script}set_attribute {mistake.cure}; shoot {mistake.name}-cured\n"
    return script + shoot_test_card(f"{mistake.name}-cured", mistake.glass, mistake.glass)


def photograph(scratch: Path) -> dict[str, Image.Image]:
    script = PREAMBLE + shoot_test_card("right", "ssd1306-128x64", "ssd1306")
    script += shoot_test_card("right-32", "ssd1306-128x32",
                              f"{UPRIGHT}:solomon,height=32:solomon,com-seq")
    script += "".join(map(shoot_mistake, MISTAKES)) + fit("ssd1306-128x64", "ssd1306")
    for name, draw in SAMPLES.items():
        (scratch / name).write_bytes(draw().tobytes("raw", "BGRX"))
        script += f"cat {name} > /dev/fb0\n" + "".join(
            f"set_attribute dither {mode}; shoot {name}-{mode}\n" for mode in DITHER_MODES)
    script += f"{fit('ssd1327-128x128', 'ssd1327')}cat photo > /dev/fb0\n" + "".join(
        f"set_attribute gamma {gamma}; shoot gamma-{gamma}\n" for gamma in GAMMAS)
    files = {f"/root/{name}": scratch / name for name in SAMPLES}
    Guest(kernels.named("stock-6.12"), files=files, icount=True, out=scratch).run(script).check()
    return {path.stem: Image.open(path).copy() for path in scratch.glob("*.pgm")}


def check_cures(shots: dict[str, Image.Image]) -> None:
    for mistake in MISTAKES:
        right = shots["right-32" if mistake.glass.endswith("x32") else "right"].tobytes()
        if shots[mistake.name].tobytes() == right:
            raise host.RigError(f"{mistake.name}: the wrong node gives the right picture")
        if shots[f"{mistake.name}-cured"].tobytes() != right:
            raise host.RigError(f"{mistake.name}: the cure does not give the right picture")


def dither_sheet(shots: dict[str, Image.Image]) -> Image.Image:
    rows = [[("as drawn", draw()), *((mode, shots[f"{name}-{mode}"]) for mode in DITHER_MODES)]
            for name, draw in SAMPLES.items()]
    greys = [(f"16 greys, gamma {gamma}", shots[f"gamma-{gamma}"].crop((0, 0, 128, 64)))
             for gamma in GAMMAS]
    return sheet([*rows, [rows[-1][0], *greys]])


def make_pictures(directory: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="tinyoled-") as scratch:
        shots = photograph(Path(scratch))
    check_cures(shots)
    directory.mkdir(parents=True, exist_ok=True)
    for name in ("right", *(mistake.name for mistake in MISTAKES)):
        mounted(shots[name]).save(directory / f"card-{name}.png", optimize=True)
    dither_sheet(shots).save(directory / "dither.png", optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path)
    try:
        make_pictures(parser.parse_args().directory)
    except host.RigError as error:
        sys.exit(f"pictures: {error}")


if __name__ == "__main__":
    main()
