# SPDX-License-Identifier: GPL-2.0
"""The running loop, on a panel made of files and with a clock that the test moves."""

import gc
import itertools
import os
import select
import shutil
import struct
import sys
import threading
import time
from pathlib import Path

import pytest
from PIL import Image
from tinyoled import Error, Panel, pages
from tinyoled.device import framebuffer, panel, sharing
from tinyoled.cli import main
from tinyoled.pages import sources
from tinyoled.verbs import pages as verbs
from tinyoled.screens import text

NOON = 1_800_014_400
DARK = bytes(128 * 64)
TWO_PAGES = "[[page]]\ntext = 'one'\n[[page]]\ntext = 'two'\n"


def words(shown):
    return text.draw(shown, (128, 64), "1").convert("L").tobytes()


class World:
    """A test is a generator: it yields the seconds for which the loop is to run on."""

    def __init__(self, sysfs, monkeypatch):
        self.sysfs, self.file = sysfs, sysfs.parent / "pages.toml"
        self.now, self.wall, self.stride, self.frames = 1000.0, NOON - 1000.0, 0, {}
        monkeypatch.setenv("TZ", "UTC")
        monkeypatch.delenv("TINYOLED_PANEL", raising=False)
        monkeypatch.setattr(time, "monotonic", lambda: self.now)
        monkeypatch.setattr(time, "time", lambda: self.now + self.wall)
        monkeypatch.setattr(sources, "wait_for", self._wait)
        monkeypatch.setattr(verbs, "USUAL_FILE", str(self.file))
        monkeypatch.setattr(panel, "bound_devices", lambda: [
            file.parent for file in sysfs.parent.glob("**/*-003c/label")])
        monkeypatch.setattr(framebuffer, "write", lambda path, picture: self.frames.update(
            {path.name: picture.convert("L").tobytes()}))
        monkeypatch.setattr(framebuffer, "read",
                            lambda path: Image.frombytes("L", (128, 64), self.frames[path.name]))

    @property
    def shown(self):
        return self.frames["fb0"]

    def get(self, name):
        return int(next(self.sysfs.rglob(name)).read_text())

    def run(self, script, content=None, *options):
        if content is not None:
            self.file.write_text(content)
        self.play(script)
        assert main(options or ["pages"]) == 130

    def play(self, script):
        self._script, self._until = script(), self.now

    def _wait(self, seconds, inputs=()):
        for thread in threading.enumerate():
            if "_measure" in thread.name:
                thread.join()
        if ready := select.select(inputs, [], [], 0)[0]:
            return ready
        if self.now < self._until:
            self.now = min(self._until, self.now + max(seconds, self.stride, 0.001))
        elif (more := next(self._script, None)) is None:
            raise KeyboardInterrupt
        else:
            self._until = self.now + more
        return []


@pytest.fixture
def world(sysfs, monkeypatch):
    return World(sysfs, monkeypatch)


def test_pages_take_turns_whatever_the_clock_does(world):
    def script():
        assert world.shown == words("hello")
        yield 3
        for page, jump in ("one", -9e5), ("two", 9e7), ("one", 0):
            yield 5
            assert world.shown == words(page)
            world.wall += jump

    world.run(script, f"[start]\ntext = 'hello'\n{TWO_PAGES}")
    assert world.shown == DARK


def test_each_value_has_its_own_interval(world):
    source = world.file.with_name("value")

    def script():
        source.write_text("new")
        yield 20
        assert world.shown == words("old")
        yield 71
        assert world.shown == words("new")
        source.unlink()
        yield 61
        assert world.shown == words("failed")

    source.write_text("old")
    world.run(script, "[[page]]\nfile = 'value'\ninterval = 60")


def test_a_condition_skips_a_page(world):
    state = world.file.with_name("state")

    def script():
        for word, wanted in (("idle", {"one"}), ("Playing", {"one", "two"}), ("gone", {""})):
            state.write_text(word)
            yield 2.5
            seen = set()
            for _ in range(4):
                seen.add(world.shown)
                yield 3
            assert seen == set(map(words, wanted))

    state.write_text("idle")
    world.run(script, "[source.state]\nfile = 'state'\n[[page]]\nwhen = 'state != gone'\n"
              "text = 'one'\n[[page]]\nwhen = 'state == playing'\ntext = 'two'")


def test_an_urgent_page_takes_over_and_wakes_the_panel(world):
    room = world.file.with_name("room")

    def script():
        yield 20
        assert world.shown == DARK
        room.write_text("30000")
        yield 2.1
        for _ in range(9):
            assert world.shown == words("Too warm") and not Panel(world.sysfs).is_asleep
            yield 3
        room.write_text("29999")
        yield 2.1
        assert world.shown == words("one")
        yield 12
        assert world.shown == DARK
        Panel(world.sysfs).off()
        room.write_text("31000")
        yield 5
        assert world.get("bl_power") == 4

    room.write_text("21000")
    world.run(script, f"sleep_after = 10\n[source.room]\nfile = 'room'\nscale = 0.001\n{TWO_PAGES}"
              "[[page]]\nwhen = 'room >= 30'\nurgent = true\ntext = 'Too warm'")


