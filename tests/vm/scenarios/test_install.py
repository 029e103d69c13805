# SPDX-License-Identifier: GPL-2.0
"""Installs as a user does, in a sandbox, and boots what was installed."""

import re

from rig import host, kernels
from rig.guest import Guest
from shipping import boards
from shipping.boards import ON_I2C, ON_SPI, Board, Glass
from shipping.clone import DATA_FILES, in_a_clone, packages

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
    in_a_clone(f"""
        native_strip
        dpkg --no-triggers --install {packages()}/tinyoled-dkms_*_all.deb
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
        dkms remove tinyoled/$(dpkg-parsechangelog -SVersion) --all
        dkms install . -k $release
        make install-data
        keep_installed""", scratch, kernel)
    assert "No C++ compiler. Install the package g++" in output.split("@@")[0], output
    boot_installed(kernel, scratch)


def test_the_package_is_lintian_clean(scratch):
    host.install_packages("lintian")
    output = in_a_clone(f"""
        cp -R {packages()} build
        # Its exit status would count the tags that are overridden, too.
        lintian --fail-on none --display-info build/*.changes > tags
        # Only older versions ask for an init.d script, and newer ones refuse an override for it.
        if grep -v no-init.d-script tags; then exit 1; fi
        dpkg-deb --extract build/tinyoled-dkms_*_all.deb unpacked
        diff -r Documentation unpacked/usr/share/doc/tinyoled-dkms |
            (! grep -v '^Only in unpacked')
        test -x unpacked/usr/share/doc/tinyoled-dkms/examples/menu.py
        dpkg-deb --field build/tinyoled-dkms_*_all.deb Depends""", scratch)
    assert output.splitlines()[-1].startswith("g++, dkms"), output


def test_the_tools_install_as_a_package_and_with_pip(scratch):
    needs = host.run("dpkg-deb", "--field", *packages().glob("tinyoled-tools_*.deb"), "Depends")
    host.install_packages("python3-venv", "python3-wheel", "man-db",
                          *re.findall(r"(?:^|, )([\w.+-]+)", needs))
    output = in_a_clone(f"cp -R {packages()} build" """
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
    output = in_a_clone(f"cp -R {packages()} build" """
        refused() { echo "@@ $*"; if "$@" > /dev/null; then exit 1; fi; }
        refused make KERNELRELEASE=6.0-absent
        refused dkms install . -k 6.0-absent
        version=$(dpkg-parsechangelog -SVersion)
        dkms remove tinyoled/$version --all
        test ! -e /var/lib/dkms/tinyoled

        echo '@@ the package, on a running kernel with no headers'
        mv /lib/modules/$release .
        mkdir /lib/modules/$(uname -r)
        dpkg --no-triggers --install build/tinyoled-dkms_*_all.deb
        mv $release /lib/modules

        export CCACHE_DISABLE=1
        rm $(${CROSS_COMPILE}gcc -print-prog-name=cc1plus)
        refused make KERNELRELEASE=$release
        refused dkms install tinyoled/$version -k $release
        # Debian 13's dkms keeps the reason there.
        cat /var/lib/dkms/tinyoled/$version/build/make.log || true""", scratch, kernel)
    running = host.run("uname", "-r").strip()
    lacking = ["linux-headers-6.0-absent"] * 2 + [running] + ["package g++"] * 2
    attempts = output.split("@@ ")[1:]
    assert len(attempts) == len(lacking)
    for attempt, package in zip(attempts, lacking):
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
