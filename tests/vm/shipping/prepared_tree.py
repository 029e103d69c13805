# SPDX-License-Identifier: GPL-2.0
"""Compiles the driver where Debian has no headers, against a tree that is only configured."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from rig import host, kernels
from rig.architectures import Architecture

# ssd130x selects the helpers that the driver needs.
_OPTIONS = ("64BIT", "MMU", "SMP", "MODULES", "PRINTK", "SYSFS", "DEBUG_FS", "SUSPEND", "OF", "I2C",
            "SPI", "GPIOLIB", "PWM", "REGULATOR", "DRM", "DRM_FBDEV_EMULATION", "DRM_SSD130X",
            "CC_OPTIMIZE_FOR_PERFORMANCE", "FPU")


def compile_driver(architecture: Architecture, scratch: Path, options: Sequence[str] = (),
                   llvm: bool = False) -> list[Path]:
    """Returns each module's linked object. With no kernel built, modpost has nothing to check."""
    architecture.install_compiler()
    host.install_packages(*kernels.BUILD_PACKAGES, *(("clang", "lld", "llvm") if llvm else ()))
    source = kernels.source()
    tree = host.CACHE / "kernels" / f"prepared-{architecture.name}{'-llvm' if llvm else ''}"
    make = ["make", "-s", f"-j{host.CORES}", "-C", str(source), f"O={tree}",
            f"ARCH={architecture.kbuild_name}",
            "LLVM=1" if llvm else f"CROSS_COMPILE={architecture.cross_prefix}"]

    def prepare() -> None:
        wanted = scratch / "wanted.config"
        wanted.write_text("".join(f"CONFIG_{option}=y\n" for option in (*_OPTIONS, *options)))
        host.run(*make, f"KCONFIG_ALLCONFIG={wanted}", "allnoconfig")
        host.run(*make, "modules_prepare")

    host.cached(tree, host.digest((*_OPTIONS, *options)), prepare)
    copy = scratch / "driver"
    shutil.copytree(host.CHECKOUT / "drivers", copy / "drivers",
                    ignore=shutil.ignore_patterns("*.o", ".*"))
    shutil.copy(host.CHECKOUT / "Kbuild", copy)
    if output := host.run(*make, f"M={copy}", "drivers/tinyoled/"):
        raise host.RigError(f"the build has warnings:\n{output}")
    return sorted(copy.glob("drivers/tinyoled/tinyoled*.o"))