def test_a_graph_is_sampled_while_it_is_not_seen(world):
    level = world.file.with_name("level")

    def script():
        for number in 0, 100, 0:
            level.write_text(str(number))
            yield 20
        yield 1
        picture = Image.frombytes("L", (128, 64), world.shown)
        left, middle, right = (picture.crop((x, 0, x + 1, 64)).getbbox()[1] for x in (10, 64, 118))
        assert left == right > middle + 40

    level.write_text("0")
    world.run(script, "[source.level]\nfile = 'level'\n[[page]]\ntext = 'one'\nseconds = 60\n"
              "[[page]]\nrows = [{ graph = 'level' }]")


def test_a_picture_on_a_dead_mount_holds_up_only_its_page(world, monkeypatch):
    def script():
        yield 6.5
        assert world.shown == words("timed out")
        yield 5
        assert world.shown == words("one")

    answer, is_file = threading.Event(), os.path.isfile
    monkeypatch.setattr(os.path, "isfile",
                        lambda file: answer.wait() if "dead" in str(file) else is_file(file))
    monkeypatch.setattr(threading, "enumerate", list)
    try:
        world.run(script, f"[[page]]\nscreen = 'image'\nfile = 'dead'\nseconds = 9\n{TWO_PAGES}")
    finally:
        answer.set()


def test_a_program_shows_pages_of_its_own_values(world):
    def script():
        assert world.shown == words("1 of 9")
        yield 4.5
        assert world.shown == words("3 of 9")

    world.play(script)
    with pytest.raises(KeyboardInterrupt):
        pages.show({"page": [{"format": "{count} of {total}"}]},
                   {"count": itertools.count(1).__next__, "total": 9})
    assert world.shown == DARK


def test_a_page_stays_until_its_line_has_scrolled(world):
    def script():
        seen = set()
        for _ in range(12):
            yield 1
            seen.add(world.shown)
        assert len(seen) > 9 and words("two") not in seen

    world.run(script, TWO_PAGES.replace("'one'", f"'{'a long title ' * 4}'\nscroll = true"))


def test_a_good_change_is_taken_and_a_bad_one_is_not(world, capsys):
    def script():
        assert any(world.shown)
        for content in "[[page]]\ntext = 'first'", "[[page]]\ntxet = 'second'", "":
            world.file.write_text(content)
            yield 9
            assert world.shown == words("first")
        assert capsys.readouterr().err.count("The earlier pages stay") == 2
        world.file.write_text("[[page]]\ntext = 'third'")
        yield 2
        assert world.shown == words("third")

    world.run(script)


def test_it_is_dim_and_off_in_the_set_hours(world):
    def script():
        for hour, brightness, power in ((12, 64, 0), (21, 8, 0), (23.5, 64, 1), (30.9, 64, 1),
                                        (31.1, 64, 0), (45, 8, 0)):
            world.wall = NOON + (hour - 12) * 3600 - world.now
            yield 3
            assert (world.get("brightness_limit"), world.get("sleep")) == (brightness, power), hour
            assert (world.get("brightness"), world.get("bl_power")) == (127, 0)
            assert (world.shown == DARK) == bool(power)
        assert world.get("screen_shift_seconds") == 60

    world.run(script, f"off = '23:00-07:00'\ndim = '20:00-23:00'\n{TWO_PAGES}", "pages", "--care")
    assert (world.get("brightness_limit"), world.get("screen_shift_seconds")) == (255, 0)


def test_a_button_wakes_it_and_then_turns_the_page(world):
    device = world.file.with_name("event0")
    os.mkfifo(device)
    keys = os.open(device, os.O_RDWR)

    def press():
        os.write(keys, b"".join(struct.pack("llHHi", 0, 0, 1, 256, state) for state in (1, 2, 0)))

    def script():
        yield 61
        assert world.get("sleep") and world.shown == DARK
        for page in "one", "two", "one":
            press()
            yield 50
            assert not world.get("sleep") and world.shown == words(page)
        yield 12
        assert world.get("sleep")

    world.run(script, f"seconds = 0\nsleep_after = 60\nbutton = '{device}'\n{TWO_PAGES}")
    assert not world.get("sleep")


def test_a_newcomer_wakes_it_but_not_a_panel_that_its_owner_switched_off(world):
    def script():
        yield 12
        Panel(world.sysfs).claim()
        assert not world.get("sleep")
        yield 4
        assert any(world.shown)
        Panel(world.sysfs).off()
        yield 20
        Panel(world.sysfs).claim()
        yield 4

    world.run(script, f"sleep_after = 10\n{TWO_PAGES}")
    assert world.get("bl_power") == 4


