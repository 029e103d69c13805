# SPDX-License-Identifier: GPL-2.0
"""Prints a picture file's size, and a digest of its pixels."""

import hashlib
import sys

from PIL import Image

picture = Image.open(sys.argv[1]).convert("RGB")
print(picture.size, hashlib.sha256(picture.tobytes()).hexdigest()[:16])
