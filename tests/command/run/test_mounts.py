# SPDX-License-Identifier: GPL-2.0
"""The private mount, on a system that refuses it half way."""

import errno
from pathlib import Path
from types import SimpleNamespace

import pytest
from tinyoled import Error
from tinyoled.run import mounts


def test_a_refused_id_map_leaves_this_process_in_its_own_namespace(monkeypatch):
    entered = []

    def unshare(flags):
        return entered.append(flags) if flags & mounts._NEW_USERS else -1

    def refuse(*_):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(mounts, "_libc", SimpleNamespace(unshare=unshare))
    monkeypatch.setattr(Path, "write_text", refuse)
    with pytest.raises(Error, match=r"no private mount \(Operation not permitted\)"):
        mounts.replace({Path("/dev/zero"): Path("/dev/null")})
    assert not entered
