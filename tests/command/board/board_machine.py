# SPDX-License-Identifier: GPL-2.0
"""Systems in a folder, on which setup runs in this process."""

import builtins
from pathlib import Path

import pytest
from tinyoled.cli import main

CHECKOUT = Path(__file__).resolve().parents[3]
I2C1 = "/soc/i2c@7e804000"


def cells(*numbers):
    return b"".join(number.to_bytes(4, "big") for number in numbers)


class Machine:
    def __init__(self, root, data, capsys, monkeypatch):
        self.root, self._capsys, self._monkeypatch = root, capsys, monkeypatch
        self.config = root / "boot/firmware/config.txt"
        (root / "etc/default").mkdir(parents=True)
        (root / "usr/share").mkdir(parents=True)
        (root / "usr/share/tinyoled").symlink_to(data)

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def pi(self, config="", model=None):
        self.write(self.config, config)
        if model:
            self.tree("model", f"Raspberry Pi {model}\0")
            self.tree("__symbols__/i2c1", f"{I2C1}\0")
        return self

    def board(self):
        """I2C bus 0 runs, bus 3 is off and has no pins, and the one GPIO controller has banks."""
        self.adapter(0, node="/soc/i2c@0")
        for label, node in ("i2c3", "i2c@3"), ("spi1", "spi@1"), ("pio", "pinctrl@9"):
            self.tree(f"__symbols__/{label}", f"/soc/{node}\0")
        self.tree("soc/i2c@3/status", "disabled\0")
        self.tree("soc/spi@1/status", "okay\0")
        self.tree("soc/pinctrl@9/#gpio-cells", cells(3))
        self.tree("soc/pinctrl@9/phandle", cells(9))
        return self

    def tree(self, name, content):
        return self.write(f"sys/firmware/devicetree/base/{name}", content)

    def adapter(self, number, name="adapter", node=None, hertz=100_000):
        folder = self.write(f"sys/bus/i2c/devices/i2c-{number}/name", name).parent
        if node:
            clock = self.tree(f"{node[1:]}/clock-frequency", hertz.to_bytes(4, "big"))
            (folder / "of_node").symlink_to(clock.parent)

    @property
    def text(self):
        return self.config.read_bytes().decode(errors="surrogateescape")

    def edit(self, old, new):
        assert old in self.text
        self.write(self.config, self.text.replace(old, new, 1))

    def files(self):
        """All but backups."""
        return {str(path.relative_to(self.root)): path.read_bytes()
                for top in ("boot", "etc", "lib/firmware") for path in (self.root / top).rglob("*")
                if path.is_file() and "tinyoled-backup" not in path.name}

    def setup(self, *words, status=0, answers=None):
        """`answers` gives the reply to each question. Without it, setup runs unattended."""
        def reply(question):
            print(question)
            return answers(question)

        self._monkeypatch.setattr(builtins, "input", reply)
        result = main(["setup", "--root", str(self.root), *words, *["--yes"] * (not answers)])
        said = "".join(self._capsys.readouterr())
        assert status in (result, None), said
        return said

    def refuses(self, *words):
        """In one line, before any question, and with no change."""
        before = self.files()
        said = self.setup(*words, status=1, answers=pytest.fail)
        assert said.count("\n") == 1 and self.files() == before, said
        return said
