# SPDX-License-Identifier: GPL-2.0-only
"""Each line of Documentation/reference/programs.md that is marked as tried."""

import re

from rig import host

from .rigging import run

FILES = {
    "sdl-program": """#!/usr/bin/python3
import ctypes, time
sdl = ctypes.CDLL("libSDL-1.2.so.0")
sdl.SDL_SetVideoMode.restype = ctypes.c_void_p
assert sdl.SDL_Init(0x20) == 0
screen = ctypes.c_void_p(sdl.SDL_SetVideoMode(128, 64, 16, 0))
assert screen
sdl.SDL_ShowCursor(0)
sdl.SDL_FillRect(screen, (ctypes.c_short * 4)(0, 0, 64, 32), 0xFFFF)
sdl.SDL_Flip(screen)
time.sleep(600)
""",
    "qt-program": """#!/usr/bin/python3
import sys
from PyQt5 import QtGui, QtWidgets
application = QtWidgets.QApplication(sys.argv)
label = QtWidgets.QLabel()
label.setPixmap(QtGui.QPixmap("corner.png"))
label.showFullScreen()
application.exec()
""",
    "oled.conf": """Section "Device"
    Identifier "oled"
    Driver "fbdev"
EndSection
""",
}


def lines_of(program):
    manual = (host.CHECKOUT / "Documentation/reference/programs.md").read_text()
    lines = re.findall(rf"^\| {program}.*?\| `(.*?)` \| Tried", manual, re.MULTILINE)
    assert lines, program
    return [line.replace("FILE", "corner.png") for line in lines]


def try_lines(scratch, program, picture="corner.pgm", then=""):
    run(scratch, "chmod +x *-program; fit_panel :solomon,no-console\n" + "".join(f"""
        head -c 32768 /dev/zero > /dev/fb0; sleep 1
        env {line} > /out/log{index} 2>&1 &
        {then}
        await 90 shows {picture} || {{ cp $glass /out; cat /out/log{index}; exit 1; }}
        kill $! 2> /dev/null; wait
        """ for index, line in enumerate(lines_of(program))), FILES)


def test_ffmpeg(scratch):
    try_lines(scratch, "ffmpeg")


def test_mpv(scratch):
    try_lines(scratch, "mpv")


def test_gstreamer(scratch):
    try_lines(scratch, "GStreamer")


def test_sdl(scratch):
    try_lines(scratch, "SDL 1.2")


def test_qt(scratch):
    try_lines(scratch, "Qt")


def test_xorg(scratch):
    try_lines(scratch, "Xorg", "white.pgm", "await 60 xsetroot -display :1 -solid white 2>&-")
