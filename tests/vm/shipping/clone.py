# SPDX-License-Identifier: GPL-2.0
"""A user's clone of this checkout in a sandbox, and the packages that it and each release give."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from rig import builds, host

from . import sandbox

DATA_FILES = ("usr/lib/modprobe.d/tinyoled.conf", "usr/lib/udev/rules.d/60-tinyoled.rules",
              "usr/lib/udev/rules.d/72-tinyoled-seat.rules",
              "usr/share/consolefonts/tinyoled-4x6.psf", "usr/share/tinyoled/place-console")
BUILD_TOOLS = ("git", "make", "dkms", "kmod", "python3", "device-tree-compiler", "build-essential",
               "debhelper", "dh-dkms", "dh-python", "pybuild-plugin-pyproject",
               "python3-setuptools", "python3-pil", "python3-argparse-manpage", "python3-shtab",
               "fbset", "openssl")


def in_a_clone(script, scratch, kernel=None):
    """Runs in a fresh clone, on a Pi's boot partition, with the kernel as the only one there."""
    host.install_packages(*BUILD_TOOLS)
    origin = scratch / "origin"
    for name in builds.sources():
        (origin / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(host.CHECKOUT / name, origin / name)
    setup = f"""
        cp -R {origin} origin
        git -C origin init -q
        git -C origin add .
        git -C origin -c user.name=test -c user.email=test@localhost commit -qm test
        git clone -q file://$PWD/origin tinyoled
        cd tinyoled
        mkdir -p /lib/modules /var/lib/dkms /boot/firmware
        for directory in /lib/modules /var/lib/dkms /var/lib/dpkg/updates /boot/firmware; do
            mount -t tmpfs tmpfs $directory
        done
        touch /boot/firmware/config.txt
        # Usage: nothing_left. Fails if a file of ours is still installed.
        nothing_left() {{
            ! find /boot /etc/kernel /lib/modules /lib/modprobe.d /lib/udev /usr/src/tinyoled* \\
                /usr/share/consolefonts /usr/share/tinyoled -name '*tinyoled*' 2> /dev/null | grep .
        }}
        keep_installed() {{
            test -f /boot/firmware/overlays/tinyoled-i2c.dtbo
            grep -q 'Csolomon,ssd1306 tinyoled_i2c' /lib/modules/$release/modules.alias
            tar -C / -c {" ".join(DATA_FILES)} usr/lib/modules/$release/updates | tar -x -C $OUT
        }}"""
    if kernel:
        kernel.architecture.install_compiler()
        prefix = kernel.architecture.cross_prefix
        setup += f"""
        release={kernel.release}
        mkdir /lib/modules/$release
        cp {kernel.modules_dir}/modules.* /lib/modules/$release
        touch /lib/modules/$release/modules.dep
        ln -s {kernel.build_dir} /lib/modules/$release/build
        # dkms expects to run on the machine that it builds for.
        export CROSS_COMPILE={prefix}
        native_strip() {{ mount --bind $(realpath /usr/bin/{prefix}strip) /usr/bin/strip; }}"""
    try:
        return sandbox.run(f"{setup}\n{script}", scratch / "installed")
    finally:
        shutil.rmtree(origin)


def release_tree(release):
    """That commit's files. What is built there is kept."""
    def extract():
        shutil.rmtree(tree, ignore_errors=True)
        tree.mkdir()
        host.run("bash", "-o", "pipefail", "-c", 'git archive "$0" | tar -x -C "$1"', release, tree,
                 cwd=host.CHECKOUT)

    host.install_packages("git")
    if subprocess.run(["git", "cat-file", "-e", release], cwd=host.CHECKOUT,
                      stderr=subprocess.DEVNULL).returncode:
        pytest.skip(f"this copy has no history as far as {release}")
    tree = host.CACHE / "releases" / release
    return host.cached(tree, release, extract)


def packages(release=None):
    """The folder with what `make deb` gives, here or in a release. It is built once."""
    def build():
        shutil.rmtree(folder, ignore_errors=True)
        with tempfile.TemporaryDirectory(prefix="tinyoled-") as scratch:
            in_a_clone(f"{enter}\nmake deb\ncp build/deb/tinyoled[-_]* $OUT", Path(scratch))
            shutil.copytree(Path(scratch, "installed"), folder)

    enter = f"cp -R {release_tree(release)} ../release; cd ../release" if release else ""
    folder = host.workspace() / f"packages-{release or 'today'}"
    return host.cached(folder, release or host.digest(*(
        (name, (host.CHECKOUT / name).read_bytes()) for name in sorted(builds.sources()))), build)
