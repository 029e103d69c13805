# SPDX-License-Identifier: GPL-2.0
"""Every system test, on the debug kernel."""

import pytest
from in_guest import run_googletest, system_guest
from rig import host


@pytest.mark.parametrize("shard", range(host.CORES))
def test_shard(shard, debug_kernel, cases, scratch):
    run_googletest(system_guest(debug_kernel, scratch),
                   f"GTEST_TOTAL_SHARDS={host.CORES} GTEST_SHARD_INDEX={shard} system-tests", cases)
