# SPDX-License-Identifier: GPL-2.0
"""The built-in faces, a user's own font, and icons."""

import itertools
import os
import string

import pytest
from lettering import DEJAVU, FONTS, ink, witness
from PIL import Image, ImageChops, ImageDraw, ImageFont, ImageOps
from tinyoled.errors import Error
from tinyoled.screens import fonts, icons
from tinyoled.screens.face import Style

BASIC = ImageFont.Layout.BASIC
ICON_FONT = "/usr/share/fonts-materialdesignicons-webfont/fonts/materialdesignicons-webfont"
THERMOMETER = "\uf50f"
UNIFONT = f"{FONTS}/opentype/unifont/unifont.otf"
GLYPHS = {"4": "10 30 50 90 F8 10 10", "7": "F8 08 10 20 40 40 40", "°": "60 90 90 60 00 00 00"}


@pytest.fixture(params=["from Debian", "from pip"])
def install(request, monkeypatch, tmp_path):
    """An install by pip may have no font but DejaVu."""
    if request.param == "from pip":
        (tmp_path / "truetype").mkdir()
        (tmp_path / "truetype/dejavu").symlink_to(os.path.dirname(DEJAVU))
        monkeypatch.setattr(fonts, "_FOLDER", tmp_path)
    fonts._installed.cache_clear()
    yield
    fonts._installed.cache_clear()


def lit_spans(picture):
    """How many runs of lit columns it has."""
    return sum(is_lit for is_lit, _ in itertools.groupby(picture.getprojection()[0]))


def bitmap_font(folder, size):
    glyphs = "".join(f"STARTCHAR c\nENCODING {ord(letter)}\nSWIDTH 500 0\nDWIDTH 6 0\n"
                     f"BBX 5 7 0 0\nBITMAP\n{rows.replace(' ', chr(10))}\nENDCHAR\n"
                     for letter, rows in GLYPHS.items())
    (folder / "own.bdf").write_text(
        f"STARTFONT 2.1\nFONT own\nSIZE {size} 72 72\nFONTBOUNDINGBOX 6 {size} 0 -1\n"
        f'STARTPROPERTIES 4\nFAMILY_NAME "Own"\nPIXEL_SIZE {size}\nCHARSET_REGISTRY "ISO10646"\n'
        f'CHARSET_ENCODING "1"\nENDPROPERTIES\nCHARS {len(GLYPHS)}\n{glyphs}ENDFONT\n')
    return folder / "own.bdf"


def in_bitmap_font(letters):
    picture = Image.new("L", (6 * len(letters) + 2, 7))
    for at, letter in enumerate(letters):
        picture.paste(Image.frombytes("1", (8, 7), bytes.fromhex(GLYPHS[letter])), (6 * at, 0))
    return ink(picture)


@pytest.mark.parametrize("size, file, own_size", [(9, "luRS10", 10), (11, "helvR10", 10),
                                                  (12, "helvR12", 12), (19, "helvR18", 18)])
@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1325"])
def test_small_letters_are_drawn_for_pixels(run, size, file, own_size, model):
    assert (ink(run("text", "--size", size, "%", model=model))
            == witness("%", f"{FONTS}/X11/75dpi/{file}.pcf.gz", own_size, BASIC))


def test_big_bold_figures_are_condensed():
    strong = f"{FONTS}/truetype/roboto/unhinted/RobotoCondensed-Bold.ttf"
    assert ink(fonts.face(40, Style(bold=True)).mask("8").image) == witness("8", strong, 40, BASIC)


@pytest.mark.parametrize("size", [9, 10, 11, 12, 14, 18, 22])
@pytest.mark.parametrize("bold", [False, True])
def test_no_two_letters_touch(install, size, bold):
    for words in "Davis Five Wavy fifty 93% 48°C 21/58G 192.168.10.47".split() + ["Привет"]:
        face = fonts.face(size, Style(bold=bold), words)
        assert (lit_spans(face.mask(words).image)
                == sum(lit_spans(face.mask(letter).image) for letter in words)), words


@pytest.mark.parametrize("size", [9, 10, 12, 14, 18, 20, 40])
@pytest.mark.parametrize("bold", [False, True])
def test_digits_have_one_width(install, size, bold):
    face = fonts.face(size, Style(bold=bold))
    assert len({face.width(f"{digit}{digit}:{digit}%") for digit in string.digits}) == 1


@pytest.mark.parametrize("size, bold", [(10, False), (30, True)])
@pytest.mark.parametrize("letter", "ÿſΩЖ‗€→█")
def test_a_letter_that_a_face_lacks_comes_from_another(size, bold, letter):
    style = Style(bold=bold)
    face = fonts.face(size, style, letter)
    assert face.mask(letter).image != fonts.face(size, style).mask("\uffff").image


@pytest.mark.parametrize("name, file", [("DejaVu Sans Mono", "DejaVuSansMono"),
                                        ("dejavu serif bold", "DejaVuSerif-Bold"),
                                        ("DejaVuSerif.ttf", "DejaVuSerif")])
@pytest.mark.parametrize("words", ["Hello", "Grüße"])
def test_a_font_is_found_by_name(run, name, file, words):
    assert (run("text", "--font", name, words)
            == run("text", "--font", f"{FONTS}/truetype/dejavu/{file}.ttf", words)
            != run("text", "--font", DEJAVU, words))


def test_an_unknown_font_is_refused(run):
    run("text", "--font", "No Such Sans", "x", status=1, says="fc-list")
    run("text", "--font", "input", "x", status=1, says="cannot load")


