# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled setup` on a running kernel, answered from the virtual panel's picture."""

from pathlib import Path

from rig import host, kernels, userspace
from rig.guest import Guest
from shipping.boards import ON_I2C, ON_SPI, Board, Glass

SCRIPTS = Path(__file__).with_name("setup_live")


def installed_files():
    with host.locked(host.workspace() / "overlays"):
        host.install_packages("make", "cpp", "device-tree-compiler")
        host.run("make", "-s", "overlays", cwd=host.CHECKOUT)
    packaging = host.CHECKOUT / "packaging"
    return {**userspace.TOOLS, "/usr/share/tinyoled/overlays": host.CHECKOUT / "build/overlays",
            "/usr/share/tinyoled/boot-overlays": packaging / "boot-overlays",
            "/usr/share/tinyoled/check-kernel": packaging / "check-kernel",
            "/usr/lib/modprobe.d/tinyoled.conf": packaging / "tinyoled.conf",
            "/usr/lib/udev/rules.d/60-tinyoled.rules": packaging / "60-tinyoled.rules",
            "/root/scripts": SCRIPTS}


def in_guest(scratch, script, boards=(), append="", kernel="stock-6.12"):
    tree = scratch / "boards.dts"
    tree.write_text("".join(board.source(f"vpanel{index}") for index, board in enumerate(boards))
                    + '/ { aliases { i2c1 = "/vpanel0/i2c"; }; };' * bool(boards))
    Guest(kernels.named(kernel), clients=True, icount=True, out=scratch, timeout=900,
          device_tree=[tree], append=append, files=installed_files()).run(
        f"/lib/systemd/systemd-udevd --daemon && python3 scripts/{script}.py").check()


def test_three_truthful_answers_reach_the_right_card(scratch):
    in_guest(scratch, "three_answers")


def test_cancelling_leaves_a_pc_as_it_was_and_a_label_works_at_once(scratch):
    in_guest(scratch, "on_a_pc")


def test_on_a_board_with_a_config_txt(scratch):
    usual = "ssd1306-128x64"
    boards = [Board("header", [Glass(usual, "i2c-address = <0x3d>;")]),
              Board("silent", [Glass(usual, f"{ON_I2C} never-acknowledges;")])]
    in_guest(scratch, "config_txt", boards)


def test_cancelling_gives_the_panel_back_to_the_kernels_own_driver(scratch):
    board = Board("SPI", [Glass("ssd1306-128x64", ON_SPI)],
                  spi='oled@0 { compatible = "solomon,ssd1306"; reg = <0>; solomon,com-invdir; '
                      'solomon,page-offset = <0>; spi-max-frequency = <4000000>; '
                      'dc-gpios = <&BOARD 24 0>; reset-gpios = <&BOARD 25 1>; };')
    in_guest(scratch, "other_driver", [board], kernel="debug")


def test_secure_boot_is_named_by_setup_and_by_doctor(scratch):
    in_guest(scratch, "secure_boot", append="module.sig_enforce=1")
