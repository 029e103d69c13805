# SPDX-License-Identifier: GPL-2.0-only
"""Truthful answers reach the right card on each common module."""

from owner import Owner, draw, fit, look, noise, run, same, sh, stored
from tinyoled.run import users

sh("modprobe -a tinyoled-vpanel tinyoled-i2c i2c-dev")
# Watching the bus for other programs is slow under emulation, and other tests have it.
users.users_of = lambda *_: []
# An adapter that cannot read hides the chip from the driver, as SPI does.
for inches, glass, adapter in (
        ("0.96", "ssd1306-128x64", ""), ("0.96", "ssd1315-128x64", ""),
        ("0.96", "sh1106-128x64", ""), ("0.96", "sh1106-128x64", "i2c-cannot-read/"),
        ("0.96", "ssd1306-128x64-rpi", ""), ("0.96", "ssd1306-128x64-seq", ""),
        ("0.91", "ssd1306-128x32", ""), ("1.3 ", "sh1106-128x64", ""),
        ("1.3 ", "ssd1306-128x64", "i2c-cannot-read/"), ("2.42", "ssd1309-128x64", ""),
        ("1.54", "ssd1306-128x64", ""), ("0.66", "ssd1306-64x48", ""),
        ("0.42", "ssd1306-72x40", "")):
    for turn in 0, 180:
        fit(f"{adapter}glass={glass}:i2c-address=0x3d")
        owner = Owner(inches, turn=turn)
        assert "The panel is ready" in run("setup", answer=owner)
        assert owner.until_right <= 3, (glass, turn, owner.asked)
        picture = noise(look().size)
        draw(picture)
        assert same(look(turn=turn), picture), (glass, turn, owner.asked)
        if turn:
            # The rule brings the same back when the adapter next appears.
            fit(f"{adapter}glass={glass}:i2c-address=0x3d")
            draw(picture)
            assert same(look(turn=turn), picture), (glass, owner.asked)
        run("setup", "--undo", "--yes")
        assert not stored()
