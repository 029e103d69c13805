# SPDX-License-Identifier: GPL-2.0
"""What programs set beside the owner's settings, and when that ends."""

import pytest
from PIL import Image
from tinyoled import Panel
from tinyoled.device import framebuffer, sharing
from tinyoled.device.display import Display
from tinyoled.device.output import OnPanel
from tinyoled.device.panel import INPUTS
from tinyoled.errors import start_run
from tinyoled.pages.care import Care
from tinyoled.pages.config import Config

LEFT_BEHIND = {"brightness_limit": 8, "program_contrast": 1, "screen_shift_seconds": 60, "sleep": 1}


@pytest.fixture
def panel(sysfs, monkeypatch):
    start_run()
    monkeypatch.setattr(framebuffer, "write", lambda *_: None)
    return Panel(sysfs)


def inputs(panel):
    return {name: int(panel.get(name)) for name in INPUTS}


def test_what_a_killed_program_left_ends_unless_somebody_still_claims_the_panel(panel):
    for name, value in LEFT_BEHIND.items():
        panel.set(name, value)
    older = sharing.Claim(panel.directory)
    panel.claim()
    assert inputs(panel) == LEFT_BEHIND | {"sleep": 0}
    panel.release()
    del older
    panel.claim()
    assert inputs(panel) == INPUTS


def test_only_the_newest_screen_sets_its_limit_again(panel):
    care = Care(OnPanel(panel), against_burn_in=True)
    newer = sharing.Claim(panel.directory)
    panel.set("brightness_limit", 8)
    panel.set("program_contrast", 1)
    care.update(Config(()), 0)
    assert inputs(panel) == LEFT_BEHIND | {"sleep": 0}
    del newer
    care.update(Config(()), 1)
    assert inputs(panel) == INPUTS | {"brightness_limit": 64, "screen_shift_seconds": 60}


def test_the_contrast_in_a_library_s_set_up_is_left_out(panel):
    display = Display(panel, panel.size)
    display.command(0xAE, 0x81, 0xFF, 0xAF)
    display.show(Image.new("1", panel.size))
    assert panel.get("program_contrast") == "-1"
    display.command(0xAE, 0x81, 5)
    assert panel.get("program_contrast") == "5" and panel.is_asleep and panel.brightness == 127


@pytest.mark.parametrize("against_burn_in", [False, True])
def test_an_older_driver_has_no_inputs(panel, capsys, against_burn_in):
    for name in INPUTS:
        (panel.directory / name).unlink()
    care = Care(OnPanel(panel), against_burn_in)
    care.update(Config(()), 0)
    care.restore()
    panel.on()
    assert panel.is_on and panel.brightness == 127
    assert capsys.readouterr().err.count("reboot") == against_burn_in
