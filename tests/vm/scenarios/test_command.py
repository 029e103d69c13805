# SPDX-License-Identifier: GPL-2.0-only
"""The tinyoled command in a guest, judged by the pixels on the virtual panel."""

import json
import random
from pathlib import Path

from PIL import Image
from rig import host, kernels, userspace
from rig.guest import Guest

SCRIPTS = Path(__file__).with_name("command")
# A guest that counts instructions takes a wait for its disk as idle time, and skips to its next
# timer. So a timed step would end early whenever it was the first to need a library or a font.
READ_AHEAD = """find /rig/image/usr/bin /rig/image/usr/lib/python3* /rig/image/usr/share/fonts \\
    /rig/image/usr/lib/*/*.so* -type f ! -name '*.py' -exec cat {} + > /dev/null"""


def in_guest(scratch, script, modules=()):
    """Runs a Python file, which finds command/helpers.py and the files of `scratch` beside it."""
    overlays = host.CHECKOUT / "build/overlays"
    with host.locked(host.workspace() / "overlays"):
        host.install_packages("make", "cpp", "device-tree-compiler")
        host.run("make", "-s", "overlays", cwd=host.CHECKOUT)
    places = {f"/root/{path.name}": path
              for path in (SCRIPTS / "helpers.py", script, *scratch.iterdir())}
    return Guest(kernels.named("stock-6.12"), clients=True, icount=True, out=scratch, timeout=900,
                 kernel_modules=modules,
                 files={**userspace.TOOLS, **places, "/usr/share/tinyoled/overlays": overlays}).run(
        f"{READ_AHEAD}\nmodprobe -a tinyoled-vpanel tinyoled-i2c && python3 {script.name}"
    ).check().output


def shot(scratch, name):
    return Image.open(scratch / f"{name}.pgm")


def noise(size, seed=1):
    return Image.frombytes("1", size, random.Random(seed).randbytes(size[0] * size[1])).convert("L")


def test_pictures_at_any_depth_size_and_rotation(scratch):
    noise((128, 64)).save(scratch / "wide.png")
    noise((64, 128)).save(scratch / "tall.png")
    noise((128, 64)).save(scratch / "film.gif", save_all=True, duration=50,
                          append_images=[noise((128, 64), 2)])
    in_guest(scratch, SCRIPTS / "pictures.py")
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
    output = in_guest(scratch, SCRIPTS / "settings.py")
    listed = json.loads(output[output.index("["):output.rindex("]") + 1])
    assert [(panel["label"], panel["height"]) for panel in listed] == [("0-003c", 64), ("rear", 32)]
    assert shot(scratch, "rear").getbbox() and not shot(scratch, "front").getbbox()
    assert shot(scratch, "console").getbbox() and not shot(scratch, "quiet").getbbox()


def test_the_owner_s_settings_outlive_any_program(scratch):
    in_guest(scratch, SCRIPTS / "owner.py", modules=["i2c-dev"])


def test_notices_in_a_crowd(scratch):
    in_guest(scratch, SCRIPTS / "sharing.py")
