# SPDX-License-Identifier: GPL-2.0
"""Finds the driver's panels in sysfs, and works one."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import Error
from . import loan
from .models import CHIPS

# Pillow takes longer to load than all the rest, so only what draws imports it.
if TYPE_CHECKING:
    from PIL import Image

    from .sharing import Claim

PANEL_VARIABLE = "TINYOLED_PANEL"
JOIN_VIDEO = "run `sudo usermod -aG video $USER` and log in again, or use sudo"
# The driver takes all but 0 as off. A screen that sleeps uses 1, which any newcomer may undo.
_POWER_ON, _POWER_ASLEEP, _POWER_OFF = 0, 1, 4
_LINKS = Path("/dev/tinyoled")
_EDGES = ("top", "right", "bottom", "left")


class Panel:
    """A panel that the driver has bound. It needs no closing."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.device = directory.name
        self._claim: Claim | None = None
        self._describe()

    def __getstate__(self) -> dict[str, object]:
        """A claim belongs to its process. A copy makes its own when it draws."""
        return {**vars(self), "_claim": None}

    def _describe(self) -> None:
        """All of this may differ when the panel is bound again."""
        self.label = self.get("label")
        self.chip = self.get("chip")
        # After an upgrade, a driver that has no such file runs until the next boot.
        self.kind = self.get("kind") if self.has("kind") else CHIPS[self.chip][0]
        self.bus = (self.directory / "driver").resolve().name.removeprefix("tinyoled-")
        self.framebuffer = self._device_file("graphics/fb*", "/dev")
        self.card = self._device_file("drm/card*", "/dev/dri")
        if self.label == self.device:
            self.label = _linked_name(self.framebuffer, self.device)
        # Unlike the framebuffer's virtual size, the mode is never larger than the panel.
        modes = self.get(f"drm/{self.card.name}/{self._only('drm/card*/card*').name}/modes")
        self.width, self.height = map(int, modes.split()[0].split("x"))
        self.size = self.width, self.height

    @property
    def depth(self) -> int:
        return int(self.get(f"graphics/{self.framebuffer.name}/bits_per_pixel"))

    @property
    def mode(self) -> str:
        """The Pillow mode that suits the panel: "1", "L" or "RGB"."""
        if self.kind == "mono" or self.depth == 1:
            return "1"
        return "L" if self.kind == "grey" or self.depth == 8 else "RGB"

    @property
    def band(self) -> str:
        """The edge of the picture at which a two-colour module is yellow, or "none"."""
        edge = self.get("band") if self.has("band") else "none"
        if edge not in _EDGES:
            return "none"
        rotation = self.directory / "of_node/rotation"
        degrees = int.from_bytes(rotation.read_bytes(), "big") if rotation.exists() else 0
        edge = _EDGES[(_EDGES.index(edge) + degrees // 90) % 4]
        is_mirrored = self.get("mirror_y" if edge in ("top", "bottom") else "mirror_x") == "1"
        return _EDGES[_EDGES.index(edge) - 2 * is_mirrored]

    def show(self, image: Image.Image, dither: str | None = None) -> None:
        """Shows an image of any mode and size.

        `dither` is "diffusion", "ordered" or "none". Without it the driver's setting applies.
        While a newer program has the panel, the latest image is kept until that one ends.
        """
        from . import framebuffer

        def write() -> None:
            with self._explaining("draw on", self.framebuffer):
                framebuffer.write(self.framebuffer, picture)

        claim = self._claimed()
        picture = self.prepare(image, dither)
        claim.when_uncovered(write)

    def claim(self) -> int:
        """Makes older programs wait, for as long as the descriptor or a copy of it is open."""
        return self._claimed().descriptor

    def _claimed(self) -> Claim:
        if not self._claim or self._claim.is_stale:
            from . import sharing

            self._describe()
            with self._explaining("read", self.directory / "label"):
                self._claim = sharing.claim(self.directory)
            with suppress(Error):
                self.wake()
        return self._claim

    def release(self) -> None:
        self._claim = None

    @property
    def is_claimed(self) -> bool:
        """By this object, and since the panel was last bound."""
        return bool(self._claim and not self._claim.is_stale)

    @property
    def is_covered(self) -> bool:
        """Whether a newer program has claimed the panel."""
        return bool(self._claim and self._claim.is_covered)

    def drawers(self) -> list[str]:
        """The programs that claim the panel. The first has it, and the others wait."""
        from . import sharing

        with self._explaining("read", self.directory / "label"):
            return [sharing.describe(process) for process in sharing.claimants(self.directory)]

    def prepare(self, image: Image.Image, dither: str | None = None) -> Image.Image:
        """The image as show() would hand it to the driver."""
        from ..drawing import pictures

        if dither is not None and dither not in pictures.DITHERS:
            raise Error(f"dither is {dither!r}; allowed: {', '.join(pictures.DITHERS)}")
        picture = pictures.fitted(image, self.size)
        if dither and (levels := pictures.LEVELS.get(self.mode)):
            return pictures.DITHERS[dither](picture, levels)
        return picture

    def clear(self) -> None:
        from PIL import Image

        self.show(Image.new("L", self.size))

    def screenshot(self) -> Image.Image:
        from . import framebuffer

        if not self.is_claimed:
            self._describe()
        with self._explaining("read", self.framebuffer):
            return framebuffer.read(self.framebuffer)

    @property
    def brightness(self) -> int:
        return int(self.get(self._backlight("brightness")))

    @brightness.setter
    def brightness(self, level: int) -> None:
        if not 0 <= level <= 255:
            raise Error(f"brightness is {level}; allowed: 0 to 255")
        self.set(self._backlight("brightness"), int(level))

    @property
    def is_on(self) -> bool:
        return int(self.get(self._backlight("bl_power"))) == _POWER_ON

    def on(self) -> None:
        self.set(self._backlight("bl_power"), _POWER_ON)

    def off(self) -> None:
        self.set(self._backlight("bl_power"), _POWER_OFF)

    @property
    def is_asleep(self) -> bool:
        """Put out by a running screen, and not by its owner."""
        return int(self.get(self._backlight("bl_power"))) == _POWER_ASLEEP

    def sleep(self) -> None:
        if self.is_on:
            self.set(self._backlight("bl_power"), _POWER_ASLEEP)

    def wake(self) -> None:
        if self.is_asleep:
            self.on()

    @property
    def has_console(self) -> bool:
        """Whether the console is there now. The setting "console" only allows it."""
        from . import framebuffer

        with self._explaining("read", self.framebuffer):
            return self.get("console") == "1" and framebuffer.has_console(self.framebuffer)

    def has(self, setting: str) -> bool:
        return (self.directory / setting).exists()

    def get(self, setting: str) -> str:
        """Reads one of the panel's files in sysfs, such as "invert"."""
        path = f"{self.directory}/{setting}"
        with self._explaining("read", path), open(path, "rb", buffering=0) as file:
            return file.read().decode(errors="replace").strip()

    def set(self, setting: str, value: str | int) -> None:
        with self._explaining("change", self.directory / setting):
            # Some files cannot be read, and none can be created.
            with open(os.open(self.directory / setting, os.O_WRONLY), "wb", buffering=0) as file:
                file.write(f"{value if isinstance(value, str) else int(value)}\n".encode())

    def _backlight(self, name: str) -> str:
        return f"backlight/{self.device}/{name}"

    def _only(self, pattern: str) -> Path:
        for path in self.directory.glob(pattern):
            return path
        raise Error(f"{self.label} has no {pattern.rstrip('*')}; run `tinyoled doctor`")

    def _device_file(self, pattern: str, folder: str) -> Path:
        return Path(folder, self._only(pattern).name)

    @contextmanager
    def _explaining(self, verb: str, path: Path | str) -> Iterator[None]:
        try:
            yield
        except PermissionError:
            raise Error(f"no permission to {verb} {_short(path)}; {JOIN_VIDEO}") from None
        except OSError as error:
            if not (self.directory / "driver").exists():
                problem = f"the panel {self.device} has gone; run `tinyoled doctor`"
            elif error.errno == errno.EINVAL:
                problem = (f"the driver refused that {Path(path).name}; "
                           "`sudo dmesg` says what is allowed")
            else:
                problem = f"cannot {verb} {_short(path)}: {error.strerror}; run `tinyoled doctor`"
            raise Error(problem) from None


def _linked_name(framebuffer: Path, device: str) -> str:
    """A panel with no device-tree node gets its label from setup's udev rule."""
    return min((folder.name for folder in _LINKS.glob("*") if folder.name != device
                and (folder / "fb").resolve() == framebuffer), default=device)


def _short(path: Path | str) -> str:
    return str(path) if str(path).startswith("/dev/") else f"the panel's {Path(path).name}"


def bound_devices() -> list[Path]:
    # pathlib's own search through every driver of the machine is slow on a small board.
    buses = os.listdir("/sys/bus") if os.path.isdir("/sys/bus") else []
    return sorted(label.parent.resolve() for bus in buses
                  for driver in os.listdir(f"/sys/bus/{bus}/drivers")
                  if driver.startswith("tinyoled-")
                  for label in Path("/sys/bus", bus, "drivers", driver).glob("*/label"))


def panels() -> list[Panel]:
    """Every panel that has a framebuffer."""
    loan.take_back_abandoned()
    return [Panel(device) for device in bound_devices() if any(device.glob("graphics/fb*"))]


def find(label: str | None = None) -> Panel:
    """The panel with this label, device name or /dev path; else $TINYOLED_PANEL or the only one."""
    label = label or os.environ.get(PANEL_VARIABLE)
    found = panels()
    chosen = [panel for panel in found if not label or _answers_to(panel, label)]
    if len(chosen) == 1:
        return chosen[0]
    if not chosen and (lent := loan.lent()):
        raise Error(loan.explain(lent[0]))
    if not found:
        raise Error("no panel found; run `sudo tinyoled setup`, or `tinyoled doctor` if you have")
    labels = [panel.label for panel in found]
    names = ", ".join(panel.label if labels.count(panel.label) == 1 else panel.device
                      for panel in found)
    problem = f"there are {len(chosen)} panels" if chosen else f"there is no panel {label}"
    raise Error(f"{problem}; choose with --panel or {PANEL_VARIABLE}: {names}")


def _answers_to(panel: Panel, name: str) -> bool:
    return (name in (panel.label, panel.label.replace(" ", "_"), panel.device,
                     panel.framebuffer.name)
            or Path(name).resolve() in (panel.framebuffer, panel.card))
