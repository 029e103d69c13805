# SPDX-License-Identifier: GPL-2.0
"""Works out how to start what follows `tinyoled run`."""

import errno
import os
import re
import shutil
import signal
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from ..errors import Error

_PYTHON_3 = re.compile(r"python(3[.\d]*)?")
_PLAIN_FLAGS = re.compile(r"-[bBdEIOqsSuv]+")


@dataclass(frozen=True)
class Program:
    words: list[str]
    python: tuple[str, ...] = ()
    """For a Python script or module, its interpreter and flags. `words` follow those."""

    def command(self, adapted: bool) -> list[str]:
        """An adapted script can also reach a panel that no stand-in bus leads to."""
        if not (self.python and adapted):
            return [*self.python, *self.words]
        homes = [str(Path(package.origin).parents[1])
                 for package in map(find_spec, ("tinyoled", "PIL")) if package and package.origin]
        return [*self.python, str(Path(__file__).with_name("start.py")), ":".join(homes),
                *self.words]


def find_program(words: list[str], is_module: bool) -> Program:
    if is_module:
        return Program(["-m", *words], _interpreter([]))
    name, on_path = words[0], shutil.which(words[0])
    if os.path.isfile(name) and (python := _python_of(name)):
        return Program(words, python)
    if not on_path:
        on_path = shutil.which(os.path.join(".", name))
        words = [os.path.join(".", name), *words[1:]]
    if not on_path:
        raise Error(f"cannot run {name}; check the name and its permissions")
    if _PYTHON_3.fullmatch(Path(name).name):
        start = next((at for at, word in enumerate(words) if at
                      and not _PLAIN_FLAGS.fullmatch(word)), 0)
        if start and (os.path.isfile(words[start]) or words[start:-1][:1] == ["-m"]):
            return Program(words[start:], tuple(words[:start]))
    elif _shebang(on_path) and (python := _python_of(on_path)):
        return Program([on_path, *words[1:]], python)
    return Program(words)


def _head(file: str) -> bytes:
    """Empty if it cannot be read."""
    try:
        with open(file, "rb") as opened:
            return opened.readline(256) or b"\n"
    except OSError:
        return b""


def _shebang(file: str) -> list[str]:
    head = _head(file)
    words = os.fsdecode(head[2:]).split() if head.startswith(b"#!") else []
    return [word for word in words[1:] if word != "-S"] if words[:1] and Path(
        words[0]).name == "env" else words


def _python_of(file: str) -> tuple[str, ...]:
    """Nothing if the file is not Python. Text with no #! line is."""
    head, shebang = _head(file), _shebang(file)
    if not head or b"\0" in head or (file.endswith(".sh") and not shebang):
        return ()
    if shebang and not Path(shebang[0]).name.startswith("python"):
        return ()
    # A script for Python 2 gets that where it still exists.
    if shebang and not _PYTHON_3.fullmatch(Path(shebang[0]).name) and shutil.which(shebang[0]):
        return () if os.access(file, os.X_OK) else _interpreter([])
    return _interpreter(shebang)


def _interpreter(shebang: list[str]) -> tuple[str, ...]:
    """The script's own virtual environment, the active one, the Python that it names, or ours."""
    named = shutil.which(shebang[0]) if shebang else None
    environment = os.environ.get("VIRTUAL_ENV")
    active = shutil.which(f"{environment}/bin/python3") if environment else None
    has_its_own = named and (Path(named).parent.parent / "pyvenv.cfg").exists()
    python = (named if has_its_own else active or named) or sys.executable
    return python, *filter(_PLAIN_FLAGS.fullmatch, shebang[1:])


def become(command: list[str]) -> NoReturn:
    """Undoes what Python did to this process as it started, and runs the command in it."""
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    given = Path("/proc/self/environ").read_bytes().split(b"\0")
    os.environb.pop(b"LC_CTYPE", None)
    for entry in given:
        if entry.startswith(b"LC_CTYPE="):
            os.environb[b"LC_CTYPE"] = entry.partition(b"=")[2]
    sys.stdout.flush()
    try:
        os.execvp(command[0], command)
    except OSError as error:
        if error.errno == errno.ENOEXEC:
            os.execv("/bin/sh", ["sh", shutil.which(command[0]) or "", *command[1:]])
        raise Error(f"cannot run {command[0]}: {error.strerror}; check its first line and its "
                    f"permissions") from None
