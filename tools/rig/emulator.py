# SPDX-License-Identifier: GPL-2.0
"""A QEMU that models the Raspberry Pi's I2C and SPI controllers. Debian 12's has stubs."""

import re

from . import debian, host

_PACKAGE, _PROGRAM = "qemu-system-arm", "qemu-system-aarch64"
_VERSION, _SUITE = 10, "trixie"


def with_pi_buses() -> str:
    """The host's own if it is new enough, and otherwise Debian 13's, fetched on first use."""
    host.install_packages(_PACKAGE)
    if int(re.findall(r"version (\d+)", host.run(_PROGRAM, "--version"))[0]) >= _VERSION:
        return _PROGRAM
    root = host.CACHE / "qemu" / _SUITE

    def fetch() -> None:
        host.progress(f"Fetching QEMU {_VERSION}")
        archive = debian.Archive(host.debian_architecture(), [_SUITE])
        debian.make_empty_root(root)
        archive.unpack(archive.with_dependencies([_PACKAGE]), root)
        debian.make_runnable(root)

    return str(host.cached(root, _PACKAGE, fetch) / "usr/bin" / _PROGRAM)
