# SPDX-License-Identifier: GPL-2.0
"""How `run` starts a program. With no panel bound, that is all that it does."""

import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from tinyoled.device.panel import bound_devices

COMMAND = Path(__file__).parents[3] / "tools/command/run"
REPORT = "import sys; print(sys.prefix, __name__, sys.argv[1:], sys.path[0], sys.flags.optimize)\n"

pytestmark = pytest.mark.skipif(bool(bound_devices()), reason="this machine has a real panel")


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, text, mode=0o755):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    Path(name).chmod(mode)


def start(*words, **environment):
    return subprocess.run(words, env={"PATH": "/usr/bin:/bin", **environment}, text=True,
                          capture_output=True)


def run(*words, **environment):
    return start(COMMAND, "run", *words, **environment)


def environment_at(name):
    venv.create(name, symlinks=True)
    return Path(name).resolve()


@pytest.mark.parametrize("words", [
    ["./with-venv", "--help", "-m", "a b"], ["./wrapper", "one"], ["own/bin/python3", "sub/x.py"],
    ["python3", "-u", "-O", "sub/x.py", "-x"], ["python3", "-m", "sub.x", "--panel"],
    ["python3", "-I", "sub/x.py"], ["python3", "-c", REPORT], ["python3", "-X", "utf8", "sub/x.py"],
    ["python3", "sub/fails.py"], ["python3", "sub/broken.py"], ["python3", "sub/threads.py"],
    ["sh", "-c", "exit 42"], ["env"], ["grep", "^Sig[BI]", "/proc/self/status"],
    ["sh", "-c", "kill -USR1 $$"], ["echo", "--", "--lend", "--", ""]], ids=" ".join)
def test_a_program_cannot_tell_the_difference(words):
    own = environment_at("own")
    write("with-venv", f"#!{own}/bin/python -O\n{REPORT}")
    write("wrapper", '#!/bin/sh\nexec own/bin/python sub/x.py "$@"\n')
    write("sub/x.py", REPORT, 0o644)
    write("sub/fails.py", "def f(): 1 / 0\nf()\n")
    write("sub/broken.py", "def\n")
    write("sub/threads.py", "import atexit, sys\nname = 5\n"
          "atexit.register(lambda: print(sys.modules['__main__'].name))\n")
    alone, under_run = start(*words), run(*words)
    assert alone.stdout or alone.returncode
    assert (under_run.returncode, under_run.stdout) == (alone.returncode, alone.stdout)
    said = [line for line in under_run.stderr.splitlines() if "no panel is bound" not in line]
    assert said == alone.stderr.splitlines()


def test_a_script_catches_its_own_errors():
    words = "python3", Path(__file__).with_name("falls_back.py")
    alone, under_run = start(*words), run(*words)
    assert alone.stdout.count("not found") == 2
    assert (under_run.stdout, under_run.stderr) == (alone.stdout, "")


def test_a_module():
    write("sub/x.py", REPORT)
    words = "-m", "sub.x", "-v"
    assert run(*words).stdout == start(sys.executable, *words).stdout != ""


@pytest.mark.parametrize("first_line", ["", "#!/usr/bin/python3", "#!/usr/bin/env python3",
                                        "#!/no/such/python"])
def test_a_script_needs_no_permission_to_run_and_gets_the_active_environment(first_line):
    write("script", f"{first_line}\nimport PIL, tinyoled\n{REPORT}", 0o644)
    assert run("script").stdout.split()[:2] == ["/usr", "__main__"]
    active = environment_at("active")
    assert run("script", VIRTUAL_ENV=str(active)).stdout.split()[0] == str(active)


def test_a_scripts_own_environment_comes_before_the_active_one():
    own, active = environment_at("own"), environment_at("active")
    write("script", f"#!{own}/bin/python3\n{REPORT}")
    assert run("script", VIRTUAL_ENV=str(active)).stdout.split()[0] == str(own)


def test_a_shell_script_here_with_no_first_line():
    write("go.sh", "echo $1\n")
    assert run("--", "go.sh", "word").stdout == "word\n"


def test_the_program_is_the_process_that_was_started():
    write("script.py", "import os, time\nprint(os.getpid(), flush=True)\ntime.sleep(600)\n")
    with subprocess.Popen([COMMAND, "run", "script.py"], stdout=subprocess.PIPE) as process:
        assert int(process.stdout.readline()) == process.pid
        os.kill(process.pid, signal.SIGTERM)
        assert process.wait() == -signal.SIGTERM


@pytest.mark.parametrize("words, message", [
    (["absent"], "cannot run absent"), (["."], "cannot run ."), (["./odd"], "its first line"),
    (["--lend", "true"], "no panel found"), (["--i2c", "1", "true"], "no panel found"),
    (["--chip", "sh1106", "true"], "no panel found"), (["display.py"], "no panel found")])
def test_mistakes(words, message):
    write("odd", "#!/no/such/shell\n")
    write("display.py", "import adafruit_ssd1306\nadafruit_ssd1306.SSD1306_I2C(128, 64, None)\n")
    done = run(*words)
    assert done.returncode == 1 and message in done.stderr and "Traceback" not in done.stderr
