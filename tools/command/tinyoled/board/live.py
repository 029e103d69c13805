# SPDX-License-Identifier: GPL-2.0
"""Finds a module and lights it without a reboot, as far as the kernel allows.

Whatever is done here goes on a stack, from which a cancelled setup takes it back.
"""

import re
from contextlib import ExitStack, suppress
from pathlib import Path

from ..device import snapshot
from ..device.panel import Panel
from ..errors import Error
from . import readiness, udev_rule
from .plan import Plan
from .raspberry_pi import RaspberryPi
from .system import Place, System, attempt, installed, read, wait_for

ADDRESSES = (0x3C, 0x3D)
_COMMANDS_FOLLOW, _NO_OPERATION = 0x00, 0xE3
_DEVICE_SECONDS = 5


def is_an_oled(system: System, place: Place) -> bool:
    """Whether the kernel already has a device there, and takes it for one of these chips."""
    device = system.device(place)
    names = read(device / "modalias") + read(device / "name")
    return any(chip in names for chip in ("ssd13", "sh11", "ch11", "sog32"))


def why_refused(place: Place) -> str:
    said = [message for message in re.findall(f"tinyoled-{place.bus} {place.device}: (.*)",
                                              attempt("dmesg")[1])
            if "failed with error" not in message]
    return str(said[-1]) if said else "`sudo dmesg | grep tinyoled` says why"


def _load(system: System, module: str, undo: ExitStack) -> None:
    # A driver that is built in has no folder among the modules.
    if ((system.root / "sys/module" / module.replace("-", "_")).exists()
            or any(system.root.glob(f"sys/bus/*/drivers/{module}"))):
        return
    has_loaded, complaint = attempt("modprobe", module)
    if not has_loaded:
        raise Error(str(readiness.refusal(system, module, complaint)))
    undo.callback(attempt, "modprobe", "-r", module)


def answers(system: System, place: Place, undo: ExitStack) -> bool:
    """Sends the address alone where the adapter can, and else a command that does nothing."""
    if system.driver(place):
        return is_an_oled(system, place)
    file = system.root / f"dev/i2c-{place.number}"
    if not file.exists():
        with suppress(Error):
            _load(system, "i2c-dev", undo)
    if not wait_for(file.exists, _DEVICE_SECONDS):
        raise Error(f"there is no {file} to search the bus with; "
                    "use a kernel that has CONFIG_I2C_CHARDEV")
    # Only a search needs it, so a mounted system is set up without.
    from smbus2 import I2cFunc, SMBus

    with SMBus(str(file)) as bus:
        try:
            if bus.funcs & I2cFunc.SMBUS_QUICK:
                bus.write_quick(place.address)
            else:
                bus.write_byte_data(place.address, _COMMANDS_FOLLOW, _NO_OPERATION)
        except OSError:
            # A probe that has begun meanwhile makes the address busy.
            return bool(system.driver(place)) and is_an_oled(system, place)
    return True


