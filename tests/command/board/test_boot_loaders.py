# SPDX-License-Identifier: GPL-2.0
"""On other boards than a Pi, setup gives the overlay to the boot loader, and takes it back."""

import os
import random
import subprocess

import pytest
from board_machine import cells
from test_own_lines import released
from tinyoled.board import doctor
from tinyoled.board.overlay_source import OverlaySource
from tinyoled.board.system import Place, System
from u_boot import EXTLINUX, GENERATED, by_extlinux, by_menu, by_script, by_slots

CONF, MENU, ARMBIAN = "boot/extlinux/extlinux.conf", "etc/default/u-boot", "boot/armbianEnv.txt"
BEAGLE = "uname_r=6.12.1-bone\nenable_uboot_overlays=1\n#uboot_overlay_addr4=<file4>.dtbo\n"
I2C, SPI = ("--i2c", "0"), ("--spi", "1.0", "--dc-pin", "pio:0:6", "--reset-pin", "none")
# Each with the file that setup edits, its text, its reader, and lines that a user might add.
OF_A_SCRIPT = ["user_overlays=mine", "user_overlays=", "#user_overlays=old", "overlays=i2c0",
               "user_overlays=one  two ", "", "my_user_overlays=tinyoled-oled"]
BOARDS = {
    "Armbian": (ARMBIAN, "verbosity=1\noverlays=uart1\n", by_script, OF_A_SCRIPT),
    "Orange Pi": ("boot/orangepiEnv.txt", "rootdev=UUID=1", by_script, OF_A_SCRIPT),
    "DietPi": ("boot/dietpiEnv.txt", "overlays=\nuser_overlays=\n", by_script, OF_A_SCRIPT),
    "BeagleBone": ("boot/uEnv.txt", BEAGLE, by_slots, [
        "uboot_overlay_addr4=MINE.dtbo", "uboot_overlay_addr0=/lib/firmware/CAPE.dtbo", "###",
        "uboot_overlay_addr6=", "cmdline=quiet"]),
    "u-boot-menu": (MENU, '#U_BOOT_FDT_OVERLAYS=""\n\n', by_menu, [
        'U_BOOT_FDT_OVERLAYS="mine.dtbo" # a note', "U_BOOT_FDT_OVERLAYS=bare.dtbo",
        "export U_BOOT_FDT_OVERLAYS='a.dtbo b.dtbo'", 'U_BOOT_TIMEOUT="5"',
        'U_BOOT_FDT_OVERLAYS="$U_BOOT_FDT_OVERLAYS more.dtbo"']),
    "extlinux": (CONF, EXTLINUX, by_extlinux, ["# a note", "", "#fdtoverlays /boot/old.dtbo"])}


class Board:
    def __init__(self, machine, name, text=None):
        file, usual, self._reader, self.pool = BOARDS[name]
        self.machine, self.file = machine.board(), machine.write(file, text or usual)
        if file == MENU:
            machine.write(CONF, GENERATED)

    @property
    def text(self):
        return self.file.read_bytes().decode()

    def loaded(self):
        return self._reader(self.machine.root, self.file)

    def others(self):
        return [path for path in self.loaded() if "tinyoled" not in path.name]

    def labels(self):
        """Of the panels in the overlays that the boot loader finds."""
        blobs = [path for path in self.loaded() if "tinyoled" in path.name]
        return sorted(subprocess.check_output(["dtc", "-q", "-O", "dts", blob], text=True)
                      .partition('label = "')[2].partition('"')[0] for blob in blobs)


def cures(machine):
    return [finding.cure for finding in doctor._boot_configuration(System(machine.root), True)
            if finding.cure]


@pytest.mark.parametrize("name", BOARDS)
def test_each_board_is_done_and_undone(machine, name):
    board = Board(machine, name)
    before, original = machine.files(), board.text
    said = machine.setup(*I2C, "--dry-run")
    assert f"+++ {board.file}" in said and ".dtbo" in said and machine.files() == before
    assert "dtc -@" not in machine.setup(*I2C)
    assert board.labels() == ["oled"] and not cures(machine)
    assert "needs no change" in machine.setup(*I2C)
    machine.setup(*SPI, "--label", "rear")
    machine.setup(*I2C, "--label", "front")
    assert board.labels() == ["front", "rear"]
    assert board.file.with_name(f"{board.file.name}.tinyoled-backup").read_text() == original
    assert "boot loader" not in machine.setup("--undo") and machine.files() == before
    assert not list(machine.root.rglob("*.dtbo.*"))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", BOARDS)
