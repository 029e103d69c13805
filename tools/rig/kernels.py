# SPDX-License-Identifier: GPL-2.0
"""The kernels that a guest can boot: Debian's own, ones built here, or any built tree."""

import dataclasses
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import debian, host
from .architectures import ARCHITECTURES, Architecture

BUILD_PACKAGES = ("gcc", "libc6-dev", "bc", "bison", "flex", "perl")
STOCK_SERIES = {"stock-6.1": "6.1", "stock-6.12": "6.12"}
# Debian's other flavours of 6.12 for arm64
FLAVOURS = {"stock-16k": "arm64-16k", "stock-rt": "rt-arm64"}
CONFIG_FRAGMENTS = {"debug": ("common.config", "debug.config"), "peer": ("common.config",),
                    "clang": ("common.config", "clang.config")}
NAMES = (*STOCK_SERIES, "newest", *FLAVOURS, *CONFIG_FRAGMENTS)
# The one that Debian 12 and 13 share. kCFI needs 16 or later.
LLVM_VERSION = 19
# With inline KASAN these late passes are a quarter of the build, and they only arrange the
# machine code. The driver is compiled without this, as its owners compile it.
QUICK_DEBUG_BUILD = ("KCFLAGS=-fno-schedule-insns -fno-schedule-insns2 -fno-gcse "
                     "-fno-rerun-cse-after-loop -fno-cse-follow-jumps -fno-expensive-optimizations")
_OBJECTS = 1150
# A release may reach backports while experimental still has its candidate.
_NEWEST_SUITES = (("sid", "experimental"), ("stable", "stable-backports"))


class NotInThisRelease(host.RigError):
    """The host's Debian release does not carry the kernel, as Debian 13 does not carry 6.1."""


@dataclass(frozen=True)
class Kernel:
    name: str
    architecture: Architecture
    image: Path
    build_dir: Path
    modules_dir: Path
    tools: Path | None = None
    """The compiler's directory, for a kernel that the host's is too old for."""

    @property
    def release(self) -> str:
        header = (self.build_dir / "include/generated/utsrelease.h").read_text()
        return header.split('"')[1]

    def has(self, option: str) -> bool:
        return _has_option(self.build_dir, option)

    def make_command(self) -> list[str]:
        command = ["make", "-C", str(self.build_dir), f"ARCH={self.architecture.kbuild_name}",
                   f"CROSS_COMPILE={self.architecture.cross_prefix}"]
        if self.tools:
            command = ["env", f"PATH={self.tools}:{host.environment()['PATH']}", *command]
        clang = re.search(r"^CONFIG_CLANG_VERSION=(\d+)\d{4}$",
                          (self.build_dir / ".config").read_text(), re.M)
        if clang:
            command.append(f"LLVM=-{clang[1]}" if shutil.which(f"clang-{clang[1]}") else "LLVM=1")
        return command


def named(name: str, architecture: str = "arm64") -> Kernel:
    """Fetches or builds the kernel on first use."""
    if name in STOCK_SERIES:
        return _stock(name, STOCK_SERIES[name], ARCHITECTURES[architecture])
    if name == "newest":
        return _newest(ARCHITECTURES[architecture])
    if architecture != "arm64":
        raise host.RigError(f"the {name} kernel exists for arm64 only")
    if name in FLAVOURS:
        # The Pi 5's processor. Older ones have no 16K pages.
        qemu = (*ARCHITECTURES["arm64"].qemu[:-1], "cortex-a76")
        return _stock(name, "6.12", dataclasses.replace(ARCHITECTURES["arm64"], qemu=qemu,
                                                        stock_flavour=FLAVOURS[name]))
    return _built(name)


def from_tree(tree: Path) -> Kernel:
    tree = tree.resolve()
    if not (tree / "Module.symvers").exists():
        raise host.RigError(f"{tree} is not a built kernel tree: it has no Module.symvers")
    for architecture in ARCHITECTURES.values():
        if _has_option(tree, architecture.config_symbol):
            return Kernel(f"{tree.name}-{host.digest(str(tree))}", architecture,
                          tree / architecture.image, tree, tree)
    raise host.RigError(f"{tree} is built for none of {', '.join(ARCHITECTURES)}")


def source(series: str = "6.12") -> Path:
    """Debian's kernel source, which also supplies checkpatch and the device-tree schemas."""
    name = f"linux-source-{series}"
    tree = host.CACHE / "source" / name

    def fetch() -> None:
        host.install_packages("xz-utils")
        host.progress(f"Fetching {name}")
        package = tree.with_name(f"package-{series}")
        debian.make_empty_root(package)
        debian.Archive(host.debian_architecture()).unpack([name], package)
        shutil.rmtree(tree, ignore_errors=True)
        host.run("tar", "--no-same-owner", "-C", tree.parent,
                 "-xf", package / f"usr/src/{name}.tar.xz")
        shutil.rmtree(package)

    return host.cached(tree, name, fetch)


def _has_option(build_dir: Path, option: str) -> bool:
    config = (build_dir / ".config").read_text()
    return f"\nCONFIG_{option}=y" in config or f"\nCONFIG_{option}=m" in config


