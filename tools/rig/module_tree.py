# SPDX-License-Identifier: GPL-2.0
"""Lays out /lib/modules for a guest: our modules and the few of the kernel's that it may load."""

import lzma
import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from . import host
from .kernels import Kernel

# Taken wherever the kernel has them as modules.
_USEFUL = re.compile(r"virtio_(mmio|pci|blk|input)|squashfs|overlay|evdev|i2c_dev|spidev|fixed|vgem"
                     r"|udmabuf|kunit|drm_(kms|shmem)_helper|ssd130x.*|ssd1307fb|fb_s(sd|h)1\d+")


def install(root: Path, kernel: Kernel, ours: Mapping[str, bytes], extra: Sequence[str]) -> None:
    host.install_packages("kmod")
    target = root / "usr/lib/modules" / kernel.release
    for directory in ("kernel", "updates"):
        (target / directory).mkdir(parents=True, exist_ok=True)

    available = {_module_name(path.name): path for path in _kernel_modules(kernel)}
    pending = [*map(_module_name, extra), *filter(_USEFUL.fullmatch, available)]
    for file_name, content in ours.items():
        (target / "updates" / file_name).write_bytes(content)
        pending += _dependencies(content)
    while pending:
        path = available.pop(pending.pop(), None)
        if path:
            content = path.read_bytes()
            content = lzma.decompress(content) if path.suffix == ".xz" else content
            (target / "kernel" / path.name.removesuffix(".xz")).write_bytes(content)
            pending += _dependencies(content)

    for name in ("modules.builtin", "modules.builtin.modinfo"):
        shutil.copy(kernel.modules_dir / name, target)
    (target / "modules.order").touch()
    host.run("depmod", "-b", root / "usr", kernel.release)


def _kernel_modules(kernel: Kernel) -> list[Path]:
    listed = (kernel.modules_dir / "modules.order").read_text().splitlines()
    # Since 6.2 a build tree lists objects. Debian compresses modules from 6.6 on.
    stems = [kernel.modules_dir / line.rpartition(".")[0] for line in listed]
    paths = [Path(f"{stem}{suffix}") for stem in stems for suffix in (".ko", ".ko.xz")]
    return [path for path in paths if path.exists()]


def _module_name(file_name: str) -> str:
    return file_name.partition(".")[0].replace("-", "_")


def _dependencies(module: bytes) -> list[str]:
    lists = re.findall(rb"\0depends=([\w,-]+)\0", module)
    return [_module_name(name) for names in lists for name in names.decode().split(",")]
