# SPDX-License-Identifier: GPL-2.0
"""The page file and its values, seen through --preview."""

import os
import random
import time
from pathlib import Path

import pytest
from PIL import Image
from tinyoled import Error
from tinyoled.pages import machine
from tinyoled.pages import page_file
from tinyoled.screens import rows
from tinyoled.screens.canvas import Glass

EXAMPLES = sorted((Path(__file__).parents[3] / "Documentation/examples").glob("*.toml"))
# Every key of version 1. Later releases must go on reading this.
VERSION_1 = '''version = 1
seconds = 4
off = "23:00-07:00"
dim = "20:00-23:00"
sleep_after = 600
button = 256
[start]
screen = "image"
file = "logo.png"
invert = true
dither = "none"
[shutdown]
text = "Bye"
[[page]]
screen = "stats"
seconds = 0
interface = "lo"
disk = "largest"
sensor = "cpu_thermal"
unit = "fahrenheit"
interval = 5
[[page]]
screen = "clock"
twelve_hour = true
[[page]]
screen = "text"
command = "echo Hello"  # or: text = "Hello"
timeout = 60
size = 12
font = "DejaVu Serif"
align = "left"
scroll = true
[[page]]
screen = "qr"
value = "hostname"
caption = "Me"
[[page]]
title = "Rows"
rows = [
  { label = "Fan", file = "fan", bar = true, max = 5000 },
  { label = "Up", value = "uptime" },
]
'''


@pytest.fixture
def pages(run):
    def pages(content, **more):
        Path("pages.toml").write_bytes(content.encode() if isinstance(content, str) else content)
        return run("pages", "pages.toml", **more)

    return pages


def sheets(picture, height=64):
    return [picture.crop((0, top, picture.width, top + height)).tobytes()
            for top in range(0, picture.height, height)]


def test_version_1_is_read_and_each_page_previewed(pages, run):
    Image.new("L", (64, 64)).save("logo.png")
    Path("fan").write_text("2500\n")
    shown = sheets(pages(VERSION_1))
    assert len(set(shown)) == 7 and all(map(any, shown))
    assert shown[3] == run("text", "--size", 12, "--font", "DejaVu Serif", "--align", "left",
                           "--scroll", "Hello").tobytes()
    assert shown[6] == run("text", "Bye").tobytes()


@pytest.mark.parametrize("change", [
    lambda text: b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode(),
    lambda text: text.encode("utf-16"),
    lambda text: text.replace("[[page]]", "[[Page]]", 2).replace("screen", "SCREEN").replace(
        "true", "True").replace('"clock"', '"Clock"').replace("label", '"Label"').replace(
        '"fahrenheit"', '"Fahrenheit"').replace("sleep_after", "Sleep-After").encode()])
def test_encoding_and_case_make_no_difference(tmp_path, change):
    (tmp_path / "plain").write_text(VERSION_1)
    (tmp_path / "changed").write_bytes(change(VERSION_1))
    assert page_file.load(tmp_path / "changed") == page_file.load(tmp_path / "plain")


def test_text_that_looks_like_keys_stays_as_it_is(tmp_path):
    (tmp_path / "file").write_text(
        '[[page]] # It\'s A = "\ntext = """\nKey = "True" # No\n"""\n[[page]]\ntext = \'X=\\\'\n')
    assert [page.source.text for page in page_file.load(tmp_path / "file").pages] == [
        'Key = "True" # No\n', "X=\\"]


@pytest.mark.parametrize("right, wrong, says", [
    ("twelve_hour", "twelve_hours", ":24: page 2: twelve_hours is not a key here; did you mean "
     "twelve_hour?"),
    ('"clock"', '"clok"', ":23: page 2: screen is 'clok'; did you mean clock?"),
    ('label = "Up"', 'lable = "Up"', ":41: page 5, row 2: lable is not a key here; did you mean "
     "label?"),
    ('"uptime"', '"zzz"', ":41: page 5, row 2: value is 'zzz'; allowed: hostname, address"),
    ('"clock"', "clock", ":23: invalid value in 'screen = clock'; words need quotes"),
    ("size = 12", 'size = "12"', ":29: page 3: size is '12'; allowed: a number from 6 to 200"),
    ("size = 12", "size = nan", "allowed: a number"),
    ("size = 12", "off = 1", ":29: page 3: off belongs at the top of the file"),
    ("size = 12", "title = 'x'", 'title belongs with screen = "rows"'),
    ("size = 12", "text = 'x'", ":29: page 3: text and command cannot both be given"),
    ('value = "hostname"', "", ":34: page 4: has nothing to show"),
    ('"23:00-07:00"', '"11pm-7am"', ':3: off is \'11pm-7am\'; allowed: two different times'),
    ('"23:00-07:00"', "23:00:00", ":3: off is 23:00:00; allowed: two different times"),
    ("size = 12", "size = true", ":29: page 3: size is true; allowed: a number"),
    ("version = 1", "version = 2", ":1: version is 2; this tinyoled reads version = 1"),
    ("[[page]]", "[[pages]]", ":15: pages is not a key here; did you mean page?"),
    (VERSION_1, "[page]\ntext = 'x'", "write [[page]]"),
    (VERSION_1, "", "page is missing")], ids=lambda text: text[:16])
def test_a_mistake_gives_its_place_and_the_nearest_right_word(pages, right, wrong, says):
    assert pages(VERSION_1.replace(right, wrong), status=1, says=says).startswith(
        "tinyoled: pages.toml:")


