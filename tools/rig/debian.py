# SPDX-License-Identifier: GPL-2.0
"""Debian packages of any architecture, unpacked without root or emulation.

apt runs with the machine's own sources and a private state directory in which nothing is installed.
"""

import os
import re
import shutil
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from . import host

_INDEX_LIFETIME_SECONDS = 6 * 3600
_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


class Archive:
    def __init__(self, architecture: str, suites: Sequence[str] = ()) -> None:
        """With suites, it has those of the machine's Debian mirror in place of its own release."""
        self._state = host.CACHE / "apt" / "-".join([architecture, *suites])
        self._suites = suites
        self._options = [f"-o{option}" for option in (
            f"Dir::State::Lists={self._state}/lists",
            f"Dir::State::status={self._state}/status",
            f"Dir::State::extended_states={self._state}/extended_states",
            f"Dir::Cache={self._state}/cache",
            "Dir::Cache::pkgcache=pkgcache.bin",
            f"APT::Architecture={architecture}",
            f"APT::Architectures={architecture}",
            "APT::Install-Recommends=false",
            "Acquire::Languages=none",
            "Acquire::Retries=3",
            "Debug::NoLocking=true")]
        if suites:
            self._options += [f"-oDir::Etc::SourceList={self._state}/sources.list",
                              "-oDir::Etc::SourceParts=/dev/null"]
        host.cached(self._state, str(int(time.time() / _INDEX_LIFETIME_SECONDS)), self._update)

    def _update(self) -> None:
        for directory in ("lists/partial", "cache/archives/partial"):
            (self._state / directory).mkdir(parents=True, exist_ok=True)
        (self._state / "status").touch()
        if self._suites:
            host.install_packages("debian-archive-keyring")
            mirror = Archive(host.debian_architecture()).mirror()
            (self._state / "sources.list").write_text("".join(
                f"deb [signed-by={_KEYRING}] {mirror} {suite} main\n" for suite in self._suites))
        try:
            host.run("apt-get", *self._options, "update")
        except host.RigError:
            # A broken third-party source does not matter as long as Debian's own index came.
            if not self.search("^busybox$"):
                raise

    def mirror(self) -> str:
        found = host.run("apt-get", *self._options, "indextargets", "--format", "$(REPO_URI)",
                         "Origin: Debian", "Label: Debian").split()
        if not found:
            raise host.RigError("this machine's apt sources name no mirror of Debian")
        return found[0]

    def search(self, pattern: str) -> list[str]:
        found = host.run("apt-cache", *self._options, "search", "--names-only", pattern)
        names = [line.split()[0] for line in found.splitlines()]
        return [name for name in names if re.search(pattern, name)]

    def direct_dependencies(self, package: str) -> list[str]:
        listing = host.run("apt-cache", *self._options, "depends", package)
        return re.findall(r"Depends: ([^<\s]+)", listing)

    def with_dependencies(self, packages: Sequence[str]) -> list[str]:
        plan = host.run("apt-get", *self._options, "--simulate", "install", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.MULTILINE)

    def unpack(self, packages: Sequence[str], root: Path) -> None:
        """Unpacks exactly these packages. No maintainer script runs."""
        with tempfile.TemporaryDirectory(dir=self._state) as name:
            downloads = Path(name)
            host.run("apt-get", *self._options, "download", *packages, cwd=downloads)
            for package in sorted(downloads.glob("*.deb")):
                host.run("bash", "-o", "pipefail", "-c", 'dpkg-deb --fsys-tarfile "$0" | '
                         'tar -x --no-same-owner --keep-directory-symlink -C "$1"', package, root)


def make_empty_root(root: Path) -> None:
    """Starts a merged-/usr tree, so that packages of either layout land in one place."""
    shutil.rmtree(root, ignore_errors=True)
    for directory in ("bin", "sbin", "lib", "lib64"):
        (root / "usr" / directory).mkdir(parents=True)
        (root / directory).symlink_to(f"usr/{directory}")


def make_runnable(root: Path) -> None:
    """Points the programs of another release at the libraries that were unpacked beside them."""
    host.install_packages("patchelf")
    loader = next(root.glob("usr/lib/*/ld-linux*"))
    for path in root.glob("usr/**/*"):
        if path.is_file() and not path.is_symlink() and os.access(path, os.X_OK):
            with open(path, "rb") as file:
                start = file.read(4096)
            if start.startswith(b"\x7fELF") and b"/ld-linux" in start and ".so" not in path.name:
                host.run("patchelf", "--set-interpreter", loader, path)
                host.run("patchelf", "--force-rpath", "--set-rpath", loader.parent, path)
