# SPDX-License-Identifier: GPL-2.0
"""Runs the command with --preview, and makes a panel's folder in sysfs out of plain files."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from tinyoled.cli import main

COMMAND = Path(__file__).parents[3] / "tools/command/run"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Returns the picture in mode L, or if the command must fail its one line."""
    monkeypatch.chdir(tmp_path)

    def run(*words, model="ssd1306-128x64", piped=None, status=0, says=""):
        Path("input").write_bytes(piped.encode() if isinstance(piped, str) else piped or b"")
        with open("input") as source:
            monkeypatch.setattr(sys, "stdin", source)
            try:
                result = main(["--preview", "preview.png", "--model", model, *map(str, words)])
            except SystemExit as stop:
                result = stop.code
        said = capsys.readouterr().err
        assert result == status, said
        assert says in said and said.count("\n") == bool(status or says), said
        return said if status else Image.open("preview.png").convert("L")

    return run


@pytest.fixture
def pages(run):
    """Previews a page file with this content."""
    def pages(content, **more):
        Path("pages.toml").write_bytes(content.encode() if isinstance(content, str) else content)
        return run("pages", "pages.toml", **more)

    return pages


@pytest.fixture
def process(tmp_path):
    """Runs it as a process: gives its status, its messages and its peak memory in MiB."""
    def process(*words, shell='exec "$@"', **environment):
        # A child's peak starts from its parent's, so a small program has to be the parent.
        done = subprocess.run(
            ["sh", "-c", shell, "sh", "time", "-qf%M", "-opeak", sys.executable, COMMAND,
             "--preview", "preview.png", *words], cwd=tmp_path, env=os.environ | environment,
            stderr=subprocess.PIPE, text=True, timeout=300)
        return done.returncode, done.stderr, int((tmp_path / "peak").read_text()) / 1024

    return process


@pytest.fixture
def sysfs(tmp_path):
    folder = tmp_path / "1-003c"
    files = {"label": "oled", "chip": "ssd1306", "console": "0", "shift_seconds": "0",
             "blank_seconds": "0", "brightness_limit": "255", "program_contrast": "-1",
             "screen_shift_seconds": "0", "sleep": "0",
             "mirror_x": "0", "mirror_y": "0", "graphics/fb0/bits_per_pixel": "32",
             "drm/card0/card0-Unknown-1/modes": "128x64",
             "backlight/1-003c/brightness": "127", "backlight/1-003c/bl_power": "0"}
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"{content}\n")
    (folder / "driver").mkdir()
    return folder
