# SPDX-License-Identifier: GPL-2.0
"""Boots a guest, runs one command in it and judges the outcome."""

import compileall
import io
import py_compile
import shutil
import subprocess
import tarfile
import tempfile
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import builds, device_tree, host, initramfs, module_tree, userspace
from .console import Console
from .kernels import Kernel

# These spare QEMU work and switch off no check. Page-table isolation makes it flush its TLB at
# every system call, and random addresses make it translate a program again at every start.
_FOR_SPEED = "kpti=off norandmaps pty.legacy_count=0"


@dataclass(frozen=True)
class Result:
    status: int | None
    """The command's exit status, if it lived to have one."""
    output: str
    kernel_log: str
    kernel_trouble: str | None
    problem: str | None
    """A kernel report, a crash or a time-out."""

    @property
    def passed(self) -> bool:
        return self.problem is None and not self.status

    def check(self) -> "Result":
        if not self.passed:
            raise host.RigError(f"{self.output}\n{self.problem or f'exit status {self.status}'}")
        return self


def _ignore(_text: str) -> None:
    pass


@dataclass
class Guest:
    kernel: Kernel
    driver: bool = True
    panel: bool = True
    modules: Sequence[str] = ()
    """More directories of the checkout that hold kernel modules."""
    programs: Sequence[str] = ()
    """Directories of the checkout whose programs go to /usr/local/bin."""
    clients: bool = False
    packages: Sequence[str] = ()
    """Debian packages beside the usual clients. Each set costs an image of its own."""
    device_tree: Sequence[Path] = ()
    files: Mapping[str, Path] = field(default_factory=dict)
    """Files and directories by their place in the guest, which has a merged /usr."""
    kernel_modules: Sequence[str] = ()
    append: str = ""
    cpus: int = 1
    icount: bool = False
    qemu_arguments: Sequence[str] = ()
    timeout: float | None = 300
    out: Path | None = None
    """Receives the guest's /out and kernel.log."""
    shuts_down: bool = False
    """The command ends the guest itself, by poweroff or reboot."""
    is_measured: bool = False
    """The kernel keeps the defences that a board's has, so that their instructions count."""

    def build(self) -> tuple[dict[str, bytes], dict[str, bytes]]:
        """Returns the modules and the programs, by file name."""
        directories = [builds.DRIVER] * self.driver + [builds.PANEL] * self.panel
        modules = builds.modules(self.kernel, [*directories, *self.modules])
        programs: dict[str, bytes] = {}
        for directory in self.programs:
            programs |= builds.programs(self.kernel.architecture, directory)
        return modules, programs

    def run(self, command: str, on_output: Callable[[str], None] = _ignore,
            on_kernel: Callable[[str], None] = _ignore) -> Result:
        console = Console(on_output, on_kernel)
        with tempfile.TemporaryDirectory(prefix="tinyoled-") as scratch:
            timed_out = self._follow(self._prepare(command, Path(scratch)), console)
        result = Result(console.status, "".join(console.output),
                        "".join(f"{line}\n" for line in console.kernel_log),
                        console.kernel_trouble(), self._problem(console, timed_out))
        if self.out:
            self.out.mkdir(parents=True, exist_ok=True)
            (self.out / "kernel.log").write_text(result.kernel_log)
            _extract(console.files(), self.out)
        return result

    def _prepare(self, command: str, scratch: Path) -> list[str]:
        architecture = self.kernel.architecture
        host.install_packages(architecture.qemu_package)
        self._stage(command, scratch / "root")
        initrd = scratch / "initrd"
        initrd.write_bytes(userspace.base(architecture).read_bytes()
                           + initramfs.pack(scratch / "root"))

        qemu = [*architecture.qemu, "-nodefaults", "-display", "none", "-no-reboot"]
        if not architecture.board:
            qemu += ["-m", "1024", "-smp", str(self.cpus)]
        if architecture.has_device_tree:
            qemu += ["-dtb", str(device_tree.build(self._machine_tree(qemu, scratch),
                                                   self.device_tree, scratch))]
        elif self.device_tree:
            raise host.RigError(f"{architecture.name} guests have no device tree")
        if self.icount:
            qemu += ["-icount", "shift=0,sleep=off", "-rtc", "clock=vm"]
        if self.clients:
            image = userspace.clients(architecture, self.packages)
            qemu += ["-drive", f"if=none,id=clients,format=raw,readonly=on,file={image}",
                     "-device", f"virtio-blk-{architecture.virtio_suffix},drive=clients"]
        parameters = (f"console={architecture.serial} console_msg_format=syslog printk.time=1 "
                      f"loglevel=7 panic=-1 oops=panic cryptomgr.notests "
                      f"{'' if self.is_measured else _FOR_SPEED} "
                      f"{architecture.parameters} {self.append}")
        return [*qemu, "-serial", "stdio", "-kernel", str(self.kernel.image),
                "-initrd", str(initrd), "-append", parameters, *self.qemu_arguments]

    def _machine_tree(self, qemu: Sequence[str], scratch: Path) -> Path:
        if board := self.kernel.architecture.board:
            return next(self.kernel.image.parents[1].glob(f"usr/lib/**/{board}"))
        host.run(*qemu, "-machine", f"dumpdtb={scratch}/qemu.dtb")
        return scratch / "qemu.dtb"

    def _stage(self, command: str, root: Path) -> None:
        modules, programs = self.build()
        for directory in ("rig", "usr/local/bin"):
            (root / directory).mkdir(parents=True)
        for directory in ("bin", "sbin", "lib"):
            (root / "usr" / directory).mkdir(exist_ok=True)
            (root / directory).symlink_to(f"usr/{directory}")
        for place, original in self.files.items():
            copy = root / place.lstrip("/")
            copy.parent.mkdir(parents=True, exist_ok=True)
            if original.is_dir():
                shutil.copytree(original, copy, dirs_exist_ok=True)
            else:
                shutil.copy(original, copy)
        # As a package does when it is installed. The guest has the host's Python.
        compileall.compile_dir(root / "usr/lib", ddir="/usr/lib", quiet=2, force=True,
                               invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
        module_tree.install(root, self.kernel, modules, self.kernel_modules)
        for name, content in {**{f"usr/local/bin/{name}": programs[name] for name in programs},
                              "init": (host.RIG / "init").read_bytes()}.items():
            (root / name).write_bytes(content)
            (root / name).chmod(0o755)
        (root / "rig/command").write_text(f"{command}\n")
        if self.clients:
            (root / "rig/clients").touch()

    def _follow(self, qemu: list[str], console: Console) -> bool:
        """Feeds the console until QEMU ends; returns whether it ran out of time."""
        timed_out = threading.Event()
        with subprocess.Popen(qemu, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT) as process:
            def expire() -> None:
                timed_out.set()
                process.kill()

            timer = threading.Timer(self.timeout or 0, expire)
            if self.timeout:
                timer.start()
            try:
                assert process.stdout
                for line in process.stdout:
                    console.feed(line.decode(errors="replace"))
            finally:
                timer.cancel()
                process.kill()
        return timed_out.is_set()

    def _problem(self, console: Console, timed_out: bool) -> str | None:
        trouble = console.kernel_trouble()
        last_words = "\n".join(console.kernel_log[-20:])
        if trouble:
            return f"the kernel reported a problem:\n{trouble}"
        if timed_out:
            return f"the guest timed out after {self.timeout:g} s:\n{last_words}"
        if self.shuts_down and console.status is not None:
            return "the command returned instead of shutting the guest down"
        # The kernel's own last line is lost if the console is busy as it restarts.
        announced = "reboot: " in last_words or " at shutdown " in last_words
        if console.status is None and not (self.shuts_down and announced):
            return f"the guest stopped before the command ended:\n{last_words}"
        return None


def _extract(archive: bytes, directory: Path) -> None:
    if not archive:
        return
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for member in files:
            content = files.extractfile(member) if member.isfile() else None
            if content:
                path = directory / member.name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content.read())
