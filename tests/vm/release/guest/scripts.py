# SPDX-License-Identifier: GPL-2.0
"""What owners write in Python. The argument names one, which then waits to be looked at."""

import os
import pickle
import sys
import time

from PIL import Image

PICTURE = Image.open("noise.png")


def package():
    import tinyoled

    panel = tinyoled.open("oled")
    panel.show(Image.linear_gradient("L"), dither="ordered")
    panel.brightness = 64
    print(panel.size, panel.mode, panel.chip, panel.kind, panel.depth, panel.is_on,
          panel.screenshot().size, [one.label for one in tinyoled.panels()])
    return panel


def pickled():
    import tinyoled

    panel = tinyoled.open()
    panel.show(PICTURE)
    copy = pickle.loads(pickle.dumps(panel))
    copy.show(PICTURE.rotate(180))
    return panel, copy


def own_luma_device():
    import tinyoled.luma

    device = tinyoled.luma.device()
    device.display(PICTURE)
    device.contrast(200)
    return device


def luma():
    from luma.core.interface.serial import i2c
    from luma.oled.device import ssd1306

    device = ssd1306(i2c(port=0, address=0x3C))
    device.display(PICTURE)
    return device


def luma_that_persists():
    device = luma()
    device.persist = True
    return device


def luma_with_contrast():
    device = luma()
    device.contrast(90)
    return device


def luma_that_hides():
    device = luma()
    device.hide()
    return device


def adafruit():
    import Adafruit_SSD1306

    display = Adafruit_SSD1306.SSD1306_128_64(rst=None)
    display.begin()
    display.image(PICTURE)
    display.display()
    return display


kept = globals()[sys.argv[1]]()
open("/tmp/ready", "w").close()
while os.path.exists("/tmp/ready"):
    time.sleep(0.2)
sys.exit(7)
