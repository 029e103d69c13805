# SPDX-License-Identifier: GPL-2.0
"""Whatever was done to its files, setup changes only its own lines, and keeps what it replaces."""

import os
import random
import re
import subprocess
from pathlib import Path

import pytest
from firmware import filtered, panels

RELEASED = Path(__file__).with_name("release-1.1")
REPLACED, END = "# tinyoled setup replaced: ", "# tinyoled setup: end\n"
LONG = ("--label", "a-long-name-for-the-front-panel", "--mirror-x", "--mirror-y", "--swap-rows",
        "--move-x=-2", "--move-y", "12")
OF_THE_BOARD = ["enable_uart=1", "dtparam=audio=on", "dtparam=i2c_arm_baudrate=10000", "# a note",
                "dtoverlay=w1-gpio,gpiopin=4", "gpio=17=op,dh", "dtoverlay=", "dtparam=spi=on",
                "dtoverlay=ssd1306,inverted", "dtoverlay=fbtft,spi0-0,sh1106,dc_pin=5",
                "dtoverlay=tinyoled-spi,cs=1,id=mine", "dtoverlay=tinyoled-i2c,id=front panel",
                "# tinyoled is for the front", "  over_voltage=2  "]
# Setup itself would spell these otherwise.
OF_A_PANEL = ["dtparam=dim=60,rotate=270", "dtparam=rotation=90", "dtparam=mirror_x=off"]
RUNS = [("--i2c", "1"), ("--i2c", "1", *LONG), ("--address", "0x3d", "--label", "second"),
        ("--spi", "0.0", "--label", "rear", "--rotate", "90"), ("--i2c", "1", "--model", "sh1106"),
        ("--i2c", "1", "--speed", "400000", "--console", "on"), ("--undo",)]


def released(name):
    return (RELEASED / f"{name}.txt").read_text().partition("\n")[2]


def edit_at_random(machine, choose, pool):
    lines = machine.text.splitlines()
    place = choose.randint(0, len(lines))
    markers = [at for at, line in enumerate(lines) if re.match(r"# tinyoled setup( 1)?:", line)]
    kind = choose.random()
    if kind < 0.55:
        lines.insert(place, choose.choice(pool))
    elif kind < 0.7:
        lines.insert(place, choose.choice(["[all]", "[pi4]", "[none]", "[cm5]"]))
    elif kind < 0.8 and markers:
        del lines[choose.choice(markers)]
    elif kind < 0.9:
        lines.sort(key=lambda line: line.startswith("dtoverlay"))
    ending = choose.choice(["\n", "\n", "\r\n"])
    machine.write(machine.config, ending.join(lines) + choose.choice([ending, ending, ""]))


def foreign(text, pool):
    """Each with the filters that hold for it, which mean nothing to a comment."""
    lines = [(line.removeprefix(REPLACED), filters) for line, filters in filtered(text)]
    return [(line, filters * (line[0] != "#")) for line, filters in lines if line in pool]


@pytest.mark.parametrize("seed", range(25))
def test_no_random_edit_makes_setup_lose_a_line(machine, seed):
    choose, pool = random.Random(seed), OF_THE_BOARD + OF_A_PANEL
    machine.pi("dtparam=audio=on\n[cm5]\ndtoverlay=dwc2\n")
    for words in [*choose.choices(RUNS, k=7), ("--undo",)]:
        for _ in range(choose.randint(0, 5)):
            edit_at_random(machine, choose, pool)
        before = machine.text
        machine.setup(*words)
        assert foreign(machine.text, pool) == foreign(before, pool), before
        for name in "[pi4]", "[none]", "[cm5]":
            assert machine.text.count(name) == before.count(name)
        backups = [path.read_bytes().decode() for path in machine.config.parent.glob("*backup*")]
        assert machine.text == before or before in backups

        if words == ("--undo",):
            assert not [line for line in machine.text.splitlines()
                        if re.search("tinyoled|mirror|move_|console", line) and line not in pool]
            continue
        address = "0x3d" if "0x3d" in words else "0x3c"
        there = [panel for panel in panels(machine.text) if (
            panel.get("cs", "0") == "0" and re.search("spi|fbtft", panel[""]) if "--spi" in words
            else panel.get("address", "0x3c") == address and re.search("i2c|ssd", panel[""]))]
        assert [panel[""][:9] for panel in there] == ["tinyoled-"], before
        if "--mirror-x" in words:
            assert there[0]["mirror_x"] == "" and there[0]["move_y"] == "12", before


