# SPDX-License-Identifier: GPL-2.0
"""A luma script that copes when its bus or its display is missing."""

from luma.core.error import DeviceNotFoundError
from luma.core.interface.serial import i2c
from luma.oled.device import ssd1306


class EmptyBus:
    def write_i2c_block_data(self, *_):
        raise OSError(5, "Input/output error")


try:
    i2c(port=998)
except DeviceNotFoundError as error:
    print(error)
try:
    ssd1306(i2c(EmptyBus(), port=998))
except DeviceNotFoundError as error:
    print(error)
