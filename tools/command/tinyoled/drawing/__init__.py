# SPDX-License-Identifier: GPL-2.0
"""Pictures and text as they come in, made ready to draw."""