def _built(name: str) -> Kernel:
    architecture = ARCHITECTURES["arm64"]
    output = host.CACHE / "kernels" / name
    fragments = [host.RIG / "kernel" / fragment for fragment in CONFIG_FRAGMENTS[name]]
    flags = [QUICK_DEBUG_BUILD] if name == "debug" else []

    def build() -> None:
        architecture.install_compiler()
        host.install_packages(*BUILD_PACKAGES)
        settings = ["CCACHE_DISABLE=1", f"CROSS_COMPILE={architecture.cross_prefix}", *flags]
        if name == "clang":
            host.install_packages(*(f"{tool}-{LLVM_VERSION}" for tool in ("clang", "lld", "llvm")))
            settings.append(f"LLVM=-{LLVM_VERSION}")
        tree = source()
        host.progress(f"Building the {name} kernel, once: about ten minutes on two cores")
        with host.reporting(lambda: f"The {name} kernel has {len(list(output.rglob('*.o')))} "
                                    f"of about {_OBJECTS} objects"):
            host.run("env", *settings, host.RIG / "kernel/build", tree, output, *fragments)

    options = [re.findall(r"^(?:# )?CONFIG_.*", path.read_text(), re.M) for path in fragments]
    host.cached(output, host.digest(options + flags), build)
    return Kernel(name, architecture, output / architecture.image, output, output)


def _stock(name: str, series: str, architecture: Architecture) -> Kernel:
    root = host.CACHE / "kernels" / f"{name}-{architecture.name}"
    # Debian's kbuild calls pahole, and its tools need the ELF library that comes with it.
    host.install_packages("pahole")
    host.cached(root, name, lambda: _fetch_stock(series, architecture, root))
    if architecture.kbuild_name == "arm":
        modpost = next(root.glob("usr/lib/linux-kbuild-*/scripts/mod/modpost"))
        host.cached(modpost, name, lambda: _rebuild_modpost(series, architecture, modpost))
    image = next(root.glob("boot/vmlinuz-*"))
    release = image.name.removeprefix("vmlinuz-")
    return Kernel(root.name, architecture, image, root / f"usr/src/linux-headers-{release}",
                  root / "usr/lib/modules" / release)


def _rebuild_modpost(series: str, architecture: Architecture, modpost: Path) -> None:
    """Debian's has the host's sizes for device tables, and rejects those of a 32-bit module."""
    architecture.install_compiler()
    host.install_packages(*BUILD_PACKAGES)
    with tempfile.TemporaryDirectory(prefix="tinyoled-") as output:
        host.run("make", "-s", "-C", source(series), f"O={output}",
                 f"ARCH={architecture.kbuild_name}", f"CROSS_COMPILE={architecture.cross_prefix}",
                 "HOSTCFLAGS=-O0", "allnoconfig", "prepare0")
        shutil.copy(f"{output}/scripts/mod/modpost", modpost)


def _fetch_stock(series: str, architecture: Architecture, root: Path) -> None:
    archive = debian.Archive(architecture.name)
    pattern = rf"^linux-headers-{re.escape(series)}\.[0-9.+deb-]+-{architecture.stock_flavour}$"
    candidates = archive.search(pattern)
    if not candidates:
        raise NotInThisRelease(f"this machine's apt sources have no Linux {series}")
    headers = max(candidates, key=_version)
    release = headers.removeprefix("linux-headers-")
    image = min(archive.search(f"^linux-image-{re.escape(release)}(-unsigned)?$"))
    needs = archive.direct_dependencies(headers)

    host.progress(f"Fetching Debian's Linux {release}")
    debian.make_empty_root(root)
    archive.unpack([image, headers, *(name for name in needs if "-common" in name)], root)
    tools = [name for name in needs if name.startswith("linux-kbuild-")]
    debian.Archive(host.debian_architecture()).unpack(tools, root)

    _relocate_headers(root, headers)


def _newest(architecture: Architecture) -> Kernel:
    """From Debian's backports, unstable or experimental suite, with that suite's compiler."""
    if architecture.kbuild_name == "arm":
        raise host.RigError("the newest kernel exists for arm64 and amd64 only")
    pattern = rf"^linux-headers-[0-9][0-9.+deb-]*-{architecture.stock_flavour}$"
    offers = {headers: suites for suites in _NEWEST_SUITES
              for headers in debian.Archive(architecture.name, suites).search(pattern)}
    headers = max(offers, key=_version)
    release = headers.removeprefix("linux-headers-")
    root = host.CACHE / "kernels" / f"newest-{architecture.name}"

    def fetch() -> None:
        host.progress(f"Fetching Debian's Linux {release} and its compiler")
        archive = debian.Archive(architecture.name, offers[headers])
        needs = archive.direct_dependencies(headers)
        debian.make_empty_root(root)
        host_archive = debian.Archive(host.debian_architecture(), offers[headers])
        gcc = next(name for name in needs if name.startswith("gcc-")).split("-")[1]
        tools = [f"g++-{gcc}-{architecture.triplet.replace('_', '-')}",
                 *(name for name in needs if name.startswith("linux-kbuild-"))]
        host_archive.unpack(host_archive.with_dependencies(tools), root)
        debian.make_runnable(root)
        parts = archive.search(f"^linux-(base|binary-unsigned|modules)-{re.escape(release)}$")
        archive.unpack([headers, *parts, *(name for name in needs if "-common" in name)], root)
        _relocate_headers(root, headers)

    host.cached(root, release, fetch)
    modules = root / "usr/lib/modules" / release
    return Kernel(f"newest-{release}", architecture, next(modules.glob("vmlinuz*")),
                  root / "usr/src" / headers, modules, root / "usr/bin")


def _version(package: str) -> list[int]:
    numbers = re.findall(r"\d[\d.]*(?:-\d+)?", package)[0]
    return [int(number) for number in re.findall(r"\d+", numbers)]


def _relocate_headers(root: Path, headers: str) -> None:
    makefile = root / "usr/src" / headers / "Makefile"
    makefile.write_text(re.sub("(?<=[ =])/usr/src/", f"{root}/usr/src/", makefile.read_text()))