def test_no_random_edit_makes_setup_lose_a_word(machine, name, seed):
    choose, board = random.Random(f"{name}{seed}"), Board(machine, name)
    mine = board.text.splitlines()
    for label, words in choose.choices([("a", I2C), ("b", I2C), ("c", SPI)], k=4):
        lines = board.text.splitlines()
        for line in choose.choices(board.pool, k=choose.randint(0, 3)):
            lines.insert(choose.randint(0, len(lines)), line)
            mine.append(line)
        ending = choose.choice(["\n", "\r\n"]) if name != "u-boot-menu" else "\n"
        machine.write(board.file, ending.join(lines) + choose.choice([ending, ""]))
        before, others = board.text, board.others()
        machine.setup(*words, "--label", label)
        assert board.labels().count(label) == 1, before
        assert set(others) <= set(board.others()), before
        backups = board.file.parent.glob(f"{board.file.name}.*")
        assert board.text == before or before in [path.read_bytes().decode() for path in backups]
    machine.setup("--undo")
    assert sorted(filter(None, board.text.splitlines())) == sorted(filter(None, mine))


@pytest.mark.parametrize("name, text, wanted", [
    ("Armbian", "user_overlays=a\nuser_overlays=b \r\n", "=b tinyoled-oled \r\n"),
    ("BeagleBone", f"{BEAGLE}uboot_overlay_addr4=A.dtbo\n", "addr5=/lib/firmware/tinyoled-oled.d"),
    ("extlinux", EXTLINUX, "quiet\n    fdtoverlays /boot/tinyoled-oled.dtbo\nmenu title"),
    ("extlinux", "label a\n kernel /Image\n fdt /a.dtb\n FDTOVERLAYS /a.dtbo\nlabel b\n",
     "/a.dtbo /tinyoled-oled.dtbo\n"),
    ("extlinux", "label a\n fdt a\nlabel b\n menu default\n linux ../Image\n fdt ../a.dtb",
     "a.dtb\n fdtoverlays ../tinyoled-oled.dtbo")])
def test_the_word_goes_where_it_counts_and_leaves_no_trace(machine, name, text, wanted):
    board = Board(machine, name, text)
    machine.setup(*I2C)
    assert wanted in board.text
    machine.setup("--undo")
    assert board.text == text


def test_a_word_that_the_user_adds_to_setups_line_stays(machine):
    board = Board(machine, "Armbian")
    machine.setup(*I2C)
    machine.write(board.file, board.text.replace("tinyoled-oled", "tinyoled-oled tinyoled-mine"))
    machine.setup("--undo")
    assert board.text == "verbosity=1\noverlays=uart1\nuser_overlays=tinyoled-mine\n"


@pytest.mark.parametrize("name, text, blob", [
    ("Armbian", "user_overlays=tinyoled-desk mine\n", "boot/overlay-user"),
    ("BeagleBone", f"{BEAGLE}uboot_overlay_addr2=tinyoled-desk.dtbo\n", "lib/firmware"),
    ("extlinux", EXTLINUX.replace("quiet", "quiet\nfdtoverlays /boot/tinyoled-desk.dtbo"), "boot")])
def test_an_overlay_that_the_user_gave_to_the_boot_loader_is_taken_over(machine, name, text, blob):
    board = Board(machine, name, text)
    machine.tree("aliases/spi1", "/soc/spi@5011000\0")
    machine.tree("soc/spi@5011000/status", "okay\0")
    machine.write("etc/tinyoled/tinyoled-desk.dts", released("desk-overlay"))
    machine.write(f"{blob}/tinyoled-desk.dtbo", "as it was compiled then")
    others = board.others()
    machine.setup()
    assert board.labels() == ["desk"] and board.text.count("tinyoled-desk") == 1
    machine.setup("--undo")
    assert board.loaded() == others and not list(machine.root.rglob("tinyoled-desk.dtbo"))


def test_an_empty_list_of_u_boot_menu_still_means_the_whole_folder(machine):
    board = Board(machine, "u-boot-menu")
    text, uart = board.text, machine.write("boot/dtbo/uart.dtbo", "")
    assert "u-boot-update" in machine.setup(*I2C)
    assert board.text == text and board.others() == [uart] and board.labels() == ["oled"]


