# SPDX-License-Identifier: GPL-2.0
"""The core, the stand-in's decoder and the panel model, on the host with ASan and UBSan."""

import subprocess

import pytest
from cases import Outcome, Verdict, googletest
from rig import host

PROGRAM = "build/unit/unit-tests"


@pytest.mark.parametrize("shard", range(host.CORES))
def test_shard(shard, cases, scratch):
    host.install_packages("make", "ccache", "g++", "libgtest-dev", "python3-luma.oled")
    with host.locked(host.workspace() / "unit"):
        host.run("make", "-s", f"-j{host.CORES}", PROGRAM, cwd=host.CHECKOUT)
    sharding = {"GTEST_TOTAL_SHARDS": str(host.CORES), "GTEST_SHARD_INDEX": str(shard)}
    done = subprocess.run([PROGRAM, f"--gtest_filter={':'.join(cases.patterns())}"],
                          cwd=host.CHECKOUT, env=host.environment() | sharding, text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          timeout=900)
    (scratch / "log").write_text(done.stdout)
    outcomes = googletest(done.stdout)
    # LeakSanitizer speaks after the last test.
    if done.returncode and all(outcome.verdict is not Verdict.FAILED for outcome in outcomes):
        outcomes.append(Outcome("exit status", Verdict.FAILED, done.stdout[-8000:]))
    cases.report(outcomes)
