# SPDX-License-Identifier: GPL-2.0
"""The machines that a guest can be, by their Debian names."""

from dataclasses import dataclass

from . import host


@dataclass(frozen=True)
class Architecture:
    name: str
    kbuild_name: str
    triplet: str
    config_symbol: str
    stock_flavour: str
    image: str
    qemu_package: str
    qemu: tuple[str, ...]
    serial: str
    virtio_suffix: str
    has_device_tree: bool
    board: str = ""
    """The tree of a real board that QEMU imitates. Such a board has no virtio."""
    parameters: str = ""

    @property
    def cross_prefix(self) -> str:
        return f"{self.triplet}-"

    def install_compiler(self) -> None:
        native = self.name == host.debian_architecture()
        host.install_packages("make", "ccache",
                              "g++" if native else f"g++-{self.triplet.replace('_', '-')}")


ARCHITECTURES = {row.name: row for row in (
    Architecture(
        name="arm64", kbuild_name="arm64", triplet="aarch64-linux-gnu", config_symbol="ARM64",
        stock_flavour="arm64", image="arch/arm64/boot/Image", qemu_package="qemu-system-arm",
        qemu=("qemu-system-aarch64", "-machine", "virt", "-cpu", "cortex-a53"),
        serial="ttyAMA0", virtio_suffix="device", has_device_tree=True),
    Architecture(
        name="armhf", kbuild_name="arm", triplet="arm-linux-gnueabihf", config_symbol="ARM",
        stock_flavour="armmp", image="arch/arm/boot/zImage", qemu_package="qemu-system-arm",
        qemu=("qemu-system-arm", "-machine", "virt,highmem=off", "-cpu", "cortex-a15"),
        serial="ttyAMA0", virtio_suffix="device", has_device_tree=True),
    Architecture(
        name="armel", kbuild_name="arm", triplet="arm-linux-gnueabi", config_symbol="CPU_V6K",
        stock_flavour="rpi", image="arch/arm/boot/zImage", qemu_package="qemu-system-arm",
        qemu=("qemu-system-arm", "-machine", "raspi0"),
        serial="ttyAMA0", virtio_suffix="", has_device_tree=True, board="bcm2835-rpi-zero.dtb",
        # QEMU's board lacks the power domains.
        parameters="initcall_blacklist=bcm2835_power_driver_init"),
    Architecture(
        name="amd64", kbuild_name="x86", triplet="x86_64-linux-gnu", config_symbol="X86_64",
        stock_flavour="amd64", image="arch/x86/boot/bzImage", qemu_package="qemu-system-x86",
        qemu=("qemu-system-x86_64", "-machine", "q35"),
        serial="ttyS0", virtio_suffix="pci", has_device_tree=False),
)}
