# SPDX-License-Identifier: GPL-2.0-only
"""Scripts that know nothing of the driver: with_luma.py SCRIPT"""

import shutil
import sys
import time
from pathlib import Path

from luma.core.error import DeviceNotFoundError
from luma.core.interface.serial import i2c, spi
from luma.core.render import canvas
from luma.oled.device import sh1106, ssd1306, ssd1327
from PIL import Image

BOARD = Path("/sys/kernel/debug/tinyoled-vpanel/vpanel")


def draw(device, number):
    device.persist = True
    device.display(Image.open(f"{number}.png").resize(device.size).convert(device.mode))
    return device


def clock():
    device = ssd1306(i2c(port=0, address=0x3C))
    device.persist = True
    device.contrast(99)
    for second in range(10):
        if second == 1:
            (BOARD / "glass0/control").write_text("reset-counters")
        with canvas(device) as pen:
            pen.rectangle(device.bounding_box, outline="white")
            pen.text((30, 25), f"12:00:0{second}", fill="white")
        time.sleep(0.2)


def plain():
    draw(ssd1306(i2c(port=0)), 1)


def raw_data():
    device = ssd1306(i2c(port=0))
    device.contrast(7)
    device.data([0xFF] * 1024)
    time.sleep(1)
    shutil.copy(BOARD / "glass0/picture", "white.pgm")


def another_chip_and_bus():
    draw(sh1106(i2c(port=5)), 2)
    try:
        i2c(port=6)
    except DeviceNotFoundError:
        print("no second display")


def grey():
    draw(ssd1327(i2c(port=1, address=0x3D)), 3)


def two_displays():
    draw(ssd1306(i2c(port=0, address=0x3D)), 0)
    draw(ssd1306(i2c(port=0)), 1)


def four_displays():
    for number, wire in enumerate((i2c(port=1), i2c(port=0), spi(device=1), spi(device=0))):
        draw(ssd1306(wire), number)


def on_spidev():
    import luma_player

    chip = next(Path("/sys/devices/platform/vpanel").glob("gpiochip*")).name
    draw(ssd1306(luma_player.open_bus("spi0.0", "4000000", f"/dev/{chip}", "1")), 1)
    shutil.copy(BOARD / "glass2/picture", "lent.pgm")
    sys.exit(5)


globals()[sys.argv[1]]()
