# SPDX-License-Identifier: GPL-2.0
"""The guide's programs, each run on a virtual panel."""

from pathlib import Path

import guide_programs

from . import test_examples
from .test_examples import EXAMPLES, HEIGHT, WIDTH


def test_the_guides_programs(scratch):
    shots = guide_programs.photograph(scratch)
    assert all(shot.getbbox() for shot in shots.values())
    assert shots["old"].crop((0, 0, WIDTH, 1)).getextrema() == (255, 255)
    assert shots["first"].getpixel((5, 32)) and not shots["first"].getpixel((24, 32))

    # Up goes round to the last item, and down twice to the second.
    assert (scratch / "chosen").read_text() == "Radio\n"
    assert [shots["menu"].getpixel((120, 8 + 16 * line)) for line in range(3)] == [0, 255, 0]

    def is_a_wave(shot):
        columns = (shot.crop((x, 0, x + 1, HEIGHT)) for x in range(WIDTH))
        return all(3 <= column.histogram()[255] <= 4 for column in columns)

    assert is_a_wave(shots["wave"]) and is_a_wave(shots["wave-over-the-clock"])
    assert not is_a_wave(shots["clock-again"])


def test_no_example_is_left_out():
    """The page files are run on the host, each by its own name."""
    users = "".join(Path(one.__file__).read_text() for one in (test_examples, guide_programs))
    for example in EXAMPLES.glob("*.*"):
        assert example.suffix in (".toml", ".svg") or example.name in users, example.name
