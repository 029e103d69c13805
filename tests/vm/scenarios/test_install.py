# SPDX-License-Identifier: GPL-2.0
"""Installs as a user does, in a sandbox, and boots what was installed."""

import shutil

from rig import builds, host, kernels
from rig.guest import Guest
from shipping import boards, sandbox
from shipping.boards import ON_I2C, ON_SPI, Board, Glass

USUAL = "ssd1306-128x64"
SPI_NODE = ("reg = <0>; spi-max-frequency = <4000000>; dc-gpios = <&BOARD 24 0>; "
            "reset-gpios = <&BOARD 25 1>;")
DATA_LINES = ", ".join(f"<&BOARD {line} 0>" for line in range(8))
ONE_ON_EACH_BUS = [
    Board("I2C", [Glass(USUAL, ON_I2C)],
          i2c='oled@3c { compatible = "solomon,ssd1306"; reg = <0x3c>; label = "front panel"; };'),
    Board("SPI", [Glass(USUAL, ON_SPI)],
          spi=f'oled@0 {{ compatible = "solomon,ssd1306"; label = "rear"; {SPI_NODE} }};'),
    Board("8080", [Glass(USUAL, "db-line = <0>; dc-line = <8>; wr-line = <9>;")],
          parallel=f'oled {{ compatible = "solomon,ssd1306"; db-gpios = {DATA_LINES}; '
                   'dc-gpios = <&BOARD 8 0>; wr-gpios = <&BOARD 9 1>; };'),
]

# The board is there before udev is, as at boot. Nothing names a module of the driver.
COLD_PLUG = """modprobe tinyoled-vpanel
    /lib/systemd/systemd-udevd --daemon
    udevadm trigger --action=add --subsystem-match=i2c --subsystem-match=spi \\
        --subsystem-match=platform
    udevadm settle"""

# A panel with no label is named after its device.
CHECK_NAMES = """udevadm settle; ls -lR /dev/tinyoled
    for pair in vpanel0=front_panel vpanel1=rear vpanel2=vpanel2:parallel:oled; do
        fb=$(framebuffers ${pair%=*})
        [ $(readlink -f /dev/tinyoled/${pair#*=}/fb) = /dev/${fb##*/} ]
        [ $(readlink -f /dev/tinyoled/${pair#*=}/card) = /dev/dri/$(ls $fb/../../drm | grep card) ]
    done
    [ $(ls /dev/tinyoled | wc -l) = 3 ]"""

LOAD_FONT = "setfont -C /dev/tty1 tinyoled-4x6"
DATA_FILES = ("usr/lib/modprobe.d/tinyoled.conf", "usr/lib/udev/rules.d/60-tinyoled.rules",
              "usr/lib/udev/rules.d/72-tinyoled-seat.rules",
              "usr/share/consolefonts/tinyoled-4x6.psf")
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


def installed_guest(kernel, scratch):
    root = scratch / "installed"
    updates = f"usr/lib/modules/{kernel.release}/updates"
    modules = list((root / updates).rglob("*.ko*"))
    assert len(modules) == 5, modules
    needs = host.run("modinfo", "-F", "depends", *modules).replace(",", " ").split()
    return Guest(kernel, driver=False, clients=True, kernel_modules=needs,
                 files={f"/{name}": root / name for name in (*DATA_FILES, updates)})


def boot_installed(kernel, scratch):
    boards.check(installed_guest(kernel, scratch), ONE_ON_EACH_BUS, scratch,
                 before=f"{COLD_PLUG}\nsleep 1\n{LOAD_FONT}", after=CHECK_NAMES)


def install_from_the_package(name, scratch):
    kernel = kernels.named(name)
    in_a_clone("""
        make deb
        native_strip
        dpkg --no-triggers --install build/tinyoled-dkms_*_all.deb
        keep_installed
        rm -r /boot/firmware/overlays
        /etc/kernel/postinst.d/zz-tinyoled $release
        test -f /boot/firmware/overlays/tinyoled-spi.dtbo
        dpkg --no-triggers --purge tinyoled-dkms
        nothing_left""", scratch, kernel)
    boot_installed(kernel, scratch)


def test_from_the_package_on_6_1(scratch):
    install_from_the_package("stock-6.1", scratch)


def test_from_the_package_on_6_12(scratch):
    install_from_the_package("stock-6.12", scratch)


def test_by_make_install_on_6_12(scratch):
    kernel = kernels.named("stock-6.12")
    in_a_clone("""
        make -j$(nproc) install KERNELRELEASE=$release
        keep_installed
        make uninstall KERNELRELEASE=$release
        nothing_left
        test -z "$(grep tinyoled /lib/modules/$release/modules.alias)" """, scratch, kernel)
    boot_installed(kernel, scratch)


def test_by_dkms_from_a_clone_on_6_1_at_the_second_try(scratch):
    kernel = kernels.named("stock-6.1")
    output = in_a_clone("""
        native_strip
        compiler=$(${CROSS_COMPILE}gcc -print-prog-name=cc1plus)
        mv $compiler $compiler.absent
        if CCACHE_DISABLE=1 dkms install . -k $release; then exit 1; fi
        echo @@
        mv $compiler.absent $compiler
        dkms install . -k $release
        make install-data
        keep_installed""", scratch, kernel)
    assert "No C++ compiler. Install the package g++" in output.split("@@")[0], output
    boot_installed(kernel, scratch)


