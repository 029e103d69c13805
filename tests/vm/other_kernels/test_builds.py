# SPDX-License-Identifier: GPL-2.0
"""More architectures, another compiler, and the driver built into a kernel."""

import dataclasses
import re
import shlex

from rig import host, kernels
from rig.architectures import ARCHITECTURES
from rig.guest import Guest
from scenarios.test_portability import ONE_OF_EACH_DEPTH, check_an_offender, check_machine_code
from shipping import boards, prepared_tree, sandbox

# No guest boots this one.
RISCV64 = dataclasses.replace(ARCHITECTURES["arm64"], name="riscv64", kbuild_name="riscv",
                              triplet="riscv64-linux-gnu")


def test_riscv64_builds(scratch):
    check_an_offender(RISCV64, scratch)
    check_machine_code(prepared_tree.compile_driver(RISCV64, scratch), RISCV64)


def test_clang_builds(scratch):
    arm64 = ARCHITECTURES["arm64"]
    objects = prepared_tree.compile_driver(arm64, scratch, llvm=True)
    assert all(b"clang version" in path.read_bytes() for path in objects)
    check_machine_code(objects, arm64)


def test_built_into_a_kernel(scratch):
    """Changes the debug kernel's own trees in a sandbox, so that little is compiled.

    The kernel's own drivers are built in too, and kept off the panels as the manual says.
    """
    kernel, source = kernels.named("debug"), kernels.source()
    options = " ".join(f"-e {option}" for option in (
        "DRM_TINYOLED", "DRM_TINYOLED_I2C", "DRM_TINYOLED_SPI", "DRM_TINYOLED_PARALLEL",
        "DRM_SSD130X", "DRM_SSD130X_I2C", "DRM_SSD130X_SPI", "FB_SSD1307", "FB_TFT",
        "FB_TFT_SSD1331"))
    make = shlex.join([*kernel.make_command(), kernels.QUICK_DEBUG_BUILD])
    output = sandbox.run(f"""
        {host.CHECKOUT}/packaging/add-to-kernel {source}
        {source}/scripts/config --file {kernel.build_dir}/.config {options}
        {make} -s olddefconfig
        {make} -s -j{host.CORES} Image
        cp {kernel.image} $OUT/Image""", scratch, shielded=[source, kernel.build_dir])
    assert "warning" not in output.lower(), output
    manual = (host.CHECKOUT / "Documentation/reference/installing.md").read_text()
    functions = ",".join(re.findall(r"`(\w+_init)`", manual))
    guest = Guest(dataclasses.replace(kernel, image=scratch / "Image"), driver=False,
                  append=f"initcall_blacklist={functions}")
    result = boards.check(guest, ONE_OF_EACH_DEPTH, scratch, before="modprobe tinyoled-vpanel",
                          after="ls /sys/bus/*/drivers")
    assert "tinyoled-parallel" in result.output and "ssd13" not in result.output, result.output
