# SPDX-License-Identifier: GPL-2.0-only
"""Running screens and notices on a real kernel, judged by the virtual panel."""

from .test_command import board, in_guest

HELPERS = r"""
import fcntl, signal, struct
from PIL import Image
from tinyoled.pages import machine
from tinyoled.screens import text
def start(*words):
    # A fork of this Python, since a new one is slow to start under emulation.
    if not (child := os.fork()):
        os.closerange(3, 100)
        status = 1
        try: status = main(words)
        except SystemExit as stop: status = stop.code
        finally: sys.stderr.flush(); os._exit(status)
    return child
def end(child, how=signal.SIGTERM):
    if how: os.kill(child, how)
    assert os.waitpid(child, 0)[1] == 0
def shows(words, index=0):
    seen = Image.open(io.BytesIO(glass("picture", index).read_bytes()))
    return seen.tobytes() == text.draw(words, seen.size, "1").convert("L").tobytes()
def pages(name, content): Path(name).write_text(content); return start("pages", name, "--care")
"""


def test_a_panel_is_shared_and_sleeps(scratch):
    in_guest(scratch, HELPERS + f"""
sh("modprobe i2c-dev"); fit("{board()}")
# --care keeps a shift that is set, and this one never comes.
run("set", "shift_seconds", "86400")
run("text", "Still"); notice = start("text", "--for", "3", "Door open")
assert shows("Door open"); end(notice, None); assert shows("Still")

notice = start("text", "--for", "5", "Booted"); assert shows("Booted")
service = pages("a.toml", "[[page]]\\ntext = 'Service'"); time.sleep(1)
assert shows("Booted"); end(notice, None)
assert shows("Service") and f"process {{service}}" in run("list")
notice = start("text", "Door open"); time.sleep(2.5); assert shows("Door open")
second = start("text", "--for", "2", "Urgent"); assert shows("Urgent"); end(second, None)
assert shows("Door open"); end(notice, None); assert shows("Service")
notice = start("text", "--for", "600", "Long"); time.sleep(1); said = run("doctor"); end(notice)
assert f"{{notice}}); waiting: " in said and f"{{service}})" in said, said

newer = pages("b.toml", "[[page]]\\ntext = 'Newer'"); time.sleep(1)
assert all(shows("Newer") for _ in range(5))
end(newer, signal.SIGHUP); assert shows("Service")
import tinyoled
script = tinyoled.open(); script.show(text.draw("Script", script.size, "1"))
assert all(shows("Script") for _ in range(5))
del script; time.sleep(1); assert shows("Service")

Path("program").write_text("while cat /root/white > /dev/fb0; do sleep 0.3; done")
Path("white").write_bytes(b"\\xff" * 32768)
def is_white(): return glass("picture").read_bytes().endswith(b"\\xff" * 8192)
program = start("run", "sh", "program"); time.sleep(2)
assert all(is_white() for _ in range(4)) and f"sh (process {{program}}), before" in run("list")
newer = start("pages", "b.toml"); time.sleep(1)
assert all(shows("Newer") for _ in range(3))
notice = start("text", "--for", "3", "Top"); time.sleep(1); assert shows("Top"); end(notice, None)
time.sleep(1); assert shows("Newer"); end(newer); assert is_white()
os.kill(program, signal.SIGKILL); os.waitpid(program, 0); time.sleep(1); assert shows("Service")

log = subprocess.Popen(["sh", "-c", "sleep 4; echo Done"], stdout=subprocess.PIPE)
sys.stdin = open(os.dup2(log.stdout.fileno(), 0)); piped = start("text")
assert shows("Service") and f"process {{piped}}" not in run("list")
log.wait(); assert shows("Done"); end(piped, None); assert shows("Service")

Image.new("L", (128, 64), 255).save("film.gif", save_all=True, loop=0, duration=500,
                                  append_images=[Image.new("L", (128, 64))])
end(start("image", "film.gif"), None); end(start("text", "--scroll", "long " * 9), None)
with open("/dev/dri/card0") as desktop:
    assert "desktop" in run("text", "--for", "1", "Hi", status=1)

# A key that comes after the service has started.
Path("a.toml").write_text("seconds = 0\\nsleep_after = 10\\nbutton = 256\\n"
                          "[[page]]\\ntext = 'One'\\n[[page]]\\ntext = 'Two'")
time.sleep(15); assert not figure("registers", "lit") and "asleep" in run("doctor")
sh("modprobe -a evdev uinput"); keys = os.open("/dev/uinput", os.O_WRONLY)
for request, argument in ((0x40045564, 1), (0x40045565, 256), (0x40045565, 257),
                          (0x405C5503, struct.pack("8x80s4x", b"keys")), (0x5501, 0)):
    fcntl.ioctl(keys, request, argument)
def press(code):
    for event in (1, code, 1), (0, 0, 0), (1, code, 0), (0, 0, 0):
        os.write(keys, struct.pack("16xHHi", *event))
time.sleep(3); press(257); assert not figure("registers", "lit")
press(256); assert shows("One")
press(256); assert shows("Two")
time.sleep(12); assert not figure("registers", "lit")
notice = start("text", "--for", "2", "Wake"); assert shows("Wake"); end(notice, None)
time.sleep(2); assert shows("Two") and figure("registers", "contrast") == 64
end(service, signal.SIGHUP); assert shows("") and figure("registers", "contrast") > 64

run("set", "invert", "on"); assert not shows("")
run("set", "refresh", "1"); assert "refused" in run("set", "invert", "2", status=1)
assert run("set", "invert") == "1\\n" and "dither" in run("set")

fit("{board(node=':label=front')}/{board(node=':label=rear', address='0x3d')}")
os.environ["TINYOLED_PANEL"] = "fb0"
service = pages("a.toml", "[[page]]\\ntext = 'Front'"); time.sleep(1); assert shows("Front")
driver = Path("/sys/bus/i2c/drivers/tinyoled-i2c")
for file, address in ("unbind", "c"), ("unbind", "d"), ("bind", "d"), ("bind", "c"):
    (driver / file).write_text(f"0-003{{address}}")
time.sleep(3); assert tinyoled.open("front").framebuffer.name == "fb1"
assert shows("Front") and shows("", 1) and figure("registers", "contrast") == 64
end(service)
sh("busybox mount -o remount,ro /sys")
service = pages("a.toml", "[[page]]\\ntext = 'Rear'"); time.sleep(3); assert shows("Rear", 1)
end(service); sh("busybox mount -o remount,rw /sys")

def ip(*lines): sh(" && ".join(f"busybox ip {{line}}" for line in lines))
sh("modprobe -a dummy bridge")
ip("link add eth9 type dummy", "link add docker0 type bridge", "link add port type dummy",
   "link set port master docker0", "addr add 172.17.0.1/16 dev docker0",
   "addr add 169.254.1.1/16 dev eth9", "addr add 192.168.1.5/24 dev eth9",
   *(f"link set {{name}} up" for name in ("eth9", "port", "docker0")))
time.sleep(2)
assert machine.connection() == ("eth9", "192.168.1.5")
assert machine.connection("docker0") == ("docker0", "172.17.0.1")
Path("/sys/class/net/eth9/carrier").write_text("0"); time.sleep(2)
assert machine.connection() is None
""", modules=("i2c-dev", "evdev", "uinput", "dummy", "bridge"))
