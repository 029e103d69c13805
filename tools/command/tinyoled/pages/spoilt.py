# SPDX-License-Identifier: GPL-2.0
"""How a source says that it has no value."""


class Spoilt(Exception):
    """Holds a word for the panel, and the reason for the log."""
