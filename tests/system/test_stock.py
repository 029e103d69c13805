# SPDX-License-Identifier: GPL-2.0
"""The system tests that need no overlay, on Debian's own kernels."""

import pytest
from in_guest import run_googletest, stock_subset, system_guest
from rig import kernels


@pytest.mark.parametrize("name", kernels.STOCK_SERIES)
def test_subset(name, cases, scratch):
    run_googletest(system_guest(kernels.named(name), scratch), "system-tests", cases,
                   stock_subset())
