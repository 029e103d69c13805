# SPDX-License-Identifier: GPL-2.0
"""The examples of the manual, each run on a virtual panel."""

from PIL import Image, ImageDraw
from rig import debian, host, kernels, userspace
from rig.guest import Guest

EXAMPLES = host.CHECKOUT / "Documentation/examples"
WIDTH, HEIGHT = 128, 64
START = r"""set -e
    printf '\033[?25l' > /dev/tty1
    modprobe tinyoled-vpanel board=glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c
    modprobe tinyoled-i2c
    glass=/sys/kernel/debug/tinyoled-vpanel/vpanel/glass0
    sleep 1
    """


def run(scratch, program, script, clients=False):
    Guest(kernels.named("stock-6.12"), files={"/root/example": program, **userspace.TOOLS},
          clients=clients, icount=True, out=scratch).run(START + script).check()


def lit_pixels(picture):
    pixels = picture.read_bytes()[-WIDTH * HEIGHT:]
    return {(index % WIDTH, index // WIDTH) for index, shade in enumerate(pixels) if shade}


def test_shell(scratch):
    run(scratch, EXAMPLES / "noise.sh",
        "./example; sleep 1; cat $glass/picture > /out/glass; cat /dev/fb0 > /out/frame")
    frame = (scratch / "frame").read_bytes()
    bright = {(index % WIDTH, index // WIDTH)
              for index, (blue, green, red) in enumerate(zip(frame[::4], frame[1::4], frame[2::4]))
              if 3 * red + 6 * green + blue >= 1280}
    assert lit_pixels(scratch / "glass") == bright
    assert {y for _, y in bright} == set(range(HEIGHT))


def test_python(scratch):
    run(scratch, EXAMPLES / "hello.py", """./example fb0 'Two words'
        sleep 1; cat $glass/picture > /out/glass""", clients=True)
    # The guest has the host's release of Pillow, and so its default font.
    image = Image.new("L", (WIDTH, HEIGHT))
    ImageDraw.Draw(image).text((4, 4), "Two words", fill=255)
    image.point(lambda shade: 255 * (shade >= 128)).save(scratch / "text.pgm")
    frame = {(x, y) for x in range(WIDTH) for y in range(HEIGHT)
             if x in (0, WIDTH - 1) or y in (0, HEIGHT - 1)}
    text = lit_pixels(scratch / "text.pgm")
    assert text and lit_pixels(scratch / "glass") == frame | text


def build_with_libdrm(source, program):
    architecture = kernels.named("stock-6.12").architecture
    architecture.install_compiler()
    root = host.CACHE / "userspace" / f"libdrm-{architecture.name}"
    packages = ("libdrm-dev", "libdrm2")

    def fetch():
        debian.make_empty_root(root)
        debian.Archive(architecture.name).unpack(packages, root)

    host.cached(root, host.digest(packages), fetch)
    host.run(f"{architecture.cross_prefix}g++", "-std=c++20", "-Wall", "-Wextra", "-Werror", source,
             "-isystem", root / "usr/include", "-isystem", root / "usr/include/libdrm",
             *root.glob("usr/lib/*/libdrm.so.2"), "-o", program)


def test_libdrm(scratch):
    build_with_libdrm(EXAMPLES / "slide.cpp", scratch / "slide")
    run(scratch, scratch / "slide", """./example /dev/dri/card0 &
        for shot in $(seq 100 140); do sleep 0.1; cat $glass/picture > /out/shot$shot; done
        wait $!
        grep frames /sys/kernel/debug/dri/0/stats > /out/frames""", clients=True)

    squares = {frozenset((left + x, 24 + y) for x in range(16) for y in range(16)): left
               for left in range(WIDTH - 15)}
    shots = [frozenset(lit_pixels(shot)) for shot in sorted(scratch.glob("shot*"))]
    # A shot in the middle of an update is neither a square nor dark.
    seen = [squares.get(shot, "dark") for shot in shots if shot in squares or not shot]
    arrival = seen.index(WIDTH - 16)
    sliding = [left for left in seen[:arrival] if left != "dark"]
    assert len(sliding) >= 4 and sliding == sorted(set(sliding)), seen
    blinking = [now for before, now in zip(seen[arrival:], seen[arrival + 1:]) if now != before]
    assert blinking[:4] == ["dark", WIDTH - 16, "dark", WIDTH - 16], seen
    assert int((scratch / "frames").read_text().split()[1]) >= len(squares) + 4
