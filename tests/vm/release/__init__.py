# SPDX-License-Identifier: GPL-2.0
"""Each release beside this checkout, doing the same things."""
