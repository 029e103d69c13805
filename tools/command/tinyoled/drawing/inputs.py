# SPDX-License-Identifier: GPL-2.0
"""Where text and pictures come from, when no file is named."""

import sys
from typing import BinaryIO

from ..errors import Error


def standard_input() -> BinaryIO:
    if not sys.stdin:
        raise Error("the standard input is closed; give what to show as an argument")
    return sys.stdin.buffer
