# SPDX-License-Identifier: GPL-2.0-only
"""Where udev puts the console. The checks themselves run in the guest, from console/."""

from pathlib import Path

from rig import debian, host, kernels, userspace
from rig.guest import Guest

UDEV = {"/usr/share/tinyoled/place-console": host.CHECKOUT / "packaging/place-console",
        **{f"/usr/lib/udev/rules.d/{path.name}": path
           for path in host.CHECKOUT.glob("packaging/*.rules")}}
EVERY_ORDER = ("with_no_monitor", "with_two_panels", "with_a_monitor_after",
               "with_a_monitor_before", "fsync_after_a_direct_read", "without_udev")
MONITOR = ("-device", "bochs-display,xres=1024,yres=768,romfile=")


def in_guest(scratch, kernel, checks, append="", packages=(), paths=()):
    """The guest gets only these paths of the packages, which spares it an image of its own."""
    unpacked = scratch / "packages"
    debian.make_empty_root(unpacked)
    debian.Archive("arm64").unpack(["util-linux", *packages], unpacked)
    files = {**userspace.TOOLS, **UDEV, "/root": Path(__file__).with_name("console"),
             **{f"/usr/{path}": unpacked / "usr" / path for path in ("bin/flock", *paths)}}
    Guest(kernels.named(kernel), clients=True, icount=True, files=files, append=append,
          kernel_modules=["bochs"], qemu_arguments=MONITOR, timeout=900, out=scratch).run(
        f"python3 checks.py {' '.join(checks)}").check()


def test_in_every_order_on_6_1(scratch):
    in_guest(scratch, "stock-6.1", EVERY_ORDER)


def test_a_map_on_the_command_line_wins(scratch):
    in_guest(scratch, "stock-6.12", ["with_a_map"], "fbcon=map:1")
