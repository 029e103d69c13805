# SPDX-License-Identifier: GPL-2.0
"""Boots a fresh guest for each driver, and gathers what they measured."""

import shutil
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from rig import host, kernels
from rig.guest import Guest

from . import traces
from .results import OURS, Results

SECTIONS = ("i2c", "spi", "size", "latency", "sensor", "console", "memory", "formats", "adapters",
            "deep", "refresh", "trace")

_PROGRAM = "tools/bench/guest"
_SOURCES = host.CHECKOUT / _PROGRAM


@dataclass(frozen=True)
class Job:
    driver: str
    sections: tuple[str, ...]

    @property
    def traced(self) -> bool:
        return self.sections == ("trace",)

    @property
    def name(self) -> str:
        return f"{self.driver}-trace" if self.traced else self.driver


def _jobs(drivers: Sequence[str], sections: Sequence[str]) -> list[Job]:
    timed = tuple(section for section in SECTIONS if section in sections and section != "trace")
    jobs = [Job(driver, timed) for driver in drivers if timed]
    if OURS in drivers and "trace" in sections:
        jobs.append(Job(OURS, ("trace",)))
    # Python is the slowest to emulate, so it starts first.
    return sorted(jobs, key=lambda job: job.driver != "luma.oled")


def _guest(job: Job, scenes: Path, out: Path) -> Guest:
    return Guest(kernels.named("stock-6.12" if job.traced else "peer"), driver=job.driver == OURS,
                 programs=[_PROGRAM], clients=job.driver == "luma.oled",
                 device_tree=[_SOURCES / "traced.dts"] if job.traced else [],
                 files={"/root/scenes": scenes,
                        "/root/luma_player.py": _SOURCES / "luma_player.py"},
                 append="fbcon=font:6x8", icount=True, is_measured=True, timeout=1800, out=out)


def measure(drivers: Sequence[str], sections: Sequence[str], scenes: Path, logs: Path) -> Results:
    def run(job: Job) -> None:
        def report(line: str) -> None:
            host.progress(f"{time.monotonic() - began:3.0f} s {job.name}: {line.rstrip()}")

        shutil.rmtree(logs / job.name, ignore_errors=True)
        result = _guest(job, scenes, logs / job.name).run(
            f"tinyoled-bench {job.driver} {' '.join(job.sections)}", report)
        if not result.passed:
            raise host.RigError(f"{job.name}: {result.problem or 'the measurement failed'}")

    began = time.monotonic()
    jobs = _jobs(drivers, sections)
    host.progress(f"Measuring {', '.join(job.name for job in jobs)}")
    # Guest time counts instructions, so guests that run side by side do not disturb each other.
    with ThreadPoolExecutor(host.CORES) as pool:
        runs = [pool.submit(run, job) for job in jobs]
    failures = [str(error) for done in runs if (error := done.exception())]
    if failures:
        raise host.RigError("\n".join(failures))

    results = Results()
    for job in jobs:
        results.add_lines(job.driver, (logs / job.name / "samples").read_text().splitlines())
        if job.traced:
            traces.add_to(results, logs / job.name)
    return results
