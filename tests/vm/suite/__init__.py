# SPDX-License-Identifier: GPL-2.0
"""Runs every layer of tests and counts the outcomes."""
