# SPDX-License-Identifier: GPL-2.0
"""The stock layer's system tests, on the kernels that other boards have."""

import pytest
from in_guest import POISON, SYSTEM, TIMEOUT_SECONDS, run_googletest, stock_subset, system_guest
from rig import kernels
from rig.guest import Guest

# Between them, these make every kind of indirect call that kCFI checks.
WITH_OVERLAYS = ("Drawing.*", "FailedTransfer*", "DriverLeaves*", "PowerSequence*", "FrameSync*",
                 "Dither*", "Rotation*", "Effects.*")
RACES = ("MmapWrites.*", "Stalled*", "Storm.*", "NoConsoleOnTwoPanels.*")


@pytest.mark.parametrize("name", ["newest", "clang", *kernels.FLAVOURS])
def test_on_arm64(name, cases, scratch):
    run_googletest(system_guest(kernels.named(name), scratch), "system-tests", cases,
                   [*stock_subset(), *(WITH_OVERLAYS if name == "clang" else ())])


# Each Debian release has one of these.
@pytest.mark.parametrize("name", kernels.STOCK_SERIES, ids="{}-armel".format)
def test_on_armv6(name, cases, scratch):
    run_googletest(system_guest(kernels.named(name, "armel"), scratch), "system-tests", cases,
                   stock_subset())


@pytest.mark.parametrize("preempt", ["voluntary", "full"])
@pytest.mark.parametrize("name", ["newest", "stock-6.12"], ids="{}-amd64".format)
def test_races(name, preempt, cases, scratch):
    """Counting instructions runs the processors in turn. These run at once, as races need."""
    guest = Guest(kernels.named(name, "amd64"), programs=[SYSTEM], cpus=2,
                  append=f"{POISON} preempt={preempt}", timeout=TIMEOUT_SECONDS, out=scratch)
    run_googletest(guest, "STORM_SECONDS=10 system-tests", cases, RACES)