def test_a_makers_list_is_added_to_from_a_file_of_setups(machine):
    board = Board(machine, "u-boot-menu")
    maker = machine.write("usr/share/u-boot-menu/conf.d/a.conf", 'U_BOOT_FDT_OVERLAYS="a.dtbo"\n')
    before = machine.files()
    machine.setup(*I2C)
    assert [path.stem for path in board.loaded()] == ["a", "tinyoled-oled"]
    assert "tinyoled" not in maker.read_text()
    machine.setup("--undo")
    assert machine.files() == before


@pytest.mark.parametrize("kernel, setting, folder", [
    ("/vmlinuz", "", "boot/boot/dtbo"), ("/vmlinuz", "/dtbo/", "boot/dtbo"),
    ("/boot/vmlinuz", "/lib/firmware/", "lib/firmware/6.12")])
def test_the_folder_is_the_one_that_u_boot_update_looks_in(machine, kernel, setting, folder):
    Board(machine, "u-boot-menu", f'U_BOOT_FDT_OVERLAYS_DIR="{setting}"\n')
    machine.write(CONF, GENERATED.replace("/boot/vmlinuz", kernel))
    machine.write("lib/modules/6.12/modules.dep", "")
    machine.write("lib/firmware/6.12/README", "")
    machine.setup(*I2C)
    assert (machine.root / folder / "tinyoled-oled.dtbo").exists()


def test_a_generated_file_that_is_no_longer_generated_is_edited(machine):
    Board(machine, "u-boot-menu", 'U_BOOT_UPDATE="false"\n')
    machine.setup(*I2C)
    assert "\tfdtoverlays /boot/tinyoled-oled.dtbo\n" in (machine.root / CONF).read_text()


def test_the_boot_script_decides_which_file_counts(machine):
    board, stale = Board(machine, "Armbian"), machine.write("boot/dietpiEnv.txt", "overlays=\n")
    machine.write("boot/boot.scr", b"\x27\x05\xff load armbianEnv.txt; booti")
    assert "dtc -@" in machine.setup(*I2C) and not board.loaded()
    machine.write("boot/boot.scr", "load armbianEnv.txt; for each in ${user_overlays}")
    assert cures(machine) == ["run `sudo tinyoled setup`"]
    machine.setup(*I2C)
    assert board.labels() == ["oled"] and stale.read_text() == "overlays=\n"


def test_a_line_of_the_users_that_setups_overrides_is_named(machine):
    board = Board(machine, "Armbian")
    machine.setup(*I2C)
    machine.write(board.file, f"user_overlays=mine\n{board.text}")
    assert "`user_overlays=mine` in" in machine.setup(*I2C) and cures(machine)


def test_an_entry_with_no_tree_is_named(machine):
    Board(machine, "extlinux", "label a\n kernel /Image\n")
    assert "names no device tree" in machine.setup(*I2C) and cures(machine)


@pytest.mark.parametrize("text, cause", [
    (BEAGLE.replace("enable", "#enable"), "enable_uboot_overlays=1"),
    (BEAGLE + "".join(f"uboot_overlay_addr{n}=A.dtbo\n" for n in "4567"), "all in use")])
def test_a_beaglebone_that_would_not_load_it_is_refused(machine, text, cause):
    Board(machine, "BeagleBone", text)
    before = machine.files()
    assert cause in machine.setup(*I2C, status=1) and machine.files() == before


@pytest.mark.parametrize("pin, cause", [
    ("gpio3:17", "as gpio0:PIN, pio:BANK:PIN"), ("pio:117", "pio:BANK:PIN"),
    ("i2c3:1", "pio:BANK:PIN"), ("pio:0:32", "0 to 31"), ("gpio0:16", "0 to 15")])
def test_a_pin_that_the_board_lacks_is_refused(machine, pin, cause):
    machine.board().tree("__symbols__/gpio0", "/soc/gpio@7\0")
    machine.tree("soc/gpio@7/#gpio-cells", cells(2))
    machine.tree("soc/gpio@7/gpio-ranges", cells(9, 0, 32, 16))
    assert cause in machine.refuses(*SPI, "--dc-pin", pin, "--model", "sh1106")


@pytest.mark.parametrize("line, cause", [
    ("vcc-supply = <&nothing>;", "no label nothing"), ("oops", "does not compile"),
    ("}; }; &{/soc/absent} { node {", "does not fit")])
