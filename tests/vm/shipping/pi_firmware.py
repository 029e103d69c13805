# SPDX-License-Identifier: GPL-2.0
"""Does to a tree what a dtoverlay= line of a Raspberry Pi's config.txt does.

Debian has no tool for it: fdtoverlay knows nothing of parameters. Only the forms of __overrides__
that our overlays use are here, and any other is an error.
"""

import re
from pathlib import Path

from . import flat_tree
from .flat_tree import Node

_TRUTH = {**dict.fromkeys(("y", "yes", "on", "true"), 1),
          **dict.fromkeys(("n", "no", "off", "false"), 0)}
_TARGET = re.compile(r"(?P<name>[\w,-]+)(?::(?P<offset>\d+)|(?P<flag>[?!]))?"
                     r"(?:=(?P<literal>.+)|\{(?P<table>.+)\})?")
_TABLE_ROW = re.compile(r"([^=,]*)=(?:'([^']*)'|([^,]*)),?")


def apply(tree: Node, overlay_file: Path, parameters: str = "") -> None:
    """Raises LookupError for a parameter, value or target that the firmware would refuse."""
    overlay = flat_tree.read(overlay_file)
    overrides = _resolve(tree, overlay)
    for parameter in filter(None, parameters.split(",")):
        name, has_value, value = parameter.partition("=")
        for phandle, target in re.findall(rb"(.{4})([^\0]*)\0", overrides[name], re.DOTALL):
            _override(overlay, int.from_bytes(phandle, "big"), target.decode(),
                      value if has_value else "true")

    outward = []
    for fragment in overlay.children:
        if content := fragment.child("__overlay__"):
            target = fragment.cells("target")
            if inner := target and overlay.by_phandle(target[0]):
                _merge(inner, content)
            else:
                outward.append((fragment, content))
    for fragment, content in outward:
        _merge(_target(tree, fragment), content)


def _resolve(tree: Node, overlay: Node) -> dict[str, bytes]:
    """Moves the overlay's phandles clear of the tree's, and fills in the tree's labels."""
    shift = max(phandle for node in tree.walk() for phandle in node.cells("phandle"))

    def move(node: Node, name: str, offset: int) -> None:
        old = int.from_bytes(node.properties[name][offset:offset + 4], "big")
        node.set_cell(name, offset, old + shift)

    def move_references(fixups: Node, node: Node) -> None:
        for name in fixups.properties:
            for offset in fixups.cells(name):
                move(node, name, offset)
        for child in fixups.children:
            move_references(child, node.at(child.name))

    for node in overlay.walk():
        if "phandle" in node.properties:
            move(node, "phandle", 0)
    move_references(overlay.child("__local_fixups__") or Node(""), overlay)

    labels = overlay.child("__fixups__") or Node("")
    for label in labels.properties:
        symbols = tree.at("__symbols__")
        if label not in symbols.properties:
            raise LookupError(f"the tree has no label {label}")
        phandle, = tree.at(symbols.text(label)).cells("phandle")
        for place in labels.text(label).split("\0"):
            path, name, offset = place.split(":")
            overlay.at(path).set_cell(name, int(offset), phandle)
    return (overlay.child("__overrides__") or Node("")).properties


def _number(value: str) -> int:
    if value in _TRUTH:
        return _TRUTH[value]
    if not re.fullmatch(r"-?(0[xX][0-9a-fA-F]+|\d+)", value):
        raise LookupError(f"{value} is neither a number nor on or off")
    return int(value, 8 if re.fullmatch(r"0\d+", value) else 0) % 2**32


def _switch_fragments(overlay: Node, target: str, value: str) -> None:
    for sign, number in re.findall(r"([-+=!])(\d+)", target):
        enabled = sign == "+" if sign in "+-" else bool(_number(value)) == (sign == "=")
        content = overlay.at(f"fragment@{number}").children[0]
        content.name = "__overlay__" if enabled else "__dormant__"


def _looked_up(table: str, value: str) -> str:
    """An empty key is the default, and a comma alone lets any other value through."""
    rows: dict[str, str] = {key: quoted or bare
                            for key, quoted, bare in _TABLE_ROW.findall(table)}
    if table.endswith(",,"):
        rows[""] = value
    return rows[value] if value in rows else rows[""]


def _override(overlay: Node, phandle: int, target: str, value: str) -> None:
    if not phandle:
        _switch_fragments(overlay, target, value)
        return
    node, form = overlay.by_phandle(phandle), _TARGET.fullmatch(target)
    if not node or not form:
        raise ValueError(f"cannot follow the override {target}")
    name = form["name"]
    value = form["literal"] or (_looked_up(form["table"], value) if form["table"] else value)

    if form["offset"]:
        node.set_cell(name, int(form["offset"]), _number(value))
        if name == "reg":
            node.name = f"{node.name.partition('@')[0]}@{_number(value):x}"
    elif name == "name":
        node.name = value
    elif not form["flag"]:
        node.properties[name] = f"{value}\0".encode()
    elif bool(_number(value)) == (form["flag"] == "?"):
        node.properties[name] = b""
    else:
        node.properties.pop(name, None)


def _target(tree: Node, fragment: Node) -> Node:
    path = fragment.text("target-path")
    if path.startswith("/"):
        return tree.at(path)
    if path:
        return tree.at(tree.at("aliases").properties[path].decode().rstrip("\0"))
    node = tree.by_phandle(*fragment.cells("target"))
    if not node:
        raise LookupError(f"{fragment.name} has no target")
    return node


def _merge(target: Node, content: Node, own_phandle: bool = True) -> None:
    target.properties |= {name: value for name, value in content.properties.items()
                          if not (own_phandle and name == "phandle")}
    for child in content.children:
        if not target.child(child.name):
            target.children.append(Node(child.name))
        _merge(target.at(child.name), child, own_phandle=False)
