# SPDX-License-Identifier: GPL-2.0
"""The preview, the clock, the status screen, QR codes, and two-colour modules."""

import subprocess
from datetime import datetime
from unittest import mock

import pytest
from PIL import Image, ImageChops
from tinyoled.cli import main
from tinyoled.device.models import models
from tinyoled.pages import built_in, carousel, machine, readings
from tinyoled.pages.config import Config, Page
from tinyoled.screens import clock, text
from tinyoled.screens.canvas import Glass

STATS = {"hostname": "raspberrypi", "address": "192.168.1.23", "temperature": "48°C", "cpu": 23,
         "memory": 41, "disk": 67}
ONE_OF_EACH = {shape: name for name, shape in models().items()}.values()


def stats(glass, **changes):
    """Its one sheet, on which nothing scrolls."""
    def measure(value):
        reading = (readings.of(value) if isinstance(value, str) else
                   readings.Reading(f"{value:.0f}%", value))
        return lambda _: lambda: reading

    with mock.patch.dict(built_in.MEASURES, {name: measure(value)
                                             for name, value in (STATS | changes).items()}):
        (canvas, _), = carousel.whole_sheets([Page("stats")], Config(()), glass)
    assert not canvas.steps
    return canvas.picture()


def scanned(picture):
    picture.resize((picture.width * 4, picture.height * 4), Image.Resampling.NEAREST).save("qr.png")
    return subprocess.run(["zbarimg", "-q", "--raw", "qr.png"], capture_output=True,
                          text=True).stdout.strip()


@pytest.mark.parametrize("model", ONE_OF_EACH)
def test_every_verb_is_previewed_on_every_glass(run, model):
    size, kind = models()[model]
    for words in ["text", "Hello"], ["clock"], ["clock", "--12-hour"], ["stats"]:
        picture = run(*words, model=model)
        assert picture.size == size and picture.getbbox()
        assert Image.open("preview.png").mode == {"mono": "1", "grey": "L", "colour": "RGB"}[kind]
    assert not run("clear", model=model).getbbox()


def test_a_mistaken_preview_is_refused(run, capsys):
    run("clock", model="ssd1306-1x1", status=1, says="128x32")
    run("clock", model="lcd", status=1, says="ssd1327")
    run("brightness", status=1, says="draws nothing")
    run("clock", "--preview", "absent/a.png", status=1, says="cannot write")
    assert main(["--model", "ssd1306", "clock"]) == 1
    assert "--preview" in capsys.readouterr().err


@pytest.mark.parametrize("band", [[], ["--band", "top"], ["--band", "bottom"]])
def test_a_qr_code_scans(run, band):
    assert scanned(run("qr", "https://example.org/oled", *band)) == "https://example.org/oled"


def test_a_qr_code_takes_the_standard_input(run):
    assert scanned(run("qr", "-", piped="WIFI:S:home;P:secret;;\n")) == "WIFI:S:home;P:secret;;"
    run("qr", "-", status=1, says="empty")


@pytest.mark.parametrize("band, edge", [("top", 16), ("bottom", 48)])
@pytest.mark.parametrize("words, piped", [
    (["clock"], ""), (["stats"], ""), (["text", "Hello"], ""), (["text", "NAS\\nBackup done"], ""),
    (["text", "温度警告 gjy " * 9], ""), (["text", "word " * 70], ""), (["text"], "Égj log\n" * 40),
    (["text"], "a   1\nbb  2\nc   3\n"), (["qr", "hello"], ""), (["image", "white.png"], "")],
    ids=lambda value: str(value)[:20])
def test_nothing_crosses_the_edge_of_the_band(run, words, piped, band, edge):
    Image.new("L", (100, 100), 255).save("white.png")
    picture = run("--band", band, *words, piped=piped)
    inner = edge - 1 if band == "top" else edge
    assert picture.getbbox() and not picture.crop((0, inner, 128, inner + 1)).getbbox()
    if words == ["clock"]:
        assert picture.crop((0, 0, 128, 16) if band == "top" else (0, 48, 128, 64)).getbbox()


@pytest.mark.parametrize("band, strip", [("left", (0, 0, 16, 128)), ("right", (48, 0, 64, 128))])
def test_a_band_at_the_side_stays_dark(band, strip):
    glass = Glass((64, 128), "1", band)
    for picture in (stats(glass), clock.lay_out(datetime(2026, 3, 14), glass).picture(),
                    text.lay_out("Hello", glass).picture()):
        assert picture.getbbox() and not picture.crop(strip).getbbox()


@pytest.mark.parametrize("band", ["none", "top"])
@pytest.mark.parametrize("gauge", ["cpu", "memory", "disk"])
def test_stats_has_figures_on_128x32(gauge, band):
    # Too close for a bar to tell apart.
    one, other = (stats(Glass((128, 32), "1", band), **{gauge: value}) for value in (50.49, 50.51))
    assert one != other


@pytest.mark.parametrize("size", [(128, 64), (128, 32), (72, 40), (96, 16), (64, 128), (256, 64)])
def test_a_long_address_is_whole(size):
    address = "2001:1db8:85a3:18d3:1319:8a2e:1370:7348"
    pictures = {stats(Glass(size, "1"), address=f"{address[:at]}f{address[at + 1:]}").tobytes()
                for at in range(len(address))}
    assert len(pictures) == len(address)


@pytest.mark.parametrize("model", ONE_OF_EACH)
def test_stats_is_one_sheet_whatever_the_names(model):
    assert stats(Glass(models()[model][0], "1"), hostname="long-" * 12, address="192.168.178.200",
                 cpu=100, memory=100, disk=100).getbbox()


def test_stats_shows_the_disk_that_is_named(run, monkeypatch):
    places = []
    monkeypatch.setattr(machine, "disk", places.append)
    run("stats", "--disk", "/srv")
    assert places == ["/srv"]


def test_pm_stands_by_the_time():
    morning, evening = (clock.lay_out(datetime(2026, 3, 12, hour, 41), Glass((128, 32), "L"), True)
                        .picture() for hour in (9, 21))
    assert ImageChops.difference(morning, evening).getbbox()[2] <= 128 * 2 // 3
