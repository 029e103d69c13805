# SPDX-License-Identifier: GPL-2.0
"""What Panel makes of the driver's files."""

import os

import pytest
from tinyoled import Error, Panel


def test_the_driver_says_what_kind_a_new_chip_is(sysfs):
    (sysfs / "chip").write_text("xy9000\n")
    (sysfs / "kind").write_text("grey\n")
    assert (Panel(sysfs).kind, Panel(sysfs).mode) == ("grey", "L")


@pytest.mark.parametrize("chip, kind", [("sh1106", "mono"), ("sh1122", "grey"),
                                        ("ssd1351", "colour")])
def test_an_older_driver_does_not_say(sysfs, chip, kind):
    (sysfs / "chip").write_text(f"{chip}\n")
    assert Panel(sysfs).kind == kind


def test_a_write_only_setting_can_be_set(sysfs, monkeypatch):
    panel = Panel(sysfs)
    (sysfs / "refresh").touch(0o200)
    # Unlike sysfs, a plain file lets root read it.
    user = os.geteuid()
    os.chown(sysfs / "refresh", user or 65534, -1)
    sysfs.chmod(0o755)
    monkeypatch.chdir(sysfs)
    panel.directory = sysfs.relative_to(sysfs)
    os.seteuid(user or 65534)
    try:
        panel.set("refresh", 1)
    finally:
        os.seteuid(user)
    (sysfs / "refresh").chmod(0o600)
    assert (sysfs / "refresh").read_text() == "1\n"


def test_a_setting_that_the_chip_lacks_is_not_created(sysfs):
    with pytest.raises(Error, match="zoom"):
        Panel(sysfs).set("zoom", 1)


@pytest.mark.parametrize("stored, degrees, mirror, edge", [
    (None, 0, "", "none"), ("none", 180, "", "none"), ("top", 0, "mirror_x", "top"),
    ("top", 180, "", "bottom"), ("top", 0, "mirror_y", "bottom"), ("top", 180, "mirror_y", "top"),
    ("bottom", 180, "", "top"), ("top", 90, "", "right"), ("top", 270, "mirror_x", "right")])
def test_the_band_turns_with_the_picture(sysfs, stored, degrees, mirror, edge):
    (sysfs / "of_node").mkdir()
    (sysfs / "of_node/rotation").write_bytes(degrees.to_bytes(4, "big"))
    if stored:
        (sysfs / "band").write_text(stored)
    if mirror:
        (sysfs / mirror).write_text("1")
    assert Panel(sysfs).band == edge


def test_a_panel_with_no_label_takes_the_name_of_its_link(sysfs, tmp_path, monkeypatch):
    (sysfs / "label").write_text("1-003c\n")
    monkeypatch.setattr("tinyoled.device.panel._LINKS", tmp_path / "links")
    for name, target in ("1-003c", "fb0"), ("attic", "fb1"), ("desk", "fb0"):
        (tmp_path / "links" / name).mkdir(parents=True)
        (tmp_path / "links" / name / "fb").symlink_to(f"/dev/{target}")
    assert Panel(sysfs).label == "desk"
