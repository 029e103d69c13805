# SPDX-License-Identifier: GPL-2.0-only
"""A script that has its own driver for a chip on SPI, and hides its errors."""

import sys

try:
    if sys.argv[1:]:
        open(sys.argv[1], "r+b")
    else:
        import spidev

        spidev.SpiDev().open(0, 0)
except OSError:
    pass
