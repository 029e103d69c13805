# SPDX-License-Identifier: GPL-2.0
"""Plays guest/scenes.sh on a release or on this checkout, and reads what each step did."""

import random
import shutil
from pathlib import Path

from PIL import Image
from rig import builds, host, kernels, userspace
from rig.guest import Guest
from shipping.clone import release_tree

GUEST = Path(__file__).with_name("guest")
_FIRST = "files light framebuffer console command python run".split()
# What each release could do
SCENES = {"f919901": _FIRST, "272dff8": [*_FIRST, "pages", "preview", "standin", "service"]}
TODAY = "today"
_PRODUCT = ("drivers/", "packaging/", "tools/command/", "tools/vpanel/")


def observed(name):
    """What each step did, by "SCENE NUMBER: COMMAND". It is kept until something changes."""
    folder = host.CHECKOUT / "build/test" / f"release-{name}"
    inputs = [file for file in sorted(builds.sources()) if (host.CHECKOUT / file).parent == GUEST
              or name == TODAY and file.startswith(_PRODUCT)]
    recipe = host.digest(userspace.CLIENTS, SCENES,
                         *((host.CHECKOUT / file).read_bytes() for file in inputs))
    host.cached(folder, recipe, lambda: _play(name, folder))
    return {f"{step.parent.name} {step.name}: {(step / 'command').read_text()}": _aspects(step)
            for step in folder.glob("steps/*/*/")}


def _aspects(step):
    aspects = {file.name: file.read_bytes() for file in step.iterdir() if file.name != "command"}
    # Where the picture may differ, there must still be one.
    return aspects | {"is black": not any(aspects["picture"][-128 * 64:])}


def _play(name, folder):
    shutil.rmtree(folder, ignore_errors=True)
    kernel, root = kernels.named("stock-6.12"), folder / "root"
    tree = host.CHECKOUT if name == TODAY else release_tree(name)
    _install(tree, kernel, root)
    shutil.copytree(GUEST, root / "root")
    Image.frombytes("1", (128, 64), random.Random(1).randbytes(1024)).save(root / "root/noise.png")
    Image.radial_gradient("L").resize((300, 150)).save(root / "root/photo.png")
    needs = host.run("modinfo", "-F", "depends", *root.rglob("*.ko")).replace(",", " ").split()
    tools = {place: tree / path.relative_to(host.CHECKOUT)
             for place, path in userspace.TOOLS.items()}
    guest = Guest(kernel, driver=False, clients=True, icount=True, timeout=3000,
                  out=folder / "steps", kernel_modules=needs,
                  files={"/usr": root / "usr", "/root": root / "root", **tools})
    scenes = SCENES.get(name) or max(SCENES.values(), key=len)
    with open(folder / "transcript.log", "w", buffering=1) as transcript:
        guest.run(f"./scenes.sh {' '.join(scenes)}", transcript.write).check()


def _install(tree, kernel, root):
    """The modules, the udev rules and the rest, as `make install` gives them."""
    modules = root / "usr/lib/modules" / kernel.release / "updates"
    modules.mkdir(parents=True)
    (root / "lib").symlink_to("usr/lib")
    if tree == host.CHECKOUT:
        for file, content in builds.modules(kernel, [builds.DRIVER]).items():
            (modules / file).write_bytes(content)
    else:
        kernel.architecture.install_compiler()
        with host.locked(tree):
            host.run(*kernel.make_command(), "-s", f"-j{host.CORES}", f"M={tree}", "modules")
        for module in tree.glob("drivers/tinyoled/*.ko"):
            shutil.copy(module, modules)
    host.install_packages("device-tree-compiler")
    host.run("make", "-s", "install-data", f"DESTDIR={root}", cwd=tree)
