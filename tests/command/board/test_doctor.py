# SPDX-License-Identifier: GPL-2.0
"""What doctor adds to the kernel's log."""

import pytest
from tinyoled.board import doctor


@pytest.mark.parametrize("message, hint", [
    ("heigth is ignored: the driver has no such property", "; did you mean height?"),
    ("zzz is ignored: the driver has no such property", ""), ("panel lost", "")])
def test_a_misspelt_property_gets_the_nearest_name(message, hint):
    line = f"[    1.5] tinyoled-i2c 1-003c: {message}"
    assert doctor._with_hint(line) == line + hint