def test_stats_with_care_sleeps_after_the_driver_s_time(world):
    def script():
        yield 28
        assert not world.get("sleep")
        yield 4
        assert world.get("sleep")

    (world.sysfs / "blank_seconds").write_text("30")
    world.run(script, None, "stats", "--care")


def test_it_waits_for_a_newer_program(world):
    def script():
        newer = sharing.Claim(world.sysfs)
        world.frames["fb0"] = words("newer")
        yield 30
        assert world.shown == words("newer")
        del newer
        yield 1.1
        assert world.shown == words("one")

    world.run(script, TWO_PAGES)


@pytest.mark.parametrize("label", ["oled", "1-003c"])
@pytest.mark.parametrize("port", ["", "usb2/i2c-7/"])
def test_it_follows_its_panel_to_another_bus_number(world, label, port):
    (world.sysfs / "label").write_text(label)

    def script():
        shutil.move(world.sysfs, world.sysfs.with_name("away"))
        yield 100
        world.frames.clear()
        (world.sysfs.parent / port).mkdir(parents=True, exist_ok=True)
        moved = shutil.move(world.sysfs.with_name("away"), world.sysfs.parent / f"{port}7-003c")
        (moved / "graphics/fb0").rename(moved / "graphics/fb3")
        (moved / "backlight/1-003c").rename(moved / "backlight/7-003c")
        (moved / "label").write_text(label.replace("1-", "7-"))
        yield 3
        assert list(world.frames) == ["fb3"]

    world.run(script, TWO_PAGES)


def test_it_draws_on_where_settings_cannot_be_changed(world, monkeypatch, capsys):
    def refuse(*_):
        raise Error("cannot change that: Read-only file system")

    def script():
        yield 6
        assert world.shown == words("two")
        yield 60
        assert world.shown == DARK

    monkeypatch.setattr(Panel, "set", refuse)
    world.run(script, f"sleep_after = 60\n{TWO_PAGES}", "pages", "--care")
    assert capsys.readouterr().err.count("\n") == 1


def test_once_obeys_care(world):
    assert main(["clock", "--once", "--care"]) == 0
    assert any(world.shown)
    assert (world.get("brightness_limit"), world.get("screen_shift_seconds")) == (64, 60)


@pytest.mark.parametrize("state, shown", [("stopping", "Shutting down\nUnplug when dark"),
                                          ("running", "")])
def test_the_last_page_is_for_a_shutdown_only(world, tmp_path, monkeypatch, state, shown):
    (tmp_path / "systemctl").write_text(f"#!/bin/sh\necho {state}\n")
    (tmp_path / "systemctl").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    world.run(lambda: iter([20]), f"sleep_after = 10\n[shutdown]\n{TWO_PAGES}")
    assert world.shown == words(shown) and not world.get("sleep")


def test_memory_is_level_over_a_month(world):
    """A frame every half hour, each with text that was never seen before."""
    source, counts, numbers = world.file.with_name("value"), [], itertools.count()

    def script():
        world.stride = 1800
        for day in range(30):
            for _ in range(48):
                source.write_text(f"{next(numbers)} שיר" if day % 2 else str(next(numbers)))
                yield 1800
            world.file.touch()
            gc.collect()
            counts.append((sys.getallocatedblocks(), len(os.listdir("/proc/self/fd")),
                           int(Path("/proc/self/statm").read_text().split()[1])
                           * os.sysconf("SC_PAGESIZE")))

    source.touch()
    world.run(script, "off = '02:00-04:00'\n[[page]]\nfile = 'value'\n[[page]]\nscreen = 'clock'\n"
              "[[page]]\nrows = [{ file = 'value', graph = true }, { value = 'memory' }]")
    blocks, files, resident = (late - early for early, late in zip(counts[9], counts[29]))
    assert blocks < 1000 and files <= 0 and resident < 1 << 20, counts


def test_a_script_s_picture_waits_for_a_newer_program(world):
    older = Panel(world.sysfs)
    older.show(Image.new("L", (128, 64)))
    newer = sharing.Claim(world.sysfs)
    assert older.drawers() == [sharing.describe(os.getpid())] * 2
    older.show(Image.new("L", (128, 64), 255))
    assert world.shown == DARK
    del newer
    assert any(world.shown != DARK or time.sleep(0.1) for _ in range(600))


def test_settings_are_read_and_written_by_name(world, capsys):
    assert main(["set", "Shift-Seconds", "90"]) == main(["set", "shift_seconds"]) == 0
    assert capsys.readouterr().out == "90\n"
    (world.sysfs / "label").chmod(0o444)
    (world.sysfs / "uevent").touch()
    assert main(["set"]) == 0
    listed = dict(map(str.split, capsys.readouterr().out.splitlines()))
    assert listed["chip"] == "ssd1306" and "uevent" not in listed
    for mistake, says in ((["shift_second"], "did you mean shift_seconds?"),
                          (["../x", "1"], "no setting"), (["label", "x"], "only be read")):
        assert main(["set", *mistake]) == 1 and says in capsys.readouterr().err
