# SPDX-License-Identifier: GPL-2.0-only
"""Boots through U-Boot."""
