# SPDX-License-Identifier: GPL-2.0
"""Logos, photographs, SVG, and files that are too large."""

import functools
import gzip
import io
import os
import random
import socket
import struct
import zlib
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFilter
from tinyoled.drawing import image_file

CLEAR = (0, 0, 0, 0)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64">{}</svg>'


@functools.cache
def drawn_ring(colour, ground, middle):
    """With soft edges, as a drawing program leaves them."""
    picture = Image.new("RGBA", (1024, 1024), ground)
    ImageDraw.Draw(picture).ellipse((64, 64, 959, 959), middle, colour, 192)
    return picture.reduce(4).convert("RGBA" if ground == CLEAR else "RGB")


def ring(colour, ground, name="logo.png", middle=None):
    drawn_ring(colour, ground, middle).save(name)
    return name


def assert_is_the_ring(picture):
    for x in range(64):
        for y in range(64):
            radius = ((x - 31.5) ** 2 + (y - 31.5) ** 2) ** 0.5
            if abs(radius - 28) > 0.6 and abs(radius - 16) > 0.6:
                assert picture.getpixel((32 + x, y)) == 255 * (16 < radius < 28), (x, y)


def photograph():
    noise = Image.frombytes("L", (16, 8), random.Random(1).randbytes(128))
    return noise.resize((512, 256), Image.Resampling.BICUBIC)


def mean(picture):
    return sum(picture.tobytes()) / picture.width / picture.height


@pytest.mark.parametrize("colour, ground, name, middle", [
    ("black", CLEAR, "a.png", None), ("navy", CLEAR, "a.png", None),
    ("white", CLEAR, "a.webp", None), ("#1877f2", CLEAR, "a.png", "white"),
    ("white", "black", "a.png", None), ("white", "black", "a.jpg", None),
    ("blue", "black", "a.png", None), ("#1877f2", "black", "a.png", "white"),
    ("orange", "#202830", "a.jpg", None)])
def test_a_logo_comes_out_solid(run, colour, ground, name, middle):
    assert_is_the_ring(run("image", ring(colour, ground, name, middle)))


@pytest.mark.parametrize("colour", ["black", "orange"])
def test_invert_lights_a_dark_logo_on_white(run, colour):
    assert_is_the_ring(run("image", "--invert", ring(colour, "white")))
    assert_is_the_ring(ImageChops.invert(run("image", "logo.png")))


@pytest.mark.parametrize("ground", [CLEAR, "black"])
def test_both_parts_of_a_logo_in_two_tones_are_lit(run, ground):
    picture = Image.new("RGBA", (512, 256), ground)
    ImageDraw.Draw(picture).ellipse((8, 8, 247, 247), "#2030c0")
    ImageDraw.Draw(picture).rectangle((400, 112, 431, 143), "white")
    picture.resize((500, 250)).save("logo.png")
    shown = run("image", "logo.png")
    assert shown.getpixel((32, 32)) == shown.getpixel((104, 32)) == 255


@pytest.mark.parametrize("side", [16, 64, 512])
@pytest.mark.parametrize("opacity", [0.2, 0.35])
def test_the_greyed_out_part_of_an_icon_is_outlined(run, side, opacity):
    """As the bars that a weak signal does not reach."""
    def bars():
        picture = Image.new("L", (128, 64))
        picture.paste(255, (40, 32, 56, 56))
        picture.paste(255, (72, 8, 88, 56))
        picture.paste(0, (73, 9, 87, 55))
        return picture

    icon = Image.new("RGBA", (16, 16), CLEAR)
    icon.paste("black", (2, 8, 6, 14))
    icon.paste((0, 0, 0, round(255 * opacity)), (10, 2, 14, 14))
    icon.resize((side, side), Image.Resampling.NEAREST).save("signal.png")
    assert run("image", "signal.png").tobytes() == bars().tobytes()


