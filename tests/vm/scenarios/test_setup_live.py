# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled setup` on a running kernel, answered from the virtual panel's picture."""

from rig import host, kernels, userspace
from rig.guest import Guest
from shipping.boards import ON_I2C, ON_SPI, Board, Glass

# One Python runs all the commands of a test, since it is slow to start under emulation.
OWNER = r'''
import builtins, contextlib, io, os, random, re, signal, subprocess, time
from pathlib import Path
from PIL import Image, ImageOps
from tinyoled.cli import main
import tinyoled.run.users

PANELS = Path("/sys/kernel/debug/tinyoled-vpanel")
def sh(command): return subprocess.run(command, shell=True, check=True)
def fit(board):
    (PANELS / "remove").write_text("1"); (PANELS / "board").write_text(board)
    time.sleep(1); sh("udevadm settle")
def look(board="vpanel", turn=0):
    time.sleep(1)
    picture = Image.open(io.BytesIO((PANELS / board / "glass0/picture").read_bytes()))
    return picture.rotate(turn, expand=True)
def same(one, other): return one.size == other.size and one.tobytes() == other.tobytes()
def noise(size):
    return Image.frombytes("1", size, random.Random(1).randbytes(size[0] * size[1])).convert("L")
def draw(picture, name=None): tinyoled.device.panel.find(name).show(picture)
def stored():
    return {path: path.read_text() for pattern in ("etc/udev/rules.d/*tinyoled*.rules",
            "boot/config.txt", "etc/tinyoled/*.dts") for path in Path("/").glob(pattern)}

def run(*words, status=0, answer=None):
    said = io.StringIO()
    def reply(question):
        print(question)
        wanted = answer(question)
        listed = re.search(rf"(\d+)  .*{re.escape(wanted)}", question)
        return listed[1] if wanted and "Number:" in question else wanted
    builtins.input = reply
    with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        result = main(words)
    assert result == status, (words, result, said.getvalue())
    return said.getvalue()

def card(size):
    """From the manual's description, without the diagonal and the stripes."""
    width, height = size
    lit = [(x, y) for x in range(width) for y in range(height)
           if x in (0, width - 1) or y in (0, height - 1) or 2 <= x <= 5 and 2 <= y <= 5
           or width * 3 // 4 <= x < width - 2 and height - 2 - height // 4 <= y < height - 2]
    dark = [(x, y) for x in range(1, width - 1) for y in range(1, height - 1)
            if x in (1, width - 2) or y in (1, height - 2) or 2 <= x <= 5 and y >= height // 2]
    return lambda picture: all(map(picture.getpixel, lit)) and not any(map(picture.getpixel, dark))

def describe(picture, glass):
    """What somebody who has the module in hand would say."""
    is_card = card(glass)
    views = {"it is right": picture, "upside down": picture.rotate(180),
             "mirrored": ImageOps.mirror(picture), "flipped": ImageOps.flip(picture),
             "down the left": picture.rotate(90, expand=True),
             "down the right": picture.rotate(270, expand=True)}
    for words, view in views.items():
        if view.size == glass and is_card(view):
            return words
    if not picture.getbbox():
        return "is dark"
    sides = [(x, y) for x in (0, picture.width - 1) for y in range(picture.height)]
    return "woven" if all(map(picture.getpixel, sides)) else "border is missing"

class Owner:
    def __init__(self, inches, board="vpanel", turn=0, **others):
        self.inches, self.board, self.turn, self.others = inches, board, turn, others
        self.asked, self.until_right = [], None
    def __call__(self, question):
        assert len(self.asked) < 12, self.asked
        if "What do you see" in question:
            reply = describe(look(self.board, self.turn), look(self.board).size)
            if reply == "it is right":
                self.until_right = len(self.asked)
        else:
            replies = {"Which pins": "(I2C)", "What shape": self.inches, **self.others}
            reply = next((replies[key] for key in replies if key in question), "")
        if "Which pins" not in question:
            self.asked.append(reply)
        return reply
'''


def in_guest(scratch, script, boards=(), append="", kernel="stock-6.12"):
    (scratch / "script.py").write_text(OWNER + script)
    with host.locked(host.workspace() / "overlays"):
        host.install_packages("make", "cpp", "device-tree-compiler")
        host.run("make", "-s", "overlays", cwd=host.CHECKOUT)
    tree = scratch / "boards.dts"
    tree.write_text("".join(board.source(f"vpanel{index}") for index, board in enumerate(boards))
                    + '/ { aliases { i2c1 = "/vpanel0/i2c"; }; };' * bool(boards))
    packaging = host.CHECKOUT / "packaging"
    files = {"/root/script.py": scratch / "script.py",
             "/usr/share/tinyoled/overlays": host.CHECKOUT / "build/overlays",
             "/usr/share/tinyoled/boot-overlays": packaging / "boot-overlays",
             "/usr/lib/modprobe.d/tinyoled.conf": packaging / "tinyoled.conf",
             "/usr/lib/udev/rules.d/60-tinyoled.rules": packaging / "60-tinyoled.rules"}
    Guest(kernels.named(kernel), clients=True, icount=True, out=scratch, timeout=900,
          device_tree=[tree], append=append, files={**userspace.TOOLS, **files}).run(
        "/lib/systemd/systemd-udevd --daemon && python3 script.py").check()


