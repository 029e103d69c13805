# SPDX-License-Identifier: GPL-2.0
"""The layout engine and its meters, seen through the Python package's preview."""

import itertools
import os
import random
import tempfile
from pathlib import Path

import pytest
from PIL import Image, ImageChops
from tinyoled import Error
from tinyoled.pages import carousel, machine, page_file, preview
from tinyoled.screens.canvas import WARNING, Glass

EXAMPLES = sorted((Path(__file__).parents[3] / "Documentation/examples").glob("*.toml"))
MOCKS = Path(__file__).parents[3] / "tools/bench/screens/mocks"
SIZES = (128, 64), (128, 32), (72, 40), (96, 16), (48, 64), (256, 64), (64, 128), (128, 128)


def drawn(*rows, model="ssd1306-128x64", values=None, **page):
    return preview({"page": [{"rows": list(rows), **page}]}, values, model)


def on(glass, **page):
    config = page_file.load({"page": [page]})
    return [canvas.picture() for canvas, _ in carousel.whole_sheets(config.pages, config, glass)]


def lit(picture):
    return picture.width * picture.height - picture.convert("L").histogram()[0]


def lines(picture):
    """The height of each band of lit rows."""
    rows = picture.getprojection()[1]
    return [len(list(band)) for is_lit, band in itertools.groupby(rows) if is_lit]


@pytest.mark.parametrize("size", SIZES[:6])
@pytest.mark.parametrize("band", ["none", "top"])
@pytest.mark.parametrize("count", [1, 3, 11])
def test_every_row_and_the_title_are_shown_on_any_glass(size, band, count):
    def sheets(odd):
        return b"".join(picture.tobytes() for picture in on(
            Glass(size, "1", band), title=f"T{int(odd == -1)}",
            rows=[{"label": f"R{at}", "text": str(int(at == odd)), "bar": True}
                  for at in range(count)]))

    assert len({sheets(odd) for odd in range(-1, count + 1)}) == count + 2


def test_any_mix_of_cells_can_be_drawn():
    def cell():
        return {key: value for key, value in (
            ("label", pick.choice(["CPU", "温度", "A label that is very long"])), ("icon", "fan"),
            ("big", True), (pick.choice(["bar", "gauge", "graph"]), True), ("warn", 5),
            ("align", "right"), ("scroll", False), ("size", pick.choice([6, 14, 40])))
            if pick.random() < 0.3} | {"text": pick.choice(["7%", "1 of many words", "-21.5°C"])}

    pick = random.Random(1)
    for _ in range(60):
        glass = Glass(*map(pick.choice, (SIZES, ["1", "L", "RGB"], ["none", "top"])))
        title, *rows = ([cell() for _ in range(pick.choice([1, 1, 2, 3, 8]))] for _ in range(3))
        assert all(picture.getbbox() for picture in on(glass, title=title, rows=rows))


def test_what_does_not_fit_turns_the_page():
    sheets = drawn(*({"label": "HI", "text": "12"},) * 3, title="TITLE", model="ssd1306-128x32")
    assert sorted(map(lines, sheets)) == [[8, 8], [8, 8, 8]]
    (sheet,) = drawn({"label": "🔥", "text": "78"}, title="TITLE", model="ssd1306-128x32")
    assert len(lines(sheet)) == 2


@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1306-128x32", "ssd1306-72x40"])
def test_sizes_hold_still(model):
    for cell in {}, {"big": True}, {"big": True, "icon": "minus"}:
        assert len({tuple(lines(drawn({"text": text, **cell}, model=model)[0]))
                    for text in ("8%", "88%", "100%")}) == 1
    assert len(set(lines(drawn({"text": "3:42 9:22"}, {"text": "65"}, model=model)[0]))) == 1
    assert len(lines(drawn({"text": "温度"}, {"text": "温度"}, model=model)[0])) == 2


def test_big_words_that_may_not_scroll_are_whole():
    assert drawn({"text": "Backup failed 1", "big": True, "scroll": False}) != drawn(
        {"text": "Backup failed 2", "big": True, "scroll": False})


def test_a_big_figure_is_big():
    assert lines(drawn({"text": "21.4°C", "big": True})[0])[0] >= 30


