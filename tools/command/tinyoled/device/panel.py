# SPDX-License-Identifier: GPL-2.0
"""Finds the driver's panels in sysfs, and works one."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import Error, tell_once
from . import loan, udev
from .models import CHIPS

# Pillow takes longer to load than all the rest, so only what draws imports it.
if TYPE_CHECKING:
    from PIL import Image

    from .sharing import Claim

PANEL_VARIABLE = "TINYOLED_PANEL"
JOIN_VIDEO = "run `sudo usermod -aG video $USER` and log in again, or use sudo"
_POWER_ON, _POWER_OFF = 0, 4
# What programs set beside the owner's settings, each with the value that has no effect.
INPUTS = {"brightness_limit": 255, "program_contrast": -1, "screen_shift_seconds": 0, "sleep": 0}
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

    def claim(self, keep_inputs: bool = False) -> int:
        """Makes older programs wait, for as long as the descriptor or a copy of it is open.

        It wakes the panel, and ends the other inputs if whoever set them has gone.
        """
        return self._claimed(keep_inputs).descriptor

    def _claimed(self, keep_inputs: bool = False) -> Claim:
        if not self._claim or self._claim.is_stale:
            from . import sharing

            self._describe()
            with self._explaining("read", self.directory / "label"):
                ends_inputs = not keep_inputs and not sharing.claimants(self.directory)
                self._claim = sharing.claim(self.directory)
            for name in INPUTS if ends_inputs else ["sleep"]:
                with suppress(Error):
                    self.set_input(name)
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
        return not self.is_switched_off and not self.is_asleep

    def on(self) -> None:
        self.set(self._backlight("bl_power"), _POWER_ON)
        self.set_input("sleep")

    def off(self) -> None:
        self.set(self._backlight("bl_power"), _POWER_OFF)

    @property
    def is_switched_off(self) -> bool:
        return int(self.get(self._backlight("bl_power"))) != _POWER_ON

    @property
    def is_asleep(self) -> bool:
        """Put out by a program until anybody draws, and not by its owner."""
        return self.has("sleep") and self.get("sleep") == "1" and not self.is_switched_off

    def say_if_switched_off(self) -> None:
        if self.is_switched_off:
            tell_once("the panel is switched off; `tinyoled on` shows the picture")

    def set_input(self, name: str, value: int | None = None) -> None:
        """With no value it ends. A write waits for the bus, so none is made without need."""
        value = INPUTS[name] if value is None else value
        if os.path.exists(f"{self.directory}/{name}"):
            if self.get(name) != str(value):
                self.set(name, value)
        elif value != INPUTS[name]:
            raise Error(f"the running driver is older than this command, and has no {name}; reboot")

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
        # udev moves the console.
        done = udev.settled(self.directory) if setting == "console" else nullcontext()
        with self._explaining("change", self.directory / setting), done:
            # Some files cannot be read, and none can be created.
            descriptor = os.open(self.directory / setting, os.O_WRONLY | os.O_TRUNC)
            with open(descriptor, "wb", buffering=0) as file:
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
                problem = (f"the driver refused that value for {Path(path).name}; "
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
    """Every panel that has a framebuffer. One that was lent must have its settings back too."""
    loan.take_back_abandoned()
    return [Panel(device) for device in bound_devices()
            if any(device.glob("graphics/fb*")) and device.name not in loan.lent()]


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
        raise Error("no panel found; run `sudo tinyoled setup`, or if you have done that, "
                    "`tinyoled doctor`")
    labels = [panel.label for panel in found]
    names = ", ".join(panel.label if labels.count(panel.label) == 1 else panel.device
                      for panel in found)
    problem = f"there are {len(chosen)} panels" if chosen else f"there is no panel {label}"
    raise Error(f"{problem}; choose with --panel or {PANEL_VARIABLE}: {names}")


def _answers_to(panel: Panel, name: str) -> bool:
    return (name in (panel.label, panel.label.replace(" ", "_"), panel.device,
                     panel.framebuffer.name)
            or Path(name).resolve() in (panel.framebuffer, panel.card))
