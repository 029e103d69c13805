# SPDX-License-Identifier: GPL-2.0
"""Runs a script or module as Python would, but with its display libraries adapted.

Usage: python3 start.py HOME:HOME (SCRIPT | -m MODULE) ARGUMENT...
This runs in the script's own Python, which may be older than the package needs.
"""

import glob
import os
import runpy
import sys
from types import ModuleType, TracebackType


def _report(kind: "type[BaseException]", error: BaseException,
            frames: "TracebackType | None") -> None:
    if kind.__module__ == "tinyoled.errors":
        print(f"tinyoled: {error}", file=sys.stderr)
        return
    while frames and frames.tb_frame.f_globals.get("__file__") in (__file__, runpy.__file__):
        frames = frames.tb_next
    sys.__excepthook__(kind, error.with_traceback(frames), frames)


def _adapt_libraries(homes: "list[str]") -> None:
    """The package and Pillow come last on the path, so that the script's own libraries win."""
    own_path = sys.path[:]
    sys.path += [home for home in homes if home not in sys.path]
    try:
        from tinyoled.run.imports import install
    except (ImportError, SyntaxError, TypeError):
        # Another version of Python. The stand-in bus needs none of this.
        sys.path[:] = own_path
    else:
        install()


def _watch_for_spidev() -> None:
    """The script may catch the error or hide it, so this speaks when it reaches for the chip."""
    held = {"/dev/spidev" + path.rpartition("spi")[2]
            for path in glob.glob("/sys/bus/spi/drivers/tinyoled-spi/spi*")}
    signs = {"open": held, "import": {"spidev", "Adafruit_PureIO.spi"}}

    def hear(event: str, arguments: "tuple[object, ...]") -> None:
        if event in signs and str(arguments[0]) in signs[event]:
            signs.clear()
            print("tinyoled: if this script drives the panel over SPI itself, use "
                  "`sudo tinyoled run --lend`", file=sys.stderr)

    if held and hasattr(sys, "addaudithook"):
        sys.addaudithook(hear)


def _main() -> None:
    has_own_directory = sys.path[0] == os.path.dirname(os.path.realpath(__file__))
    del sys.path[:has_own_directory]
    _adapt_libraries(sys.argv[1].split(":"))
    _watch_for_spidev()
    sys.excepthook = _report
    is_module = sys.argv[2] == "-m"
    del sys.argv[:2 + is_module]
    name = sys.argv[0]
    if has_own_directory:
        sys.path.insert(0, os.getcwd() if is_module else os.path.dirname(os.path.realpath(name)))
    if is_module:
        runpy.run_module(name, run_name="__main__", alter_sys=True)
        return
    # Unlike runpy's, this module is still __main__ for threads that outlive its last line.
    script = sys.modules["__main__"] = ModuleType("__main__")
    script.__file__ = os.path.abspath(name)
    with open(name, "rb") as file:
        code = compile(file.read(), script.__file__, "exec")
    exec(code, vars(script))


if __name__ == "__main__":
    _main()
