# SPDX-License-Identifier: GPL-2.0
"""Sources, and the formats and conditions that name them."""

import json
import os
import time
from contextlib import closing
from pathlib import Path

import pytest
from tinyoled.pages import formats, machine, readings
from tinyoled.pages.config import Source
from tinyoled.pages.sources import Sources

DATA = {"bed": {"actual": 59.6}, "jobs": [{"name": "cube {cpu}"}], "count": 48213, "on": True,
        "size": 3 << 39, "left": 3725, "a.b": "dot", "rate": "12.5 W", "none": None}


def is_running(mark):
    return os.system(f"grep -qsa '{mark[:-1]}[{mark[-1]}]' /proc/[0-9]*/cmdline") == 0


def follow(sources, value, until):
    """Runs it until that is true, and gives each text that it had."""
    seen, deadline = [], time.monotonic() + 120
    while not until(seen):
        assert time.monotonic() < deadline, seen
        sources.wait(min(sources.refresh([value], time.monotonic()), time.monotonic() + 0.04))
        if value.reading.text not in ("...", *seen[-1:]):
            seen.append(value.reading.text)
    return seen


@pytest.mark.parametrize("source, shown, says", [
    ("command = 'echo no >&2; exit 3'", "failed", "status 3, 'no'"),
    ("command = 'echo inactive; exit 3'", "inactive", ""),
    ("command = 'echo on; sleep 600', timeout = 0.1", "timed out", "write follow"),
    ("command = 'exec > /dev/null 2>&1; sleep 600', timeout = 0.1", "timed out", "timed out"),
    ("command = 'yes', timeout = 300", "y", ""),
    ("command = 'yes >&2', timeout = 300", "failed", "failed"),
    ("command = 'yes | head -c 200000 >&2; echo 42', timeout = 300", "42", ""),
    ("command = 'echo quick; sleep 600 &', timeout = 300", "quick", ""),
    ("command = 'cat; echo no input', timeout = 300", "no input", ""),
    (r"""command = '''printf '\033[31m$(id) {0}\0' ''', timeout = 300""", "$(id) {0}", ""),
    ("follow = 'echo one; sleep 600', timeout = 300", "one", ""),
    ("follow = 'yes', timeout = 300", "y", ""),
    ("follow = 'printf last', timeout = 300", "last", ""),
    ("follow = 'cat /dev/zero', timeout = 0.2", "...", ""),
    ("follow = 'absent-program', timeout = 300", "failed", "status 127"),
    ("file = 'absent'", "failed", "No such file"),
    ("file = '/dev/zero'", "", ""),
    ("format = '{memory.absent}%'", "--", "memory.absent"),
    ("format = '{hostname.__class__}'", "--", "hostname.__class__"),
    ("value = 'disk', disk = '/absent', bar = false", "no disk", ""),
    ("value = 'address', interface = 'lo0'", "no such interface", "did you mean lo?"),
    ("value = 'traffic', interface = 'absent0'", "no such interface", "absent0"),
    ("value = 'ip', interface = 'lo'", "127.0.0.1", ""),
    ("value = 'temp', sensor = 'absent'", "no sensor", "")])
def test_trouble_spoils_only_its_own_value(pages, source, shown, says):
    page = "[[page]]\nrows = [{{ label = 'A', {} }}, {{ label = 'B', {} }}]"
    assert (pages(page.format(source, "command = 'echo fine', timeout = 300"), says=says)
            == pages(page.format(f"text = '{shown}'", "text = 'fine'")))


@pytest.mark.parametrize("key", ["command", "follow"])
def test_a_command_is_not_root_and_leaves_nothing_behind(pages, key):
    mark = f"600.{os.getpid()}"
    assert (pages(f"[[page]]\ntimeout = 300\n{key} = 'sleep {mark} & id -u'")
            == pages(f"[[page]]\ntext = '{os.geteuid() or 65534}'"))
    assert any(not is_running(mark) or time.sleep(0.1) for _ in range(600))


def test_a_source_is_read_once_for_all_cells(pages):
    picture = pages("[source.id]\ncommand = 'echo $$'\ntimeout = 300\n"
                    "[[page]]\nvalue = 'id'\n[[page]]\nformat = '{ID}'")
    assert picture.crop((0, 0, 128, 64)) == picture.crop((0, 64, 128, 128))


def test_a_hundred_commands_need_little_memory(process, tmp_path):
    (tmp_path / "p.toml").write_text("".join(
        f"[[page]]\ncommand = 'sleep 0.1; echo {at}'\ntimeout = 300\n" for at in range(100)))
    assert process("pages", "p.toml", shell='ulimit -v 307200; exec "$@"')[:2] == (0, "")


def test_a_follower_that_ends_is_started_again_ever_later():
    with closing(Sources("/")) as sources:
        value, rests = sources.value(Source(follow="echo $$")), []
        for _ in range(8):
            follow(sources, value, lambda _: value.due > time.monotonic() and not value.is_busy)
            rests.append(value.due - value.began)
            value.due = 0
    assert all(rest >= least for rest, least in zip(rests, (1, 2, 4, 8, 16, 32, 60, 60)))
    assert rests[0] < 32 and rests[-1] < 120


def test_a_silent_command_times_out_while_a_line_scrolls():
    with closing(Sources("/")) as sources:
        value = sources.value(Source(command="sleep 600", timeout=0.1))
        assert follow(sources, value, bool) == ["timed out"]


