# SPDX-License-Identifier: GPL-2.0
"""The command line of tests/vm/run."""

import argparse
import shlex
import sys
from pathlib import Path

from . import host, kernels
from .architectures import ARCHITECTURES
from .guest import Guest

RIG_FAILURE = 125


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description="Builds the driver and the virtual panel for a kernel, boots it in QEMU and "
                    "runs a shell command as root. Nothing is loaded until the command calls "
                    "modprobe.",
        epilog=f"Exits with the command's status, or with {RIG_FAILURE} after a failed build, "
               "a kernel warning, a crash or a time-out.")
    add = parser.add_argument
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--kernel", choices=kernels.NAMES, default="stock-6.12",
                       help="default: %(default)s")
    which.add_argument("--kdir", type=Path, metavar="DIR", help="any built kernel tree")
    add("--arch", choices=ARCHITECTURES, default="arm64", help="of a stock kernel")
    add("--dts", type=Path, action="append", default=[], metavar="FILE",
        help="nodes to add to the machine's tree: source, overlay source or .dtbo")
    add("--icount", action="store_true", help="count instructions as time and skip idle time")
    add("--cpus", type=int, default=1, metavar="N")
    add("--no-driver", action="store_true", help="leave the driver and its KUnit suites out")
    add("--no-panel", action="store_true", help="leave the virtual panel out")
    add("--program", action="append", default=[], metavar="DIR",
        help="build this directory of the checkout and put its programs on the guest's PATH")
    add("--system", dest="program", action="append_const", const="tests/system",
        help="short for --program tests/system")
    add("--clients", action="store_true", help="add modetest, Weston, Python, udev and the like")
    add("--package", action="append", default=[], metavar="NAME",
        help="add one more Debian package to the clients")
    add("--module", action="append", default=[], metavar="NAME",
        help="take one more of the kernel's modules along")
    add("--append", action="append", default=[], metavar="TEXT", help="kernel parameters")
    add("--copy", nargs="+", action="extend", default=[], metavar="FILE[:PLACE]",
        help="copy a file or directory to PLACE, or to /root, where the command starts")
    add("--out", type=Path, metavar="DIR", help="receives the guest's /out and kernel.log")
    add("--timeout", type=float, default=300, metavar="S", help="default: %(default)s; 0 for none")
    add("--verbose", action="store_true", help="show the kernel's messages as they come")
    add("--build-only", action="store_true")
    add("command", nargs="*", help="after --")
    return parser


def _placed(specification: str) -> tuple[str, Path]:
    original, _, place = specification.partition(":")
    return place or f"/root/{Path(original).resolve().name}", Path(original)


def _run(options: argparse.Namespace) -> int:
    kernel = (kernels.from_tree(options.kdir) if options.kdir
              else kernels.named(options.kernel, options.arch))
    guest = Guest(kernel, driver=not options.no_driver, panel=not options.no_panel,
                  modules=["tests/kunit"] * (kernel.has("KUNIT") and not options.no_driver),
                  programs=options.program, clients=options.clients or bool(options.package),
                  packages=options.package, device_tree=options.dts,
                  files=dict(map(_placed, options.copy)), kernel_modules=options.module,
                  append=" ".join(options.append), cpus=options.cpus, icount=options.icount,
                  timeout=options.timeout, out=options.out)
    if options.build_only:
        guest.build()
        return 0

    def show_kernel_message(message: str) -> None:
        if options.verbose:
            print(message, file=sys.stderr)

    command = options.command[0] if len(options.command) == 1 else shlex.join(options.command)
    result = guest.run(command, lambda text: print(text, end="", flush=True), show_kernel_message)
    if result.problem:
        raise host.RigError(result.problem)
    return result.status or 0


def main() -> int:
    parser = _parser()
    options = parser.parse_args()
    if not options.command and not options.build_only:
        parser.error("give a command after --, or --build-only")
    try:
        return _run(options)
    except (host.RigError, OSError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return RIG_FAILURE
    except KeyboardInterrupt:
        return 130
