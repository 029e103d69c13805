# SPDX-License-Identifier: GPL-2.0
"""Sets the demo up, runs it and judges it."""

import argparse
import shlex
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rig import host, kernels, userspace
from rig.guest import Guest, Result

from . import panels, screen
from .film import Film
from .remote import Remote
from .show import Show

_GUEST_DIR = "tools/demo/guest"
_UNATTENDED_SECONDS = 300
_ELF_MACHINE_ARM64 = (183).to_bytes(2, "little")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description="Shows the driver on a virtual panel: live in a terminal, else as a tour.")
    add = parser.add_argument
    add("--panel", default=panels.DEFAULT, help="'list' names them all; default: %(default)s")
    add("--bus", choices=("i2c", "spi"), help="default: I2C for monochrome glass, else SPI")
    add("--run", type=Path, metavar="PROGRAM", help="a static arm64 program, or a script")
    add("--duration", type=int, default=0, metavar="SECONDS", help="stop the program after this")
    add("--clients", action="store_true", help="add Python, modetest, Weston and the like")
    add("--png", type=Path, default=host.CHECKOUT / "build/demo.png", help="the last picture")
    add("--gif", type=Path, help="a recording")
    return parser


def _needs_clients(program: Path) -> bool:
    start = program.read_bytes()[:128]
    if start.startswith(b"\x7fELF") and start[18:20] != _ELF_MACHINE_ARM64:
        raise host.RigError(f"{program} is not for arm64; "
                            "build it with aarch64-linux-gnu-g++ -static")
    return start.startswith(b"#!") and b"python" in start.partition(b"\n")[0]


def _prepare(options: argparse.Namespace, scratch: Path, is_live: bool) -> tuple[Guest, str]:
    bus = options.bus or panels.usual_bus(options.panel)
    (scratch / "panel.dts").write_text(panels.device_tree(options.panel, bus))
    font = host.CHECKOUT / "packaging/font"
    host.run(font / "make-psf", font / "tinyoled-4x6.txt", scratch / "font.psf")
    files = {"/root/font.psf": scratch / "font.psf",
             "/root/three_screens.py": host.CHECKOUT / _GUEST_DIR / "three_screens.py",
             "/usr/local/bin/session": host.CHECKOUT / _GUEST_DIR / "session"}
    command = f"session {bus}"
    clients = options.clients or not options.run
    if options.run:
        clients |= _needs_clients(options.run)
        place = f"/root/{options.run.name}"
        files[place] = options.run
        command = (f"chmod +x {shlex.quote(place)}; "
                   f"{command} {options.duration} {shlex.quote(place)}")

    if clients:
        files |= userspace.TOOLS
    guest = Guest(kernels.named("stock-6.12"), programs=[_GUEST_DIR], clients=clients,
                  device_tree=[scratch / "panel.dts"], files=files, append="fbcon=nodefer",
                  qemu_arguments=Remote.qemu_arguments(scratch / "qmp"),
                  timeout=None if is_live else _UNATTENDED_SECONDS + options.duration)
    return guest, command


def _play(options: argparse.Namespace, show: Show, scratch: Path) -> Result:
    is_live = sys.stdin.isatty() and sys.stdout.isatty()
    guest, command = _prepare(options, scratch, is_live)
    host.progress("Building the driver and the virtual panel")
    guest.build()
    host.progress(f"Booting Linux {guest.kernel.release} with the panel {options.panel}")
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(guest.run, command, show.take)
        if show.wait_for_glass(running):
            remote = Remote(scratch / "qmp")
            try:
                if is_live:
                    what = options.run.name if options.run else "a shell that takes your keys"
                    show.live(running, remote, f"{options.panel}: {what}.")
                elif not options.run:
                    show.tour(running, remote)
                if not show.was_quit:
                    running.result()
            finally:
                remote.quit()
        return running.result()


def _demo(options: argparse.Namespace) -> None:
    film = Film(keeps_every_frame=bool(options.gif))
    show = Show(film)
    with tempfile.TemporaryDirectory(prefix="tinyoled-") as scratch:
        result = _play(options, show, Path(scratch))

    if show.printed:
        print(show.printed.rstrip("\n"))
    if film.last_lit:
        print(*screen.plain(film.last_lit), sep="\n")
        film.save_still(options.png)
        host.progress(f"Saved {options.png}")
        if options.gif:
            film.save_animation(options.gif)
            host.progress(f"Saved {options.gif}")

    if result.kernel_trouble or (result.problem and not show.was_quit):
        raise host.RigError(result.problem)
    if result.status:
        raise host.RigError(f"{options.run or 'the guest'} ended with status {result.status}")
    if show.violations:
        raise host.RigError("the driver broke the panel's rules:\n" + "\n".join(show.violations))
    if not film.last_lit:
        raise host.RigError("the glass stayed dark")


def main() -> int:
    options = _parser().parse_args()
    if options.panel == "list":
        print(*panels.names(), sep="\n")
        return 0
    try:
        _demo(options)
    except (host.RigError, OSError) as error:
        print(f"demo: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