def test_the_package_is_lintian_clean(scratch):
    host.install_packages("lintian")
    output = in_a_clone("""
        make deb
        # Its exit status would count the tags that are overridden, too.
        lintian --fail-on none --display-info build/deb/*.changes > tags
        # Only older versions ask for an init.d script, and newer ones refuse an override for it.
        if grep -v no-init.d-script tags; then exit 1; fi
        dpkg-deb --field build/tinyoled-dkms_*_all.deb Depends""", scratch)
    assert output.splitlines()[-1].startswith("g++, dkms"), output


def test_the_tools_install_as_a_package_and_with_pip(scratch):
    host.install_packages("python3-venv", "python3-wheel", "python3-psutil", "python3-qrcode",
                          "python3-pyte", "fontconfig", "fonts-dejavu-core", "fonts-unifont",
                          "libpangocairo-1.0-0", "librsvg2-bin", "man-db")
    output = in_a_clone("""
        make deb
        dpkg --no-triggers --install build/tinyoled-tools_*_all.deb
        version=$(dpkg-parsechangelog -SVersion)
        source=$PWD
        cd ..
        works() {
            test "$($1/tinyoled --version)" = "tinyoled $version"
            $1/python3 -c 'from tinyoled.screens import text; text.draw("a " * 99, (72, 40), "1")'
        }
        works /usr/bin
        bash -c '. /usr/share/bash-completion/completions/tinyoled; complete -p tinyoled'
        test ! -e /etc/systemd/system/multi-user.target.wants/tinyoled-stats.service
        dpkg-deb --fsys-tarfile $source/build/tinyoled-tools_*_all.deb |
            tar -xO ./usr/share/man/man1/tinyoled.1.gz | zgrep -c screenshot
        dpkg --no-triggers --purge tinyoled-tools

        /usr/bin/python3 -m venv --system-site-packages environment
        pip() { environment/bin/pip -q "$@" --no-index --no-build-isolation --no-deps; }
        pip wheel $source
        for origin in $PWD/tinyoled-*.whl git+file://$PWD/origin; do
            pip install $origin
            works environment/bin
            environment/bin/pip -q uninstall -y tinyoled
        done
        dpkg-deb --field $source/build/tinyoled-dkms_*_all.deb Depends""", scratch)
    assert "python" not in output.splitlines()[-1], output


def test_a_missing_package_is_named(scratch):
    kernel = kernels.named("stock-6.12")
    output = in_a_clone("""
        refused() { echo "@@ $*"; if "$@" > /dev/null; then exit 1; fi; }
        make deb
        refused make KERNELRELEASE=6.0-absent
        refused dkms install . -k 6.0-absent
        # A refusal leaves nothing that would stop a second try.
        test ! -e /var/lib/dkms/tinyoled

        echo '@@ the package, on a running kernel with no headers'
        mv /lib/modules/$release .
        mkdir /lib/modules/$(uname -r)
        dpkg --no-triggers --install build/tinyoled-dkms_*_all.deb
        mv $release /lib/modules

        export CCACHE_DISABLE=1
        rm $(${CROSS_COMPILE}gcc -print-prog-name=cc1plus)
        refused make KERNELRELEASE=$release
        version=$(dpkg-parsechangelog -SVersion)
        refused dkms install tinyoled/$version -k $release""", scratch, kernel)
    running = host.run("uname", "-r").strip()
    packages = ["linux-headers-6.0-absent"] * 2 + [running] + ["package g++"] * 2
    attempts = output.split("@@ ")[1:]
    assert len(attempts) == len(packages)
    for attempt, package in zip(attempts, packages):
        assert package in attempt, attempt


def test_modprobe_gives_the_panel_to_tinyoled(scratch):
    """No race is left to win: with the file, no alias of ours resolves to the kernel's drivers."""
    nodes = [*ONE_ON_EACH_BUS[:2], *(
        Board(name, [Glass(name, ON_SPI)], spi=f'oled@0 {{ compatible = "{chip}"; {SPI_NODE} }};')
        for name, chip in (("sh1106-128x64", "sinowealth,sh1106"),
                           ("ssd1331-96x64", "solomon,ssd1331"),
                           ("ssd1351-128x128", "solomon,ssd1351")))]
    guest = Guest(kernels.named("debug"), clients=True, files={
        "/usr/lib/modprobe.d/tinyoled.conf": host.CHECKOUT / "packaging/tinyoled.conf"})
    result = boards.check(guest, nodes, scratch, before=COLD_PLUG, after="""
        candidates() {
            sed -n 's/^alias \\([^ ]*\\) tinyoled_[isp].*/\\1/p' /lib/modules/*/modules.alias |
                tr -d '*' | xargs modprobe -abD | grep -o '[^/]*\\.ko' | sort -u
        }
        cut -d' ' -f1 /proc/modules; candidates
        echo @@; rm /usr/lib/modprobe.d/tinyoled.conf; candidates""")
    with_file, without = result.output.split("@@")
    for peer in ("ssd130x", "ssd1307fb", "fb_ssd", "fb_sh"):
        assert peer in without and peer not in with_file, (peer, result.output)
