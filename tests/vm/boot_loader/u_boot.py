# SPDX-License-Identifier: GPL-2.0
"""A guest with a boot partition, from which U-Boot starts it."""

import shutil
import struct
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from rig import debian, host
from rig.architectures import ARCHITECTURES
from rig.guest import Guest

_SUITE = "trixie"
_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
# Debian's build for QEMU takes no overlays, unlike those for boards. The rest shortens the build.
_OPTIONS = ("CONFIG_OF_LIBFDT_OVERLAY=y", "CONFIG_BOOTDELAY=0", "CONFIG_USE_PREBOOT=y",
            'CONFIG_PREBOOT="setenv fdt_addr_r 0x43c00000; setenv fdtoverlay_addr_r 0x43f00000"',
            "CONFIG_NO_NET=y", *(f"# CONFIG_{name} is not set" for name in (
                "NET", "EFI_LOADER", "TOOLS_MKEFICAPSULE", "USB", "CMD_USB", "VIDEO", "TPM",
                "TPM_V2", "FIT", "UNIT_TEST", "CMD_QFW", "QFW", "BOOTMETH_QFW")))
_SECTOR, _FIRST_SECTOR, _SECTORS = 512, 2048, 400_000


def firmware() -> Path:
    """Built once, from the tarball of Debian's source package."""
    folder = host.CACHE / "u-boot"

    def build() -> None:
        host.progress("Building U-Boot")
        host.install_packages("bc", "bison", "debian-archive-keyring", "flex", "gcc",
                              "libssl-dev", "make", "bzip2", "xz-utils")
        ARCHITECTURES["arm64"].install_compiler()
        shutil.rmtree(folder, ignore_errors=True)
        (folder / "lists/partial").mkdir(parents=True)
        mirror = debian.Archive(host.debian_architecture()).mirror()
        (folder / "list").write_text(f"deb-src [signed-by={_KEYRING}] {mirror} {_SUITE} main\n")
        apt = ("apt-get", f"-oDir::Etc::SourceList={folder}/list", f"-oDir::Cache={folder}",
               "-oDir::Etc::SourceParts=/dev/null", f"-oDir::State::Lists={folder}/lists")
        host.run(*apt, "update")
        host.run(*apt, "source", "--tar-only", "u-boot", cwd=folder)
        (source := folder / "source").mkdir()
        host.run("tar", "-xf", min(folder.glob("*.orig.tar.*")), "--strip-components=1", cwd=source)
        with open(source / "configs/qemu_arm64_defconfig", "a") as config:
            config.write("".join(f"{option}\n" for option in _OPTIONS))
        for target in "qemu_arm64_defconfig", "u-boot.bin":
            host.run("make", f"-j{host.CORES}", target,
                     f"CROSS_COMPILE={ARCHITECTURES['arm64'].cross_prefix}", cwd=source)
        shutil.copy(source / "u-boot.bin", folder)
        shutil.rmtree(source)

    return host.cached(folder, host.digest(_SUITE, _OPTIONS), build) / "u-boot.bin"


@dataclass
class BoardGuest(Guest):
    """The first run starts the kernel directly, and each later one leaves that to U-Boot."""
    lay_out: Callable[[Path, dict[str, str]], None] | None = None
    """Fills the boot partition's folder, given QEMU's -kernel, -initrd, -dtb and -append."""

    def _prepare(self, command: str, scratch: Path) -> list[str]:
        assert self.out and self.lay_out
        qemu, disk = super()._prepare(command, scratch), self.out / "disk.img"
        direct = {option: qemu[qemu.index(option) + 1]
                  for option in ("-kernel", "-initrd", "-dtb", "-append")}
        if disk.exists():
            for option in direct:
                del qemu[qemu.index(option):qemu.index(option) + 2]
            qemu += ["-machine", "acpi=off", "-bios", str(firmware())]
        else:
            (scratch / "boot").mkdir()
            self.lay_out(scratch / "boot", direct)
            _make_disk(scratch / "boot", disk)
        # Linux numbers these disks from the last, and the clients' has to be the first.
        return [qemu[0], "-drive", f"if=none,id=boot,format=raw,cache=unsafe,file={disk}",
                "-device", "virtio-blk-device,drive=boot", *qemu[1:]]


def _make_disk(folder: Path, disk: Path) -> None:
    host.install_packages("e2fsprogs")
    bootable, linux = 0x80, 0x83
    with open(disk, "wb") as file:
        file.write(struct.pack("<446xB3xB3xII48xH", bootable, linux, _FIRST_SECTOR, _SECTORS,
                               0xAA55))
        file.truncate((_FIRST_SECTOR + _SECTORS) * _SECTOR)
    host.run("mkfs.ext4", "-q", "-F", "-d", folder, "-E", f"offset={_FIRST_SECTOR * _SECTOR}", disk,
             f"{_SECTORS * _SECTOR // 1024}k")
