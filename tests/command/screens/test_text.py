# SPDX-License-Identifier: GPL-2.0
"""Text in any script, and a program's output."""

import random
import shutil
from types import SimpleNamespace

import pytest
from lettering import DEJAVU, FONTS, ink, witness
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont
from tinyoled.screens import columns, text
from tinyoled.screens.canvas import Canvas, Glass
from tinyoled.screens.face import Style
from tinyoled.drawing.terminal import Terminal
from tinyoled.verbs import show

GLASS = Glass((128, 64), "1")
TITLE = "So What (Live at the Newport Jazz Festival)"


def distance(one, other):
    one, other = (picture.resize((96, 24)).filter(ImageFilter.GaussianBlur(1.5))
                  for picture in (one, other))
    return sum(ImageChops.difference(one, other).tobytes())


def only_fonts(place, *folders):
    (place / "fonts.conf").write_text(
        f"<fontconfig>{''.join(f'<dir>{FONTS}/{folder}</dir>' for folder in folders)}"
        f"<cachedir>/var/cache/fontconfig</cachedir><cachedir>{place}</cachedir></fontconfig>")
    return place / "fonts.conf"


def test_words_are_large_and_centred(run):
    left, _, right, _ = run("text", "Grüße, 21 °C").getbbox()
    assert right - left > 64 and abs(left - (128 - right)) <= 4


def test_piped_lines_look_as_typed(run):
    typed = run("text", "one\\ntwo")
    assert typed.getbbox() and run("text", piped="one\ntwo\n") == typed


@pytest.mark.parametrize("words, file", [("温度警告こんにちは안녕하세요", "unifont"),
                                         ("🔥", "unifont_upper")])
def test_glyphs_come_from_the_fallback_font(run, process, tmp_path, words, file):
    only = only_fonts(tmp_path, "truetype/dejavu", "opentype/unifont")
    status, said, _ = process("--model", "ssd1322-256x64", "text", "--size", "16", words,
                              FONTCONFIG_FILE=only)
    assert (status, said) == (0, "")
    assert (ink(Image.open("preview.png").convert("L")).tobytes()
            == witness(words, f"{FONTS}/opentype/unifont/{file}.otf", 16).tobytes())


@pytest.mark.parametrize("folders, words, cure", [
    (["truetype/dejavu"], "温度 警告", "fonts-unifont"),
    (["truetype/dejavu", "opentype/unifont"], "हिन्दी", "fonts-noto-core")])
def test_a_missing_font_gets_one_line(process, tmp_path, folders, words, cure):
    status, said, _ = process("text", words, FONTCONFIG_FILE=only_fonts(tmp_path, *folders))
    assert status == 0 and cure in said and said.count("\n") == 1


@pytest.mark.parametrize("size", [9, 12, 16, 23, 30])
@pytest.mark.parametrize("words, file", [
    ("שלום 12", DEJAVU), ("مرحبا بك", DEJAVU),
    ("किताब", f"{FONTS}/truetype/noto/NotoSansDevanagari-Regular.ttf")])
def test_scripts_are_shaped_and_ordered_at_every_size(run, words, file, size):
    shown = ink(run("text", "--size", size, words, model="ssd1322-256x64")
                .point(lambda shade: 255 * (shade > 100)))
    right, naive = witness(words, file, size), witness(words, file, size, ImageFont.Layout.BASIC)
    assert distance(shown, right) < distance(shown, naive)


def test_a_broken_line_keeps_its_paragraph_s_direction(run):
    second = ink(run("text", "--size", 16, "שלוםשלוםשלום abc אב").crop((0, 32, 128, 64)))
    assert (distance(second, witness("\u200fabc אב", DEJAVU, 16))
            < distance(second, witness("abc אב", DEJAVU, 16)))


