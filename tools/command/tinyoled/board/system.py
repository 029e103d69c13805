# SPDX-License-Identifier: GPL-2.0
"""Facts about the running system, or about one that is mounted somewhere."""

import os
import re
import shutil
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..errors import Error

INSTALL_THE_DRIVER = "run `make install-package` in tinyoled's source"
DATA = "usr/share/tinyoled"
TWO_CHIPS = "sog320132a"
STAND_IN = "tinyoled stand-in for "
USUAL_I2C_HZ, FAST_I2C_HZ = 100_000, 400_000
_PROBE_SECONDS = 2


def read(path: Path) -> str:
    """Empty if there is no such file."""
    try:
        return path.read_text(errors="replace").strip("\0\n ")
    except OSError:
        return ""


def installed(program: str | Path) -> str | None:
    return shutil.which(str(program)) or shutil.which(str(program), path="/usr/sbin:/sbin")


def attempt(*command: str | Path) -> tuple[bool, str]:
    """Whether it succeeded, and what it printed."""
    program = installed(command[0])
    if not program:
        return False, f"{command[0]} is not installed"
    done = subprocess.run([program, *command[1:]], stdin=subprocess.DEVNULL, text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.returncode == 0, done.stdout.strip()


def wait_for(condition: Callable[[], object], seconds: float) -> bool:
    for _ in range(int(seconds * 10)):
        if condition():
            return True
        time.sleep(0.1)
    return bool(condition())


def is_signpost(path: Path) -> bool:
    """Raspberry Pi OS leaves a note where config.txt used to be."""
    return "has moved to /boot/" in read(path)


@dataclass(frozen=True)
class Place:
    """Where a module is wired: a bus, and an I2C address or a chip select."""
    bus: str
    number: int
    address: int

    @property
    def device(self) -> str:
        if self.bus == "i2c":
            return f"{self.number}-{self.address:04x}"
        return f"spi{self.number}.{self.address}"

    @staticmethod
    def of(device: str) -> "Place | None":
        if found := re.fullmatch(r"(\d+)-([0-9a-f]{4})", device):
            return Place("i2c", int(found[1]), int(found[2], 16))
        found = re.fullmatch(r"spi(\d{1,5})\.(\d{1,2})", device)
        return Place("spi", int(found[1]), int(found[2])) if found else None

    def __str__(self) -> str:
        if self.bus == "i2c":
            return f"I2C bus {self.number} at {self.address:#x}"
        return f"SPI bus {self.number}, chip select {self.address}"


class System:
    def __init__(self, root: Path = Path("/")) -> None:
        self.root = root.resolve()
        self.is_running = self.root == Path("/")
        self.tree = self.root / "sys/firmware/devicetree/base"
        candidates = (self.root / "boot/firmware/config.txt", self.root / "boot/config.txt")
        self.config_txt = next((path for path in candidates
                                if path.is_file() and not is_signpost(path)), None)
        self.model = read(self.tree / "model")

    def releases(self) -> list[str]:
        """Of the running kernel, or of all that a mounted system has."""
        if self.is_running:
            # As the installer's scripts ask, so that a chroot can stand in for another kernel.
            return [attempt("uname", "-r")[1]]
        return sorted(path.name for path in self.root.glob("lib/modules/*"))

    def unmounted_boot(self) -> Path | None:
        """Where the boot partition should be, if it is not there."""
        old, new = self.root / "boot", self.root / "boot/firmware"
        listed: list[str] = re.findall(
            r"(?m)^[ \t]*[^#\s]+\s+/(boot(?:/firmware)?)/?\s+(?:vfat|auto|ext\d)\s",
            read(self.root / "etc/fstab"))
        for folder in (self.root / name for name in listed):
            if (not os.path.ismount(folder) if self.is_running and folder == new
                    else not self.config_txt and (folder == new or not any(folder.glob("*")))):
                return folder
        has_moved = is_signpost(old / "config.txt") or (old / "config.txt").is_symlink()
        return new if has_moved and not self.config_txt else None

    @property
    def rewrites_config_txt(self) -> bool:
        """Debian does, and says so at the top of the file."""
        return bool(self.config_txt and "raspi-firmware-custom" in read(self.config_txt))

    def device(self, place: Place) -> Path:
        return self.root / "sys/bus" / place.bus / "devices" / place.device

    def controller(self, place: Place) -> Path:
        if place.bus == "i2c":
            return self.root / f"sys/bus/i2c/devices/i2c-{place.number}"
        return self.root / f"sys/class/spi_master/spi{place.number}"

    def driver(self, place: Place) -> str:
        """The one that is bound. Waits for the outcome if tinyoled-i2c is probing.

        That tries an absent panel again and again, and the link is there during each try.
        """
        device = self.device(place)
        for _ in range(_PROBE_SECONDS * 10):
            try:
                name = (device / "driver").readlink().name
            except OSError:
                break
            if name != "tinyoled-i2c" or (device / "drm").exists():
                return name
            time.sleep(0.1)
        return ""

    def node(self, device: Path) -> str:
        """The device's path in the device tree, if it has one."""
        link = device / "of_node"
        return f"/{link.resolve().relative_to(self.tree)}" if link.exists() else ""

    def number(self, device: Path, name: str) -> int | None:
        """A property of the device's node."""
        try:
            return int.from_bytes((device / "of_node" / name).read_bytes()[:4], "big")
        except OSError:
            return None

    def clock(self, place: Place) -> int | None:
        """That at which a panel there is driven now."""
        if place.bus == "i2c":
            # A multiplexer's channel has the clock of the controller above it.
            adapter = self.controller(place).resolve()
            is_channel = (adapter / "mux_device").exists()
            return self.number(adapter.parent if is_channel else adapter, "clock-frequency")
        return self.number(self.device(place), "spi-max-frequency")

    def named_node(self, name: str) -> str:
        return read(self.tree / "aliases" / name) or read(self.tree / "__symbols__" / name)

    def bus_node(self, place: Place) -> str:
        """Also that of a bus which is switched off."""
        if self.controller(place).exists():
            return self.node(self.controller(place))
        return self.named_node(f"{place.bus}{place.number}")

    def i2c_buses(self) -> dict[int, str]:
        adapters = (self.root / "sys/bus/i2c/devices").glob("i2c-[0-9]*")
        names = sorted((int(path.name[4:]), read(path / "name")) for path in adapters)
        return {number: name for number, name in names if not name.startswith(STAND_IN)}

    def is_a_monitors_bus(self, number: int) -> bool:
        """HDMI's, on a board. On a PC a panel may well be wired to such a bus."""
        adapter = self.controller(Place("i2c", number, 0))
        used = [link.resolve() for link in self.root.glob("sys/class/drm/*/ddc")]
        named = {self.named_node("ddc0"), self.named_node("ddc1")} - {""}
        return self.tree.exists() and (adapter.resolve() in used or self.node(adapter) in named)

    def models(self) -> dict[str, str]:
        """Each preset with its compatible. The installed overlay is the one list of them."""
        overlay = self.root / DATA / "overlays/tinyoled-spi.dtbo"
        if not overlay.exists():
            raise Error(f"the driver is not installed ({overlay} is missing); {INSTALL_THE_DRIVER}")
        table = re.findall(r"(\w+-\d+x[\w-]+)='(\w+,[\w-]+)'", overlay.read_text("latin-1"))
        return dict(table) | {TWO_CHIPS: f"surenoo,{TWO_CHIPS}"}
