# SPDX-License-Identifier: GPL-2.0
"""The rig must notice every way in which a guest goes wrong, or no other test means anything."""

import subprocess
import sys

from cases import Verdict, googletest, kunit
from in_guest import SCAN_FOR_LEAKS
from rig import builds, host, kernels
from rig.console import Console
from rig.guest import Guest


def bare_guest(kernel="stock-6.12", **settings):
    return Guest(kernels.named(kernel), driver=False, panel=False, icount=True, **settings)


def run_faulty_module(fault, afterwards=""):
    kernel = kernels.named("debug")
    module = host.workspace() / f"faulty-{fault}.ko"
    module.write_bytes(builds.modules(kernel, ["tests/vm/scenarios/faulty"])["faulty.ko"])
    guest = bare_guest("debug", files={"/root/faulty.ko": module})
    return guest.run(f"insmod faulty.ko fault={fault}{afterwards}")


def test_status_output_and_files_come_back(scratch):
    (scratch / "in").write_bytes(bytes(range(256)))
    guest = bare_guest(files={"/root/in": scratch / "in"}, out=scratch)
    result = guest.run("cp in /out/copy; printf 'one\ntwo'; exit 7")
    assert (result.status, result.output, result.problem) == (7, "one\ntwo", None), result
    assert (scratch / "copy").read_bytes() == bytes(range(256))


def test_a_crash_fails(scratch):
    assert "Kernel panic" in bare_guest().run("echo c > /proc/sysrq-trigger").problem


def test_a_hang_fails(scratch):
    assert "timed out" in bare_guest(timeout=3).run("while :; do :; done").problem


def test_only_an_announced_poweroff_passes(scratch):
    assert "stopped before" in bare_guest().run("poweroff -f").problem
    bare_guest(shuts_down=True).run("poweroff -f").check()


def test_the_debug_kernel_catches_each_kind_of_bug(scratch):
    for fault, report in (("overflow", "KASAN: slab-out-of-bounds"), ("shift", "UBSAN: shift"),
                          ("sleep", "sleeping function called"), ("locks", "circular locking")):
        problem = run_faulty_module(fault).problem
        assert report in (problem or ""), (fault, problem)


def test_the_debug_kernel_catches_a_leak(scratch):
    assert "memory leaks" in run_faulty_module("leak", SCAN_FOR_LEAKS).problem


def test_clients_survive_suspend(scratch):
    bare_guest("debug", clients=True).run("""set -e
        echo +2 > /sys/class/rtc/rtc0/wakealarm
        echo freeze > /sys/power/state
        python3 -c 'import PIL.Image, luma.oled.device, smbus2, spidev'
        weston --version""").check()


def test_a_kernel_message_is_lifted_out_of_a_line(scratch):
    console = Console(lambda text: None, lambda text: None)
    for line in ("@@rig start\n", "[  OK<4>[  1.5] WARNING: here\r\n", "  ] A.b\n"):
        console.feed(line)
    assert console.output == ["[  OK  ] A.b\n"]
    assert console.kernel_trouble() == "[  1.5] WARNING: here"


def test_an_unfinished_test_fails(scratch):
    outcomes = googletest("[ RUN      ] A.b\n[       OK ] A.b (0 ms)\n[ RUN      ] A.c\n")
    assert [(o.name, o.verdict) for o in outcomes] == [("A.b", Verdict.PASSED),
                                                       ("A.c", Verdict.FAILED)]
    outcomes = kunit("[ 1.0]     # Subtest: s\n[ 1.1]     ok 1 a\n[ 1.2]     not ok 2 b\n")
    assert [(o.name, o.verdict) for o in outcomes] == [
        ("s.a", Verdict.PASSED), ("s.b", Verdict.FAILED), ("s", Verdict.FAILED)]


def status_and_closing_line(words):
    done = subprocess.run([sys.executable, "-m", "pytest", "-q", f"--filter={words}",
                           "tests/vm/scenarios/runner/sample.py"],
                          cwd=host.CHECKOUT, capture_output=True, text=True)
    return done.returncode, done.stdout.splitlines()[-1]


def test_a_filter_names_a_test_or_else_chooses_cases_and_each_case_counts():
    for words, expected in {"": (0, "5 passed, 0 failed"),
                            "sample.real": (0, "1 passed, 0 failed"),
                            "stock-rt": (0, "2 passed, 0 failed"),
                            "Drawing": (0, "2 passed, 0 failed"),
                            "sample.real:Drawing": (0, "3 passed, 0 failed"),
                            "Odd:Mmap": (1, "2 passed, 2 failed"),
                            "Absent": (5, "0 passed, 0 failed")}.items():
        assert status_and_closing_line(words) == expected, words