def test_a_font_that_is_a_pipe_is_refused(run):
    os.mkfifo("pipe")
    run("text", "--font", "pipe", "x", status=1, says="pipe or a device")


@pytest.mark.parametrize("size, options", [(8, ["--size", 8]), (8, []), (12, []), (6, [])])
@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1325"])
def test_a_bitmap_font_has_its_own_size(run, tmp_path, size, options, model):
    shown = run("text", "--font", bitmap_font(tmp_path, size), *options, "47°", model=model)
    assert ink(shown) == in_bitmap_font("47°")


def test_a_bitmap_font_is_not_replaced_in_silence(run, tmp_path):
    font, own = bitmap_font(tmp_path, 12), in_bitmap_font("47°")
    shown = ink(run("text", "--font", font, "47°C", says="has no 'C'"))
    assert ink(shown.crop((0, 0, own.width, shown.height))) == own and shown.width > own.width + 6
    run("text", "--font", font, "--size", 9, "47", status=1, says="choose from 12")
    run("text", "--font", "Terminus", "שלום", says="cannot join or reorder")


def test_a_bitmap_family_gets_its_largest_size_that_fits(run):
    terminus = f"{FONTS}/opentype/terminus/terminus-normal.otb"
    assert ink(run("text", "--font", "Terminus", "47°C")) == witness("47°C", terminus, 32, BASIC)
    assert (ink(run("text", "--font", "Terminus", "192.168.178.10"))
            == witness("192.168.178.10", terminus, 16, BASIC))
    run("text", "--font", "Terminus", "--size", 13, "x", status=1, says="from 12, 14, 16, ")


@pytest.mark.parametrize("words, times", [("47", 3), ("47.0°C", 2), ("192.168.178.10", 1)])
def test_a_pixel_font_grows_by_whole_steps(run, words, times):
    small = witness(words, UNIFONT, 16, BASIC)
    large = ImageOps.scale(small, times, Image.Resampling.NEAREST)
    assert ink(run("text", "--font", UNIFONT, words)) == large


@pytest.mark.parametrize("size", [6, 8])
def test_an_outline_font_has_the_size_that_was_asked_for(run, size):
    assert (ink(run("text", "--font", DEJAVU, "--size", size, "47"))
            == witness("47", DEJAVU, size, BASIC))


@pytest.mark.parametrize("kind", ["ttf", "woff2"])
@pytest.mark.parametrize("words", [" 47°C", " 温度"])
def test_an_icon_font_draws_its_icons_and_leaves_the_rest(run, kind, words):
    font = f"{ICON_FONT}.{kind}"
    assert (ink(run("text", "--font", font, "--size", 12, "Davis"))
            == ink(run("text", "--size", 12, "Davis")))
    assert run("text", "--font", font, "47").getbbox()
    shown = ink(run("text", "--font", font, "--size", 24, THERMOMETER + words))
    icon = witness(THERMOMETER, font, 24)
    first = ink(shown.crop((0, 0, icon.width + 2, shown.height)))
    assert abs(first.height - icon.height) <= 1 and shown.width > icon.width + 40


def test_an_icon_is_the_one_that_its_name_says():
    """At this size, the font's own grid, any way of drawing it gives nearly the same."""
    shown, meant = ink(icons.picture("thermometer", 20, "1")), witness(THERMOMETER,
                                                                       f"{ICON_FONT}.ttf", 24)
    assert ImageChops.difference(shown, meant).histogram()[255] < 12
    assert icons.picture("mdi:thermometer", 20, "1") == icons.picture("thermometer", 20, "1")


@pytest.mark.parametrize("side", [10, 12, 14, 16, 20, 40])
def test_small_icons_keep_their_detail(side):
    def lit_down_the_middle(name):
        picture = icons.picture(name, side, "1")
        assert picture.size == (side, side) and len(picture.getcolors()) == 2
        return lit_spans(picture.crop((side // 2 - 1, 0, side // 2, side)).rotate(90, expand=True))

    assert lit_down_the_middle("wifi") == 3
    assert lit_spans(icons.picture("pause", side, "1")) == 2


def test_a_wrong_icon_gets_the_nearest_name(monkeypatch):
    with pytest.raises(Error, match=r"did you mean thermometer\?"):
        icons.check("thermomter")
    with pytest.raises(Error, match=r"^.{,80}the names are in /\S+$"):
        icons.check("cpu-64-bit")
    monkeypatch.setattr(icons, "_NAMES", "/absent")
    with pytest.raises(Error, match="install the package fonts-materialdesignicons-webfont"):
        icons.check("sofa")


@pytest.mark.parametrize("mode, inside", [("1", 255), ("L", 255), ("RGB", (255, 255, 255))])
def test_an_icon_may_be_a_file(tmp_path, mode, inside):
    disc = Image.new("RGBA", (100, 100))
    ImageDraw.Draw(disc).ellipse((0, 0, 99, 99), "black")
    disc.save(tmp_path / "disc.png")
    picture = icons.picture(f"{tmp_path}/disc.png", 16, mode)
    assert picture.getpixel((8, 8)) == inside and not picture.convert("L").getpixel((0, 0))
    with pytest.raises(Error, match="No such file"):
        icons.picture(f"{tmp_path}/absent.png", 16, mode)


@pytest.mark.parametrize("size", range(20, 41))
def test_big_letters_stand_on_one_line(size):
    face = fonts.face(size, Style(bold=True))
    feet = {letter: face.mask(letter).top + face.mask(letter).image.getbbox()[3]
            for letter in "ABDEFHIKLMNPRTVXYZfhiklmnrvwxz1247"}
    assert set(feet.values()) == {0}, feet