class Light:
    """Gives the place to the driver."""

    def __init__(self, system: System, place: Place, undo: ExitStack) -> None:
        self._system, self._place, self._undo = system, place, undo
        self._device, self._driver = system.device(place), f"tinyoled-{place.bus}"
        self._has_begun = False
        self._added: list[str] = []
        """How the device that was added here was described: a model, or an overlay's words."""
        self.is_fixed = is_an_oled(system, place) and bool(system.node(self._device))
        """The boot's own description of a panel cannot be changed."""
        self.obstacle = ""

    def panel(self) -> Panel | None:
        is_ours = self._system.driver(self._place) == self._driver
        return Panel(self._device.resolve()) if is_ours and self._framebuffer() else None

    @property
    def name(self) -> str:
        """What the device was called when it was added by name."""
        return "" if self._system.node(self._device) else read(self._device / "name")

    @property
    def rotation(self) -> int:
        return (self._system.number(self._device, "rotation")
                or self._system.number(self._device, "rotate") or 0)

    def switch_on(self, plan: Plan) -> Panel | None:
        """Without a panel, `obstacle` says why."""
        if not self._has_begun:
            self._has_begun = True
            owner = self._system.driver(self._place)
            _load(self._system, self._driver, self._undo)
            saved = snapshot.take(self._device, self._system.root / "dev") if owner else None
            self._undo.callback(self._restore, self.name, owner, saved)
        if not self.is_fixed and not self._describe(plan):
            return None
        if is_an_oled(self._system, self._place):
            self._give_to(self._driver)
        wait_for(self.panel, _DEVICE_SECONDS)
        # A rule of an earlier run is about to set what it stored.
        snapshot.wait_for_udev()
        if not (panel := self.panel()):
            self.obstacle = f"the driver did not take it: {why_refused(self._place)}"
            if self._system.driver(self._place) == self._driver:
                self.obstacle = "the kernel gives it no /dev/fb; see drm_kms_helper.fbdev_emulation"
        return panel

    def give_name(self, plan: Plan, panel: Panel, has_rule: bool) -> None:
        """Makes /dev/tinyoled/LABEL now. After a reboot the node or the stored rule does."""
        label, place = plan.label.replace(" ", "_"), self._place
        rule = self._system.root / f"run/udev/rules.d/59-tinyoled-until-reboot-{place.device}.rules"
        rule.unlink(missing_ok=True)
        if not has_rule and panel.get("label") != plan.label and re.fullmatch(r"[\w.-]+", label):
            rule.parent.mkdir(parents=True, exist_ok=True)
            rule.write_text(udev_rule.link_rules(label, place.device))
        if attempt("udevadm", "control", "--reload")[0]:
            for match in f"--parent-match={panel.directory}", "--subsystem-match=i2c-dev":
                attempt("udevadm", "trigger", "--action=change", match)
            snapshot.wait_for_udev()

    def _describe(self, plan: Plan) -> bool:
        place = self._place
        if self._system.config_txt and (plan.needs_node or plan.rotation) and installed(
                "dtoverlay"):
            name, words = RaspberryPi(self._system).overlay(plan)
            if self._added == [name, *words]:
                return True
            self._remove()
            has_applied, self.obstacle = attempt("dtoverlay", name, *words)
            if has_applied:
                self._added = [name, *words]
                return True
        if plan.needs_node or not self._system.controller(place).exists():
            self.obstacle = self.obstacle or "this kernel takes an overlay only at boot"
            return False
        # A panel that works is not taken from the programs that draw on it.
        if self.name == plan.preset:
            return True
        self._remove()
        try:
            self._add(plan.preset)
        except OSError as error:
            self.obstacle = f"the kernel refused a device there: {error.strerror}"
            return False
        self._added = [plan.preset]
        return True

    def _add(self, name: str) -> None:
        (self._system.controller(self._place) / "new_device").write_text(
            f"{name} {self._place.address:#x}")

    def _remove(self) -> None:
        if self._added[:1] and self._added[0].startswith("tinyoled-"):
            attempt("dtoverlay", "-r", self._added[0])
        elif self.name and is_an_oled(self._system, self._place):
            with suppress(OSError):
                (self._system.controller(self._place) / "delete_device").write_text(
                    f"{self._place.address:#x}")
        self._added = []

    def _give_to(self, driver: str) -> None:
        if self._system.driver(self._place) != driver:
            drivers = self._system.root / "sys/bus" / self._place.bus / "drivers"
            for file in self._device / "driver/unbind", drivers / driver / "bind":
                with suppress(OSError):
                    file.write_text(self._place.device)

    def _framebuffer(self) -> Path | None:
        return next((self._system.root / "dev" / path.name
                     for path in self._device.glob("graphics/fb*")), None)

    def _restore(self, name: str, owner: str, saved: snapshot.Snapshot | None) -> None:
        is_new = bool(self._added) or self.name != name or self._system.driver(self._place) != owner
        if self._added:
            self._remove()
        if name and not self._device.exists():
            with suppress(OSError):
                self._add(name)
        if is_an_oled(self._system, self._place):
            self._give_to(owner)
        if saved:
            wait_for(self._framebuffer, _DEVICE_SECONDS * bool(saved.screen))
            snapshot.put_back(saved, self._device, self._system.root / "dev", picture=is_new)