@pytest.mark.parametrize("output, shown", [
    ("10%\r50%\r100%\n", "100%\n"),
    ("a long line\rshort\033[K", "short"),
    ("old\nold\n\033[H\033[2J\033[3Jnew\n", "new\n"),
    ("\033[1mbold\033(B\033[m \033[38:5:9mred\033[>4;2m\033[?25l", "bold red"),
    ("\033]8;;http://x/\033\\link\033]8;;\033\\ \033]0;title\aend", "link end"),
    ("\033Pq#0;2\033\\sixel", "sixel"),
    ("a\nb\n\033[2Ac\n", "c\nb"),
    ("a\tb\n名前\tc", "a       b\n名前    c"),
    ("x\r\ny\r\n", "x\ny\n"),
    ("N\bNO\a", "NO"),
    ("Used 10\033[7b -\033[b", "Used 100000000 --"),
    ("\033(0lqqk\033(Bq\033(0q\033[2b", "┌──┐q───"),
    ("\016q\017 \033)0\016mqj\017q", "q └─┘q"),
    ("a\nb\nc\nd\033[2;3r\033[S\033[r\033[5H", "a\nc\n\nd\n"),
    ("\033[1;2r\033[ra\nb\nc", "a\nb\nc"),
    ("a\nb\nc\033[1;2r\033[T", "\na\nc"),
    ("\033[1;24r\033[H\033[2Jtop\033[24;80H", "top\n"),
    ("\rสวัสดี 👩\u200d💻 end", "สวัสดี 👩\u200d💻 end"),
    ("\r" + "x" * 600, "x" * 600)])
@pytest.mark.parametrize("chunk", [1, 4096])
def test_output_is_what_a_terminal_would_show(output, shown, chunk):
    terminal = Terminal()
    for at in range(0, len(output), chunk):
        terminal.feed(output[at:at + chunk])
    assert terminal.text == shown


def test_the_command_uses_the_terminal(run):
    assert run("text", piped="10%\r\033[1m100%\033(B\033[m\n") == run("text", "100%")


def test_a_flood_ends_with_its_last_lines(run):
    lines = [f"\rline {number}\n" for number in range(50000)]
    assert run("text", piped="".join(lines)) == run("text", piped="".join(lines[-30:]))


@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1306-128x32", "ssd1306-72x40", "ssd1325"])
@pytest.mark.parametrize("rows", ["iii   |\nWWWWW |\n", "i\t|\nWWW\t|\n", "名前  |\nil    |\n",
                                  f"i{' ' * 60}|\nWWW{' ' * 58}|\n"])
def test_columns_stay_in_line(run, model, rows):
    picture = ink(run("text", piped=rows, model=model)).point(lambda shade: 255 * (shade > 50))
    last = picture.crop((picture.width - 1, 0, picture.width, picture.height))
    assert last.getbbox()[1] < picture.height / 3 and last.getbbox()[3] > picture.height * 2 / 3


@pytest.mark.parametrize("table, wrapped", [
    ("Disk   Size Used\nsda1 123456  789", ["Disk   Size", "Used", "sda1 123456", " 789"]),
    ("one  two three four\nabcdefghijklmn", ["one  two", "three four", "abcdefghijk", "lmn"])])
def test_a_wide_table_breaks_between_words(table, wrapped):
    lines = columns.layout(table, [6], Style(), 4 * 11)[1]
    assert [line.rstrip() for line in lines] == wrapped


@pytest.mark.parametrize("size", [6, 9, 10, 12, 14, 18])
def test_a_box_is_closed(run, size):
    picture = run("text", "--size", size, piped="\033(0lqqk\nx\033(Biw\033(0x\nmqqj")
    ImageDraw.floodfill(picture, (0, 0), 255)
    assert picture.histogram()[0] > 2 * size * size // 3


def test_a_lone_reading_keeps_its_size(run):
    tops = {run("text", reading).getbbox()[1::2] for reading in ("9%", "58%", "100%")}
    assert len(tops) == 1


@pytest.mark.parametrize("words", ["-5°C", "-5", "-.5 dB", "---", "--> go", "-hello world"])
def test_text_may_start_with_a_dash(run, words):
    assert run("text", words, "--align", "left") == run("text", "--align", "left", "--", words)


