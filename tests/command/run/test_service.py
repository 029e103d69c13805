# SPDX-License-Identifier: GPL-2.0
"""The drop-in of `tinyoled service`, and carrying a program over, with a systemctl of our own."""

import re
import subprocess
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from tinyoled.cli import main
from tinyoled.run import buses, launch, service, users

SYSTEMCTL = """#!/bin/sh
here=${0%/*}
echo "$*" >> "$here/calls"
case "$*" in
    *ActiveState*) cat "$here/state" ;;
    show*) cat "$here/facts" ;;
esac
"""


@pytest.fixture(autouse=True)
def system(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("systemctl").write_text(SYSTEMCTL.replace("cat", "/bin/cat"))
    Path("systemctl").chmod(0o755)
    Path("state").write_text("active\n")
    Path("facts").write_text("LoadState=loaded\nDevicePolicy=auto\n")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(service, "UNITS", tmp_path)
    monkeypatch.setattr(users, "_PROC", tmp_path)
    monkeypatch.setattr(service, "panels", lambda: [SimpleNamespace(drawers=lambda: ["stats"])])
    monkeypatch.setattr(buses, "replacements",
                        lambda _: {Path("/dev/i2c-1"): Path("/dev/i2c-1999")})


def drop_in(unit="fan"):
    return Path(f"{unit}.service.d/tinyoled-standin.conf")


def restarts():
    return [call for call in Path("calls").read_text().splitlines() if call.startswith("restart")]


def test_a_service_is_moved_and_moved_back(capsys):
    assert main(["service", "fan"]) == 0 and "stats also draws" in capsys.readouterr().err
    assert 'BindPaths="-/dev/i2c-1999":/dev/i2c-1\n' in drop_in().read_text()
    assert "DeviceAllow" not in drop_in().read_text()
    assert main(["service", "--undo", "fan.service"]) == main(["service", "--undo", "fan"]) == 0
    assert not drop_in().parent.exists() and restarts() == ["restart fan.service"] * 2


def test_it_waits_for_the_stand_in_with_no_help_from_udevadm(monkeypatch):
    monkeypatch.setattr(service, "_stable_name", lambda _: Path("late"))
    assert main(["service", "fan"]) == 0
    line = re.search(r"ExecStartPre=-\+(.*)", drop_in().read_text())[1]
    with subprocess.Popen(line, shell=True, env={"PATH": "/usr/bin:/bin"}) as waiting:
        time.sleep(0.3)
        assert waiting.poll() is None
        Path("late").touch()
        assert waiting.wait() == 0


def test_a_service_has_its_chip_while_it_runs(tmp_path, monkeypatch):
    chip = tmp_path / "1-003c/standin/chip"
    chip.parent.mkdir(parents=True)
    chip.touch()
    panel = SimpleNamespace(device="1-003c", directory=chip.parents[1], kind="mono",
                            has=lambda _: True, get=lambda _: chip.read_text().strip())
    monkeypatch.setattr(service, "_DEVICES", str(tmp_path))
    monkeypatch.setattr(service, "find", lambda _: panel)
    monkeypatch.setattr(buses, "i2c_place", lambda _: (1, 0x3C))
    monkeypatch.setattr(buses, "require_standin", lambda _: None)

    def step(name):
        line = re.findall(rf"{name}=-\+(.*)", drop_in().read_text())[-1]
        subprocess.run(line, shell=True, check=True, env={"PATH": "/usr/bin:/bin"})
        return panel.get("chip")

    assert main(["service", "fan", "--chip", "SSD1306"]) == 0
    assert (step("ExecStopPost"), step("ExecStartPre")) == ("auto", "ssd1306")
    launch._choose_chip([panel], None)
    assert panel.get("chip") == "ssd1306"
    assert main(["service", "--undo", "fan"]) == 0 and panel.get("chip") == "auto"


def test_a_confined_service_may_open_it_and_a_stopped_one_stays_so():
    Path("facts").write_text("LoadState=loaded\nDevicePolicy=auto\nDeviceAllow=/dev/i2c-1 rw\n")
    Path("state").write_text("inactive\n")
    drop_in().parent.mkdir()
    own = drop_in().with_name("override.conf")
    own.touch()
    assert main(["service", "fan"]) == 0
    assert "DeviceAllow=/dev/i2c-1999 rw\n" in drop_in().read_text()
    assert users.release_services() == ["fan.service"]
    assert list(drop_in().parent.iterdir()) == [own] and not restarts()


@pytest.mark.parametrize("name", ["../fan", "two words", "fan\n", "*", "absent"])
def test_a_wrong_name_changes_nothing(name, capsys):
    Path("facts").write_text("LoadState=not-found\n")
    assert main(["service", name]) == 1
    assert "list-units" in capsys.readouterr().err and not list(Path().glob("*.d"))


def test_only_a_programs_own_service_is_carried_over(capsys):
    groups = ["/system.slice/fan.service", "/system.slice/fan.service/child",
              "/system.slice/system-case.slice/case@1.service", "/system.slice/cron.service",
              "/user.slice/user-1000.slice/user@1000.service/app.slice/own.service"]
    for pid, group in enumerate(groups):
        Path(str(pid)).mkdir()
        Path(f"{pid}/cgroup").write_text(f"0::{group}\n")
        Path(f"{pid}/cmdline").write_text(f"python3\0my {pid}.py\0")
    asked = []
    users.carry_over([users._user(pid, "", None) for pid in range(len(groups))], "a panel",
                     lambda question, _: asked.append(question) or "fan" in question)
    assert len(asked) == 2 and service.adopted() == ["fan.service"]
    said = capsys.readouterr().out
    for cure in "service case@1.service", "run python3 'my 3.py'", "run python3 'my 4.py'":
        assert f"tinyoled {cure}\n" in said
