# SPDX-License-Identifier: GPL-2.0
"""The fixtures of setup's tests."""

import os
import shutil
import subprocess

import pytest
from board_machine import CHECKOUT, Machine


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    """What the driver's package puts in /usr/share/tinyoled."""
    source = tmp_path_factory.mktemp("source")
    for name in "Makefile", "packaging", "dts", "drivers":
        (source / name).symlink_to(CHECKOUT / name)
    subprocess.run(["make", "-s", "overlays"], cwd=source, check=True)
    for name in "boot-overlays", "check-kernel":
        shutil.copy(CHECKOUT / "packaging" / name, source / "build")
    return source / "build"


@pytest.fixture
def machine(tmp_path, data, capsys, monkeypatch):
    # Waiting for the disk would be most of the time. One test looks at the order of these calls.
    monkeypatch.setattr(os, "fsync", lambda _: None)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/sync").symlink_to("/bin/true")
    monkeypatch.setenv("PATH", f"{tmp_path}/bin:{os.environ['PATH']}")
    return Machine(tmp_path / "root", data, capsys, monkeypatch)
