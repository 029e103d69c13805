# SPDX-License-Identifier: GPL-2.0
"""Picks what one panel's pins see out of the trace of QEMU's Pi, as events for replay/replay.cpp.

QEMU traces its I2C buses, but neither SPI nor GPIO. Those are read from the writes to their
registers, as the BCM2835's peripherals manual lays them out.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

LOOK = "\f"
"""The guest prints this where the glass is to be looked at. The trace has the serial port too."""

_I2C = re.compile(r"i2c_(?:event|send|recv) (\w+)\(addr:0x(\w+)\)(?: data:0x(\w+))?")
_REGISTER = re.compile(r"memory_region_ops_write .* addr 0x(\w+) value 0x(\w+) ")
_GPIO_FUNCTIONS, _GPIO_SET, _GPIO_CLEAR = 0x3F200000, 0x3F20001C, 0x3F200028
_UART_DATA, _SPI_FIFO = 0x3F201000, 0x3F204004
_OUTPUT = 1
# From reset, the header's pins up to this one are pulled up, and the others down.
_LAST_PULLED_UP = 8


@dataclass(frozen=True)
class Wiring:
    """An I2C address or a chip select, and the other lines. Lines are GPIO numbers."""
    address: int | None = None
    cs: int | None = None
    dc: int | None = None
    reset: int | None = None

    @property
    def bus(self) -> str:
        return "i2c" if self.cs is None else "3-wire" if self.dc is None else "4-wire"


def qemu_arguments(trace: Path) -> list[str]:
    return ["-trace", "i2c_*", "-trace", "memory_region_ops_write", "-D", str(trace)]


class _Gpio:
    def __init__(self) -> None:
        self._registers: dict[int, int] = {}
        self._latches = 0

    def write(self, register: int, value: int) -> None:
        if register == _GPIO_SET:
            self._latches |= value
        elif register == _GPIO_CLEAR:
            self._latches &= ~value
        else:
            self._registers[register] = value

    def level(self, pin: int) -> int:
        function = self._registers.get(_GPIO_FUNCTIONS + pin // 10 * 4, 0) >> pin % 10 * 3 & 7
        return self._latches >> pin & 1 if function == _OUTPUT else int(pin <= _LAST_PULLED_UP)


def events(trace: Path, wiring: Wiring) -> Iterator[str]:
    pins = {"cs": wiring.cs, "dc": wiring.dc, "reset": wiring.reset}
    gpio = _Gpio()
    levels: dict[str, int] = {}
    message = ""
    for entry in trace.read_text().splitlines():
        if (i2c := _I2C.search(entry)) and int(i2c[2], 16) == wiring.address:
            if i2c[1] in ("send", "recv"):
                message = message or ("write" if i2c[1] == "send" else "read")
                message += f" {int(i2c[3], 16)}"
            elif message:
                yield message
                message = ""
        elif write := _REGISTER.search(entry):
            register, value = int(write[1], 16), int(write[2], 16)
            if register == _UART_DATA and value == ord(LOOK):
                yield "look"
            elif register == _SPI_FIFO and levels.get("cs") == 0:
                yield f"write {value}"
            elif _GPIO_FUNCTIONS <= register <= _GPIO_CLEAR:
                gpio.write(register, value)
                for name, pin in pins.items():
                    if pin is not None and gpio.level(pin) != levels.get(name):
                        levels[name] = gpio.level(pin)
                        yield f"{name} {levels[name]}"
