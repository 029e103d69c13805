# SPDX-License-Identifier: GPL-2.0
"""The command's verbs: their options, and the small ones' work."""
