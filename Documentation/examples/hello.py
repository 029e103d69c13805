#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Draws a framed line of text with Pillow, on a 32-bit /dev/fb. Usage: hello.py [fbN [TEXT]]"""

import sys
from pathlib import Path

from PIL import Image, ImageDraw

fb = sys.argv[1] if len(sys.argv) > 1 else "fb0"
text = sys.argv[2] if len(sys.argv) > 2 else "Hello, OLED"

facts = Path("/sys/class/graphics", fb)
if int((facts / "bits_per_pixel").read_text()) != 32:
    sys.exit(f"{fb} does not have 32 bits a pixel; load tinyoled with fb_depth=32")
width, height = map(int, (facts / "virtual_size").read_text().split(","))

image = Image.new("RGB", (width, height))
draw = ImageDraw.Draw(image)
draw.rectangle((0, 0, width - 1, height - 1), outline="white")
draw.text((4, 4), text, fill="white")

# Write whole frames: the driver sends only what has changed.
Path("/dev", fb).write_bytes(image.tobytes("raw", "BGRX"))
