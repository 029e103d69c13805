# SPDX-License-Identifier: GPL-2.0
"""From a clone to a purge, as an owner does it, with the virtual panel as the hardware."""

import random
import shutil
from pathlib import Path

from PIL import Image
from rig import builds, host
from shipping.debian_system import DebianSystem, oldest_and_newest_kernel

SCRATCH = host.CHECKOUT / "build/test/whole-path"
# The module is mirrored top to bottom, and at its second address.
FIT = """
make -s -C /lib/modules/$(uname -r)/build M=/home/owner/tinyoled/tools/vpanel clean
make -s -j$(nproc) -C /lib/modules/$(uname -r)/build M=/home/owner/tinyoled/tools/vpanel modules
install -D -t /lib/modules/$(uname -r)/extra /home/owner/tinyoled/tools/vpanel/*.ko
depmod $(uname -r)
echo tinyoled-vpanel > /etc/modules-load.d/vpanel.conf
echo options tinyoled-vpanel board=glass=ssd1306-128x64-rpi:i2c-address=0x3d \\
    > /etc/modprobe.d/vpanel.conf
"""
HELPERS = """
owner() { runuser -u owner -- "$@"; }
glass=/sys/kernel/debug/tinyoled-vpanel/vpanel/glass0/picture
look() { sleep 2; cp $glass /out/$1.pgm; }
# Usage: measure NAME. It leaves time for the service to read its file again.
measure() { sleep 8; sed -n 's/^luminance //p' ${glass%/*}/registers > /out/$1.luminance; }
# Usage: pages LINE
pages() {
    mkdir -p /etc/tinyoled
    printf '%s\\n' 'version = 1' "$1" '[[page]]' 'screen = "stats"' > /etc/tinyoled/pages.toml
}
until_lit() {
    for _ in $(seq 120); do
        [ $(tail -c 8192 $glass | tr -d '\\0' | wc -c) = 0 ] || return 0
        sleep 1
    done
    return 1
}
# Usage: works NAME. The service has drawn by itself, and the owner can draw too.
works() {
    # The console is on the panel until udev has applied the rule.
    udevadm wait --timeout=120 /dev/tinyoled/desk/fb; udevadm settle; sleep 1
    until_lit; look $1-service
    systemctl is-active tinyoled-stats
    owner sudo tinyoled doctor > /out/doctor || { cat /out/doctor; false; }
    grep 'drawing  *tinyoled' /out/doctor
    systemctl stop tinyoled-stats
    owner tinyoled image --panel desk /rig/noise.png; look $1
}
"""


def test_the_whole_path():
    shutil.rmtree(SCRATCH, ignore_errors=True)
    for name in builds.sources():
        (SCRATCH / "tinyoled" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(host.CHECKOUT / name, SCRATCH / "tinyoled" / name)
    noise = Image.frombytes("1", (128, 64), random.Random(1).randbytes(1024)).convert("L")
    noise.save(SCRATCH / "noise.png")
    shutil.copytree(Path(__file__).with_name("guest"), SCRATCH, dirs_exist_ok=True)
    first, second = oldest_and_newest_kernel()
    system = DebianSystem(SCRATCH, first)

    def step(title, run, script, *more):
        host.progress(title)
        output = run(HELPERS + script, *more)
        with open(SCRATCH / "log", "a") as log:
            log.write(f"==> {title}\n{output}")
        return output

    def check_pictures(name):
        assert Image.open(SCRATCH / f"{name}-service.pgm").getbbox()
        assert Image.open(SCRATCH / f"{name}.pgm").tobytes() == noise.tobytes(), name

    assert "Installed. Next: sudo tinyoled setup" in step(
        f"Installing on Linux {first}", system.chroot, f"""
        cp /mnt/noise.png /mnt/*.py /rig
        owner cp -R /mnt/tinyoled /home/owner
        owner make -C /home/owner/tinyoled install-package
        {FIT}""")

    said = step("Booting with signatures enforced", system.boot, """
        test -e /var/lib/dkms/mok.pub
        ! owner sudo tinyoled setup; ! owner sudo tinyoled doctor
        ! python3 -I -m tinyoled.board.readiness""", "module.sig_enforce=1")
    # Doctor gives the cure once, at its end.
    assert said.count("mokutil --import /var/lib/dkms/mok.pub") == 3, said

    assert "The panel is ready" in step("Setting up, and starting the service", system.boot, """
        modprobe i2c-dev
        printf '[Service]\\nExecStart=python3 /rig/old.py\\n' > /etc/systemd/system/old.service
        systemctl start old; until_lit; look bare
        owner python3 /rig/answer.py sudo tinyoled setup --label desk
        test -e /etc/systemd/system/old.service.d/*
        owner tinyoled clear; until_lit; look carried-over
        systemctl stop old; owner tinyoled clear
        owner sudo systemctl enable --now tinyoled-stats
        works set-up
        owner tinyoled brightness 40; measure chosen
        pages "dim = \\"$(date -d '1 hour ago' +%H:%M)-$(date -d '6 hours' +%H:%M)\\""
        systemctl start tinyoled-stats; sleep 10; measure night""")
    check_pictures("set-up")
    assert (SCRATCH / "carried-over.pgm").read_bytes() == (SCRATCH / "bare.pgm").read_bytes()

    step("Rebooting during the dim hours", system.boot, """
        udevadm wait --timeout=120 /dev/tinyoled/desk/fb; udevadm settle; until_lit; sleep 10
        measure rebooted
        test $(owner tinyoled brightness) = 40
        pages ''; measure morning
        works rebooted
        measure stopped
        rm -r /etc/tinyoled""")
    check_pictures("rebooted")
    chosen, night, rebooted, morning, stopped = (
        int((SCRATCH / f"{name}.luminance").read_text())
        for name in ("chosen", "night", "rebooted", "morning", "stopped"))
    assert 0 < night == rebooted < chosen == morning == stopped

    system.release = second
    step(f"Upgrading to Linux {second}", system.chroot, f"""
        apt-get -y install --no-install-recommends linux-image-{second} linux-headers-{second}
        {FIT}""")
    step("Booting that, undoing, and setting up as on a Pi", system.boot, f"""
        test $(uname -r) = {second}
        works upgraded
        owner sudo tinyoled setup --undo --yes
        test -z "$(find /etc/udev/rules.d -name '*.rules')"
        test ! -e /etc/systemd/system/old.service.d; systemctl stop old
        owner sudo tinyoled setup --yes
        mkdir /boot/firmware
        echo dtoverlay=sh1106-spi > /boot/firmware/config.txt
        owner sudo tinyoled setup --yes --spi 0.0 --label rear
        sed -i '/^.all.$/a enable_uart=1' /boot/firmware/config.txt""")
    check_pictures("upgraded")

    said = step("Configuring with a read-only boot partition, and purging", system.chroot, """
        rm /boot/firmware/overlays/tinyoled-i2c.dtbo
        mount --bind -o ro /boot/firmware /boot/firmware
        /etc/kernel/postinst.d/zz-tinyoled
        /var/lib/dpkg/info/tinyoled-dkms.postinst configure
        umount /boot/firmware
        apt-get -y purge tinyoled-dkms tinyoled-tools
        test "$(cat /boot/firmware/config.txt)" = "$(printf 'dtoverlay=sh1106-spi\\nenable_uart=1')"
        test -z "$(find /boot /etc /usr /var/lib/dkms -name '*tinyoled*' ! -name '*vpanel*' \\
            ! -name '*.tinyoled-backup*' | tee /dev/stderr)" """)
    assert said.count("cannot copy the overlays") == 2, said
    (SCRATCH / "disk.img").unlink()