def test_an_overlay_that_would_not_apply_is_never_written(machine, line, cause):
    Board(machine, "Armbian")
    machine.setup(*I2C)
    source = machine.root / "etc/tinyoled/tinyoled-oled.dts"
    source.write_text(source.read_text().replace("\t};", f"\t\t{line}\n\t}};"))
    before = machine.files()
    assert cause in machine.setup(*I2C, "--mirror-x", status=1) and machine.files() == before


def test_a_bus_that_has_no_pins_is_not_switched_on(machine):
    machine.board().tree("__symbols__/i2c3_ph_pins", "/soc/pinctrl@9/i2c3-ph\0")
    assert "(i2c3_ph_pins)" in machine.refuses("--i2c", "3")
    for name in "h616-i2c3-ph", "h616-i2c30", "h616-spi1":
        machine.write(f"boot/dtb/allwinner/overlay/{name}.dtbo", "")
    assert "(h616-i2c3-ph)" in machine.refuses("--i2c", "3", "--address", "0x3c")
    machine.tree("soc/i2c@3/pinctrl-0", cells(5))
    machine.setup("--i2c", "3")


def test_a_node_that_an_undo_left_running_is_not_taken_for_the_boards_own(machine):
    Board(machine, "Armbian")
    machine.setup(*SPI, "--label", "rear")
    machine.setup("--undo")
    for label, pin in ("rear", "pio:0:6"), ("the board's own", None):
        machine.write("sys/bus/spi/devices/spi1.0/of_node/label", f"{label}\0")
        plan = OverlaySource(System(machine.root)).earlier(Place("spi", 1, 0), True)
        assert (plan and plan.dc_pin) == pin


def test_a_mounted_card_is_set_up_on_the_board(machine):
    machine.write(ARMBIAN, "verbosity=1\n")
    assert "on the board itself" in machine.refuses(*I2C)


@pytest.mark.parametrize("first, base", [("GPIOs 512-799", 512), ("288 GPIOs", 0)])
def test_a_running_driver_that_has_the_pin_is_named(machine, first, base):
    chip = machine.board().write("sys/bus/gpio/devices/gpiochip1/dev", "").parent
    (chip / "of_node").symlink_to(System(machine.root).tree / "soc/pinctrl@9")
    debugfs = "sys/kernel/debug"
    machine.write(f"{debugfs}/gpio", f"gpiochip0: 8 GPIOs, other:\n gpio-6   (   |led ) in\n\n"
                  f"gpiochip1: {first}, parent: platform/9.pinctrl, 9.pinctrl:\n"
                  f" gpio-{base + 6:<3} (PA6    )\n gpio-{base + 38:<3} (PB6    |red:power ) out\n")
    machine.write(f"{debugfs}/pinctrl/9/pins",
                  "pin 6 (PA6) 6:9.pinctrl \npin 7 (PA7) 7:9.pinctrl \n")
    machine.write(f"{debugfs}/pinctrl/9/pinmux-pins", "pin 6 (PA6): UNCLAIMED\n"
                  "pin 7 (PA7): device 5000.serial function uart0 group PA7\n")
    assert "Warning" not in machine.setup(*SPI)
    said = machine.setup(*SPI, "--dc-pin", "pio:1:6", "--reset-pin", "pio:0:7")
    assert "pio:1:6, but the running `red:power`" in said and "device 5000.serial has" in said
    machine.write("sys/bus/spi/devices/spi1.1/modalias", "spi:ssd1306")
    machine.write("sys/bus/spi/devices/spi1.1/of_node/dc-gpios", cells(9, 1, 6, 0))
    assert "red:power" not in machine.setup(*SPI, "--dc-pin", "pio:1:6")


@pytest.mark.parametrize("words, labels", [((*I2C, "--label", "new"), (["oled"], ["new"])),
                                           (("--undo",), (["oled"], []))])
def test_after_a_power_cut_at_any_step_the_board_boots_and_undo_works(machine, monkeypatch, words,
                                                                      labels):
    board = Board(machine, "Armbian")
    before, steps = machine.files(), [0]

    def sync(_):
        steps[0] -= 1
        if not steps[0]:
            raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", sync)
    for last in range(1, 99):
        machine.setup(*I2C, "--label", "oled")
        steps[0] = last
        machine.setup(*words, status=None)
        has_finished, steps[0] = steps[0] > 0, 0
        assert board.labels() in labels
        machine.setup("--undo")
        assert machine.files() == before
        if has_finished:
            break
    assert has_finished and last > 5
