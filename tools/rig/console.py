# SPDX-License-Identifier: GPL-2.0
"""Splits the guest's one serial line into kernel log, command output and the reports of init."""

import base64
import re
from collections.abc import Callable

# console_msg_format=syslog adds the level, which sets the console apart from dmesg's output.
_KERNEL_MESSAGE = re.compile(r"<\d+>(\[ *\d+\.\d+\].*)\r\n")
_REPORT = re.compile(r"@@rig (start|files|exit) ?(.*?)\r?\n")
_KERNEL_TROUBLE = re.compile(
    r"WARNING:|\bBUG:|kernel BUG at|Oops|Internal error|Unable to handle|Kernel panic|UBSAN:"
    r"|ODEBUG:|INFO: task .* blocked|INFO: trying to register|rcu: INFO:|\[ cut here \]"
    r"|new suspected memory leaks|[Kk]memleak.* disabled|Unbalanced pm_runtime")
# Bad page, oops, warning and soft lock-up: these show even if a test silences the console.
_TROUBLE_TAINTS = 1 << 5 | 1 << 7 | 1 << 9 | 1 << 14


class Console:
    def __init__(self, on_output: Callable[[str], None], on_kernel: Callable[[str], None]) -> None:
        self.output: list[str] = []
        self.kernel_log: list[str] = []
        self.status: int | None = None
        self._on_output = on_output
        self._on_kernel = on_kernel
        self._section = "boot"
        self._interrupted = ""
        self._files: list[str] = []
        self._taints = 0

    def feed(self, line: str) -> None:
        message = _KERNEL_MESSAGE.search(line)
        if message:
            # The kernel prints a message whole, but may do so in the middle of a program's line.
            self._interrupted += line[:message.start()]
            self._log(message[1])
            return
        line, self._interrupted = self._interrupted + line, ""
        report = _REPORT.search(line)
        self._take(line[:report.start()] if report else line)
        if report:
            self._section = report[1]
            if report[1] == "exit":
                self.status, self._taints = map(int, report[2].split())

    def files(self) -> bytes:
        """The guest's /out as a compressed tar archive, or nothing."""
        return base64.b64decode("".join(self._files)) if self.status is not None else b""

    def kernel_trouble(self) -> str | None:
        """The first warning, oops or sanitizer report, with the lines that follow it."""
        for index, line in enumerate(self.kernel_log):
            if _KERNEL_TROUBLE.search(line):
                return "\n".join(self.kernel_log[index:index + 100])
        if self._taints & _TROUBLE_TAINTS:
            return f"the kernel's taint mask is {self._taints:#x}"
        return None

    def _take(self, text: str) -> None:
        if not text:
            return
        if self._section == "start":
            self.output.append(text)
            self._on_output(text)
        elif self._section == "files":
            self._files.append(text)
        else:
            self._log(text.rstrip())

    def _log(self, message: str) -> None:
        self.kernel_log.append(message)
        self._on_kernel(message)
