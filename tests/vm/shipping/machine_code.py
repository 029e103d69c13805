# SPDX-License-Identifier: GPL-2.0
"""Finds what kernel code must not have: run-time calls, floating point and large stack frames."""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from rig import host

LARGEST_FRAME = 1024

# What libstdc++, libsupc++, libatomic and the ARM ABI supply; libgcc is asked for its own list.
# The unwinder's personality routines are only markers, and the kernel has them.
_RUNTIME = re.compile(r"_Z|__cxa_|__gxx_|_Unwind_|__dso_handle|__atomic_|__sync_"
                      r"|__aeabi_(?!unwind_cpp_pr)")


@dataclass(frozen=True)
class _Dialect:
    floating: str
    """Matches an instruction that uses a floating-point or vector register."""
    reserves: str
    """Matches one that moves the stack pointer down by the constant `bytes`."""
    reserves_by_register: str
    """That takes a frame too large for a constant, or one of unknown size."""
    push_bytes: int = 0


_DIALECTS = {
    "aarch64": _Dialect(r"[\s{][bhsdqvz]\d\d?\b",
                        r"(?:^sub\s+sp, sp, #|\[sp, #-(?=\w+\]!))(?P<bytes>\w+)",
                        r"^sub\s+sp, sp, (?:x|.*lsl #12)"),
    "arm": _Dialect(r"^v", r"^subw?(?:\.w)?\s+sp, (?:sp, )?#(?P<bytes>\w+)",
                    r"^sub(?:\.w)?\s+sp, sp, [a-z]", push_bytes=4),
    "riscv64": _Dialect(r"^(?:f(?!ence)|v)", r"^addi?\s+sp,sp,-(?P<bytes>\d+)",
                        r"^(?:add|sub)\s+sp,sp,[a-z]"),
    # 128 bytes are taken by adding -128 and given back by subtracting it, which is shorter.
    "x86_64": _Dialect(r"%[xyz]?mm\d|^f",
                       r"^(?:sub\s+\$(?!0xf{8})|add\s+\$(?=0xf{8}))(?P<bytes>\w+),%rsp",
                       r"^sub\s+%\w+,%rsp", push_bytes=8),
}


def complaints(binary: Path, triplet: str) -> list[str]:
    dialect = _DIALECTS[triplet.partition("-")[0]]
    found = [f"needs the run-time symbol {symbol}"
             for symbol in host.run(f"{triplet}-nm", "--undefined-only", "-j", binary).split()
             if _RUNTIME.match(symbol) or symbol in _libgcc(triplet)]
    functions = list(_functions(binary, triplet))
    assert functions, f"{binary} has no code"
    for name, instructions in functions:
        found += [f"{name} uses a floating-point or vector register: {instruction}"
                  for instruction in instructions if re.search(dialect.floating, instruction)][:1]
        if (any(re.search(dialect.reserves_by_register, line) for line in instructions)
                or _frame_bytes(instructions, dialect) > LARGEST_FRAME):
            found.append(f"{name} has a stack frame over {LARGEST_FRAME} bytes")
    return [f"{binary.name}: {complaint}" for complaint in found]


@functools.cache
def _libgcc(triplet: str) -> frozenset[str]:
    library = host.run(f"{triplet}-gcc", "-print-libgcc-file-name").strip()
    return frozenset(host.run(f"{triplet}-nm", "--quiet", "-g", "--defined-only", "-j",
                              library).split())


def _functions(binary: Path, triplet: str) -> Iterator[tuple[str, list[str]]]:
    # With no addresses, a branch to d8 cannot be taken for the register.
    listing = host.run(f"{triplet}-objdump", "-d", "--no-show-raw-insn", "--no-addresses", binary)
    # RISC-V keeps its local labels, which do not start a function.
    _, *parts = re.split(r"^<((?!\.L).*)>:$", listing, flags=re.MULTILINE)
    for name, body in zip(parts[::2], parts[1::2]):
        yield name, [re.split(r"<|//|\s[@;]", line)[0].strip()
                     for line in body.splitlines() if line.startswith("\t")]


def _frame_bytes(instructions: list[str], dialect: _Dialect) -> int:
    """Counts every path through the function, so it may overstate."""
    total = 0
    for instruction in instructions:
        if reserved := re.search(dialect.reserves, instruction):
            size = int(reserved["bytes"], 0)
            total += min(size, 2**64 - size)
        elif instruction.startswith("push"):
            registers = instruction.count(",") + 1 if "{" in instruction else 1
            total += registers * dialect.push_bytes
    return total
