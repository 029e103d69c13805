# SPDX-License-Identifier: GPL-2.0
"""Reads a compiled device tree into nodes that can be edited and written out as source."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rig import host

_BEGIN_NODE, _END_NODE, _PROPERTY, _END = 1, 2, 3, 9


@dataclass
class Node:
    name: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def child(self, name: str) -> "Node | None":
        return next((node for node in self.children if node.name == name), None)

    def at(self, path: str) -> "Node":
        node = self
        for name in filter(None, path.split("/")):
            found = node.child(name)
            if not found:
                raise LookupError(f"no node {path}")
            node = found
        return node

    def walk(self) -> Iterator["Node"]:
        yield self
        for node in self.children:
            yield from node.walk()

    def by_phandle(self, phandle: int) -> "Node | None":
        return next((node for node in self.walk() if node.cells("phandle") == [phandle]), None)

    def cells(self, name: str) -> list[int]:
        return [cell for cell, in struct.iter_unpack(">I", self.properties.get(name, b""))]

    def text(self, name: str) -> str:
        return self.properties.get(name, b"").decode().rstrip("\0")

    def set_cell(self, name: str, offset: int, value: int) -> None:
        """Creates or lengthens the property if need be. The offset is in bytes."""
        old = self.properties.get(name, b"").ljust(offset + 4, b"\0")
        self.properties[name] = old[:offset] + struct.pack(">I", value) + old[offset + 4:]

    def source(self) -> str:
        lines = [f"{name} = [{value.hex()}];" for name, value in self.properties.items()]
        return "\n".join([f"{self.name or '/'} {{", *lines,
                          *(node.source() for node in self.children), "};"])


def read(path: Path) -> Node:
    blob = path.read_bytes()
    position, strings = struct.unpack_from(">II", blob, 8)
    stack = [Node("")]

    def text_at(offset: int) -> str:
        return blob[offset:blob.index(0, offset)].decode()

    while (token := struct.unpack_from(">I", blob, position)[0]) != _END:
        position += 4
        if token == _BEGIN_NODE:
            stack.append(Node(text_at(position)))
            stack[-2].children.append(stack[-1])
            position += len(stack[-1].name) + 1
        elif token == _END_NODE:
            stack.pop()
        elif token == _PROPERTY:
            size, name = struct.unpack_from(">II", blob, position)
            position += 8 + size
            stack[-1].properties[text_at(strings + name)] = blob[position - size:position]
        position += -position % 4
    return stack[0].children[0]


def compile_source(source: Path, scratch: Path) -> Path:
    host.install_packages("device-tree-compiler")
    blob = scratch / f"{source.stem}.dtb"
    host.run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-o", blob, source)
    return blob
