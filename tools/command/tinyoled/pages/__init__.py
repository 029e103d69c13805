# SPDX-License-Identifier: GPL-2.0
"""Screens that keep running: the page file, the values that pages show, and the one loop."""
