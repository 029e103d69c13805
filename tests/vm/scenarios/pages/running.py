# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest. The steps share one boot, and the first ones share one service."""

import fcntl
import os
import signal
import struct
import subprocess
import sys
import time
from pathlib import Path

import tinyoled
from helpers import board, end, figure, fit, glass, run, sh, shows, start
from PIL import Image
from tinyoled.pages import machine
from tinyoled.screens import text

UI_SET_EVBIT, UI_SET_KEYBIT = 0x40045564, 0x40045565
UI_DEV_SETUP, UI_DEV_CREATE = 0x405C5503, 0x5501


def pages(name, content):
    Path(name).write_text(content)
    return start("pages", name, "--care")


def notice(words, seconds):
    return start("text", "--for", str(seconds), words)


def is_white():
    return glass("picture").read_bytes().endswith(b"\xff" * 8192)


def a_notice_covers_a_still_picture():
    run("text", "Still")
    door = notice("Door open", 3)
    assert shows("Door open")
    end(door, None)
    assert shows("Still")


def a_service_starts_under_a_notice():
    booted = notice("Booted", 5)
    assert shows("Booted")
    service = pages("a.toml", "[[page]]\ntext = 'Service'")
    time.sleep(1)
    assert shows("Booted")
    end(booted, None)
    assert shows("Service") and f"process {service}" in run("list")
    return service


def notices_cover_it_and_each_other(service):
    door = start("text", "Door open")
    time.sleep(2.5)
    assert shows("Door open")
    second = notice("Urgent", 2)
    assert shows("Urgent")
    end(second, None)
    assert shows("Door open")
    end(door, None)
    assert shows("Service")
    long = notice("Long", 600)
    time.sleep(1)
    said = run("doctor")
    end(long)
    assert f"{long}); waiting: " in said and f"{service})" in said, said


def newer_screens_and_scripts_come_first():
    newer = pages("b.toml", "[[page]]\ntext = 'Newer'")
    time.sleep(1)
    assert all(shows("Newer") for _ in range(5))
    end(newer, signal.SIGHUP)
    assert shows("Service")
    script = tinyoled.open()
    script.show(text.draw("Script", script.size, "1"))
    assert all(shows("Script") for _ in range(5))
    del script
    time.sleep(1)
    assert shows("Service")


def a_program_under_run_takes_part():
    Path("program").write_text("while cat /root/white > /dev/fb0; do sleep 0.3; done")
    Path("white").write_bytes(b"\xff" * 32768)
    program = start("run", "sh", "program")
    time.sleep(2)
    assert all(is_white() for _ in range(4)) and f"sh (process {program}), before" in run("list")
    newer = start("pages", "b.toml")
    time.sleep(1)
    assert all(shows("Newer") for _ in range(3))
    top = notice("Top", 3)
    time.sleep(1)
    assert shows("Top")
    end(top, None)
    time.sleep(1)
    assert shows("Newer")
    end(newer)
    assert is_white()
    end(program, signal.SIGKILL, -signal.SIGKILL)
    time.sleep(1)
    assert shows("Service")


def piped_text_waits_for_its_first_line():
    log = subprocess.Popen(["sh", "-c", "sleep 4; echo Done"], stdout=subprocess.PIPE)
    sys.stdin = open(os.dup2(log.stdout.fileno(), 0))
    piped = start("text")
    assert shows("Service") and f"process {piped}" not in run("list")
    log.wait()
    assert shows("Done")
    end(piped, None)
    assert shows("Service")


def endless_notices_end_and_none_covers_a_desktop():
    Image.new("L", (128, 64), 255).save("film.gif", save_all=True, loop=0, duration=500,
                                        append_images=[Image.new("L", (128, 64))])
    end(start("image", "film.gif"), None)
    end(start("text", "--scroll", "long " * 9), None)
    with open("/dev/dri/card0"):
        assert "desktop" in run("text", "--for", "1", "Hi", status=1)


def a_late_key_and_a_notice_wake_it(service):
    def press(code):
        for event in (1, code, 1), (0, 0, 0), (1, code, 0), (0, 0, 0):
            os.write(keys, struct.pack("16xHHi", *event))

    Path("a.toml").write_text("seconds = 0\nsleep_after = 10\nbutton = 256\n"
                              "[[page]]\ntext = 'One'\n[[page]]\ntext = 'Two'")
    time.sleep(15)
    assert not figure("registers", "lit") and "asleep" in run("doctor")
    sh("modprobe -a evdev uinput")
    keys = os.open("/dev/uinput", os.O_WRONLY)
    for request, argument in ((UI_SET_EVBIT, 1), (UI_SET_KEYBIT, 256), (UI_SET_KEYBIT, 257),
                              (UI_DEV_SETUP, struct.pack("8x80s4x", b"keys")), (UI_DEV_CREATE, 0)):
        fcntl.ioctl(keys, request, argument)
    time.sleep(3)
    press(257)
    assert not figure("registers", "lit")
    for page in "One", "Two":
        press(256)
        assert shows(page)
    time.sleep(12)
    assert not figure("registers", "lit")
    wake = notice("Wake", 2)
    assert shows("Wake")
    end(wake, None)
    time.sleep(2)
    assert shows("Two") and figure("registers", "contrast") == 64
    end(service, signal.SIGHUP)
    assert shows("") and figure("registers", "contrast") > 64


