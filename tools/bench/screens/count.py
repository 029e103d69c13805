# SPDX-License-Identifier: GPL-2.0
"""Runs in a guest whose clock counts instructions: a nanosecond of processor time is one."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

PANELS = Path("/sys/kernel/debug/tinyoled-vpanel")
GLASS = "glass=ssd1306-128x64:i2c-address=0x3c"
SETTLING_SECONDS, MEASURED_SECONDS = 30, 120


def fit(board: str) -> None:
    (PANELS / "remove").write_text("1")
    (PANELS / "board").write_text(board)
    time.sleep(1)


def once(command: str) -> tuple[float, float]:
    """The second run, when its files are in memory."""
    for _ in range(2):
        child = subprocess.Popen(command.split(), stdout=subprocess.DEVNULL)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        if child.returncode:
            sys.exit(f"{command} failed")
    return 1000 * (usage.ru_utime + usage.ru_stime), usage.ru_maxrss / 1024


def running(command: str) -> tuple[float, float]:
    """With its threads and the commands that it ran."""
    def nanoseconds() -> int:
        ticks = Path(f"/proc/{child.pid}/stat").read_text().split()[15:17]
        clock = ~child.pid << 3 | 2
        return time.clock_gettime_ns(clock) + sum(map(int, ticks)) * 10**7

    with subprocess.Popen(command.split()) as child:
        time.sleep(SETTLING_SECONDS)
        before = nanoseconds()
        time.sleep(MEASURED_SECONDS)
        if child.poll() is not None:
            sys.exit(f"{command} ended")
        spent = nanoseconds() - before
        peak = Path(f"/proc/{child.pid}/status").read_text().split("VmHWM:")[1].split()[0]
        child.terminate()
    return spent / MEASURED_SECONDS / 1e6, int(peak) / 1024


def main() -> None:
    subprocess.run("modprobe -a tinyoled-vpanel tinyoled-i2c i2c-dev".split(), check=True)
    figures = {}
    for measure, commands in zip((once, running), json.loads(sys.argv[1])):
        for command in commands:
            fit(GLASS if "luma" in command else
                f"{GLASS}/device=ssd1306-128x64:reg=0x3c:solomon,no-console")
            figures[command] = measure(command)
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
