# SPDX-License-Identifier: GPL-2.0-only
"""Scripts that know nothing of the driver: with_adafruit.py SCRIPT"""

import sys

import adafruit_ssd1306
import board
import busio
import digitalio  # noqa: F401
from PIL import Image


def draw(oled, number):
    oled.image(Image.open(f"{number}.png"))
    oled.show()
    return oled


def inverted():
    draw(adafruit_ssd1306.SSD1306_I2C(128, 64, busio.I2C(board.SCL, board.SDA)), 0).invert(True)


def turned():
    oled = adafruit_ssd1306.SSD1306_I2C(128, 64, board.I2C(), addr=0x3D)
    oled.contrast(1)
    oled.rotate(2)
    oled.write_cmd(adafruit_ssd1306.SET_DISP_START_LINE)
    draw(oled, 1)


globals()[sys.argv[1]]()
