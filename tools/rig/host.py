# SPDX-License-Identifier: GPL-2.0
"""The host's side of everything: directories, locks, commands and packages."""

import fcntl
import functools
import hashlib
import os
import shlex
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
RIG = CHECKOUT / "tools/rig"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tinyoled"
CORES = len(os.sched_getaffinity(0))

# A calling make passes its variables down, and ours would mislead kbuild.
_MAKE_VARIABLES = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "KDIR", "ARCH", "O", "M"}


class RigError(Exception):
    """A failure that its message explains, with no need for a traceback."""


def progress(message: str) -> None:
    print(f"==> {message}", file=sys.stderr, flush=True)


@contextmanager
def reporting(status: Callable[[], str], seconds: float = 30) -> Iterator[None]:
    """Shows the status at intervals, so that a long and silent step does not look stuck."""
    done = threading.Event()

    def report() -> None:
        while not done.wait(seconds):
            progress(status())

    threading.Thread(target=report, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def workspace() -> Path:
    """Where this checkout's build products go."""
    return CACHE / "build" / digest(str(CHECKOUT))


def environment() -> dict[str, str]:
    variables = {name: value for name, value in os.environ.items() if name not in _MAKE_VARIABLES}
    # depmod is not on an ordinary user's path.
    variables["PATH"] = f"/usr/lib/ccache:{variables['PATH']}:/usr/sbin:/sbin"
    # Several tests build the same sources anew. Depend mode makes a first build no slower.
    return variables | {"CCACHE_DIR": str(CACHE / "ccache"), "CCACHE_DEPEND": "1",
                        "CCACHE_NOHASHDIR": "1"}


def run(*command: str | Path, cwd: Path | None = None) -> str:
    """Returns what the command printed, which a failure shows in its error."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=cwd, env=environment(), stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace")
    if done.returncode:
        raise RigError(f"{shlex.join(words)} failed:\n{done.stdout[-20000:]}")
    return done.stdout


@functools.cache
def debian_architecture() -> str:
    return run("dpkg", "--print-architecture").strip()


def install_packages(*names: str) -> None:
    with locked(CACHE / "packages"):
        if subprocess.run([CHECKOUT / "tools/install-packages", *names]).returncode:
            raise RigError(f"could not install {' '.join(names)}")


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other processes and threads that lock the same path waiting."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(path: Path, recipe: str, make: Callable[[], None]) -> Path:
    """Calls make() to produce path, unless it already finished once for this recipe."""
    stamp = Path(f"{path}.stamp")
    with locked(path):
        if not (path.exists() and stamp.exists() and stamp.read_text() == recipe):
            stamp.unlink(missing_ok=True)
            make()
            stamp.write_text(recipe)
    return path