def test_a_damaged_file_never_gives_a_traceback(tmp_path):
    pick, refused = random.Random(1), 0
    for _ in range(400):
        content = bytearray(VERSION_1.encode())
        for _ in range(pick.randint(1, 3)):
            at = pick.randrange(len(content))
            content[at:at + pick.randrange(9)] = pick.choice(
                [b"", b"\xff", b"=", b"[", b"]", b"{}", b'"', b".", b"\n", b"[[]]", b"-1", b"\0"])
        (tmp_path / "file").write_bytes(content)
        try:
            page_file.load(str(tmp_path / "file"))
        except Error as error:
            refused += 1
            assert "\n" not in str(error)
    assert refused > 200


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("model", ["ssd1306", "ssd1306-96x16", "sh1107-64x128", "ssd1351"])
def test_the_examples_work_as_they_stand(run, example, model):
    assert len(EXAMPLES) == 3 and run("pages", example, model=model).getbbox()


@pytest.mark.parametrize("source, shown, says", [
    ("command = 'echo no >&2; exit 3'", "failed", "status 3, 'no'"),
    ("command = 'echo inactive; exit 3'", "inactive", ""),
    ("command = 'sleep 600', timeout = 0.1", "timed out", "timed out"),
    ("command = 'exec > /dev/null 2>&1; sleep 600', timeout = 0.1", "timed out", "timed out"),
    ("command = 'yes', timeout = 300", "y", ""),
    ("command = 'yes >&2', timeout = 300", "failed", "failed"),
    ("command = 'echo quick; sleep 600 &', timeout = 300", "quick", ""),
    ("command = 'cat; echo no input', timeout = 300", "no input", ""),
    (r"""command = '''printf '\033[31m$(id) {0}\0' ''', timeout = 300""", "$(id) {0}", ""),
    ("file = 'absent'", "failed", "No such file"),
    ("file = '/dev/zero'", "", ""),
    ("value = 'disk', disk = '/absent'", "no disk", ""),
    ("value = 'address', interface = 'absent0'", "no network", ""),
    ("value = 'traffic', interface = 'absent0'", "no network", ""),
    ("value = 'address', interface = 'lo'", "127.0.0.1", ""),
    ("value = 'temperature', sensor = 'absent'", "no sensor", "")])
def test_trouble_spoils_only_its_own_value(pages, source, shown, says):
    page = "[[page]]\nrows = [{{ label = 'A', {} }}, {{ label = 'B', {} }}]"
    assert (pages(page.format(source, "command = 'echo fine', timeout = 300"), says=says)
            == pages(page.format(f"text = '{shown}'", "text = 'fine'")))


def test_a_command_is_not_root_and_leaves_nothing_behind(pages):
    mark = f"600.{os.getpid()}"
    assert (pages(f"[[page]]\ntimeout = 300\ncommand = 'sleep {mark} & id -u'")
            == pages(f"[[page]]\ntext = '{os.geteuid() or 65534}'"))

    def is_running():
        return os.system(f"grep -qsa '{mark[:-1]}[{mark[-1]}]' /proc/[0-9]*/cmdline") == 0

    assert any(not is_running() or time.sleep(0.1) for _ in range(600))


def test_a_page_that_cannot_be_drawn_spoils_only_itself(pages, run):
    shown = sheets(pages("[[page]]\nscreen = 'image'\nfile = 'absent'\n[[page]]\ntext = 'Hi'",
                         says="there is no file"))
    assert any(shown[0]) and shown[1] == run("text", "Hi").tobytes()


@pytest.mark.parametrize("value, shown", [
    ("value = 'temperature'", "48°C"), ("value = 'temperature'\nunit = 'Fahrenheit'", "118°F"),
    ("value = 'uptime'", "2d 3h"), ("value = 'disk'", "71%"), ("value = 'free'", "1.5T"),
    ("value = 'traffic'", "↓1.0M ↑12B"), ("value = 'load'", "0.50")])
def test_built_in_values_are_worded_shortly(pages, run, monkeypatch, value, shown):
    monkeypatch.setattr(machine.Thermometer, "celsius", lambda _: 47.9)
    monkeypatch.setattr(machine.Traffic, "rates", lambda _: (1023 << 10, 12.2))
    monkeypatch.setattr(machine, "uptime", lambda: 51.5 * 3600)
    monkeypatch.setattr(machine, "disk", lambda _: (0.71, 3 << 39))
    monkeypatch.setattr(os, "getloadavg", lambda: (0.5, 0, 0))
    assert pages(f"[[page]]\n{value}") == run("text", shown)


def test_a_bar_shows_a_number_s_share(pages):
    def length(percent):
        picture = pages(f"[[page]]\nrows = [{{ text = '{percent} rpm', bar = true, max = 200 }}]")
        return picture.crop((0, 30, 50, 31)).histogram()[255]

    assert length(100) > 25 and abs(length(100) - 2 * length(50)) <= 6


@pytest.mark.parametrize("size", [(128, 64), (128, 32), (72, 40), (96, 16), (48, 64), (256, 64)])
@pytest.mark.parametrize("band", ["none", "top"])
@pytest.mark.parametrize("count", [1, 3, 11])
def test_every_row_is_shown_on_any_glass(size, band, count):
    glass, labels = Glass(size, "1", band), [f"R{number}" for number in range(count)]
    parts = rows.sheets("Title", labels, glass)
    assert [index for part in parts for index in part] == list(range(count))
    for part in parts:
        pictures = {rows.lay_out("Title", [rows.Row(labels[index], str(int(index == odd)), 0.5)
                                           for index in part], glass).picture().tobytes()
                    for odd in (*part, None)}
        assert len(pictures) == len(part) + 1
