# SPDX-License-Identifier: GPL-2.0
"""Writes the kernel's "newc" cpio format, with every file owned by root."""

import os
from pathlib import Path


def pack(root: Path) -> bytes:
    # Sorting puts a directory before its contents, which the kernel needs.
    paths = sorted(Path(parent, name) for parent, directories, files in os.walk(root)
                   for name in directories + files)
    entries = [_entry(str(path.relative_to(root)), path.lstat().st_mode, _content(path))
               for path in paths]
    return b"".join([*entries, _entry("TRAILER!!!", 0, b"")])


def _content(path: Path) -> bytes:
    if path.is_symlink():
        return os.fsencode(os.readlink(path))
    return b"" if path.is_dir() else path.read_bytes()


def _entry(name: str, mode: int, content: bytes) -> bytes:
    encoded = os.fsencode(name) + b"\0"
    # inode, mode, uid, gid, links, mtime, size, four device numbers, name size, checksum
    fields = (0, mode, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(encoded), 0)
    header = b"070701" + b"".join(b"%08x" % field for field in fields)
    return _padded(header + encoded) + _padded(content)


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)
