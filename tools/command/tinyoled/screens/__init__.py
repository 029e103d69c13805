# SPDX-License-Identifier: GPL-2.0
"""Each screen lays facts out on a Canvas for a given Glass, and touches no device.

A screen's draw() is its short form, for a still picture on glass of one colour.
"""
