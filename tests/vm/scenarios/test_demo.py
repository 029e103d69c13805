# SPDX-License-Identifier: GPL-2.0
"""`make demo`, run as a user runs it."""

import subprocess
import time

from PIL import Image
from rig import host

FILL_WHITE = "tr '\\0' '\\377' < /dev/zero | dd of=/dev/fb0 bs=4096 iflag=fullblock 2> /dev/null\n"


def demo(scratch, script=None, **settings):
    if script:
        settings["RUN"] = scratch / "program"
        settings["RUN"].write_text(script)
    words = [f"{name}={value}" for name, value in settings.items()]
    return subprocess.run(["make", "demo", f"PNG={scratch}/demo.png", *words], cwd=host.CHECKOUT,
                          env=host.environment(), stdin=subprocess.DEVNULL, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=900)


def console_lines(image, width, height):
    """Reads the text on the glass, given the shapes in the font's source."""
    source = (host.CHECKOUT / "packaging/font/tinyoled-4x6.txt").read_text()
    shapes = {}
    for block in source.split("\n: ")[1:]:
        for name, *rows in zip(*(line.split() for line in block.strip().splitlines())):
            shapes["".join(rows)] = " " if name == "space" else name[0]
    scale = image.width // width
    grey = image.convert("L")

    def character(left, top):
        return shapes.get("".join("X" if grey.getpixel((x * scale, y * scale)) else "."
                                  for y in range(top, top + 6) for x in range(left, left + 4)), "?")

    return ["".join(character(left, top) for left in range(0, width - 3, 4)).rstrip()
            for top in range(0, height - 5, 6)]


def test_tour(scratch):
    done = demo(scratch, GIF=scratch / "demo.gif")
    assert done.returncode == 0, done.stdout
    lines = console_lines(Image.open(scratch / "demo.png"), 128, 64)
    assert "128x64" in lines and "Hello, panel!" in lines, lines
    assert Image.open(scratch / "demo.gif").n_frames > 20


def test_tour_on_two_chips(scratch):
    done = demo(scratch, PANEL="sog320132a")
    assert done.returncode == 0, done.stdout
    lines = console_lines(Image.open(scratch / "demo.png"), 320, 132)
    assert "320x132" in lines and "tinyoled_spi" in lines, lines


def test_endless_script_on_colour_glass(scratch):
    done = demo(scratch, f"#!/bin/sh\n{FILL_WHITE}echo drawn\nwhile :; do sleep 1; done\n",
                PANEL="ssd1331-96x64", DURATION=5)
    assert done.returncode == 0 and "drawn" in done.stdout, done.stdout
    assert Image.open(scratch / "demo.png").getextrema() == ((255, 255),) * 3


def test_python_script(scratch):
    done = demo(scratch, "#!/usr/bin/python3\nfrom PIL import Image\n"
                "open('/dev/fb0', 'wb').write(Image.new('RGBA', (128, 16), 'white').tobytes())\n")
    assert done.returncode == 0, done.stdout
    assert Image.open(scratch / "demo.png").getbbox() == (0, 0, 512, 64)


def test_dark_glass_fails(scratch):
    done = demo(scratch, "#!/bin/sh\n")
    assert done.returncode and "stayed dark" in done.stdout, done.stdout


def test_violation_fails(scratch):
    done = demo(scratch, f"#!/bin/sh\n{FILL_WHITE}modprobe i2c-dev; i2cset -fy 0 0x3c 0 0xff\n")
    assert done.returncode and "broke the panel's rules" in done.stdout, done.stdout


def test_unknown_panel_is_refused(scratch):
    done = demo(scratch, PANEL="ssd1306-1x1")
    assert done.returncode and "PANEL=list" in done.stdout, done.stdout


def test_terminal(scratch):
    host.install_packages("tmux")

    def tmux(*words):
        return host.run("tmux", "-u", "-L", f"tinyoled-{host.digest(scratch)}", *words)

    def wait_for(text):
        deadline = time.monotonic() + 600
        while text not in (screen := tmux("capture-pane", "-p")):
            assert time.monotonic() < deadline and "status 2" not in screen, screen
            time.sleep(0.2)

    tmux("new-session", "-d", "-x80", "-y24", "-c", host.CHECKOUT,
         f"make demo PNG={scratch}/demo.png; echo status $?; sleep 600")
    try:
        wait_for("Ctrl-] quits")
        tmux("send-keys", "echo $((6*7)) {Keys}x", "BSpace", "Enter", "exit", "Enter")
        wait_for("status 0")
    finally:
        tmux("kill-server")
    lines = console_lines(Image.open(scratch / "demo.png"), 128, 64)
    assert "42 {Keys}" in lines, lines
