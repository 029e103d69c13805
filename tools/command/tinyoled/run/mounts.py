# SPDX-License-Identifier: GPL-2.0
"""Puts one device file in another's place, for this process and its children alone."""

import ctypes
import errno
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ..errors import Error
from .buses import JOIN_I2C

_NEW_MOUNTS, _NEW_USERS = 0x20000, 0x10000000
_BIND, _MOVE, _RECURSIVE, _SLAVE = 0x1000, 0x2000, 0x4000, 0x80000
_DEV = Path("/dev")
_REAL_DEV = ".real"
_libc = ctypes.CDLL(None, use_errno=True)


def replace(files: Mapping[Path, Path]) -> None:
    """Each key becomes its value."""
    for file in files.values():
        if not file.exists():
            raise Error(f"there is no {file}; in a container, pass it in with --device")
        if not os.access(file, os.R_OK | os.W_OK):
            raise Error(f"no permission to use {file}; {JOIN_I2C}")
    if not files:
        return
    try:
        _unshare()
        if not all(place.exists() for place in files):
            _make_room(list(files))
        for place, file in files.items():
            _mount(file, place, _BIND)
    except OSError as error:
        raise Error(f"this system allows no private mount ({error.strerror}); use sudo, or have "
                    f"the program open {' or '.join(map(str, files.values()))}") from None


def _check(result: int) -> None:
    if result:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def _mount(source: Path | str, target: Path, flags: int, kind: bytes | None = None) -> None:
    _check(_libc.mount(os.fsencode(source), bytes(target), kind, ctypes.c_ulong(flags),
                       b"mode=755" if kind else None))


def _unshare() -> None:
    if not _libc.unshare(_NEW_MOUNTS):
        return _keep_mounts_private()
    # There is no way back, and Ubuntu refuses only the second step. So a child tries first.
    answer, report = os.pipe()
    if not (child := os.fork()):
        try:
            _unshare_as_user()
        except OSError as error:
            os.write(report, bytes([error.errno or errno.EPERM]))
        finally:
            os._exit(0)
    os.close(report)
    with open(answer, "rb") as pipe:
        refusal = pipe.read()
    # The caller may have had SIGCHLD ignored.
    with suppress(ChildProcessError):
        os.waitpid(child, 0)
    if refusal:
        raise OSError(refusal[0], os.strerror(refusal[0]))
    _unshare_as_user()


def _unshare_as_user() -> None:
    """The user stays who they are, and keeps what their groups may do."""
    user, group = os.geteuid(), os.getegid()
    _check(_libc.unshare(_NEW_USERS | _NEW_MOUNTS))
    for name, text in (("setgroups", "deny"), ("uid_map", f"{user} {user} 1"),
                       ("gid_map", f"{group} {group} 1")):
        Path("/proc/self", name).write_text(text)
    _keep_mounts_private()


def _keep_mounts_private() -> None:
    """Only /dev, so that a disk which the program mounts still appears to everybody."""
    _mount("none", _DEV if _DEV.is_mount() else Path("/"), _SLAVE | _RECURSIVE)


def _make_room(places: list[Path]) -> None:
    """A mount needs a file to cover. This makes a /dev of links to the real one, and adds them."""
    names = set(os.listdir(_DEV)) - {_REAL_DEV}
    # Any directory will do to build it on, since the move uncovers that again.
    site = Path("/sys")
    _mount("none", site, _SLAVE)
    _mount("none", site, 0, b"tmpfs")
    (site / _REAL_DEV).mkdir()
    _mount(_DEV, site / _REAL_DEV, _BIND | _RECURSIVE)
    _mount(site, _DEV, _MOVE)
    for name in names:
        (_DEV / name).symlink_to(f"{_REAL_DEV}/{name}")
    for place in places:
        if place.name not in names:
            place.touch()
