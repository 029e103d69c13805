# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled run` and what goes with it. The checks themselves run in the guest, from run/."""

from pathlib import Path

from rig import debian, host, kernels, userspace
from rig.guest import Guest

CHECKS = Path(__file__).with_name("run")


def in_guest(scratch, *checks):
    tools = scratch / "i2c-tools"
    debian.make_empty_root(tools)
    debian.Archive("arm64").unpack(["i2c-tools", "libi2c0"], tools)
    files = {**userspace.TOOLS, "/root": CHECKS, "/usr/sbin": tools / "usr/sbin",
             "/usr/lib/aarch64-linux-gnu": tools / "usr/lib/aarch64-linux-gnu",
             "/root/luma_player.py": host.CHECKOUT / "tools/bench/guest/luma_player.py",
             "/usr/lib/udev/rules.d/60-tinyoled.rules":
             host.CHECKOUT / "packaging/60-tinyoled.rules"}
    Guest(kernels.named("stock-6.12"), clients=True, icount=True, out=scratch, timeout=1200,
          device_tree=[CHECKS / "board.dts"], files=files).run(
        f"modprobe -a i2c-dev tinyoled-vpanel tinyoled-i2c && "
        f"python3 checks.py {' '.join(checks)}").check()


def test_unchanged_scripts_run_on_the_driver(scratch):
    in_guest(scratch, "luma_as_on_the_bare_bus", "scripts_for_other_wiring", "each_on_its_own")


def test_any_program_runs_as_it_is(scratch):
    in_guest(scratch, "i2c_tools", "another_chip", "without_root",
             "programs_on_the_real_bus", "lending")
