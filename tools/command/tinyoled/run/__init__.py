# SPDX-License-Identifier: GPL-2.0
"""Runs scripts that were written to drive the chip themselves."""
