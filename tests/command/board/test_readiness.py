# SPDX-License-Identifier: GPL-2.0
"""What would stop setup is found first, and gets the same line from every program."""

import os
import subprocess
import time
from argparse import Namespace
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from board_machine import CHECKOUT, I2C1
from tinyoled.board import doctor, finding, live, readiness
from tinyoled.board.questions import Questions
from tinyoled.board.system import System
from tinyoled.errors import Error

OPTIONS = ("DRM_KMS_HELPER", "DRM_GEM_SHMEM_HELPER", "BACKLIGHT_CLASS_DEVICE",
           "DRM_FBDEV_EMULATION", "FB_DEVICE")


def script(name, *words):
    done = subprocess.run([name if os.path.isabs(name) else CHECKOUT / "packaging" / name, *words],
                          text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.returncode, done.stdout


def is_skipped_by_dkms(build, release):
    return script("/bin/bash", "-c", f"kernelver={release} kernel_source_dir={build}; "
                  f". {CHECKOUT}/dkms.conf; [[ $kernelver =~ $BUILD_EXCLUSIVE_KERNEL ]]")[0] == 1


def with_kernel(machine, release, lacking=()):
    config = "".join(f"# CONFIG_{name} is not set\n" if name in lacking else f"CONFIG_{name}=m\n"
                     for name in OPTIONS) + "CONFIG_CC_IS_CLANG=y\n"
    build = machine.write(f"lib/modules/{release}/build/Makefile", "").parent
    machine.write(build / "include/config/auto.conf", config)
    machine.write(build / ".config", config)
    return build, machine.write(f"boot/config-{release}", config)


@pytest.mark.parametrize("release, lacking, cause, builds", [
    ("5.15.84-v8+", (), "too old", False), ("6.0.19", (), "too old", False),
    ("4.19.0", OPTIONS, "too old", False), ("6.12.1", OPTIONS[4:], "CONFIG_FB_DEVICE", True),
    ("6.1.0-9-cloud-amd64", OPTIONS, "CONFIG_DRM_KMS_HELPER, ", False),
    ("7.0-rc1", OPTIONS[3:4], "CONFIG_DRM_FBDEV_EMULATION", True)])
def test_a_kernel_that_will_not_do_gets_one_line(machine, release, lacking, cause, builds):
    build, config = with_kernel(machine.pi(), release, lacking)
    line = machine.refuses().removeprefix("tinyoled: ").strip()
    assert cause in line and "tinyoled setup" not in line and "doctor" not in line
    status, said = script("check-kernel", release, config)
    assert status and said == f"{line}.\n"
    assert is_skipped_by_dkms(build, release) != builds
    assert script("check-prerequisites", build, release) == (int(not builds), said)
    assert str(next(doctor._examine(System(machine.root), None))) == line


@pytest.mark.parametrize("release, lacking", [("6.1.0-28-arm64", ["FB_DEVICE"]), ("6.10.2", []),
                                              ("10.0", [])])
def test_a_kernel_that_will_do_gets_none(machine, release, lacking):
    with_kernel(machine.pi(), "5.10.0")
    build, config = with_kernel(machine, release, lacking)
    assert script("check-kernel", release, config) == (0, "")
    assert not is_skipped_by_dkms(build, release)
    machine.setup()


@pytest.mark.parametrize("volume, cause", [
    ({"f_flag": os.ST_RDONLY}, "remount,rw"), ({"f_bfree": 1}, "is full")])
def test_a_boot_partition_that_cannot_be_written_is_named_first(machine, monkeypatch, volume,
                                                                cause):
    machine.pi().setup()
    monkeypatch.setattr(os, "statvfs", lambda _: SimpleNamespace(
        **{"f_flag": 0, "f_blocks": 999, "f_bfree": 999, "f_frsize": 4096, **volume}))
    for words in (), ("--i2c", "1"), ("--undo",):
        assert cause in machine.refuses(*words)
    assert cause in str(next(doctor._boot_configuration(System(machine.root), has_panel=False)))
    assert "+dtoverlay" in machine.setup("--dry-run", "--mirror-x")


def test_overlays_that_cannot_be_copied_fail_setup_and_no_package(machine):
    machine.pi().write("boot/firmware/overlays", "in the way")
    status, said = script(machine.root / "usr/share/tinyoled/boot-overlays", "copy", machine.root)
    assert status == 0 and said.count("\n") == 1 and "cannot copy" in said
    assert "cannot copy" in machine.setup(status=1) and machine.text == ""


def test_removing_the_overlays_says_how_to_undo_setup(machine):
    machine.pi("dtoverlay=ssd1306\n").setup()
    status, said = script("boot-overlays", "remove", machine.root)
    assert status == 0 and f"{machine.config} still names" in said and "setup --undo" in said
    machine.setup("--undo")
    assert script("boot-overlays", "remove", machine.root) == (0, "")


@pytest.mark.parametrize("file, text, key", [
    ("var/lib/dkms/mok.pub", "", "/var/lib/dkms/mok.pub"),
    ("var/lib/shim-signed/mok/MOK.der", "", "/var/lib/shim-signed/mok/MOK.der"),
    ("etc/dkms/framework.conf.d/own.conf", 'mok_certificate="/root/own.der"\n', "/root/own.der")])
def test_a_rejected_signature_names_its_key(machine, file, text, key):
    machine.write(file, text)
    line = str(readiness.refusal(System(machine.root), "tinyoled", "modprobe: ERROR: could not "
                                 "insert 'tinyoled': Key was rejected by service"))
    assert f"mokutil --import {key}" in line and "doctor" not in line and "setup" not in line


@pytest.mark.parametrize("release, architecture, package", [
    ("6.12.47+rpt-rpi-2712", "arm64", "rpi-2712"), ("6.6.51+rpt-rpi-v6", "armhf", "rpi-v6"),
    ("6.1.0-28-arm64", "arm64", "arm64"), ("6.8.0-1010-raspi", "arm64", "raspi")])
def test_each_kernel_gets_its_own_headers_package(release, architecture, package):
    assert script("headers-package", release, architecture) == (
        0, f"linux-headers-{release} linux-headers-{package}\n")


@pytest.mark.parametrize("release, cause", [
    ("6.18.34-v8+", "rpi-update"), ("6.1.69-v7l+", "rpi-update"),
    ("6.1.31-sun50iw9", "/opt/linux-headers"), ("6.1.43-rockchip-rk3588", "/opt/linux-headers")])
def test_a_kernel_that_apt_has_no_headers_for_gets_the_cause(release, cause):
    status, said = script("headers-package", release, "arm64", "12")
    assert status and cause in said and "upgrade" not in said


def test_the_kernels_that_only_look_like_those_get_their_headers():
    assert script("headers-package", "6.1.21-v8+", "arm64") == (0, "raspberrypi-kernel-headers\n")
    for flavour in "current-sunxi64", "legacy-sun50iw9", "vendor-rk35xx":
        assert script("headers-package", f"6.1.115-{flavour}", "arm64")[1].endswith(
            f" linux-headers-{flavour}\n")


def test_the_overlays_are_among_those_that_flash_kernel_copies(machine):
    copy = machine.pi().root / "usr/share/tinyoled/boot-overlays"
    old, new = (machine.write(f"lib/firmware/{release}/device-tree/overlays/README", "")
                for release in ("6.17.0-1-raspi", "6.17.0-2-raspi"))
    assert script(copy, "copy", machine.root) == (0, "")
    assert all(each.with_name("tinyoled-i2c.dtbo").exists() for each in (old, new))
    old.unlink()
    assert script(copy, "copy", machine.root) == (0, "") and not old.parents[2].exists()
    assert script(copy, "remove", machine.root) == (0, "") and list(new.parent.iterdir()) == [new]


def test_a_build_names_its_kernel_and_shows_progress(machine):
    for name in "one.c", "two.cpp", "one.o", "tinyoled.o", "tinyoled.mod.c", "tinyoled.mod.o":
        machine.write(f"build/drivers/{name}", "")
    build = machine.write("build/make.log", "DKMS make.log for tinyoled-1 for kernel 6.6-v6 (arm)\n"
                          ).parent
    with subprocess.Popen([CHECKOUT / "packaging/build-progress", build, build], text=True,
                          stdout=subprocess.PIPE) as process:
        said = [process.stdout.readline() for _ in range(3)]
        process.terminate()
    assert "Pi Zero" in said[1] and said[2] == "tinyoled: Linux 6.6-v6: 1 of 2 files\n"


@pytest.mark.parametrize("release, version, boots", [
    ("6.6.51+rpt-rpi-v8", "12", True), ("6.12.47+rpt-rpi-v8", "12", True),
    ("6.12.47+rpt-rpi-v8", "13", False), ("6.12.47+rpt-rpi-2712", "12", False)])
def test_a_32_bit_kernel_is_advised_only_where_it_boots(release, version, boots):
    status, said = script("headers-package", release, "armhf", version)
    assert status and ("arm_64bit=0" in said) == boots


class FreshPi:
    """I2C is off. Its driver comes some sleeps after dtparam, or never."""

    def __init__(self, machine, monkeypatch, sleeps, address):
        self.machine, self.commands, self._sleeps = machine.pi(model="4 Model B"), [], sleeps
        monkeypatch.setattr(finding, "attempt", self._attempt)
        monkeypatch.setattr(time, "sleep", self._sleep)
        monkeypatch.setattr(live, "answers", lambda _, place, __: place.address == address)

    def _attempt(self, *words):
        self.commands.append(words)
        return True, ""

    def _sleep(self, _):
        self._sleeps -= bool(self.commands)
        if not self._sleeps:
            self.machine.adapter(1, node=I2C1)

    def find(self, **given):
        options = Namespace(**{**dict.fromkeys(
            ("address", "no_ack", "spi", "i2c", "panel", "label", "reset_pin")), **given})
        with ExitStack() as undo:
            return finding.Finder(options, System(self.machine.root), Questions(True), [],
                                  undo).find()


@pytest.mark.parametrize("given", [{}, {"i2c": 1}])
def test_a_bus_that_is_slow_to_appear_is_searched(machine, monkeypatch, given):
    pi = FreshPi(machine, monkeypatch, sleeps=30, address=0x3D)
    assert pi.find(**given).device == "1-003d"
    assert pi.commands == [("dtparam", "i2c_arm=on"), ("dtoverlay", "-r", "dtparam")]


@pytest.mark.parametrize("sleeps, given, cure", [
    (30, {}, "check the wires"), (30, {"address": 0x3C}, "--no-ack"), (-1, {}, "i2c_arm=on")])
def test_no_address_is_guessed(machine, monkeypatch, sleeps, given, cure):
    with pytest.raises(Error, match=cure):
        FreshPi(machine, monkeypatch, sleeps, address=None).find(**given)
