# SPDX-License-Identifier: GPL-2.0
"""Builds the driver for a real kernel and boots the two in QEMU."""
