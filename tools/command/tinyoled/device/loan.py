# SPDX-License-Identifier: GPL-2.0
"""The record of a panel whose chip is lent, from which anybody with root can take it back.

The borrower keeps the record locked, so a loan whose record can be locked is over. Every command
looks for one, and so this module loads little until there is.
"""

import fcntl
import os
from contextlib import suppress
from pathlib import Path

from ..errors import Error, tell

RECORDS = "/run/tinyoled/lent"
_VERSION = 1


def begin(device: Path) -> int:
    """Makes the record, and returns the descriptor that locks it."""
    import json

    from . import snapshot

    if device.name in lent():
        raise Error(explain(device.name))
    driver = (device / "driver").resolve()
    # The second chip of a two-chip module is a device of its own.
    chips = [device, *((link / "supplier").resolve() for link in device.glob("supplier:*")
                       if (link / "supplier/driver").resolve() == driver)]
    record = {"version": _VERSION, "driver": str(driver), "chips": list(map(str, chips)),
              "snapshot": snapshot.take(device)}
    os.makedirs(RECORDS, exist_ok=True)
    # It gets its name only when it is whole and locked.
    draft = f"{RECORDS}/.{device.name}"
    held = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600)
    fcntl.flock(held, fcntl.LOCK_EX)
    with open(held, "w", closefd=False) as file:
        json.dump(record, file)
    os.rename(draft, f"{RECORDS}/{device.name}")
    return held


def give(name: str) -> None:
    import json

    record = json.loads(Path(RECORDS, name).read_text())
    for chip in map(Path, record["chips"]):
        Path(record["driver"], "unbind").write_text(chip.name)
        if _is_on_spi(chip):
            (chip / "driver_override").write_text("spidev")
            (chip / "subsystem/drivers_probe").write_text(chip.name)


def take_back(name: str, wait: bool) -> None:
    """Also from half way through give(), or through this."""
    import json

    from . import snapshot

    with open(Path(RECORDS, name)) as file:
        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        record = json.load(file)
        if not os.fstat(file.fileno()).st_nlink or record["version"] != _VERSION:
            return
        chips = [Path(chip) for chip in record["chips"]]
        for chip in filter(_is_on_spi, chips):
            if (chip / "driver").resolve().name == "spidev":
                (chip / "driver/unbind").write_text(chip.name)
            (chip / "driver_override").write_text("\n")
        for chip in reversed(chips):
            # The first chip of two may be binding by itself.
            with suppress(OSError):
                Path(record["driver"], "bind").write_text(chip.name)
        snapshot.put_back(snapshot.Snapshot(*record["snapshot"]), chips[0])
        os.unlink(file.name)
    if not (chips[0] / "label").exists():
        tell(f"the driver did not take {name} back; run `tinyoled doctor`")


def take_back_abandoned() -> None:
    """Only root can open a record."""
    for name in lent():
        with suppress(OSError):
            take_back(name, wait=False)


def lent() -> list[str]:
    with suppress(OSError):
        return sorted(name for name in os.listdir(RECORDS) if not name.startswith("."))
    return []


def explain(name: str) -> str:
    """Why that device has no driver, if a loan is the reason."""
    return (f"{name} is lent to a program by `tinyoled run --lend`; end that program, or if it "
            "was killed, run `sudo tinyoled list`") * (name in lent())


def _is_on_spi(chip: Path) -> bool:
    return (chip / "subsystem").resolve().name == "spi"
