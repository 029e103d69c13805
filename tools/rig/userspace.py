# SPDX-License-Identifier: GPL-2.0
"""The guest's programs: a small base in the initramfs, and real clients on a disk image."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from . import debian, host, initramfs
from .architectures import Architecture

BASE = ("busybox", "kmod", "device-tree-compiler")
# busybox's shell prefers its own applets to kmod and the clients, so scripts run in dash.
# setfont is all that is kept of kbd. Both need only the C library.
BASE_WITHOUT_DEPENDENCIES = ("dash", "kbd")
CLIENTS = ("libdrm-tests", "drm-info", "fbset", "fbi", "fonts-dejavu-core", "weston", "udev", "kbd",
           "python3", "python3-pil", "python3-luma.oled", "python3-spidev", "python3-smbus2",
           "python3-qrcode", "python3-psutil", "python3-pyte", "python3-evdev", "xfonts-75dpi",
           "fonts-roboto-unhinted", "fonts-materialdesignicons-webfont")

# The tinyoled command and its Python package, as files for a guest that has the clients.
TOOLS = {"/usr/bin/tinyoled": host.CHECKOUT / "tools/command/run",
         "/usr/lib/python3/dist-packages/tinyoled": host.CHECKOUT / "tools/command/tinyoled"}

_UNUSED_IN_BASE = ("usr/share", "usr/lib/*/gconv", "usr/lib/*/libssl.*", "usr/lib/systemd",
                   "usr/lib/*/engines-*", "usr/lib/*/ossl-modules", "etc/init.d")
# Weston runs with pixman, so Mesa's drivers and their compiler stay out.
_UNUSED_IN_CLIENTS = ("usr/share/doc", "usr/share/man", "usr/share/locale", "usr/lib/*/dri",
                      "usr/lib/*/libLLVM*", "usr/lib/*/libz3*")


def base(architecture: Architecture) -> Path:
    """A cpio archive to which a run appends its own files."""
    archive = host.CACHE / "userspace" / f"base-{architecture.name}.cpio"

    def build() -> None:
        host.progress(f"Fetching the guest's base system for {architecture.name}")
        root = archive.with_suffix(".root")
        packages = debian.Archive(architecture.name)
        debian.make_empty_root(root)
        packages.unpack(BASE_WITHOUT_DEPENDENCIES, root)
        for program in [*root.glob("usr/bin/*"), *root.glob("usr/sbin/*")]:
            if program.name not in ("dash", "sh", "setfont"):
                program.unlink()
        packages.unpack(packages.with_dependencies(BASE), root)
        _remove(root, _UNUSED_IN_BASE)
        for directory in ("dev", "proc", "sys", "tmp", "run", "root", "out", "var", "etc"):
            (root / directory).mkdir(exist_ok=True)
        (root / "etc/passwd").write_text("root:x:0:0:root:/root:/bin/sh\n")
        (root / "etc/group").write_text("root:x:0:\ntty:x:5:\nvideo:x:44:\nrender:x:105:\n")
        archive.write_bytes(initramfs.pack(root))
        shutil.rmtree(root)

    recipe = host.digest(BASE, BASE_WITHOUT_DEPENDENCIES, _UNUSED_IN_BASE)
    return host.cached(archive, recipe, build)


def clients(architecture: Architecture, more: Sequence[str] = ()) -> Path:
    """A squashfs image. Unlike a 9p mount, a block device survives suspend."""
    variant = f"-{host.digest(*sorted(more))}" if more else ""
    image = host.CACHE / "userspace" / f"clients-{architecture.name}{variant}.squashfs"

    def build() -> None:
        host.install_packages("squashfs-tools")
        host.progress(f"Fetching the guest's display clients for {architecture.name}")
        root = image.with_suffix(".root")
        packages = debian.Archive(architecture.name)
        debian.make_empty_root(root)
        packages.unpack(packages.with_dependencies([*CLIENTS, *more]), root)
        _remove(root, _UNUSED_IN_CLIENTS)
        # Host and guest have the same Debian release, so the same bytecode.
        host.run("/usr/bin/python3", "-m", "compileall", "-qq", "-j0", "-s", root, "-p", "/",
                 "--invalidation-mode", "unchecked-hash", "-e", root,
                 *root.glob("usr/lib/python3*"))
        host.run("mksquashfs", root, image, "-noappend", "-all-root", "-comp", "lz4", "-quiet")
        shutil.rmtree(root)

    return host.cached(image, host.digest(CLIENTS, _UNUSED_IN_CLIENTS), build)


def _remove(root: Path, patterns: Sequence[str]) -> None:
    for path in [path for pattern in patterns for path in root.glob(pattern)]:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
