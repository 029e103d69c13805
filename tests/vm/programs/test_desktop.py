# SPDX-License-Identifier: GPL-2.0-only
"""A monitor beside the panel keeps the desktop and the console, whichever probes first."""

import platform

import pytest
from scenarios.test_console import in_guest

from .rigging import run

MONITOR = "modprobe -a virtio_mmio virtio-gpu; udevadm settle"
AS_MEMBER_OF_VIDEO = """import os, sys
os.setgroups([]); os.setgid(44); os.setuid(1000); os.execvp(sys.argv[1], sys.argv[1:])"""
COMPOSITOR = "WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1 python3 as-user cage weston-simple-shm"
CHECKS = f"""
    fail() {{ echo "$1"; cat /out/*.log; exit 1; }}
    panel=$(readlink -f /dev/tinyoled/oled/card); panel=${{panel##*card}}
    monitor=$((1 - panel))
    fb=$(readlink -f /dev/tinyoled/oled/fb)
    has() {{ grep -q "$2 .* y " /sys/kernel/debug/dri/$1/clients; }}
    con2fbmap 1 | grep -q "framebuffer $(sed -n 's/ virtio.*//p' /proc/fb)" || fail 'no console'

    python3 as-user sh -ec 'cd /sys/bus/i2c/drivers/tinyoled-i2c/*-003c
        echo legible > dither; echo threshold > dither; echo 0 > move_x
        echo 99 | tee backlight/*/brightness
        tr "\\0" "\\377" < /dev/zero | head -c 32768 > /dev/tinyoled/oled/fb' ||
        fail 'not for video'
    echo words > /dev/tty1
    await 5 shows white.pgm || fail 'the console is on the panel'

    chmod 1777 /tmp /dev/shm
    seatd -g video > /out/seatd.log 2>&1 &
    sleep 1
    {COMPOSITOR} > /out/cage.log 2>&1 &
    await 60 grep -q 'allocated by = cage' /sys/kernel/debug/dri/$monitor/state ||
        fail 'the compositor is not on the monitor'
    shows white.pgm || fail 'the compositor took the panel'
    kill $!; wait $!

    WLR_DRM_DEVICES=$(readlink -f /dev/tinyoled/oled/card) {COMPOSITOR} > /out/own.log 2>&1 &
    await 60 grep -q 'allocated by = cage' /sys/kernel/debug/dri/$panel/state ||
        fail 'the compositor does not take the panel when told to'
    await 20 sh -c "! cmp -s $glass white.pgm" || fail 'the compositor draws nothing'
    kill $!; wait $!
    killall seatd

    Xorg :0 -noreset -logfile /out/xorg.log 2> /dev/null &
    await 90 xsetroot -display :0 -solid red || fail 'no X'
    grep -q 'allocated by = Xorg' /sys/kernel/debug/dri/$monitor/state || fail 'X is elsewhere'
    shows white.pgm || fail 'X took the panel'
    """


def beside_a_monitor(scratch, order):
    run(scratch, order + CHECKS, {"as-user": AS_MEMBER_OF_VIDEO},
        ["-device", "virtio-gpu-device", "-global", "virtio-mmio.force-legacy=false"])


def test_the_panel_first(scratch):
    beside_a_monitor(scratch, f"fit_panel; {MONITOR}")


def test_the_monitor_first(scratch):
    beside_a_monitor(scratch, f"{MONITOR}; fit_panel")


@pytest.mark.skipif(platform.freedesktop_os_release().get("VERSION_ID") != "12",
                    reason="a later Plymouth ignores seats")
def test_plymouth(scratch):
    in_guest(scratch, "stock-6.12", ["beside_plymouth"],
             packages=["plymouth", "libplymouth5", "systemd"],
             paths=["bin/plymouth", "sbin/plymouthd", "lib/aarch64-linux-gnu", "share/plymouth",
                    "lib/udev/rules.d/71-seat.rules", "lib/udev/rules.d/73-seat-late.rules"])