def test_a_value_may_start_with_a_dash(run):
    shutil.copy(DEJAVU, "-my font.ttf")
    assert (run("text", "-5°C", "--fon", "-my font.ttf", "-a=b c")
            == run("text", "--font", DEJAVU, "--", "-5°C -a=b c"))
    assert run("qr", "--caption", "-5°C", "-1") == run("qr", "--caption=-5°C", "--", "-1")


@pytest.mark.parametrize("words, says", [
    (["stat"], "there is no command stat; did you mean stats?"),
    (["help"], "did you mean --help?"),
    (["xyzzy"], "see `tinyoled --help`"),
    (["text", "--sise", 9, "a"], "there is no option --sise; did you mean --size?"),
    (["text", "--size", -5, "a"], "-5 is not a number from 6 to 200"),
    (["text", "--align", "lft", "a"], "--align cannot be lft; choose from left, "),
    (["qr", "a", "b"], "b is one word too many; see `tinyoled qr --help`")])
def test_a_wrong_word_gets_its_cure(run, words, says):
    run(*words, status=2, says=says)


def test_a_closed_input_is_explained(process):
    status, said, _ = process("text", shell='exec "$@" <&-')
    assert status == 1 and said.count("\n") == 1


def test_replace_takes_backslash_n(run):
    assert run("text", "--replace", piped="old\nArtist\\nTitle\n") == run("text", "Artist\\nTitle")


@pytest.mark.parametrize("title, way", [(TITLE, -1), ("שיר ארוך מאוד שאינו נכנס בשורה אחת", 1)])
def test_a_long_line_scrolls_a_pixel_a_step(title, way):
    canvas = text.lay_out(f"Miles\n{title}", GLASS, text.Look(scroll=True))
    first = canvas.picture(0)
    assert canvas.picture(10) == first == canvas.picture(canvas.steps)
    for step in range(50, canvas.steps, 37):
        this, then = canvas.picture(step), canvas.picture(step + 1)
        assert this.crop((0, 0, 128, 30)) == first.crop((0, 0, 128, 30))
        assert this.crop((5, 33, 120, 64)) == then.crop((5 + way, 33, 120 + way, 64))
    assert canvas.picture(60) != first
    assert not text.lay_out("Short", GLASS, text.Look(scroll=True)).steps


@pytest.mark.parametrize("lines, goes_on", [
    ([f"Miles\\n{TITLE}\\n3:0{second}" for second in range(3)], True),
    ([f"{TITLE} 3:0{second}" for second in range(3)], True),
    ([f"Miles\\n{title}" for title in (TITLE, TITLE, TITLE.upper())], False)])
def test_a_title_scrolls_on_until_another_replaces_it(run, monkeypatch, lines, goes_on):
    """A line arrives each second."""
    clock, steps, picture = SimpleNamespace(now=100), [], Canvas.picture

    def follow(source):
        for line in lines:
            yield line, False
            clock.now += 1

    monkeypatch.setattr(show, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(show, "_follow", follow)
    monkeypatch.setattr(Canvas, "picture", lambda one, step: steps.append(step) or picture(one))
    run("text", "--replace", "--scroll")
    assert steps == [0, 25, 50 if goes_on else 0]


@pytest.mark.parametrize("seed", range(40))
def test_any_bytes_are_drawn(seed):
    pick = random.Random(seed)
    pieces = [*"\033\033[];?019HJKAm\r\n\n\t\b  aW\u0301\u200d\u202e名🔥אم\udc80", "  ", "word " * 9]
    words = "".join(pick.choices(pieces, k=pick.choice([1, 3, 30, 300])))
    glass = Glass(pick.choice([(128, 64), (96, 16), (48, 64)]), pick.choice(["1", "L", "RGB"]),
                  pick.choice(["none", "top", "bottom", "left"]))
    look = text.Look(pick.choice([None, None, 6, 7, 200]), scroll=pick.random() < 0.3)
    for draw in text.lay_out, text.lay_out_end, text.lay_out_log:
        assert draw(words, glass, look).picture(77).size == glass.size
