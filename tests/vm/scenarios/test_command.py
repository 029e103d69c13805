# SPDX-License-Identifier: GPL-2.0-only
"""The tinyoled command in a guest, judged by the pixels on the virtual panel."""

import json
import random

from PIL import Image
from rig import host, kernels, userspace
from rig.guest import Guest

# One Python runs all the commands of a test, since it is slow to start under emulation.
PRELUDE = r"""
import contextlib, io, os, shutil, subprocess, sys, time
from pathlib import Path
from tinyoled.cli import main
PANELS = Path("/sys/kernel/debug/tinyoled-vpanel")
def sh(command): return subprocess.run(command, shell=True, check=True)
def fit(board):
    (PANELS / "remove").write_text("1"); (PANELS / "board").write_text(board); time.sleep(1)
def glass(file, index=0): time.sleep(1); return PANELS / f"vpanel/glass{index}" / file
def shoot(name, index=0): shutil.copy(glass("picture", index), f"/out/{name}.pgm")
def figure(file, name):
    return int(dict(map(str.split, glass(file).read_text().splitlines()))[name])
def run(*words, status=0, answers=""):
    sys.stdin, said = io.StringIO(answers), io.StringIO()
    with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        try: result = main(words)
        except SystemExit as stop: result = stop.code
    assert result == status, (words, result, said.getvalue())
    return said.getvalue()
"""


def board(glass="ssd1306-128x64", node="", address="0x3c"):
    return (f"glass={glass}:i2c-address={address}/device={glass}:reg={address}"
            f":solomon,no-console{node}")


def in_guest(scratch, script, modules=(), **files):
    (scratch / "script.py").write_text(PRELUDE + script)
    overlays = host.CHECKOUT / "build/overlays"
    with host.locked(host.workspace() / "overlays"):
        host.install_packages("make", "cpp", "device-tree-compiler")
        host.run("make", "-s", "overlays", cwd=host.CHECKOUT)
    for name, content in files.items():
        (scratch / name).write_text(content)
    places = {f"/root/{path.name}": path for path in scratch.iterdir()}
    return Guest(kernels.named("stock-6.12"), clients=True, icount=True, out=scratch, timeout=900,
                 kernel_modules=modules,
                 files={**userspace.TOOLS, **places, "/usr/share/tinyoled/overlays": overlays}).run(
        "modprobe -a tinyoled-vpanel tinyoled-i2c && python3 script.py").check().output


def shot(scratch, name):
    return Image.open(scratch / f"{name}.pgm")


def noise(size, seed=1):
    return Image.frombytes("1", size, random.Random(seed).randbytes(size[0] * size[1])).convert("L")


def test_pictures_at_any_depth_size_and_rotation(scratch):
    noise((128, 64)).save(scratch / "wide.png")
    noise((64, 128)).save(scratch / "tall.png")
    noise((128, 64)).save(scratch / "film.gif", save_all=True, duration=50,
                          append_images=[noise((128, 64), 2)])
    in_guest(scratch, f"""
from PIL import Image
fit("{board(node=':rotation=90')}"); run("image", "tall.png"); shoot("turned")
fit("{board()}")
for depth in 1, 8, 16, 24, 32:
    sh(f"fbset -depth {{depth}}"); run("image", "wide.png"); shoot(depth)
    run("screenshot", f"/out/saved{{depth}}.png")
run("image", "film.gif", "--loops", "1"); shoot("film")
run("text", "Grüße, 21 °C"); shoot("text")
run("--preview", "/out/preview.png", "text", "Grüße, 21 °C")
run("clear"); shoot("clear")
Image.new("L", (200, 200), 255).save("white.png")
for mirror in "mirror_x", "mirror_y":
    fit("{board(node=':solomon,band=top')}")
    run("set", mirror, "1"); run("image", "white.png"); shoot(f"band-{{mirror}}")
for name in "ssd1306-128x32", "ssd1306-72x40", "ssd1327-128x128":
    fit("{board('NAME')}".replace("NAME", name))
    for screen in "stats", "clock":
        run(screen, "--once"); shoot(f"{{screen}}-{{name}}")
        run("screenshot", f"/out/{{screen}}-{{name}}.png")
""")
    assert shot(scratch, "turned").tobytes() == noise((64, 128)).rotate(90, expand=True).tobytes()
    for depth in 1, 8, 16, 24, 32:
        saved = Image.open(scratch / f"saved{depth}.png").convert("L")
        assert shot(scratch, depth).tobytes() == saved.tobytes() == noise((128, 64)).tobytes()
    assert shot(scratch, "film").tobytes() == noise((128, 64), 2).tobytes()
    assert shot(scratch, "text").getbbox()
    assert (shot(scratch, "text").tobytes()
            == Image.open(scratch / "preview.png").convert("L").tobytes())
    assert not shot(scratch, "clear").getbbox()
    for mirror in "mirror_x", "mirror_y":
        assert shot(scratch, f"band-{mirror}").getbbox() == (40, 16, 88, 64), mirror
    for saved in [*scratch.glob("stats-*.png"), *scratch.glob("clock-*.png")]:
        seen, drawn = shot(scratch, saved.stem), Image.open(saved).convert("L")
        assert seen.getbbox(), saved
        assert seen.tobytes() == drawn.point(lambda shade: (shade >> 4) * 17).tobytes(), saved


def test_settings_choice_of_panel_and_mistakes(scratch):
    output = in_guest(scratch, f"""
def refused(*words):
    said = run(*words, status=1)
    assert said.count("\\n") == 1, said
    return said
assert "tinyoled setup" in refused("stats")
assert "First thing wrong: overlay" in run("doctor", status=1)
fit("{board()}/{board('ssd1306-128x32', ':label=rear', '0x3d')}")
print(run("list", "--json"))
assert "--panel" in refused("clear")
run("text", "--panel", "rear", "Hi"); shoot("front"); shoot("rear", 1)
os.environ["TINYOLED_PANEL"] = "0-003c"
run("brightness", "50%"); assert figure("registers", "contrast") == 128
run("off"); assert not figure("registers", "lit")
assert "switched off" in run("doctor", status=1)
run("on"); assert figure("registers", "lit")
assert "Nothing is wrong" in run("doctor")
run("console", "on"); sh("echo words > /dev/tty1"); shoot("console")
assert "First thing wrong: console" in run("doctor", status=1)
run("console", "off"); run("clear"); sh("echo words > /dev/tty1"); shoot("quiet")
with open("/dev/dri/card0") as master:
    assert "First thing wrong: DRM master" in run("doctor", status=1)
os.setgroups([]); os.setgid(1000); os.setuid(1000)
assert "usermod -aG video" in refused("clear")
""")
    listed = json.loads(output[output.index("["):output.rindex("]") + 1])
    assert [(panel["label"], panel["height"]) for panel in listed] == [("0-003c", 64), ("rear", 32)]
    assert shot(scratch, "rear").getbbox() and not shot(scratch, "front").getbbox()
    assert shot(scratch, "console").getbbox() and not shot(scratch, "quiet").getbbox()