def test_a_flood_ends_on_its_newest_line_and_is_not_all_drawn():
    with closing(Sources("/")) as sources:
        began, value = time.monotonic(), sources.value(Source(follow="seq 50000; sleep 600"))
        seen = follow(sources, value, lambda seen: "50000" in seen)
    assert len(seen) <= 20 * (time.monotonic() - began) + 1
    assert seen == sorted(seen, key=int)


@pytest.mark.parametrize("written, shown", [
    ("Bed {d.bed.actual:.0f}", "Bed 60"), ("{d.jobs.0.name}", "cube {cpu}"),
    ("{d.jobs[-1].name:.4}", "cube"), ("{d.count:,}", "48,213"), ("{d.count}", "48213"),
    ("{d.on} {{x}}", "true {x}"), ("{d.size:bytes}", "1.5T"), ("{d.left:duration}", "1:02:05"),
    ("{d[a.b]}", "dot"), ("{d.rate:.0f} {d.bed.actual:03d}", "12 060"), ("{room}", "21.437"),
    ("{room:.1f}°C", "21.4°C"), ("{room:duration}", "0:21")])
def test_a_format_looks_like_its_text(pages, run, written, shown):
    Path("data").write_text(json.dumps(DATA, indent=1))
    Path("room").write_text("21437\n")
    assert pages("[source.d]\nfile = 'data'\n[source.room]\nfile = 'room'\nscale = 0.001\n"
                 f"[[page]]\nformat = '{written}'") == run("text", shown)


@pytest.mark.parametrize("name", ["d.none", "d.jobs.1", "d.count.real", "d.jobs.0.name:.1f"])
def test_a_missing_field_is_named(pages, run, name):
    Path("data").write_text(json.dumps(DATA))
    assert pages(f"[source.d]\nfile = 'data'\n[[page]]\nformat = 'A {{{name}}}'",
                 says=name.partition(":")[0]) == run("text", "--", "--")


@pytest.mark.parametrize("text, number", [
    ("4,211", 4211), ("0,85", 0.85), ("0,850", 0.85), ("1.234,5", 1234.5), ("9:22", 562),
    ("1,234,567.5", 1234567.5), ("-58 dBm", -58), ("−5°C", -5), ("1:23/9:22 (14%)", 14),
    ("3 of 10 (30%)", 3), ("temp=48.3'C", 48.3), ("T48", 48), ("1.5e+3", 1500), ("1e+999", None),
    ("sda1 45%", 45), ("none", None)])
def test_the_number_in_a_text(text, number):
    assert readings.number_in(text) == number


@pytest.mark.parametrize("condition, text, holds", [
    ("a >= 30", "30°C", True), ("a>30", "30", False), ("a < -0.5", "-1", True),
    ("a == 1", "1.0", True), ("a == open", "Open", True), ("a != 'two words'", "two words", False),
    ("a < 5", "none", False), ("a != 0", None, False), ("a != playing", None, True)])
def test_a_condition(condition, text, holds):
    parsed = formats.parse_condition(condition, {"a": Source()})
    reading = readings.of(text) if text else readings.Reading("failed", is_spoilt=True)
    assert formats.holds(parsed, lambda _: reading) is holds
    assert not formats.holds(parsed, lambda _: readings.WAITING)


@pytest.mark.parametrize("value, shown", [
    ("value = 'temperature'", "48°C"), ("value = 'temperature'\nunit = 'Fahrenheit'", "118°F"),
    ("file = 'temp1_input'\nunit = 'fahrenheit'", "71°F"), ("file = 'temp1_input'", "21437"),
    ("file = 'temp1_input'\nunit = '°C'", "21°C"),
    ("value = 'uptime'", "2d 3h"), ("value = 'disk'", "71%"), ("value = 'free'", "1.5T"),
    ("value = 'ram'", "41%"), ("format = '{disk.used}/{disk.total}'", "3.5T/5.0T"),
    ("value = 'traffic'", "↓1.0M ↑12B"), ("value = 'traffic.up'", "12B"),
    ("value = 'wifi'", "-58 dBm"), ("format = '{battery} {battery.status}'", "87% full"),
    ("value = 'load'", "0.50"), ("value = 'throttled'", "low voltage")])
def test_built_in_values_are_worded_shortly(pages, run, monkeypatch, value, shown):
    Path("temp1_input").write_text("21437\n")
    monkeypatch.setattr(machine.Thermometer, "celsius", lambda _: 47.9)
    monkeypatch.setattr(machine.Traffic, "rates", lambda _: (1023 << 10, 12.2))
    monkeypatch.setattr(os, "getloadavg", lambda: (0.5, 0, 0))
    for name, result in {"disk": machine.Usage(71, 7 << 39, 3 << 39, 5 << 40), "signal": -58,
                         "memory": machine.Usage(41, 0, 0, 0), "uptime": 51.5 * 3600,
                         "battery": (87, "full"), "throttling": 5}.items():
        monkeypatch.setattr(machine, name, lambda *_, result=result: result)
    assert pages(f"[[page]]\n{value}") == run("text", shown)


def test_a_unit_that_converts_nothing_is_explained(pages, run):
    assert pages("[[page]]\ntext = '70'\nunit = 'f'", says="use scale") == run("text", "70")


def test_a_page_that_cannot_be_drawn_spoils_only_itself(pages, run):
    picture = pages("[[page]]\nscreen = 'image'\nfile = 'absent'\n[[page]]\ntext = 'Hi'",
                    says="there is no file")
    assert picture.crop((0, 0, 128, 64)).getbbox()
    assert picture.crop((0, 64, 128, 128)) == run("text", "Hi")