@pytest.mark.parametrize("value, limits, share", [
    ("100 rpm", {"max": 200}, 0.5), ("4,211", {"max": 8422}, 0.5), ("0,85", {"max": 1}, 0.85),
    ("-58 dBm", {"min": -90, "max": -30}, 0.533), ("1:23/9:22 (14%)", {}, 0.14), (900, {}, 1),
    ("2:00", {"max": "length"}, 0.25)])
def test_a_bar_shows_its_own_number(value, limits, share):
    (picture,) = drawn({"bar": "x", **limits}, values={"x": value, "length": "8:00"})
    longest = max(map(len, picture.convert("L").tobytes().split(b"\0")))
    assert longest == pytest.approx(126 * share, abs=1.5)


def test_a_released_bar_for_free_space_takes_the_number_that_is_shown(monkeypatch):
    monkeypatch.setattr(machine, "disk", lambda _: machine.Usage(0, 0, 250 << 30, 0))
    assert (drawn({"value": "free", "bar": True, "max": 500})
            == drawn({"text": "250G", "bar": True, "max": 500}))


@pytest.mark.parametrize("text, says", [("-58 dBm", "give it a min"), ("n/a", "needs a number")])
def test_a_bar_that_cannot_show_its_value_says_so(pages, text, says):
    pages(f"[[page]]\nrows = [{{ text = '{text}', bar = true }}]", says=says)


@pytest.mark.parametrize("meter", ["bar", "gauge", "graph"])
def test_a_meter_grows_is_light_and_warns(meter):
    def picture(number, model="ssd1306-128x64", **more):
        return drawn({meter: "x", "value": "x", "min": 0, "max": 100, **more}, model=model,
                     values={"x": number})[0]

    def is_red(picture):
        return WARNING[1] in picture.getdata()

    assert lit(picture(28)) < lit(picture(82)) <= lit(picture(100)) < 128 * 64 * 0.3
    assert picture(89, warn=90) == picture(89)
    assert lit(ImageChops.logical_xor(picture(90, warn=90), picture(90))) > 300
    assert not is_red(picture(100, "ssd1351")) and is_red(picture(90, "ssd1351", warn=90))
    low, enough = (picture(charge, "ssd1351", warn="x < 20") for charge in (19, 20))
    assert is_red(low) and not is_red(enough)


def test_a_cell_s_condition_leaves_its_place_empty():
    shown, hidden = (drawn([{"text": "Up"}, {"icon": "alert", "when": "x > 0"}], values={"x": x})[0]
                     for x in (1, 0))
    assert ImageChops.logical_xor(shown, hidden).getbbox()[0] > 64
    assert hidden.getbbox()[2] < 64


def test_an_icon_may_be_a_picture_beside_the_file(pages):
    Image.frombytes("L", (2, 2), b"\xff\0\0\xff").resize((16, 16), 0).save("mine.png")
    assert lit(pages("[[page]]\nrows = [{ icon = 'mine.png' }]")) > 60


def test_a_title_is_a_format_in_a_file_with_sources():
    assert (drawn({"text": "a"}, title="Room {room:.0f}", values={"room": 21.4})
            == drawn({"text": "a"}, title="Room 21"))


def test_a_program_s_function_that_fails_spoils_only_its_cell(capsys):
    assert drawn({"value": "x"}, values={"x": lambda: 1 / 0}) == drawn({"text": "failed"})
    assert "ZeroDivisionError" in capsys.readouterr().err


def test_a_program_s_mistake_raises_the_package_s_error():
    with pytest.raises(Error, match="^page 1, row 1: lable is not a key here; did you mean label"):
        drawn({"lable": "CPU"})


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_work_with_their_programs_and_without(example, monkeypatch, capsys):
    """Commands may run as nobody, so the programs are in a folder that all can read."""
    assert len(EXAMPLES) == 5
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        for name in "bash", "cat", "grep", "sleep":
            Path(folder, name).symlink_to(f"/bin/{name}")
        monkeypatch.setenv("PATH", folder)
        without = preview(example)
        capsys.readouterr()
        for mock in MOCKS.iterdir():
            Path(folder, mock.name).write_bytes(mock.read_bytes())
            Path(folder, mock.name).chmod(0o755)
        for model in "ssd1306-96x16", "sh1107-64x128", "ssd1351", "ssd1306":
            sheets = preview(example, model=model)
            assert all(sheet.getbbox() for sheet in sheets + without)
    assert not capsys.readouterr().err
    assert example.stem not in ("now-playing", "pi-hole") or sheets[0] != without[0]
