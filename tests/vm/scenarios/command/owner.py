# SPDX-License-Identifier: GPL-2.0-only
"""The owner's brightness and power switch, whatever else dims the panel or is killed."""

import signal
import time
from pathlib import Path

import tinyoled
import tinyoled.luma
from helpers import board, end, figure, fit, run, shows, start


def settings():
    return [panel.get(name) for name in (f"backlight/{panel.device}/brightness", "shift_seconds",
                                         f"backlight/{panel.device}/bl_power")]


def level():
    return figure("registers", "lit") and figure("registers", "contrast")


def service(key):
    """With the set hours of that key beginning now."""
    hour = time.localtime().tm_hour
    Path("a.toml").write_text(f"{key} = '{hour:02}:00-{(hour + 2) % 24:02}:00'\n" * bool(key)
                              + "[[page]]\ntext = 'Service'")
    child = start("pages", "a.toml", "--care")
    time.sleep(2)
    return child


def kill(child):
    end(child, signal.SIGKILL, -signal.SIGKILL)


fit(board())
panel = tinyoled.open()
run("brightness", "200")
chosen = settings()

screen = service("dim")
assert level() == 8 and settings() == chosen
end(start("run", "--lend", "sleep", "2"), None)
time.sleep(2)
assert (level(), settings()) == (8, chosen), (level(), settings())
run("brightness", "200")
assert level() == level() == 200
kill(screen)
screen = service("")
assert level() == 64 and settings() == chosen
end(screen)
assert level() == 200

for key, left in ("dim", 8), ("off", 0):
    kill(service(key))
    assert level() == left and settings() == chosen
    assert run("text", "Next") == "" and level() == 200 and shows("Next")

device = tinyoled.luma.device()
device.contrast(250)
assert level() == 250
device.hide()
device.clear()
assert level() == 0 and settings() == chosen
device.show()
assert level() == 250
device.cleanup()
assert level() == 200
device.persist = True
device.panel.release()

panel.set(f"backlight/{panel.device}/bl_power", 1)
assert "switched off" in run("text", "Hi") and level() == 0
tinyoled.luma.device().persist = True
assert level() == 0
run("on")
assert level() == 200
