# SPDX-License-Identifier: GPL-2.0
"""Runs the soak test and the storm at length, and has kmemleak look for leaks."""

import argparse
import sys
from dataclasses import replace

from in_guest import SCAN_FOR_LEAKS
from rig import host, kernels
from rig.guest import Guest

LOGS = host.CHECKOUT / "build/soak"


def _run(guest: Guest, test: str, seconds: int, seed: int) -> None:
    host.progress(f"{test} on {guest.kernel.name} for {seconds} s; logs go to {guest.out}")
    result = guest.run(f"{test.upper()}_SECONDS={seconds} SOAK_SEED={seed} system-tests "
                       f"--gtest_color=no --gtest_filter='{test}.*' || exit{SCAN_FOR_LEAKS}",
                       lambda text: print(text, end="", flush=True))
    if not result.passed or "[  PASSED  ] 1 test" not in result.output:
        raise host.RigError(result.problem or f"the {test} test did not pass")


def soak(seconds: int, seed: int) -> None:
    debug = Guest(kernels.named("debug"), programs=["tests/system"], cpus=2, icount=True,
                  timeout=600 + seconds, out=LOGS / "soak")
    _run(debug, "Soak", seconds, seed)
    # A storm keeps the guest busy, and its processors have to run at once: its seconds are real.
    for kernel in debug.kernel, kernels.named("newest", "amd64"):
        _run(replace(debug, kernel=kernel, icount=False, append="slub_debug=P preempt=full",
                     out=LOGS / f"storm-{kernel.name}"), "Storm", max(seconds // 30, 4), seed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--duration", type=int, default=3600, metavar="SECONDS")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    try:
        soak(options.duration, options.seed)
    except host.RigError as error:
        sys.exit(f"soak: {error}")


if __name__ == "__main__":
    main()
