# SPDX-License-Identifier: GPL-2.0
"""Shows Pillow images on a panel of the tinyoled driver.

    panel = tinyoled.open()
    panel.show(Image.open("logo.png"))
"""

from .device.panel import Panel, panels
from .device.panel import find as open
from .errors import Error

__all__ = ["Error", "Panel", "open", "panels"]
