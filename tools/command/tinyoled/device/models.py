# SPDX-License-Identifier: GPL-2.0
"""The panels that the driver knows by name, for use where it cannot be asked."""

USUAL_MODEL = "ssd1306-128x64"
# Each chip's kind and glass, with the usual glass first.
CHIPS = {
    "ch1115": ("mono", "128x64"),
    "ch1116": ("mono", "128x64"),
    "sh1106": ("mono", "128x64 128x32 72x40 64x32"),
    "sh1107": ("mono", "128x128 64x128 80x128"),
    "sh1122": ("grey", "256x64"),
    "ssd1305": ("mono", "128x64 128x32"),
    "ssd1306": ("mono", "128x64 128x32 96x16 72x40 64x48 64x32 48x64"),
    "ssd1307": ("mono", "128x39 96x32"),
    "ssd1309": ("mono", "128x64"),
    "ssd1312": ("mono", "128x64 128x32"),
    "ssd1315": ("mono", "128x64"),
    "ssd1316": ("mono", "128x32 96x32"),
    "ssd1320": ("grey", "160x160 160x132 160x80 128x72"),
    "ssd1322": ("grey", "256x64 256x64-zjy 240x128 128x64"),
    "ssd1325": ("grey", "128x64"),
    "ssd1327": ("grey", "128x128 128x128-zjy 128x96 96x96"),
    "ssd1331": ("colour", "96x64"),
    "ssd1351": ("colour", "128x128"),
    "ssd1362": ("grey", "256x64"),
    "ssd1363": ("grey", "256x128"),
}


def models() -> dict[str, tuple[tuple[int, int], str]]:
    """The size and kind that each name stands for."""
    found = {"sog320132a": ((320, 132), "grey")}
    for chip, (kind, glasses) in CHIPS.items():
        for glass in glasses.split():
            width, height = glass.partition("-")[0].split("x")
            found[f"{chip}-{glass}"] = (int(width), int(height)), kind
            found.setdefault(chip, found[f"{chip}-{glass}"])
    return found