def a_followed_line_wakes_it_unless_it_is_off():
    def say(line):
        os.write(door, f"{line}\n".encode())

    os.mkfifo("/tmp/door")
    door = os.open("/tmp/door", os.O_RDWR)
    service = pages("/tmp/c.toml", "sleep_after = 3\n[source.door]\nfollow = 'id -u; cat door'\n"
                    "[[page]]\nvalue = 'door'\n"
                    "[[page]]\nwhen = 'door == open'\nurgent = true\ntext = 'Door open'")
    time.sleep(1)
    assert shows("65534")
    time.sleep(4)
    assert not figure("registers", "lit")
    say("open")
    assert all(shows("Door open") for _ in range(6))
    before = Path("/dev/fb0").read_bytes()
    say("shut")
    # The guest's clock counts instructions, so the host's load plays no part.
    time.sleep(0.1)
    assert Path("/dev/fb0").read_bytes() != before and shows("shut")
    run("off")
    time.sleep(6)
    say("open")
    time.sleep(2)
    assert not figure("registers", "lit")
    run("on")
    assert shows("Door open")
    end(service)


def settings_are_changed_by_name():
    run("set", "invert", "on")
    assert not shows("")
    run("set", "refresh", "1")
    assert "refused" in run("set", "invert", "2", status=1)
    assert run("set", "invert") == "1\n" and "dither" in run("set")


def it_follows_its_panel_and_needs_no_writable_sys():
    fit(f"{board(node=':label=front')}/{board(node=':label=rear', address='0x3d')}")
    os.environ["TINYOLED_PANEL"] = "fb0"
    service = pages("a.toml", "[[page]]\ntext = 'Front'")
    time.sleep(1)
    assert shows("Front")
    for file, address in ("unbind", "c"), ("unbind", "d"), ("bind", "d"), ("bind", "c"):
        Path("/sys/bus/i2c/drivers/tinyoled-i2c", file).write_text(f"0-003{address}")
    time.sleep(3)
    assert tinyoled.open("front").framebuffer.name == "fb1"
    assert shows("Front") and shows("", 1) and figure("registers", "contrast") == 64
    end(service)
    sh("busybox mount -o remount,ro /sys")
    service = pages("a.toml", "[[page]]\ntext = 'Rear'")
    time.sleep(3)
    assert shows("Rear", 1)
    end(service)
    sh("busybox mount -o remount,rw /sys")


def the_address_is_the_lan_s():
    sh("modprobe -a dummy bridge")
    for line in ("link add eth9 type dummy", "link add docker0 type bridge",
                 "link add port type dummy", "link set port master docker0",
                 "addr add 172.17.0.1/16 dev docker0", "addr add 169.254.1.1/16 dev eth9",
                 "addr add 192.168.1.5/24 dev eth9",
                 *(f"link set {name} up" for name in ("eth9", "port", "docker0"))):
        sh(f"busybox ip {line}")
    time.sleep(2)
    assert machine.connection() == ("eth9", "192.168.1.5")
    assert machine.connection("docker0") == ("docker0", "172.17.0.1")
    Path("/sys/class/net/eth9/carrier").write_text("0")
    time.sleep(2)
    assert machine.connection() is None


def main():
    sh("modprobe i2c-dev")
    fit(board())
    # --care keeps a shift that is set, and this one never comes.
    run("set", "shift_seconds", "86400")
    a_notice_covers_a_still_picture()
    service = a_service_starts_under_a_notice()
    notices_cover_it_and_each_other(service)
    newer_screens_and_scripts_come_first()
    a_program_under_run_takes_part()
    piped_text_waits_for_its_first_line()
    endless_notices_end_and_none_covers_a_desktop()
    a_late_key_and_a_notice_wake_it(service)
    a_followed_line_wakes_it_unless_it_is_off()
    settings_are_changed_by_name()
    it_follows_its_panel_and_needs_no_writable_sys()
    the_address_is_the_lan_s()


main()
