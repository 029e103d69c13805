# SPDX-License-Identifier: GPL-2.0
"""For the guest: one step at each boot."""

from pathlib import Path

from owner import draw, look, noise, run, same, sh

CONF, STEP = Path("/boot/extlinux/extlinux.conf"), Path("/boot/step")
ON_SPI = ("setup", "--yes", "--spi", "1.0", "--label", "rear", "--reset-pin", "vpanel1:25")


def both_light():
    picture = noise((128, 64))
    for board, label in ("vpanel0", "oled"), ("vpanel1", "rear"):
        draw(picture, label)
        assert same(look(board), picture), label
    assert "from setup" in run("doctor")


def set_up():
    sh("u-boot-update; cp /etc/default/u-boot /boot/settings")
    assert "The panel is ready" in run("setup", "--yes", "--i2c", "1")
    assert "the running `fan` has it" in run(*ON_SPI, "--dc-pin", "vpanel1:5", "--dry-run")
    assert "Warning" not in run(*ON_SPI, "--dc-pin", "vpanel1:24")


def update_the_kernel():
    """The same kernel under a new name. The old one goes, so that the next boot cannot use it."""
    both_light()
    # Starting over must not rely on the nodes that this boot still has.
    run("setup", "--undo", "--yes")
    run("setup", "--yes", "--i2c", "1")
    assert "Warning" not in run(*ON_SPI)
    sh("cd /boot; mv vmlinuz-6.12.1 vmlinuz-6.12.2; mv dtbs/6.12.1 dtbs/6.12.2; "
       "/etc/kernel/postinst.d/zz-u-boot-menu 6.12.2")


def undo():
    both_light()
    run("setup", "--undo", "--yes")
    assert "tinyoled" not in CONF.read_text() and not list(Path("/boot").rglob("*.dtbo"))
    sh("cmp /etc/default/u-boot /boot/settings")


number = int(STEP.read_text()) if STEP.exists() else 0
step = (set_up, update_the_kernel, undo)[number]
step()
STEP.write_text(str(number + 1))
print(f"{step.__name__} passed")
