# SPDX-License-Identifier: GPL-2.0
"""The KUnit suites, on the debug kernel."""

from pathlib import Path

import pytest
from cases import Outcome, Verdict, kunit
from in_guest import TIMEOUT_SECONDS, guest_failure, run_and_scan
from rig.guest import Guest


def test_suites(debug_kernel, cases, scratch):
    if not debug_kernel.has("KUNIT"):
        pytest.skip("the kernel has no CONFIG_KUNIT")
    guest = Guest(debug_kernel, modules=["tests/kunit"], cpus=2, icount=True,
                  append="kunit.enable=1", timeout=TIMEOUT_SECONDS, out=scratch)
    suites = [Path(name).stem for name, module in guest.build()[0].items()
              if b"kunit_test_suites" in module and b"__kunit_" in module]
    result = run_and_scan(guest, f"modprobe -a {' '.join(suites)}")
    outcomes = kunit(result.kernel_log) or [
        Outcome("all", Verdict.FAILED, f"No suite ran.\n{result.output}")]
    outcomes = [outcome for outcome in outcomes
                if cases.wants(outcome.name) or outcome.verdict is Verdict.FAILED]
    cases.report(outcomes + guest_failure(guest, result, outcomes))
