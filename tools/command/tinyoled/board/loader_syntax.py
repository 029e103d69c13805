# SPDX-License-Identifier: GPL-2.0-only
"""Adds a word to a boot loader's list of overlays, or takes it out, and keeps every other byte."""

import re

from ..errors import Error
from .parameters import MARK

# Each matches a key up to its value.
USER_OVERLAYS = "(user_overlays)="
SLOT = r"(uboot_overlay_addr\d|dtb_overlay)="
MENU_OVERLAYS = r"(?:export[ \t]+)?(U_BOOT_FDT_OVERLAYS)="
FDTOVERLAYS = r"(?i:(fdtoverlays|devicetree-overlay))[ \t]+"
_LABEL = r"(?i:(label))[ \t]+"
_OF_A_LABEL = (r"(?i:(label|linux|kernel|initrd|append|(?:fdt|devicetree)(?:dir)?|kaslrseed"
               r"|menu[ \t]+(?:label|default)))\b")
# Tells a list that setup began from one that was there and empty.
_ADDED = f"# {MARK} added the next line"


def lines(text: str, key: str) -> list[re.Match[str]]:
    """Each line with that key. Group 1 is the key and group 2 its value."""
    return list(re.finditer(rf"(?m)^[ \t]*{key}([^\r\n]*)", text))


def _append(text: str, end: int, word: str) -> str:
    """After the last word before that place."""
    start = text[:end].rstrip(" \t")
    return start + " " * (start[-1] not in "=\"'") + word + text[len(start):]


def _insert(text: str, new: list[str], end: int | None = None) -> str:
    """After the line that ends there, or after the last."""
    newline = "\r\n" if "\r\n" in text else "\n"
    end = len(text.rstrip("\r\n")) if end is None else end
    if not end:
        return "".join(line + newline for line in new) + text
    return text[:end] + "".join(newline + line for line in new) + text[end:]


def _delete(text: str, start: int, end: int) -> str:
    if not start:
        return re.sub(r"\A\r?\n", "", text[end:])
    return re.sub(r"\r?\n\Z", "", text[:start]) + text[end:]


def to_environment(text: str, word: str) -> str:
    """U-Boot's `env import` keeps a key's last line."""
    for line in lines(text, USER_OVERLAYS)[-1:]:
        return text if word in line[2].split() else _append(text, line.end(), word)
    return _insert(text, [_ADDED, f"user_overlays={word}"])


def to_slot(text: str, word: str) -> str:
    """Slots 0 to 3 would take the place of a cape's own overlay."""
    values = {line[1]: line[2].strip() for line in lines(text, r"(\w+)=")}
    if not values.get("enable_uboot_overlays"):
        raise Error("overlays are switched off in /boot/uEnv.txt; set enable_uboot_overlays=1 "
                    "there, reboot, and run setup again")
    if any(values[line[1]] == word for line in lines(text, SLOT)):
        return text
    for slot in (f"uboot_overlay_addr{number}" for number in range(4, 8)):
        if not values.get(slot):
            return _insert(text, [f"{slot}={word}"])
    raise Error("uboot_overlay_addr4 to 7 in /boot/uEnv.txt are all in use; free one of them")


def to_shell(text: str, word: str) -> str:
    for line in lines(text, MENU_OVERLAYS)[-1:]:
        if word in re.split(r"[\s\"']", line[2].partition("#")[0]):
            return text
        if quoted := re.fullmatch(r"""("[^"\\]*|'[^']*)["']\s*(#.*)?""", line[2]):
            return _append(text, line.start(2) + quoted.end(1), word)
    # An earlier line or file may have begun the list.
    earlier = "$U_BOOT_FDT_OVERLAYS " * (not text or bool(lines(text, MENU_OVERLAYS)))
    return _insert(text, [_ADDED, f'U_BOOT_FDT_OVERLAYS="{earlier}{word}"'])


def to_extlinux(text: str, word: str) -> str:
    """In the default entry alone, so that the others remain a way back."""
    labels = lines(text, _LABEL)
    ends = [label.start() for label in labels[1:]] + [len(text)]
    default = re.findall(r"(?im)^[ \t]*default[ \t]+(.*\S)", text)[-1:]
    entries = [(label.start(), end) for label, end in zip(labels, ends)
               if re.search(r"(?im)^\s*menu\s+default\b", text[label.start():end])][-1:]
    entries += [(label.start(), end) for label, end in zip(labels, ends)
                if label[2].strip() in default]
    start, end = entries[0] if entries else (labels[0].start(), ends[0])
    for line in lines(text[start:end], FDTOVERLAYS)[:1]:
        return text if word in line[2].split() else _append(text, start + line.end(), word)
    # Last, since a U-Boot that does not know the key ends the entry there.
    last = lines(text[start:end], _OF_A_LABEL)[-1]
    indent = last[0][:last.start(1) - last.start()]
    return _insert(text, [f"{indent}fdtoverlays {word}"], start + last.end())


def without(text: str, key: str, name: str | None) -> str:
    """In whichever folder that overlay is named. With no name, all of ours go."""
    word = rf"""(?:[^\s"']*/)?{re.escape(name) if name else "tinyoled-[^ .]*?"}(?:\.dtbo)?"""
    pattern = rf"""(?:[ \t]|^|(?<=["'])){word}(?![^\s"'])"""
    for line in reversed(lines(text, key)):
        value, hash_sign, comment = line[2].partition("#")
        rest = re.sub(pattern, "", re.sub(rf"""^(["']?){word}[ \t]+(?=[^\s"'])""", r"\1", value))
        if rest == value:
            continue
        # An empty line of extlinux.conf is an error, and an empty slot is no use.
        if rest.strip(" \t\"'") in ("", f"${line[1]}") and (
                _ADDED in text or key in (FDTOVERLAYS, SLOT)):
            text = _delete(text, line.start(), line.end())
        else:
            text = text[:line.start(2)] + rest + hash_sign + comment + text[line.end():]
    is_needed = any("tinyoled-" in line[2] for line in lines(text, key))
    return text if is_needed else unmarked(text)


def unmarked(text: str) -> str:
    while mark := re.search(rf"(?m)^{_ADDED}", text):
        text = _delete(text, *mark.span())
    return text


def hidden(text: str, key: str) -> str:
    """A line of the user's that a later one with our word overrides."""
    found = lines(text, key) if key in (USER_OVERLAYS, SLOT) else []
    last = {line[1]: line[2] for line in found}
    return next((line[0].strip() for line in found if "tinyoled-" in last[line[1]]
                 and set(line[2].split()) - set(last[line[1]].split())), "")
