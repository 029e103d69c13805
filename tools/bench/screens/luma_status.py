# SPDX-License-Identifier: GPL-2.0
"""The status script that an owner would write with luma.oled, to compare `stats` with."""

import socket
import time

import psutil
from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306

device = ssd1306(i2c(port=0, address=0x3C))
while True:
    lines = (socket.gethostname(), f"CPU {psutil.cpu_percent():.0f}%",
             f"RAM {psutil.virtual_memory().percent:.0f}%",
             f"Disk {psutil.disk_usage('/').percent:.0f}%")
    with canvas(device) as draw:
        for row, line in enumerate(lines):
            draw.text((0, 16 * row), line, fill="white")
    time.sleep(2)