def test_three_truthful_answers_reach_the_right_card(scratch):
    in_guest(scratch, """
sh("modprobe -a tinyoled-vpanel tinyoled-i2c i2c-dev")
# Watching the bus for other programs is slow under emulation, and other tests have it.
tinyoled.run.users.users_of = lambda *_: []
# An adapter that cannot read hides the chip from the driver, as SPI does.
for inches, glass, adapter in (
        ("0.96", "ssd1306-128x64", ""), ("0.96", "ssd1315-128x64", ""),
        ("0.96", "sh1106-128x64", ""), ("0.96", "sh1106-128x64", "i2c-cannot-read/"),
        ("0.96", "ssd1306-128x64-rpi", ""), ("0.96", "ssd1306-128x64-seq", ""),
        ("0.91", "ssd1306-128x32", ""), ("1.3 ", "sh1106-128x64", ""),
        ("1.3 ", "ssd1306-128x64", "i2c-cannot-read/"), ("2.42", "ssd1309-128x64", ""),
        ("1.54", "ssd1306-128x64", ""), ("0.66", "ssd1306-64x48", ""),
        ("0.42", "ssd1306-72x40", "")):
    for turn in 0, 180:
        fit(f"{adapter}glass={glass}:i2c-address=0x3d")
        owner = Owner(inches, turn=turn)
        assert "The panel is ready" in run("setup", answer=owner)
        assert owner.until_right <= 3, (glass, turn, owner.asked)
        picture = noise(look().size)
        draw(picture); assert same(look(turn=turn), picture), (glass, turn, owner.asked)
        if turn:
            # The rule brings the same back when the adapter next appears.
            fit(f"{adapter}glass={glass}:i2c-address=0x3d")
            draw(picture); assert same(look(turn=turn), picture), (glass, owner.asked)
        run("setup", "--undo", "--yes"); assert not stored()
""")


def test_cancelling_leaves_a_pc_as_it_was_and_a_label_works_at_once(scratch):
    in_guest(scratch, """
sh("modprobe tinyoled-vpanel")
def state():
    device = Path("/sys/bus/i2c/devices/0-003c")
    files = [*device.glob("[cmn]*"), *device.glob("backlight/*/brightness")]
    drivers = [name for name in os.listdir("/sys/module") if re.match("tinyoled|i2c", name)]
    return {*stored().items(), ("picture", hash(look().tobytes())), *drivers,
            *((path.name, path.read_text()) for path in files if path.is_file())}

def assert_as(before, *context):
    assert not (difference := state() ^ before), (difference, context)

def cancel_everywhere(*replies):
    before = state()
    for last in range(len(replies) + 1):
        left = list(replies[:last])
        def answer(question):
            if not left:
                os.kill(os.getpid(), signal.SIGHUP if last % 2 else signal.SIGINT)
            return left.pop(0)
        run("setup", status=130, answer=answer)
        assert_as(before, replies[:last])

fit("glass=ssd1309-128x64:i2c-address=0x3c")
cancel_everywhere("(I2C)", "2.42", "it is right")
run("setup", "--label", "desk", answer=Owner("2.42"))
for _ in "at once", "when it is plugged in again":
    assert os.path.realpath("/dev/tinyoled/desk/fb") == "/dev/fb0"
    assert os.path.realpath("/dev/tinyoled/desk/card") == "/dev/dri/card0"
    assert "stand-in" in Path("/sys/class/i2c-dev", Path("/dev/tinyoled/desk/i2c").resolve().name,
                              "name").read_text()
    run("clear", "--panel", "desk")
    fit("glass=ssd1309-128x64:i2c-address=0x3c")

draw(noise((128, 64))); run("brightness", "40")
cancel_everywhere("y", "mirrored", "another module", "0.91", "it is right")
before = state()
replies = ["y", "upside down", "it is right"]
run("setup", status=1, answer=lambda question: replies.pop(0) if replies else
    "y" if "console" in question else "n" * ("Make it" in question))
assert_as(before)

replies = ["y", "Noise", "Noise"]
assert "SSD1309 again" in run("setup", answer=lambda _: replies.pop(0) if replies else "")
assert_as(before)

run("setup", "--yes", "--console", "on", "--label", "front"); sh("echo words > /dev/tty1")
assert os.path.exists("/dev/tinyoled/front/fb") and not os.path.exists("/dev/tinyoled/desk")
assert "as was chosen" in run("doctor")
intruder = subprocess.Popen("while :; do busybox i2cset -fy 0 0x3c 0 0xe3; sleep 0.3; done",
                            shell=True)
assert "First thing wrong: programs" in run("doctor", status=1)
intruder.kill()

# What was set by hand is taken over.
run("setup", "--undo", "--yes")
fit("i2c-cannot-read/glass=sh1106-128x64:i2c-address=0x3c")
sh("cd /sys/bus/i2c/devices; echo ssd1315-128x64 0x3c > i2c-0/new_device; "
   "echo sh1106 > 0-003c/chip; echo 1 > 0-003c/mirror_y")
run("setup", "--yes")
assert "panel=ssd1315-128x64,mirror_y,chip=sh1106" in "".join(stored().values())

# Corrections that are turned with the picture do to the glass what they did before.
from tinyoled.board.plan import Corrections
run("setup", "--undo", "--yes")
seen = []
for turn in 0, 90, 270:
    fit(f"glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c:solomon,no-console"
        f":rotation={turn}")
    for name, value in Corrections(True, False, False, 3, 5).turned(turn).sysfs().items():
        tinyoled.device.panel.find().set(name, value)
    draw(noise((128, 64)).rotate(-turn, expand=True)); seen.append(look())
assert same(seen[0], seen[1]) and same(seen[0], seen[2])
""")


