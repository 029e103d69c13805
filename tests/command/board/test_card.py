# SPDX-License-Identifier: GPL-2.0
"""What the answers about the test card put in the plan."""

from types import SimpleNamespace

import pytest
from tinyoled.board.corrections import Card
from tinyoled.board.plan import Corrections, Plan
from tinyoled.board.system import Place


def judge(plan, chip, *replies, rotation=0):
    files, left = {**Corrections(chip=chip).sysfs(), "band": "none"}, list(replies)
    panel = SimpleNamespace(kind="mono", has=files.__contains__, get=files.get, on=lambda: None,
                            set=lambda name, value: files.update({name: str(value)}))

    def choose(question, choices, default=0):
        reply = left.pop(0)
        return next(index for index, choice in enumerate(choices) if reply in choice)

    Card(panel, plan, rotation, SimpleNamespace(choose=choose)).judge(may_turn=True)
    assert not left
    return files


@pytest.mark.parametrize("planned, running, replies, band", [
    (None, 0, ["it is right", "No"], None), (None, 0, ["it is right", "top"], "top"),
    (None, 0, ["upside down", "it is right", "bottom"], "top"),
    (None, 0, ["mirrored", "it is right", "bottom"], "bottom"),
    (180, 180, ["it is right", "top"], "bottom"), (180, 0, ["it is right", "top"], "bottom"),
    (180, 180, ["flipped", "it is right", "top"], "top")])
def test_the_band_is_stored_as_on_the_unturned_glass(planned, running, replies, band):
    plan = Plan(Place("i2c", 1, 0x3C), rotation=planned)
    assert judge(plan, "ssd1306", *replies, rotation=running)["band"] == (band or "none")
    assert plan.band == band


@pytest.mark.parametrize("model, stored, found, fault, other", [
    ("ssd1309", None, "ssd1309", "Noise", "sh1106"), ("sh1106", None, "sh1106", "Noise", "ssd1306"),
    ("ssd1309", "sh1106", "sh1106", "Noise", None), ("ssd1306", None, "sh1106", "Noise", "ssd1306"),
    ("ssd1309", None, "ssd1309", "is dark", "ssd1306")])
def test_another_chip_is_stored_and_the_same_answer_goes_back(model, stored, found, fault, other):
    for times, expected in (1, other), (2, stored):
        plan = Plan(Place("i2c", 1, 0x3C), f"{model}-128x64", corrections=Corrections(chip=stored))
        files = judge(plan, found, *[fault] * times, "it is right", "No")
        assert plan.corrections.chip == expected and (files["chip"] == found) == (times == 2)
