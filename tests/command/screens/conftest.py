# SPDX-License-Identifier: GPL-2.0
"""A panel's folder in sysfs, made of plain files."""

import pytest


@pytest.fixture
def sysfs(tmp_path):
    folder = tmp_path / "1-003c"
    files = {"label": "oled", "chip": "ssd1306", "console": "0", "shift_seconds": "0",
             "mirror_y": "0", "graphics/fb0/bits_per_pixel": "32",
             "drm/card0/card0-Unknown-1/modes": "128x64",
             "backlight/1-003c/brightness": "127", "backlight/1-003c/bl_power": "0"}
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"{content}\n")
    (folder / "driver").mkdir()
    return folder
