# SPDX-License-Identifier: GPL-2.0-only
"""How each family of boards is told to apply an overlay at boot. Only our own words are edited."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import Error
from . import changes, loader_syntax
from .changes import Change
from .loader_syntax import (FDTOVERLAYS, MENU_OVERLAYS, SLOT, USER_OVERLAYS, to_environment,
                            to_extlinux, to_shell, to_slot)
from .system import System, attempt, installed, read


@dataclass(frozen=True)
class Loader:
    file: str
    """The boot loader reads it."""
    sign: str
    """A pattern that this file has."""
    folder: str
    """Where the compiled overlay goes."""
    key: str
    """A pattern for the setting that names overlays."""
    word: str
    """How it names one. {top} is the folder as the boot loader sees it."""
    add: Callable[[str, str], str]
    """Gives a text in which that word counts."""
    sources: tuple[str, ...] = ()
    """If the file is generated, those that have the key instead, in the order of reading."""
    generator: str = ""


# U-Boot looks for an extlinux.conf before it looks for a boot script.
LOADERS = (
    # Debian's u-boot-menu, also on Radxa's images
    Loader("boot/extlinux/extlinux.conf", "#.*u-boot-update", "boot/dtbo", MENU_OVERLAYS,
           "{name}.dtbo", to_shell, ("etc/default/u-boot", "usr/share/u-boot-menu/conf.d/*.conf",
                                     "etc/u-boot-menu/conf.d/*.conf"), "u-boot-update"),
    # An extlinux.conf that is kept by hand, and that of the 64-bit Beagles
    *(Loader(f"{top}/extlinux/extlinux.conf", r"(?im)^\s*label\s", top, FDTOVERLAYS,
             "{top}/{name}.dtbo", to_extlinux) for top in ("boot", "boot/firmware")),
    # DietPi, Armbian, and Orange Pi's own images
    *(Loader(f"boot/{maker}Env.txt", "", "boot/overlay-user", USER_OVERLAYS, "{name}",
             to_environment) for maker in ("dietpi", "armbian", "orangepi")),
    # BeagleBone
    Loader("boot/uEnv.txt", "uname_r=|uboot_overlay", "lib/firmware", SLOT,
           "/lib/firmware/{name}.dtbo", to_slot),
)
# Stands in for a file under /usr, which is a package's.
_OWN_SOURCE = "etc/u-boot-menu/conf.d/zz-tinyoled.conf"


class BootLoader:
    """One row of the table, on one system."""

    def __init__(self, system: System, row: Loader) -> None:
        self._system, self._row = system, row
        root = system.root
        self.file, self.folder = root / row.file, root / row.folder
        self._sources = [path for each in row.sources for path in sorted(root.glob(each))]
        self.target = self.file
        """The file that setup edits."""
        self.is_used = True
        if row.generator:
            self._read_settings()
        elif row.add is to_environment:
            # Some boards' scripts load no overlay, and an image may have another maker's file too.
            script = next(filter(None, (read(root / f"boot/boot.{suffix}")
                                        for suffix in ("scr", "ini", "cmd"))), "")
            self.is_used = not script or ("user_overlays" in script and (
                self.file.name in script or "Env.txt" not in script))

    def _read_settings(self) -> None:
        """They are shell scripts, so a shell is asked."""
        root, row = self._system.root, self._row
        said = attempt("sh", "-c", 'for file; do . "$file" > /dev/null 2>&1; done; echo '
                       '"${U_BOOT_UPDATE:-true}|$U_BOOT_FDT_OVERLAYS|$U_BOOT_FDT_OVERLAYS_DIR"',
                       "sh", *self._sources)[1].split("|")
        updates, listed, folder = said if len(said) == 3 else ("true", "", "")
        self.is_used = updates == "true" and bool(installed(row.generator)
                                                  or not self._system.is_running)
        # The folder is named from the top of the partition that has /boot.
        top = root / "boot" if self._top(root / "boot") == "" else root
        self.folder = top / (folder.strip("/") or row.folder)
        # Some images have one for each kernel, whose release follows the setting.
        for release in self._system.releases()[-1:]:
            if folder and (versioned := top / f"{folder.lstrip('/')}{release}").is_dir():
                self.folder = versioned
        setters = [path for path in self._sources if loader_syntax.lines(read(path), row.key)]
        self.target = setters[-1] if setters else root / row.sources[0]
        if self.target.is_relative_to(root / "usr"):
            self.target = root / _OWN_SOURCE
        # An empty list means the whole folder, and a first word would switch the others off.
        if not listed.strip() and any(self.folder.glob("*.dtbo*")):
            self._row = replace(row, add=lambda text, _: text)

    def _top(self, folder: Path) -> str:
        """The folder as the boot loader sees it, going by the path that the kernel has."""
        kernel = "".join(re.findall(r"(?im)^\s*(?:linux|kernel)\s+(\S+)", read(self.file))[:1])
        if not kernel.startswith("/"):
            return ".."
        is_on_root = not os.path.ismount(folder) and os.path.lexists(f"{self._system.root}{kernel}")
        return "/boot" if kernel.startswith("/boot/") or is_on_root else ""

    def compiled(self, name: str) -> Path:
        return self.folder / f"{name}.dtbo"

    def _with(self, text: str, name: str) -> str:
        word = self._row.word.format(name=name, top=self._top(self.folder))
        if self._row.add(text, word) == text:
            return text
        # The user may have named it in another way, or in a line that no longer counts.
        return self._row.add(loader_syntax.without(text, self._row.key, name), word)

    def changes(self, wanted: str | None, gone: Iterable[str]) -> list[Change]:
        """Those that name one overlay and no longer name the others."""
        made = []
        for path in dict.fromkeys([self.target, *self._sources]):
            old = new = changes.load(path)
            for name in gone:
                new = loader_syntax.without(new, self._row.key, name)
            if not wanted:
                new = loader_syntax.unmarked(new)
            elif path == self.target:
                new = self._with(new, wanted)
            backup = changes.backup_of(path)
            plain = changes.load(backup)
            made.append(Change(path, old, new if new or backup.exists() else None,
                               not backup.exists() or self._bare(old) != self._bare(plain)))
        return changes.real(made)

    def _bare(self, text: str) -> str:
        return loader_syntax.without(text, self._row.key, None)

    def regenerate(self) -> list[str]:
        """Brings a generated file in line with the folder. Returns what is left for the user."""
        program = self._row.generator
        if not program or not ("tinyoled-" in read(self.file)
                               or any(self.folder.glob("tinyoled-*.dtbo"))):
            return []
        if not self._system.is_running:
            return [f"Run `sudo {program}` on the board."]
        has_run, said = attempt(program)
        if not has_run:
            reason = said.rpartition("\n")[2]
            raise Error(f"the change is made, but {program} failed ({reason}); "
                        f"correct that, and run `sudo {program}`")
        attempt("sync", self.file, self.file.parent)
        return []

    def shortfall(self, name: str) -> str:
        """What would go wrong with that overlay at the next boot, with the cure."""
        text = read(self.file)
        try:
            if not self.compiled(name).exists() or self.changes(name, []):
                return f"{self.target} does not load {name}; run `sudo tinyoled setup`"
        except Error as error:
            return str(error)
        if self._row.generator and self._system.is_running and f"{name}.dtbo" not in text:
            return (f"{self.file} does not load {name}; check the overlays in {self.target}, "
                    f"and run `sudo {self._row.generator}`")
        if line := loader_syntax.hidden(text, self._row.key):
            return (f"`{line}` in {self.file} has no effect, since a later line sets the same; "
                    "keep one line for that setting")
        has_tree = re.search(r"(?im)^\s*(fdt|devicetree)(dir)?\s", text)
        if self.file.suffix == ".conf" and not has_tree:
            return (f"{self.file} names no device tree, so U-Boot applies no overlay; give it an "
                    "`fdt` or `fdtdir` line")
        return ""


def present(system: System) -> list[BootLoader]:
    """All whose file is there. The first that is used boots the board."""
    found: list[BootLoader] = []
    for row in LOADERS:
        file = system.root / row.file
        if (file.is_file() and re.search(row.sign, read(file))
                and not any(other.is_used and other.file == file for other in found)):
            found.append(BootLoader(system, row))
    return found
