# SPDX-License-Identifier: GPL-2.0
"""When a script's bus is opened, and so where the script sees it fail."""

from pathlib import Path

import pytest
from tinyoled.run import wires


@pytest.fixture
def absent_bus(monkeypatch):
    class i2c:
        def __init__(self, bus=None, port=1, address=0x3C):
            raise FileNotFoundError(port)

    monkeypatch.setattr(wires, "bound_devices", lambda: [Path("0-003e")])
    monkeypatch.setattr(wires, "taken", {})
    wires.open_at_first_use(i2c)
    return i2c


@pytest.mark.parametrize("address", [0x27, "0x27", "nonsense"])
def test_one_for_another_chip_fails_at_once(absent_bus, address):
    with pytest.raises(FileNotFoundError):
        absent_bus(address=address)


@pytest.mark.parametrize("address", [0x3C, "0x3D", 0x3E])
def test_one_that_may_be_for_the_panel_fails_at_each_use_with_its_own_error(absent_bus, address):
    wire = absent_bus(address=address)
    for _ in range(2):
        with pytest.raises(FileNotFoundError):
            wire.command(0)


def test_once_the_panel_is_taken_only_the_same_wire_is_put_off(absent_bus):
    absent_bus(port=5)
    wires.taken["0-003e"] = "by that"
    absent_bus(port=5)
    with pytest.raises(FileNotFoundError):
        absent_bus(port=6)