def test_a_soft_shadow_is_left_out(run):
    icon = Image.open(ring("black", CLEAR))
    shadow = icon.getchannel("A").filter(ImageFilter.GaussianBlur(8)).point(lambda a: a // 4)
    icon.putalpha(ImageChops.lighter(icon.getchannel("A"), shadow))
    icon.save("shadow.png")
    assert_is_the_ring(run("image", "shadow.png"))


@pytest.mark.parametrize("model", ["ssd1325", "ssd1331"])
def test_a_black_icon_shows_on_grey_and_colour(run, model):
    picture = run("image", ring("black", CLEAR), model=model)
    assert picture.getpixel((picture.width // 2, 10)) == 255
    assert picture.getpixel((picture.width // 2, 32)) == 0


def test_a_hairline_stays_whole_and_thin(run):
    picture = Image.new("L", (1280, 640))
    ImageDraw.Draw(picture).line((0, 100, 1279, 500), 255)
    picture.save("line.png")
    shown = run("image", "line.png")
    assert all(1 <= shown.crop((x, 0, x + 1, 64)).histogram()[255] <= 2 for x in range(128))


@pytest.mark.parametrize("name", ["photo.png", "photo.jpg"])
def test_a_photograph_is_dithered(run, name):
    photograph().save(name)
    seen = run("image", name).filter(ImageFilter.GaussianBlur(2))
    meant = photograph().reduce(4).filter(ImageFilter.GaussianBlur(2))
    assert mean(ImageChops.difference(seen, meant)) < 6


@pytest.mark.parametrize("radius, frame", [(9, 0), (3, 0), (9, 4)])
def test_a_flat_scene_keeps_its_shapes(run, radius, frame):
    scene = Image.new("L", (128, 64), 112)
    draw = ImageDraw.Draw(scene)
    draw.rectangle((0, 12, 127, 35), 192)
    draw.rectangle((0, 44, 127, 63), 48)
    for x, y, tone in (100, 23, 48), (60, 51, 240):
        draw.ellipse((x - radius, y - radius, x + radius, y + radius), tone)
    draw.rectangle((0, 0, 127, 63), outline=0, width=frame)
    scene.save("scene.png")
    shown = run("image", "scene.png")

    def tone(x, y):
        return mean(shown.crop((x - 2, y - 2, x + 2, y + 2)))

    assert abs(tone(20, 23) - tone(100, 23)) > 100 and abs(tone(60, 51) - tone(20, 51)) > 100


@pytest.mark.parametrize("source", [
    "#define a_width 8\n#define a_height 2\nstatic unsigned char a[] = { 0x07, 0x81 };",
    "// {0x55}\r\n#define LOGO_HEIGHT 2\r\n\r\n#define LOGO_WIDTH 8\r\n"
    "const uint8_t logo[2] PROGMEM = {\r\n  0X7, /* 0x33 */ 0x81\r\n};"])
def test_an_xbm_may_be_any_c_source(run, source):
    Image.frombytes("1", (8, 2), b"\xe0\x81").save("same.png")
    assert run("image", "-", piped=source) == run("image", "same.png")


def test_the_options_override(run):
    photograph().save("photo.png")
    plain = run("image", "--dither", "none", "photo.png")
    assert mean(ImageChops.difference(plain, plain.filter(ImageFilter.MedianFilter(3)))) < 3
    assert abs(mean(run("image", "--invert", "photo.png")) + mean(photograph()) - 255) < 3
    dithered = run("image", "--dither", "ordered", ring("grey", "black"))
    assert 100 < mean(dithered.crop((60, 6, 68, 14))) < 156


def test_a_picture_made_for_the_panel_is_untouched(run):
    noise = Image.frombytes("1", (128, 64), random.Random(1).randbytes(1024)).convert("L")
    noise.save("noise.png")
    assert run("image", "noise.png").tobytes() == noise.tobytes()
    assert run("image", "-", "--band", "top", piped=Path("noise.png").read_bytes()) == run(
        "image", "noise.png")


def test_a_photograph_is_turned_upright(run):
    exif = Image.Exif()
    exif[0x0112] = 6
    photograph().save("photo.jpg", exif=exif)
    left, _, right, _ = run("image", "photo.jpg").getbbox()
    assert (left, right) == (48, 80)


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "I;16", "CMYK", "F"])
@pytest.mark.parametrize("size", [(1, 1), (2, 3), (3000, 1), (1, 3000)])
def test_any_mode_and_shape_is_shown(run, mode, size):
    white = Image.new(mode, size, 65535) if mode == "I;16" else Image.new(
        "L", size, 255).convert(mode)
    white.save("white.tiff")
    assert run("image", "white.tiff").getbbox()


@pytest.mark.parametrize("colour", ["black", CLEAR])
def test_a_dark_picture_says_so(run, colour):
    Image.new("RGBA", (50, 50), colour).save("dark.png")
    run("image", "dark.png", says="all dark")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_svg_is_drawn(run, pack):
    circle = '<circle cx="32" cy="32" r="22" fill="none" stroke="currentColor" stroke-width="12"/>'
    assert_is_the_ring(run("image", "-", piped=pack(SVG.format(circle).encode())))


def test_svg_reads_no_file_and_no_network(run, tmp_path):
    Image.new("L", (64, 64), 255).save("white.png")
    with socket.create_server(("127.0.0.1", 0)) as server:
        places = ["white.png", f"{tmp_path}/white.png", f"file://{tmp_path}/white.png",
                  f"http://127.0.0.1:{server.getsockname()[1]}/white.png"]
        Path("a.svg").write_text(SVG.format("".join(
            f'<image href="{place}" width="64" height="64"/>' for place in places)))
        run("image", "a.svg", says="all dark")
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_mistakes_are_named(run):
    Image.new("1", (5000, 5000)).save("huge.png")
    run("image", "huge.png", status=1, says="4096x4096")
    run("image", "absent.png", status=1, says="No such file")
    run("image", "input", piped="import os", status=1, says="not an image")
    run("image", "input", piped="<svg><oops", status=1, says="damaged")
    run("image", "input", piped=b"\xff\xd8\xff\xe0\0", status=1, says="damaged")


def flat_jpeg(width, height, **options):
    """Only the header has this size: a decoder fills what is missing with grey."""
    file = io.BytesIO()
    Image.new("RGB", (64, 64), "white").save(file, "JPEG", **options)
    return file.getvalue().replace(struct.pack(">B2H", 8, 64, 64),
                                   struct.pack(">B2H", 8, height, width))


def test_only_a_jpeg_with_very_many_scans_has_a_time_limit(run, monkeypatch):
    usual = flat_jpeg(512, 512, progressive=True)
    last_scan = usual[usual.rindex(b"\xff\xda"):-2]
    many = usual[:-2] + 1000 * last_scan + usual[-2:]
    run("image", "-", piped=many)
    monkeypatch.setattr(image_file, "_MOST_SECONDS", 0)
    run("image", "-", piped=many, status=1, says="takes over 0 seconds")
    run("image", "-", piped=usual)


def flat_png(side, *colours):
    """In RGBA, with a frame for each colour. Pillow takes seconds to write one so large."""
    chunks = [b"IHDR" + struct.pack(">2I5B", side, side, 8, 6, 0, 0, 0)]
    pixels = [zlib.compress((b"\0" + bytes.fromhex(colour) * side) * side, 1) for colour in colours]
    if len(colours) == 1:
        chunks.append(b"IDAT" + pixels[0])
    else:
        # Each frame is blended over the last, and then undone, which takes the most memory.
        first, second = (b"fcTL" + struct.pack(">5I2H2B", number, side, side, 0, 0, 1, 10, 2, 1)
                         for number in (0, 1))
        chunks += [b"acTL" + struct.pack(">2I", 2, 0), first, b"IDAT" + pixels[0], second,
                   b"fdAT" + struct.pack(">I", 2) + pixels[1]]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in [*chunks, b"IEND"])


@pytest.mark.parametrize("name, make", [
    ("rgba.png", lambda name: name.write_bytes(flat_png(4096, "ffffffc0"))),
    ("palette.gif", lambda name: Image.new("L", (4096, 4096), 255).save(name, transparency=9,
                                                                        optimize=False)),
    ("lossless.webp", lambda name: Image.new("RGBA", (2800, 2800), "#ffffffc0").save(
        name, lossless=True, method=0, quality=0)),
    ("film.png", lambda name: name.write_bytes(flat_png(2800, "ffffffff", "ff0000ff"))),
    ("200-megapixels.jpg", lambda name: name.write_bytes(flat_jpeg(16384, 12288))),
    ("progressive.jpg", lambda name: name.write_bytes(flat_jpeg(8000, 6000, progressive=True)))])
def test_a_large_file_is_shown_within_200_mib(process, tmp_path, name, make):
    make(tmp_path / name)
    status, said, mib = process("image", name)
    assert (status, said) == (0, "") and mib < 200


@pytest.mark.parametrize("name, make, reason", [
    ("a.jpg", lambda name: name.write_bytes(flat_jpeg(12000, 9000, progressive=True)),
     "progressive JPEG needs"),
    ("a.webp", lambda name: Image.new("RGB", (2900, 2900)).save(name, lossless=True, method=0,
                                                                quality=0), "WEBP needs")])
def test_a_larger_one_is_refused_before_it_is_decoded(process, tmp_path, name, make, reason):
    make(tmp_path / name)
    status, said, mib = process("image", name)
    assert status == 1 and reason in said and mib < 50


def test_an_endless_pipe_is_refused(process, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    status, said, mib = process("image", "pipe", shell='yes > pipe 2> /dev/null & exec "$@"')
    assert status == 1 and "over 64 MiB" in said and mib < 200