def test_a_second_run_changes_nothing_around_added_lines(machine):
    machine.pi("arm_boost=1\n").setup()
    machine.edit("[all]\n", "[all]\nenable_uart=1\n")
    machine.edit(END, f"dtparam=dim=60\n{END}")
    machine.setup()
    text = machine.text
    assert "needs no change" in machine.setup() and machine.text == text
    assert panels(text)[0]["dim"] == "60" and text.count("dim=60") == 1
    machine.setup("--undo")
    assert machine.text == "arm_boost=1\nenable_uart=1\ndtparam=dim=60\n"


def test_what_the_user_added_to_the_overlay_line_is_passed_on(machine):
    machine.pi().setup()
    machine.edit("console=off", "console=off,blank=600,speed=50000,move_x=banana")
    machine.setup("--rotate", "180")
    assert panels(machine.text) == [{
        "": "tinyoled-i2c", "panel": "ssd1306-128x64", "console": "off", "blank": "600",
        "speed": "50000", "move_x": "banana", "rotate": "180"}]
    machine.setup("--undo")
    assert machine.text == ""


def test_the_users_line_in_place_of_setups_is_not_undone(machine):
    machine.pi().setup()
    machine.write(machine.config, re.sub("dtoverlay.*\n", "", machine.text)
                  + "dtoverlay=tinyoled-i2c,height=32\n")
    assert "is not setup's, so it stays" in machine.setup("--undo")
    assert machine.text == "dtoverlay=tinyoled-i2c,height=32\n"


def test_a_line_that_an_updater_left_behind_is_still_setups(machine):
    machine.pi().setup(*LONG)
    first, = re.findall("dtoverlay.*\n", machine.text)
    machine.edit(first, "dtoverlay=fbtft,spi0-0,sh1106\n")
    machine.write(machine.config, machine.text + first)
    machine.setup("--spi", "0.0", "--label", "rear")
    machine.setup("--i2c", "1")
    assert [panel.get("move_y") for panel in panels(machine.text)] == [None, "12"]
    machine.setup("--undo")
    assert machine.text == "dtoverlay=fbtft,spi0-0,sh1106\n"


def test_a_label_with_a_space_piles_nothing_up(machine):
    original = "dtoverlay=tinyoled-i2c,id=front panel\n"
    machine.pi(original).setup()
    assert "needs no change" in machine.setup()
    machine.setup("--undo")
    assert machine.text == original


@pytest.mark.parametrize("name, words, original", [
    ("two-panels", ("--i2c", "1"),
     "dtparam=audio=on\ndtoverlay=ssd1306,inverted\n[pi4]\narm_boost=1\n"),
    ("two-panels", ("--spi", "0.1"), None),
    ("piled-up", (), "dtoverlay=tinyoled-i2c,id=front panel\n"),
    ("moved", (), "enable_uart=1\ndtoverlay=w1-gpio\n"),
    ("debian", (), "# Generated. See /etc/default/raspi-firmware-custom\n")])
def test_what_release_1_1_wrote_is_read_updated_and_undone(machine, name, words, original):
    machine.pi(released(name)).setup(*words)
    assert panels(machine.text) == panels(released(name))
    assert machine.text.count("tinyoled setup 1:") == len(panels(machine.text))
    machine.setup(*words, "--move-x", "7")
    assert [panel.get("move_x") for panel in panels(machine.text)].count("7") == 1
    for text in (machine.text, released(name), released(name).replace(END, "")) * bool(original):
        machine.pi(text).setup("--undo")
        assert machine.text == original


@pytest.mark.parametrize("seed", range(10))
def test_lines_added_to_a_block_of_release_1_1_are_kept(machine, seed):
    choose, lines = random.Random(seed), released("two-panels").splitlines()
    for line in OF_THE_BOARD:
        lines.insert(choose.randint(0, len(lines)), line)
    before = "\n".join(lines) + "\n"
    for words in ("--i2c", "1", "--move-x", "7"), ("--undo",):
        machine.pi(before).setup(*words)
        assert foreign(machine.text, OF_THE_BOARD) == foreign(before, OF_THE_BOARD)
    assert "a-long-name" not in machine.text and "id=rear" not in machine.text


def on_another_board(machine):
    machine.tree("aliases/spi1", "/soc/spi@5011000\0")
    return machine.write("etc/tinyoled/tinyoled-desk.dts", released("desk-overlay"))


def test_an_overlay_of_release_1_1_is_read_updated_and_undone(machine):
    source = on_another_board(machine)
    machine.setup()
    assert source.read_text().splitlines()[2:] == released("desk-overlay").splitlines()[2:]
    assert "boot loader" in machine.setup("--undo") and not source.exists()
    on_another_board(machine)
    machine.setup("--undo")
    assert not source.exists()


