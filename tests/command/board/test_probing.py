# SPDX-License-Identifier: GPL-2.0
"""A device has its driver link from the start of a probe, also of one that is going to fail."""

import errno
import time
from contextlib import ExitStack

import pytest
from smbus2 import smbus2
from tinyoled.board import doctor, live
from tinyoled.board.system import Place, System

PLACE = Place("i2c", 1, 0x3C)
PROBE_SECONDS = 0.4


class Probe:
    """Takes its time on a clock that only sleeping moves."""

    def __init__(self, machine, monkeypatch):
        self.system, self.slept = System(machine.root), 0
        self._device, self._end = self.system.device(PLACE), None
        machine.write(self._device / "modalias", "of:NoledT(null)Csolomon,ssd1306")
        self._driver = machine.write("sys/bus/i2c/drivers/tinyoled-i2c/bind", "").parent
        machine.write("dev/i2c-1", "")
        machine.write("../bin/dmesg", "#!/bin/sh\necho 'tinyoled-i2c 1-003c: no panel answers'\n"
                      ).chmod(0o755)
        monkeypatch.setattr(time, "sleep", self._sleep)

    def start(self, succeeds, seconds=PROBE_SECONDS):
        (self._device / "driver").symlink_to(self._driver)
        self._due = self.slept + seconds
        self._end = (self._device / "drm").mkdir if succeeds else (self._device / "driver").unlink

    def _sleep(self, seconds):
        self.slept += seconds
        if self._end and self.slept >= self._due:
            self._end()
            self._end = None


@pytest.fixture
def probe(machine, monkeypatch):
    return Probe(machine, monkeypatch)


@pytest.mark.parametrize("succeeds, owner", [(False, ""), (True, "tinyoled-i2c")])
def test_the_outcome_of_a_probe_counts(probe, succeeds, owner):
    probe.start(succeeds)
    assert probe.system.driver(PLACE) == owner
    assert probe.slept < 2 * PROBE_SECONDS


def test_a_probe_that_hangs_has_bound_nothing(probe):
    probe.start(True, seconds=60)
    assert probe.system.driver(PLACE) == ""


@pytest.mark.parametrize("device, driver", [("1-003d", "at24"), ("spi0.1", "tinyoled-spi")])
def test_other_drivers_and_a_second_chip_need_no_card(machine, probe, device, driver):
    place = Place.of(device)
    folder = machine.write(probe.system.device(place) / "modalias", "").parent
    (folder / "driver").symlink_to(
        machine.write(f"sys/bus/{place.bus}/drivers/{driver}/bind", "").parent)
    assert (probe.system.driver(place), probe.slept) == (driver, 0)


@pytest.mark.parametrize("succeeds, faults", [
    (False, ["did not take 1-003c: no panel answers"]), (True, [])])
def test_doctor_names_an_absent_panel(probe, succeeds, faults):
    probe.start(succeeds)
    findings = list(doctor._buses(probe.system, has_panel=False))
    assert [finding.fact for finding in findings if finding.cure] == faults


@pytest.mark.parametrize("succeeds", [False, True])
@pytest.mark.parametrize("starts_first", [True, False])
def test_setup_finds_only_a_module_that_is_there(probe, monkeypatch, succeeds, starts_first):
    """The kernel refuses an address to i2c-dev for as long as the link is there."""
    def ioctl(_, request, argument):
        if request == smbus2.I2C_FUNCS:
            if not starts_first:
                probe.start(succeeds)
            return argument
        is_busy = (probe.system.device(PLACE) / "driver").exists()
        raise OSError(errno.EBUSY if is_busy else errno.ENXIO, "")

    monkeypatch.setattr(smbus2, "ioctl", ioctl)
    if starts_first:
        probe.start(succeeds)
    assert live.answers(probe.system, PLACE, ExitStack()) == succeeds
