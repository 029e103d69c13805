# SPDX-License-Identifier: GPL-2.0-only
"""Draws at each depth, size and rotation, and leaves the glass in /out."""

from helpers import board, fit, run, sh, shoot
from PIL import Image

fit(board(node=":rotation=90"))
run("image", "tall.png")
shoot("turned")

fit(board())
for depth in 1, 8, 16, 24, 32:
    sh(f"fbset -depth {depth}")
    run("image", "wide.png")
    shoot(depth)
    run("screenshot", f"/out/saved{depth}.png")
run("image", "film.gif", "--loops", "1")
shoot("film")
run("text", "Grüße, 21 °C")
shoot("text")
run("--preview", "/out/preview.png", "text", "Grüße, 21 °C")
run("clear")
shoot("clear")

Image.new("L", (200, 200), 255).save("white.png")
for mirror in "mirror_x", "mirror_y":
    fit(board(node=":solomon,band=top"))
    run("set", mirror, "1")
    run("image", "white.png")
    shoot(f"band-{mirror}")

for name in "ssd1306-128x32", "ssd1306-72x40", "ssd1327-128x128":
    fit(board(name))
    for screen in "stats", "clock":
        run(screen, "--once")
        shoot(f"{screen}-{name}")
        run("screenshot", f"/out/{screen}-{name}.png")
