# SPDX-License-Identifier: GPL-2.0
"""The manual's links lead somewhere, and the guide's lines and page files work as printed."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from guide_text import MANUAL, blocks
from PIL import Image
from rig import builds
from tinyoled import cli

CHECKOUT = MANUAL.parent
PAGES = [CHECKOUT / "README.md", *sorted(MANUAL.rglob("*.md"))]
GUIDE = [CHECKOUT / "README.md", *sorted(MANUAL.glob("*.md"))]
FENCED = re.compile(r"^```.*?^```$", re.M | re.S)
# The guide's page file asks these programs.
ANSWERS = {"mosquitto_sub": """echo '{"temperature": 21.4}'; exec sleep 60""",
           "curl": """echo '{"bed": {"actual": 60.2}}'"""}


def links(page):
    return re.findall(r"\]\(([^)]+)\)", FENCED.sub("", page.read_text()))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def commands():
    """Each line of the guide that runs tinyoled, with the arguments that it gets."""
    lines = [line for page in GUIDE for block in blocks(page, "sh") for line in block.splitlines()]
    found = {line: re.search(r"(?:^|\| |sudo )(?:tinyoled|tools/command/run) (.*)", line)
             for line in lines}
    return {line: shlex.split(match[1], comments=True) for line, match in found.items() if match}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(CHECKOUT)))
def test_each_link_leads_somewhere(page):
    for link in links(page):
        if "://" not in link:
            file, _, anchor = link.partition("#")
            target = page.parent / file if file else page
            assert target.exists(), link
            assert not anchor or anchor in anchors(target), link


def test_each_page_picture_and_example_is_linked():
    linked = {(page.parent / link.partition("#")[0]).resolve()
              for page in PAGES for link in links(page)}
    assert not {path for path in MANUAL.rglob("*") if path.is_file()
                and "__pycache__" not in path.parts} - linked


def test_each_page_that_the_code_names_exists():
    """A message gives the place in the manual, and a comment may start at the checkout."""
    for name in builds.sources():
        if name.startswith(("drivers/", "dts/", "packaging/", "debian/", "tools/")):
            text = (CHECKOUT / name).read_text(errors="replace")
            for page in re.findall(r"(?:Documentation/|MANUAL}/|[ \"])(\w[\w/-]*\.md)\b", text):
                assert (MANUAL / page.removeprefix("Documentation/")).exists(), f"{name}: {page}"


@pytest.fixture
def home():
    """Unlike tmp_path, it is open to nobody, as whom root's pages run their commands."""
    with tempfile.TemporaryDirectory(prefix="tinyoled-") as folder:
        os.chmod(folder, 0o755)
        yield Path(folder)


@pytest.mark.parametrize("line", commands())
def test_each_line_is_understood_and_draws_if_it_can(line, home):
    options = cli.parser().parse_args(commands()[line])
    assert options.command
    if "draws" not in options:
        return
    shutil.copy(MANUAL / "examples/logo.svg", home)
    (home / "pages.toml").write_text("\n".join(blocks(MANUAL / "3-status-display.md", "toml")))
    preview = "" if options.preview else "--preview preview.png"
    command = f'exec {sys.executable} {CHECKOUT}/tools/command/run {preview} "$@"'
    for name, script in {**ANSWERS, "tinyoled": command}.items():
        (home / name).write_text(f"#!/bin/sh\n{script}\n")
        (home / name).chmod(0o755)
    typed = line.replace("/etc/tinyoled/", "").replace("tools/command/run", "tinyoled")
    done = subprocess.run(typed, shell=True, cwd=home, stdin=subprocess.DEVNULL, text=True,
                          capture_output=True,
                          env=os.environ | {"PATH": f"{home}:{os.environ['PATH']}"})
    assert (done.returncode, done.stderr) == (0, "")
    is_black = not Image.open(home / (options.preview or "preview.png")).getbbox()
    assert is_black == (options.command == "clear")
