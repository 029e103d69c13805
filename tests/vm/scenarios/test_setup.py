# SPDX-License-Identifier: GPL-2.0-only
"""What `tinyoled setup` writes into a mounted system, and what the firmware then makes of it."""

import shutil
import subprocess

from rig import host
from shipping import clone, flat_tree
from shipping.boards import ON_I2C, Glass, flipped, upside_down

from .test_overlays import board, configured, enabled, firmware_tree, labelled, light


def system(scratch, config=None):
    host.install_packages("make", "cpp", "device-tree-compiler", "python3-pil")
    root = scratch / "root"
    shutil.rmtree(root, ignore_errors=True)
    (root / "etc/default").mkdir(parents=True)
    with host.locked(host.workspace() / "overlays"):
        host.run("make", "-s", "overlays", cwd=host.CHECKOUT)
        shutil.copytree(host.CHECKOUT / "build/overlays", root / "usr/share/tinyoled/overlays")
    shutil.copy(host.CHECKOUT / "packaging/boot-overlays", root / "usr/share/tinyoled")
    if config is not None:
        (root / "boot/firmware").mkdir(parents=True)
        (root / "boot/firmware/config.txt").write_bytes(config)
    return root


def run_setup(root, *words, status=0):
    done = subprocess.run([host.CHECKOUT / "tools/command/run", "setup", "--yes", "--root", root,
                           *words], text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == status and "Traceback" not in done.stdout, done.stdout
    return done.stdout


def as_a_pi_3_reads(config):
    """The overlay lines with their continuations, each cut at 98 characters."""
    lines, applies = [], True
    for line in config.decode().splitlines():
        key, _, value = line[:98].partition("=")
        if line.startswith("["):
            applies = line == "[all]"
        elif applies and key == "dtoverlay":
            lines.append(value)
        elif applies and key == "dtparam" and lines:
            lines[-1] += f",{value}"
    return lines


def test_any_config_txt_gets_one_line_that_applies_and_can_be_undone(scratch):
    for original in (b"", b"dtparam=audio=on\n[pi4]\narm_boost=1", b"[cm4]\r\notg_mode=1\r\n",
                     b"dtoverlay=ssd1306,inverted\n# caf\xe9\n"):
        root = system(scratch, original)
        config = root / "boot/firmware/config.txt"
        assert "+dtoverlay=tinyoled-i2c" in run_setup(root, "--dry-run")
        assert config.read_bytes() == original

        run_setup(root, "--model", "sh1106")
        run_setup(root, "--model", "ssd1306-128x32", "--label", "a-long-name-for-the-front-panel",
                  "--mirror-x", "--mirror-y", "--swap-rows", "--move-x", "-2", "--move-y", "12")
        text = config.read_bytes()
        assert b"\r" not in original or text.count(b"\r\n") == text.count(b"\n")
        assert config.with_name("config.txt.tinyoled-backup").read_bytes() == original
        assert (root / "boot/firmware/overlays/tinyoled-i2c.dtbo").exists()
        line, = as_a_pi_3_reads(text.replace(b"\xe9", b""))
        node, = enabled(labelled(configured(firmware_tree(scratch), line), "i2c1"))
        assert node.text("compatible") == "solomon,ssd1306-128x32"
        assert node.cells("solomon,move-y") == [12] and node.cells("solomon,move-x") == [2**32 - 2]
        assert {"solomon,no-console", "solomon,mirror-x"} <= set(node.properties)

        run_setup(root, "--undo")
        assert config.read_bytes() == original


def test_a_line_for_the_pis_own_overlay_keeps_its_picture(scratch):
    boards = []
    for words, glass in {
            "inverted": Glass("ssd1306-128x64", ON_I2C),
            "normal": Glass("ssd1306-128x64", ON_I2C, upside_down),
            "offset=0": Glass("ssd1306-128x64", ON_I2C, flipped),
            "normal,sequential": Glass("ssd1306-128x64-radxa", ON_I2C),
            "height=32,sequential,inverted": Glass("ssd1306-128x32", ON_I2C),
            "height=32,remapped,inverted,com_offset=32": Glass("ssd1306-128x32-cfa10036", ON_I2C),
    }.items():
        root = system(scratch, f"dtoverlay=ssd1306,{words}\n".encode())
        run_setup(root)
        line, = as_a_pi_3_reads((root / "boot/firmware/config.txt").read_bytes())
        boards.append(board(line, configured(firmware_tree(scratch), line), [glass]))
    light(boards, scratch)


def test_debian_and_ubuntu_get_their_own_places(scratch):
    root = system(scratch, b"# Generated. See /etc/default/raspi-firmware-custom\n")
    run_setup(root, "--spi", "0.0")
    custom = (root / "etc/default/raspi-firmware-custom").read_text()
    assert "gpio=9-11=a0" in custom and "bus=/soc/spi@7e204000" in custom

    root = system(scratch, b"os_prefix=current/\n")
    overlays = root / "boot/firmware/current/overlays"
    overlays.mkdir(parents=True)
    (overlays / "README").touch()
    run_setup(root)
    assert (overlays / "tinyoled-i2c.dtbo").exists()


def test_another_board_gets_an_overlay_and_the_way_to_apply_it(scratch):
    root = system(scratch)
    aliases = root / "sys/firmware/devicetree/base/aliases"
    aliases.mkdir(parents=True)
    (aliases / "spi1").write_text("/soc/spi@5011000\0")
    said = run_setup(root, "--spi", "1.0", "--dc-pin", "pio:0:6", "--reset-pin", "none",
                     "--move-x=-2")
    assert "dtc -@" in said
    overlay = flat_tree.read(flat_tree.compile_source(root / "etc/tinyoled/tinyoled-oled.dts",
                                                      scratch))
    node = overlay.at("fragment@0/__overlay__/oled@0")
    assert node.text("compatible") == "solomon,ssd1306-128x64"
    assert node.cells("dc-gpios")[1:] == [0, 6, 0] and "reset-gpios" not in node.properties


def test_a_purge_takes_the_overlay_from_the_boot_loader(scratch):
    source = host.CHECKOUT / "tests/command/board/release-1.1/desk-overlay.txt"
    clone.in_a_clone(f"""
        rm /boot/firmware/config.txt
        dpkg --no-triggers --force-depends --install {clone.packages()}/tinyoled-*_all.deb
        mkdir -p /etc/tinyoled /boot/overlay-user
        tail -n +2 {source} > /etc/tinyoled/tinyoled-desk.dts
        dtc -q -@ -o /boot/overlay-user/tinyoled-desk.dtbo /etc/tinyoled/tinyoled-desk.dts
        echo 'user_overlays=mine tinyoled-desk' > /boot/armbianEnv.txt
        dpkg --no-triggers --purge tinyoled-dkms tinyoled-tools
        test "$(cat /boot/armbianEnv.txt)" = user_overlays=mine
        test -z "$(ls /boot/overlay-user)" """, scratch)
