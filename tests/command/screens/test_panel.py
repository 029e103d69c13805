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
