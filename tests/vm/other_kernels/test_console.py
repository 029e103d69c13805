# SPDX-License-Identifier: GPL-2.0-only
"""Where udev puts the console, on the kernels that `make test-all` leaves out."""

import pytest
from scenarios.test_console import EVERY_ORDER, in_guest


@pytest.mark.parametrize("kernel", ["newest", "stock-6.12"])
def test_in_every_order(kernel, scratch):
    in_guest(scratch, kernel, EVERY_ORDER)
