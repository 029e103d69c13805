# SPDX-License-Identifier: GPL-2.0
"""A short, seeded run of `make fuzz`."""

import subprocess

from rig import host


def test_seeded_run(scratch):
    done = subprocess.run(
        ["make", "fuzz", f"FUZZ_OPTIONS=-seed=1306 -runs=3000 -artifact_prefix={scratch}/"],
        cwd=host.CHECKOUT, env=host.environment(), text=True, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT, timeout=900)
    assert done.returncode == 0 and done.stdout.count("Done 3000 runs") == 2, done.stdout[-4000:]
