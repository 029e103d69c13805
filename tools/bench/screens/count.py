# SPDX-License-Identifier: GPL-2.0
"""Runs in a guest whose clock counts instructions: a nanosecond of processor time is one."""

import functools
import json
import os
import random
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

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


def nanoseconds(process: psutil.Process) -> int:
    """With its threads, the commands that it ran, and those that still run."""
    total = 0
    for one in process, *process.children(recursive=True):
        with suppress(OSError, psutil.Error):
            ended = one.cpu_times().children_user + one.cpu_times().children_system
            total += time.clock_gettime_ns(~one.pid << 3 | 2) + round(ended * 10**9)
    return total


@functools.cache
def bring_to_life() -> None:
    """For the examples: noon, a network with traffic, and sensors whose readings change."""
    def stir() -> None:
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            while True:
                sender.sendto(bytes(random.randrange(1400)), ("10.0.0.2", 9))
                for sensor in sensors:
                    (sensor / "new").write_text(str(random.randrange(20000, 50000)))
                    (sensor / "new").rename(sensor / "temp1_input")
                time.sleep(1)

    # A dummy interface drops all that is sent on it.
    subprocess.run("date -s 12:00 && modprobe dummy && ip link add eth9 type dummy && "
                   "ip addr add 10.0.0.1/24 dev eth9 && ip link set eth9 up && "
                   "mount -t tmpfs none /sys/class/hwmon", shell=True, check=True)
    sensors = [Path("/sys/class/hwmon", name) for name in ("cpu_thermal", "w1_slave_temp")]
    for sensor in sensors:
        sensor.mkdir()
        (sensor / "name").write_text(sensor.name)
    threading.Thread(target=stir, daemon=True).start()


def running(command: str) -> tuple[float, float]:
    with subprocess.Popen(command.split(), stderr=subprocess.PIPE, text=True) as child:
        time.sleep(SETTLING_SECONDS)
        before = nanoseconds(psutil.Process(child.pid))
        time.sleep(MEASURED_SECONDS)
        if child.poll() is not None:
            sys.exit(f"{command} ended")
        spent = nanoseconds(psutil.Process(child.pid)) - before
        peak = Path(f"/proc/{child.pid}/status").read_text().split("VmHWM:")[1].split()[0]
        child.terminate()
        # A page whose source has failed is cheaper than the real one.
        if "examples" in command and (complaint := child.communicate()[1]):
            sys.exit(f"{command} said: {complaint}")
    return spent / MEASURED_SECONDS / 1e6, int(peak) / 1024


def main() -> None:
    subprocess.run("modprobe -a tinyoled-vpanel tinyoled-i2c i2c-dev".split(), check=True)
    figures = {}
    for measure, commands in zip((once, running), json.loads(sys.argv[1])):
        for command in commands:
            if "examples" in command:
                bring_to_life()
            fit(GLASS if "luma" in command else
                f"{GLASS}/device=ssd1306-128x64:reg=0x3c:solomon,no-console")
            figures[command] = measure(command)
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
