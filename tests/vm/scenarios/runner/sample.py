# SPDX-License-Identifier: GPL-2.0
"""Tests for the runner to choose from and count. test_rig.py runs them."""

import pytest
from cases import Outcome, Verdict

USUAL = {"Drawing.A": Verdict.PASSED, "Mmap.B": Verdict.PASSED}
EVERY = USUAL | {"Odd.C": Verdict.FAILED}


@pytest.mark.parametrize("kernel", ["stock-rt", "newest"])
def test_on(kernel, cases):
    cases.report([Outcome(name, verdict) for name, verdict in
                  (EVERY if cases.words else USUAL).items() if cases.wants(name)])


def test_real_bus(cases):
    cases.report([Outcome("Bus.D", Verdict.PASSED)] * cases.wants("Bus.D"))
