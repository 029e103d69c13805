# SPDX-License-Identifier: GPL-2.0-only
"""A script that has its own driver for a chip on SPI."""

import spidev  # noqa: F401
