# SPDX-License-Identifier: GPL-2.0
"""Runs a script as root on a throw-away view of this machine, so that installing changes nothing.

The view is a private mount namespace, in which writes go to overlays held in memory.
"""

import os
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

from rig import host

SYSTEM = (Path("/usr"), Path("/etc"), Path("/var"), Path("/boot"))
# The same place at every run, or ccache would not know the sources again.
_MEMORY = "/dev/shm"


def run(script: str, out: Path, shielded: Sequence[Path] = SYSTEM) -> str:
    """Returns the script's output. It starts in an empty directory, and may write to $OUT."""
    host.install_packages("mount", "util-linux")
    assert Path("/lib").resolve() == Path("/usr/lib"), "/lib would be left unshielded"
    out.mkdir(parents=True, exist_ok=True)
    lines = ["set -e", f"mount -t tmpfs tmpfs {_MEMORY}", f"cd {_MEMORY}", "mkdir home out"]
    for index, directory in enumerate(shielded):
        options = f"lowerdir={directory},upperdir=upper{index},workdir=work{index}"
        lines += [f"mkdir upper{index} work{index}",
                  shlex.join(["mount", "-t", "overlay", "overlay", "-o", options,
                              str(directory)])]
    # What comes out leaves on the standard output, so that root owns none of it.
    lines += [f"(cd home; export OUT={_MEMORY}/out; {script}\n) >&2", "tar -C out -c ."]
    as_root = ["sudo"] if os.geteuid() else []
    done = subprocess.run([*as_root, "unshare", "--mount", "--propagation", "private",
                           "bash", "-c", "\n".join(lines)],
                          env=host.environment(), stdin=subprocess.DEVNULL, capture_output=True)
    output = done.stderr.decode(errors="replace")
    (out / "sandbox.log").write_text(output)
    if done.returncode:
        raise host.RigError(f"the script failed:\n{output[-8000:]}")
    subprocess.run(["tar", "-x", "--no-same-owner", "-C", out], input=done.stdout, check=True)
    return output