def test_on_a_board_with_a_config_txt(scratch):
    usual = "ssd1306-128x64"
    boards = [Board("header", [Glass(usual, "i2c-address = <0x3d>;")]),
              Board("silent", [Glass(usual, f"{ON_I2C} never-acknowledges;")])]
    in_guest(scratch, """
sh("modprobe tinyoled-vpanel; mkdir -p /boot; mount -t tmpfs boot /boot; udevadm settle")
config = Path("/boot/config.txt"); config.write_text("dtparam=i2c_arm_baudrate=10000\\n")

sh("mount -o remount,ro /boot")
assert run("setup", status=1).endswith("run `sudo mount -o remount,rw /boot`\\n")
assert "Cure: run `sudo mount -o remount,rw /boot`" in run("doctor", status=1)
sh("/usr/share/tinyoled/boot-overlays copy; mount -o remount,rw /boot")

# Held on its side, and then with --rotate 180 waiting for the next boot
said = run("setup", "--i2c", "1", answer=Owner("0.96", "vpanel0", turn=270))
assert "address=0x3d" in config.read_text() and "rotate=90" in config.read_text(), said
assert "speed" not in config.read_text() and "not judged at 10 kHz" in said, said
assert sorted(os.listdir("/dev/tinyoled/oled")) == ["card", "fb", "i2c"]
owner = Owner("0.96", "vpanel0", turn=180)
run("setup", "--i2c", "1", "--rotate", "180", answer=owner)
assert owner.until_right == 0 and "mirror" not in config.read_text()

silent = next(Path("/sys/devices/platform/vpanel1").glob("i2c-*")).name[4:]
assert "check the wires" in run("setup", "--yes", "--i2c", silent, status=1)
run("setup", "--i2c", silent, "--address", "0x3c", answer=Owner("0.96", no_ack="y"))
assert "no_ack" in config.read_text() and "id=oled2" in config.read_text()
""", boards)


def test_cancelling_gives_the_panel_back_to_the_kernels_own_driver(scratch):
    board = Board("SPI", [Glass("ssd1306-128x64", ON_SPI)],
                  spi='oled@0 { compatible = "solomon,ssd1306"; reg = <0>; solomon,com-invdir; '
                      'solomon,page-offset = <0>; spi-max-frequency = <4000000>; '
                      'dc-gpios = <&BOARD 24 0>; reset-gpios = <&BOARD 25 1>; };')
    in_guest(scratch, """
sh("modprobe -a ssd130x-spi tinyoled-vpanel; udevadm settle")
link, = Path("/sys/bus/spi/devices").glob("*/driver")
assert link.resolve().name == "ssd130x-spi"
owner = Owner("", "vpanel0", **{"Make it": "n"})
run("setup", "--spi", link.parent.name[3:], status=1, answer=owner)
assert owner.until_right == 0 and link.resolve().name == "ssd130x-spi"
""", [board], kernel="debug")


def test_secure_boot_is_named_by_setup_and_by_doctor(scratch):
    in_guest(scratch, """
for said in run("setup", status=1), run("doctor", status=1).partition("First thing wrong")[2]:
    assert "mokutil --import /var/lib/dkms/mok.pub" in said, said
    assert "doctor" not in said and "setup" not in said, said
""", append="module.sig_enforce=1")
