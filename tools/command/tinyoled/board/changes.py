# SPDX-License-Identifier: GPL-2.0
"""Changes to files: shown first, backed up, and whole after a power cut at any moment."""

import difflib
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import Error

BACKUP = ".tinyoled-backup"
# A FAT16 partition has room for few names.
_OLDER_BACKUPS = 5
_ROOM_BYTES = 64 * 1024


@dataclass(frozen=True)
class Change:
    path: Path
    old: str
    new: str | None
    """None removes the file."""
    is_users: bool = True
    """Whether the old text has anything of the user's that its backup lacks."""

    @property
    def is_compiled(self) -> bool:
        return self.path.suffix == ".dtbo"


def load(path: Path) -> str:
    """Keeps line ends and stray bytes as they are."""
    return path.read_bytes().decode(errors="surrogateescape") if path.exists() else ""


def backup_of(path: Path) -> Path:
    return path.with_name(path.name + BACKUP)


def real(changes: Iterable[Change]) -> list[Change]:
    return [change for change in changes if (change.new or "") != change.old]


def printable(text: str) -> str:
    return text.encode(errors="replace").decode()


def show(changes: Sequence[Change]) -> None:
    for change in changes:
        if change.is_compiled:
            print(f"{change.path} is {'compiled from that source' if change.new else 'removed'}.")
            continue
        for line in difflib.unified_diff(change.old.splitlines(), (change.new or "").splitlines(),
                                         str(change.path), str(change.path), n=1, lineterm=""):
            print(printable(line))


def obstacle(path: Path) -> str | None:
    """Why this file could not be written, with the cure. Nothing is written to find out."""
    folder = next(filter(Path.is_dir, path.resolve().parents))
    volume = os.statvfs(folder)
    if volume.f_flag & os.ST_RDONLY:
        top = next(filter(os.path.ismount, (folder, *folder.parents)))
        return f"{top} is read-only; run `sudo mount -o remount,rw {top}`"
    if volume.f_blocks and volume.f_bfree * volume.f_frsize < _ROOM_BYTES:
        return f"{folder} is full; delete something there"
    for each in filter(Path.exists, (folder, path)):
        if not os.access(each, os.W_OK):
            cure = "use sudo" if os.geteuid() else f"run `sudo chattr -i {each}`"
            return f"{each} is write-protected; {cure}"
    return None


def first_obstacle(root: Path, files: Sequence[Path]) -> str | None:
    for path in files:
        if not path.resolve().is_relative_to(root):
            return f"{path} is a link out of {root}; run setup on the board itself"
    return next(filter(None, map(obstacle, files)), None)


def apply(changes: Sequence[Change]) -> dict[Path, Path]:
    """Returns each file's backup. All is written beside its place first, so that a full disk
    changes nothing."""
    for change in changes:
        if load(change.path) != change.old:
            raise Error(f"{change.path} was changed meanwhile, and is left alone; try again")
    backups = {}
    try:
        for change in changes:
            if change.new is not None:
                _stage(change.path.resolve(), change.new)
        for change in changes:
            if change.path.exists() and (change.is_users or not change.is_compiled):
                backups[change.path] = _back_up(change)
        for change in changes:
            if change.new is None:
                change.path.unlink()
                _sync(change.path.parent)
            else:
                _rename(_staged(change.path.resolve()), change.path.resolve())
    except OSError as error:
        cure = "use sudo" if isinstance(error, PermissionError) else "make it writable, with room"
        raise Error(f"cannot write {change.path}: {error.strerror}; {cure}") from None
    finally:
        for change in changes:
            for path in change.path.resolve(), backup_of(change.path):
                with suppress(OSError):
                    _staged(path).unlink()
    return backups


def _back_up(change: Change) -> Path:
    """The plain backup is the file as the user last left it. Other versions get a number."""
    plain = backup_of(change.path)
    if plain.exists() and load(plain) == change.old:
        return plain
    _stage(plain, change.old)
    target = plain
    if plain.exists():
        numbers = sorted(int(path.suffix[1:]) for path in plain.parent.iterdir()
                         if path.stem == plain.name and path.suffix[1:].isdecimal())
        numbered = plain.with_name(f"{plain.name}.{max(numbers, default=0) + 1}")
        for number in numbers[1:-(_OLDER_BACKUPS - 2)]:
            plain.with_name(f"{plain.name}.{number}").unlink(missing_ok=True)
        if change.is_users:
            _rename(plain, numbered)
        else:
            target = numbered
    _rename(_staged(plain), target)
    return target


def _staged(path: Path) -> Path:
    return path.with_name(f"{path.name}.tinyoled-new")


def _stage(path: Path, text: str) -> None:
    for folder in reversed(path.parents):
        if not folder.exists():
            folder.mkdir()
            _sync(folder.parent)
    _staged(path).write_bytes(text.encode(errors="surrogateescape"))
    # There may be no old file, and FAT has neither modes nor owners.
    with suppress(OSError):
        old = path.stat()
        _staged(path).chmod(old.st_mode)
        os.chown(_staged(path), old.st_uid, old.st_gid)
    _sync(_staged(path))


def _rename(source: Path, target: Path) -> None:
    """FAT writes a renamed file's entry with the file, and other systems with its folder."""
    os.replace(source, target)
    _sync(target)
    _sync(target.parent)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
