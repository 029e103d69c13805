# SPDX-License-Identifier: GPL-2.0
"""Tests that drive whole guests, or the project's own commands, from the host."""
