# SPDX-License-Identifier: GPL-2.0
"""Whether the driver can run here at all. Setup, doctor and the installer all ask this first.

No cure here is to run another of those three, unless that does the work.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .raspberry_pi import RaspberryPi
from .system import DATA, INSTALL_THE_DRIVER, System, attempt, read

_BUILD = "run `sudo dkms autoinstall`, which names what the build lacks"
_KEYS = ("var/lib/shim-signed/mok/MOK.der", "var/lib/dkms/mok.pub")


class Finding(NamedTuple):
    topic: str
    fact: str
    cure: str = ""
    """Only for what is wrong."""

    def __str__(self) -> str:
        return f"{self.fact}; {self.cure}"


def kernel(system: System) -> Finding | None:
    """A mounted system needs only one kernel that will do."""
    faults = [_kernel_fault(system, release) for release in system.releases()]
    return faults[-1] if faults and all(faults) else None


def _kernel_fault(system: System, release: str) -> Finding | None:
    """The script comes with the driver, and it is another fault if that is not installed."""
    said = attempt(system.root / DATA / "check-kernel", release, system.root)[1]
    found = re.fullmatch(r"(Linux .*); (.*)\.", said)
    return Finding("kernel", found[1], found[2]) if found else None


def boot_partition(system: System) -> Finding | None:
    if folder := system.unmounted_boot():
        return Finding("boot", f"the boot partition is not mounted at {folder}",
                       f"run `sudo mount {folder}`" if system.is_running else "mount it there")
    if system.config_txt and (obstacle := RaspberryPi(system).obstacle()):
        return Finding("boot", *obstacle.split("; ", 1))
    return None


def refusal(system: System, module: str, complaint: str) -> Finding:
    """Explains what modprobe said."""
    if not re.search(r"(?i)key was rejected|required key", complaint) and not (
            _wants_signatures(system) and "not permitted" in complaint):
        reason = complaint.rpartition("\n")[2]
        return Finding("module", f"{module} does not load ({reason})",
                       "`sudo dmesg | tail` says why; a module of another build needs a reboot")
    settings = [system.root / "etc/dkms/framework.conf",
                *sorted(system.root.glob("etc/dkms/framework.conf.d/*.conf"))]
    keys = re.findall(r"(?m)^mok_certificate=[\"']?([^\"'\s]+)", "\n".join(map(read, settings)))
    keys[:0] = [f"/{key}" for key in reversed(_KEYS) if (system.root / key).exists()]
    key = keys[-1] if keys else f"/{_KEYS[-1]}"
    cure = f"run `sudo mokutil --import {key}`, reboot, and choose Enroll MOK on the blue screen"
    if not keys:
        cure = (f"install the package openssl and {INSTALL_THE_DRIVER}, so that DKMS makes that "
                f"key and signs with it; then {cure}")
    if not (system.root / "sys/firmware/efi").exists():
        cure += "; with no UEFI, take module.sig_enforce=1 off the kernel's command line instead"
    return Finding("signature", "the kernel loads only modules with a trusted signature (Secure "
                   f"Boot), and does not trust the key {key}", cure)


def _wants_signatures(system: System) -> bool:
    return (read(system.root / "sys/module/module/parameters/sig_enforce") == "Y"
            or "[none]" not in (read(system.root / "sys/kernel/security/lockdown") or "[none]"))


def driver(system: System) -> Iterator[Finding]:
    """For the running kernel. Headers and DKMS are a means: with the module there, no fault."""
    release, = system.releases()
    loaded = (system.root / "sys/module/tinyoled").exists()
    is_there, file = attempt("modinfo", "-k", release, "-n", "tinyoled")
    is_there |= loaded

    if (system.root / "lib/modules" / release / "build/Makefile").exists():
        yield Finding("headers", f"installed for {release}")
    elif is_there:
        yield Finding("headers", "not installed, and not needed while the driver is built")
    else:
        has_name, answer = attempt(system.root / DATA / "headers-package")
        if has_name or "is not installed" in answer:
            answer = f"run `sudo apt install {answer if has_name else f'linux-headers-{release}'}`"
        yield Finding("headers", f"there are none for {release}, so the driver is not built",
                      answer.rstrip("."))

    has_dkms, status = attempt("dkms", "status", "tinyoled")
    builds = [line for line in status.splitlines() if has_dkms and line.startswith("tinyoled")]
    if current := [line for line in builds if f" {release}," in line and "installed" in line]:
        yield Finding("DKMS", current[0])
    elif builds and not is_there:
        yield Finding("DKMS", f"the driver is not built for this kernel ({builds[-1]})", _BUILD)

    if not is_there:
        yield Finding("module", f"there is no driver for {release}", INSTALL_THE_DRIVER)
    elif not loaded and _wants_signatures(system) and not os.geteuid():
        # Only the kernel knows whom it trusts. This module alone takes no device.
        has_loaded, complaint = attempt("modprobe", "tinyoled")
        attempt("modprobe", "-r", "tinyoled")
        yield (Finding("module", f"{file}, with a trusted signature") if has_loaded
               else refusal(system, "tinyoled", complaint))
    elif not loaded and _wants_signatures(system):
        yield Finding("signature", "the kernel loads only modules with a trusted signature",
                      "run this with sudo, to check the driver's signature")
    else:
        yield Finding("module", "loaded" if loaded else f"{file}, not loaded")


def _after_installing() -> int:
    """The last word of `make install-package`: what would stop setup, if anything."""
    system = System(Path("/"))
    faults = [kernel(system), *driver(system), boot_partition(system)]
    first = next((fault for fault in faults if fault and fault.cure), None)
    if first:
        cure = _BUILD if first.cure == INSTALL_THE_DRIVER else first.cure
        print(f"Installed, but {first.fact}; {cure}.")
    return int(bool(first))


if __name__ == "__main__":
    raise SystemExit(_after_installing())
