# SPDX-License-Identifier: GPL-2.0
"""Tools for the scenarios that test what is shipped: overlays, packages and other builds."""
