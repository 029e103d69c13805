# SPDX-License-Identifier: GPL-2.0
"""A bound panel: its settings, its framebuffer, and who draws on it."""
