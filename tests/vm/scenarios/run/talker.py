# SPDX-License-Identifier: GPL-2.0-only
"""Writes to bus 0 now and then, whoever holds the address: talker.py ADDRESS"""

import sys
import time

import smbus2

bus = smbus2.SMBus(0, force=True)
print(flush=True)
while True:
    time.sleep(3)
    bus.write_byte_data(int(sys.argv[1], 16), 0, 0xE3)
