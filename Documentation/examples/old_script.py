#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""A luma.oled script that knows nothing of tinyoled. Start it with: tinyoled run old_script.py"""

import time

from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306

device = ssd1306(i2c(port=1, address=0x3C))
with canvas(device) as draw:
    draw.rectangle(device.bounding_box, outline="white")
    draw.text((10, 18), "My old script,\nunchanged", fill="white")
time.sleep(10)