def test_an_overlay_keeps_what_the_user_added(machine):
    source = on_another_board(machine)
    added = ["\t\tsolomon,dim-seconds = <60>;", "\t\tspi-max-frequency = <1000000>;",
             '\tadc@1 {\n\t\treg = <1>;\n\t\trotation = <0>;\n\t};']
    source.write_text(source.read_text().replace("\t\tspi-max-frequency = <4000000>;", added[1])
                      .replace("\t};", f"{added[0]}\n\t\tsolomon,mirror-x;\n\t}};\n{added[2]}"))
    machine.setup("--rotate", "180", "--mirror-x", "--label", "front")
    assert not source.exists()
    source = source.with_name("tinyoled-front.dts")
    text = source.read_text()
    assert all(f"\n{line}\n" in text for line in added), text
    assert "<180>" in text and "<90>" not in text and "<4000000>" not in text
    subprocess.run(["dtc", "-q", "-@", "-o", "/dev/null", source], check=True)
    assert "stays" in machine.setup("--undo")
    assert all(line in source.read_text() for line in added)
    assert "is not setup's" in machine.setup("--spi", "1.0", "--label", "front", "--dc-pin", "none",
                                             "--reset-pin", "none", status=1)


def test_a_rule_of_release_1_1_keeps_its_plan_and_added_lines_on_a_renumbered_bus(machine):
    machine.adapter(9, "i2c-tiny-usb at bus 002 device 011")
    added = 'ACTION=="bind", DRIVER=="tinyoled-i2c", ATTR{dim_seconds}="60"\n'
    rule = machine.write("etc/udev/rules.d/59-tinyoled-desk.rules", released("desk-rule") + added)
    for _ in range(2):
        machine.setup("--i2c", "9", "--address", "0x3d")
        lines = rule.read_text().splitlines(keepends=True)
        assert lines[2:4] == released("desk-rule").splitlines(keepends=True)[2:]
        assert lines[-1] == added and "".join(lines).count("tinyoled/desk/fb") == 1
    machine.setup("--undo")
    assert rule.read_text() == added
    rule.write_text(released("desk-rule"))
    machine.setup("--undo")
    assert not rule.exists()


def test_backups_are_few_and_the_first_is_never_lost(machine):
    machine.pi("arm_boost=1\n")
    for number in range(12):
        before = machine.text
        machine.setup("--move-x", str(number + 1))
        assert machine.config.with_name("config.txt.tinyoled-backup").read_text() == before
        machine.write(machine.config, f"{machine.text}# {number}\n")
    older = [path.read_text() for path in machine.config.parent.glob("*backup.*")]
    assert len(older) == 5 and "arm_boost=1\n" in older


def test_a_file_that_changes_during_the_last_question_is_left_alone(machine):
    def answer(question):
        if "Make it?" in question:
            machine.pi("enable_uart=1\n")
        return ""

    assert "meanwhile" in machine.pi().setup(answers=answer, status=1)
    assert machine.text == "enable_uart=1\n"


def test_each_step_is_on_the_disk_before_the_next(machine, monkeypatch):
    steps, rename = [], os.replace
    monkeypatch.setattr(os, "fsync", lambda file: steps.append(
        Path(os.readlink(f"/proc/self/fd/{file}")).name))
    monkeypatch.setattr(os, "replace", lambda old, new: (
        steps.append(f"-> {new.name}"), rename(old, new)))
    (machine.root.parent / "bin/sync").unlink()
    machine.write("../bin/sync", f'#!/bin/sh\necho "$@" >> {machine.root}/synced\n').chmod(0o755)
    machine.pi("arm_boost=1\n").setup()
    backup = "config.txt.tinyoled-backup"
    assert steps == ["config.txt.tinyoled-new", f"{backup}.tinyoled-new", f"-> {backup}", backup,
                     "firmware", "-> config.txt", "config.txt", "firmware"]
    overlays = machine.config.parent / "overlays"
    assert (f"{overlays}/tinyoled-i2c.dtbo.new\n{overlays}/tinyoled-i2c.dtbo {overlays} "
            in (machine.root / "synced").read_text())


def test_a_disk_that_fills_up_changes_nothing(machine, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    machine.pi("arm_boost=1\n").setup()
    before = machine.files()
    monkeypatch.setattr(os, "fsync", full)
    assert "No space" in machine.setup("--mirror-x", status=1) and machine.files() == before
