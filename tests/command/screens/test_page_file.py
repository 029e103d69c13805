# SPDX-License-Identifier: GPL-2.0
"""The page file and its mistakes, seen through --preview."""

import random
import re
from pathlib import Path

import pytest
from PIL import Image
from tinyoled import Error
from tinyoled.pages import page_file

RELEASED = Path(__file__).with_name("release-1.2")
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
    lambda text: text.encode("utf-16"), lambda text: text.replace("\n", "\r").encode(),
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
    assert [page.format[0].source.text for page in page_file.load(tmp_path / "file").pages] == [
        'Key = "True" # No\n', "X=\\"]


@pytest.mark.parametrize("right, wrong, says", [
    ("twelve_hour", "twelve_hours", ":24: page 2: twelve_hours is not a key here; did you mean "
     "twelve_hour?"),
    ('"clock"', '"clok"', ":23: page 2: screen is 'clok'; did you mean clock?"),
    ('label = "Up"', 'lable = "Up"', ":41: page 5, row 2: lable is not a key here; did you mean "
     "label?"),
    ('"uptime"', '"zzz"', ":41: page 5, row 2: value is 'zzz'; allowed: hostname, address"),
    ('"clock"', "clock", ":23: cannot read 'screen = clock': words need quotes"),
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
    ("[[page]]", "[[pages]]", ":14: pages is not a key here; did you mean page?"),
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


@pytest.mark.parametrize("example", sorted(RELEASED.glob("*.toml")), ids=lambda path: path.stem)
def test_the_released_examples_still_load(run, example, monkeypatch):
    monkeypatch.setenv("MPD_HOST", "/absent")
    assert run("pages", example).getbbox()


def test_braces_in_a_released_file_stay(pages):
    page = "[[page]]\ntitle = {}\nrows = [{{ label = '{{cpu}}', text = '{{cpu}} {{{{' }}]"
    assert pages(page.format("'{cpu} }'")) == pages(page.format("{ text = '{cpu} }' }"))


@pytest.mark.parametrize("line, says", [
    ("text = “Hi”", "curly quotes"), ("text\xa0= 'Hi'", "no-break"),
    ("\xa0text = 'Hi'", "no-break"),
    ("rows = [{ text = 'a', }]", "a comma too many"), ("rows = [{ text = 'a' },, ]", "too many"),
    ("rows = [{ text = 'a',\n label = 'b' }]", "line break inside"),
    ("rows = [{ text = 'a'\n}]", "line break inside"),
    ("rows = [{ text = 'a' label = 'b' }]", "a comma is missing"),
    ("rows = [{ text = 'a' } { text = 'b' }]", "a comma is missing"),
    (r'command = "grep \d x"', "backslash"), (r'file = "C:\users"', "backslash"),
    ('text = "Hi', "closing quote"), ("text = 'Hi", "closing quote"),
    ('command = "echo "a""', "single quotes"), ("\"t!e$x?t\" = 'Hi'", "is not a key here"),
    ("a." * 20000 + "b = 1", "too many dots"), ("x = " + "[" * 9000, "too many brackets"),
    ("rows = ['CPU']", "in place of a table"), ("rows = [[]]", "allowed: 1 to 8"),
    ("rows = [{ icon = 'thermomter' }]", "did you mean thermometer?"),
    ("rows = [{ bar = true }]", "nothing to show"), ("rows = [{ graph = 'cpus' }]", "mean cpu?"),
    ("rows = [{ value = 'cpu', bar = true, gauge = true }]", "cannot both"),
    ("rows = [{ value = 'cpu', min = 5, max = 5 }]", "must differ"),
    ("rows = [{ value = 'cpu', max = '5' }]", "with no quotes"),
    ("format = '{cpu}'\ninterval = 5", "belongs to a source"),
    ("format = '{cpu'", "no partner"), ("format = '{cpu!r}'", "allowed after the name"),
    ("format = '{cpu:999999999}'", "allowed after"), ("format = '{cpu:{load}}'", "allowed after"),
    ("format = '{}'", "a source's name"), ("format = '{os.environ}'", "there is no source os"),
    ("urgent = true\ntext = 'Hi'", "needs a condition"),
    ("when = 'cpu > 1 and load > 2'\ntext = 'Hi'", "a name, one of"),
    ("when = 'cpu > load'\ntext = 'Hi'", "plain number")], ids=lambda text: text[:24])
def test_the_cause_is_in_plain_words(pages, line, says):
    said = pages(f"version = 1\n[[page]]\n{line}\n", status=1, says=says)
    assert len(said) < 300 and (re.match(r"tinyoled: pages.toml:[34]:", said) or "brackets" in says)


def test_the_version_has_no_quotes(pages):
    pages("version = '1'", status=1, says="version = 1, with no quotes")


@pytest.mark.parametrize("key, count, says", [("text", 65, "allowed: 64"), ("follow", 17, "16")])
def test_sources_are_limited(pages, key, count, says):
    pages("".join(f"[source.s{at}]\n{key} = 'echo {at}'\n" for at in range(count)), status=1,
          says=says)
