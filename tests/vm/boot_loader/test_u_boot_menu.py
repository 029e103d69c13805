# SPDX-License-Identifier: GPL-2.0
"""Setup on a Debian that boots by U-Boot and u-boot-menu. guest/boots.py has each boot's part."""

import shutil
from pathlib import Path

from rig import kernels
from scenarios.test_setup_live import installed_files
from shipping.boards import ON_I2C, ON_SPI, Board, Glass

from .u_boot import BoardGuest

USUAL = "ssd1306-128x64"
# The fan holds a line, for setup to name.
TREE = (Board("I2C", [Glass(USUAL, ON_I2C)]).source("vpanel0")
        + Board("SPI", [Glass(USUAL, ON_SPI)]).source("vpanel1")
        + """/ { aliases { i2c1 = "/vpanel0/i2c"; spi1 = "/vpanel1/spi"; };
                 fan { compatible = "regulator-fixed"; regulator-name = "fan";
                       gpio = <&vpanel1 5 0>; }; };""")
# The guest's root is in memory, so the settings are kept on the boot partition too.
START = """set -e
    modprobe -a crc32c_generic ext4 fixed
    mkdir -p /boot /etc/default /etc/tinyoled
    mount -t ext4 /dev/vdb1 /boot
    for folder in default tinyoled; do
        mkdir -p /boot/etc/$folder; mount --bind /boot/etc/$folder /etc/$folder
    done
    /lib/systemd/systemd-udevd --daemon
    modprobe tinyoled-vpanel; udevadm settle
    PYTHONPATH=scripts python3 boots/boots.py
    sync"""


def lay_out(boot, parts):
    (boot / "dtbs/6.12.1").mkdir(parents=True)
    for option, name in (("-kernel", "vmlinuz-6.12.1"), ("-initrd", "initrd.img"),
                         ("-dtb", "dtbs/6.12.1/board.dtb")):
        shutil.copy(parts[option], boot / name)
    (boot / "etc/default").mkdir(parents=True)
    (boot / "etc/default/u-boot").write_text(
        f'U_BOOT_PARAMETERS="{parts["-append"]}"\nU_BOOT_ROOT="root=/dev/ram"\nU_BOOT_PROMPT=0\n'
        'U_BOOT_TIMEOUT=1\nU_BOOT_FDT_DIR=/dtbs/\nU_BOOT_FDT=board.dtb\n#U_BOOT_FDT_OVERLAYS=""\n')


def test_the_panels_light_after_a_reboot_and_after_a_kernel_update(scratch):
    (scratch / "board.dts").write_text(TREE)
    guest = BoardGuest(
        kernels.named("stock-6.12"), clients=True, icount=True, out=scratch, timeout=900,
        packages=("u-boot-menu", "coreutils", "perl-base"), device_tree=[scratch / "board.dts"],
        kernel_modules=("crc32c_generic", "ext4", "fixed"), lay_out=lay_out,
        files={**installed_files(), "/root/boots": Path(__file__).with_name("guest")})
    for step in "set_up", "update_the_kernel", "undo":
        assert f"{step} passed" in guest.run(START).check().output
