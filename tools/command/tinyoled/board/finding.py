# SPDX-License-Identifier: GPL-2.0
"""Works out where the module is wired, from the options, the buses and the user."""

from argparse import Namespace
from contextlib import ExitStack
from dataclasses import dataclass

from ..device import panel as driver
from ..errors import Error
from . import live, pin_users, tree
from .plan import Plan
from .questions import Questions
from .raspberry_pi import RaspberryPi
from .system import Place, System, attempt, read, wait_for

_CHECK_WIRES = "check the wires: GND, VCC, SCL and SDA"
# A bus's driver is loaded by udev, which is slow on a small board.
_BUS_SECONDS = 10
_HEADER = 1


@dataclass
class Finder:
    options: Namespace
    system: System
    questions: Questions
    stored: list[Plan]
    undo: ExitStack | None
    """Takes back what was done to the running system. Without it, no bus is touched."""
    is_silent: bool = False
    """The user says that the module which was found never acknowledges."""

    def find(self) -> Place:
        options = self.options
        # Modules are often marked with the address in its 8-bit form.
        address = {0x78: 0x3C, 0x7A: 0x3D}.get(options.address, options.address)
        if address not in (None, *live.ADDRESSES):
            raise Error(f"--address is {address:#x}; allowed: 0x3c, 0x3d")
        if options.no_ack and not address:
            raise Error("a module that never acknowledges cannot be searched for; add --address")
        if options.spi is not None:
            if options.i2c is not None or address:
                raise Error("--spi does not go with --i2c or --address; give the one that is wired")
            return _spi_place(options.spi)
        if options.i2c is not None:
            return self._on_i2c(options.i2c, address)
        if not address and (known := self._bound() or self._stored()):
            return known
        bus = self._which_pins(may_be_spi=not address)
        if bus is None:
            return self.questions.ask("SPI bus and chip select:", "0.0", _spi_place)
        return self._on_i2c(bus, address)

    def _bound(self) -> Place | None:
        if not self.system.is_running:
            return None
        panels = [driver.find(self.options.panel)] if self.options.panel else driver.panels()
        if len(panels) > 1 and self.questions.is_unattended:
            panels = [driver.find()]
        for panel in panels:
            there = Place.of(panel.device)
            if there and (self.options.panel or self.questions.agrees(
                    f"There is a panel on {there}. Set that one up?", True)):
                return there
        return None

    def _stored(self) -> Place | None:
        """With nobody to ask and no bus to search, the panel is where setup last put it."""
        plans = [plan for plan in self.stored
                 if plan.label == (self.options.panel or self.options.label)] or self.stored
        if not self.questions.is_unattended or len(plans) != 1:
            return None
        return plans[0].place if not self.undo or plans[0].place.bus == "spi" else None

    def _which_pins(self, may_be_spi: bool) -> int | None:
        """Returns an I2C bus, which the answer allows setup to search, or None for SPI."""
        buses: dict[int | None, str] = {number: f"on bus {number} ({name})"
                                        for number, name in self.system.i2c_buses().items()
                                        if not self.system.is_a_monitors_bus(number)}
        if self.system.config_txt:
            header = RaspberryPi(self.system).header_i2c()
            buses.pop(header, None)
            is_off = header is None and self.undo
            buses = {_HEADER if header is None else header:
                     "on pins 3 and 5" + (", whose bus will be switched on" if is_off else ""),
                     **buses}
        elif self.questions.is_unattended and buses:
            raise Error(f"name the bus with --i2c: {self._listing()}")
        if not buses and (self.questions.is_unattended or not may_be_spi):
            raise Error("there is no I2C bus; switch the board's on, or plug the adapter in")
        choices = {bus: f"SCL and SDA (I2C), {where}"
                   for bus, where in (buses or {0: "usually four pins in all"}).items()}
        if may_be_spi:
            choices[None] = "DC and CS among them, usually seven (SPI)"
        elif self.system.config_txt and len(choices) == 1:
            return next(iter(choices))
        search = " On I2C, setup then looks at 0x3c and 0x3d." if self.undo else ""
        return list(choices)[self.questions.choose(
            f"Which pins has the module?{search}", list(choices.values()),
            0 if self.system.config_txt else None)]

    def _listing(self) -> str:
        return ", ".join(f"{bus} ({name})" for bus, name in self.system.i2c_buses().items())

    def _on_i2c(self, number: int, address: int | None) -> Place:
        system = self.system
        unsearched = Place("i2c", number, address or live.ADDRESSES[0])
        is_software = system.config_txt and RaspberryPi(system).has_software_bus(unsearched)
        if not system.config_txt:
            tree.check_bus(system, unsearched)
        elif number == _HEADER and not is_software:
            header = self._header()
            if header is not None:
                number = header
            elif self.undo and not address:
                raise Error("the I2C bus on pins 3 and 5 did not come on, so it was not searched; "
                            + next(pin_users.conflicts(system, Plan(unsearched)), "give --address, "
                                   "or add dtparam=i2c_arm=on to config.txt and reboot"))
            else:
                return unsearched
        if self.undo:
            wait_for(system.controller(Place("i2c", number, 0)).exists, _BUS_SECONDS)
        buses = system.i2c_buses()
        if number not in buses:
            if not (is_software or system.bus_node(unsearched)) and (buses or self.undo):
                raise Error(f"there is no I2C bus {number}; " + (
                    f"there are: {self._listing()}" if buses
                    else "switch the board's on, or plug the adapter in"))
            if self.undo and not address:
                raise Error(f"I2C bus {number} is off, so it cannot be searched; give --address, "
                            "or switch it on in the board's own settings and reboot")
            return unsearched
        if not self.undo or self.options.no_ack:
            return Place("i2c", number, unsearched.address)
        return self._search([Place("i2c", number, each)
                             for each in ([address] if address else live.ADDRESSES)], self.undo)

    def _header(self) -> int | None:
        pi = RaspberryPi(self.system)
        if pi.header_i2c() is None and self.undo:
            is_coming = read(self.system.tree / self.system.named_node("i2c1").lstrip("/")
                             / "status") == "okay"
            if not is_coming and (is_coming := attempt("dtparam", "i2c_arm=on")[0]):
                self.undo.callback(attempt, "dtoverlay", "-r", "dtparam")
            wait_for(lambda: pi.header_i2c() is not None, _BUS_SECONDS * is_coming)
        return pi.header_i2c()

    def _search(self, places: list[Place], undo: ExitStack) -> Place:
        system = self.system
        found = [there for there in places if live.answers(system, there, undo)]
        # Of two, the one that has no picture yet is the likelier.
        found.sort(key=lambda there: bool(system.driver(there)))
        if found:
            choice = self.questions.choose("Which one?", list(map(str, found))) if found[1:] else 0
            print(f"Found a module on {found[choice]}.")
            return found[choice]

        if len(places) == 1 and (owner := system.driver(places[0])):
            raise Error(f"the driver {owner} has {places[0]}; move the module to its other address")
        silence = (f"nothing answers at {' and '.join(hex(there.address) for there in places)} "
                   f"on I2C bus {places[0].number}")
        if len(places) > 1:
            raise Error(f"{silence}; {_CHECK_WIRES}; or give --address, if it never acknowledges")
        # Until the driver has the pin, it may hold the chip in reset.
        if self.options.reset_pin:
            return places[0]
        self.is_silent = self.questions.agrees(
            f"{silence.replace('n', 'N', 1)}. A few modules never acknowledge, though their wires "
            "are right. Drive it regardless (no_ack)?",
            any(plan.no_ack and plan.place == places[0] for plan in self.stored))
        if not self.is_silent:
            raise Error(f"{silence}; {_CHECK_WIRES}; or add --no-ack, if it never acknowledges")
        return places[0]


def _spi_place(text: str) -> Place:
    found = Place.of(f"spi{text}")
    if not found:
        raise Error(f"{text} is not an SPI bus and chip select; write them as in 0.0")
    return found
