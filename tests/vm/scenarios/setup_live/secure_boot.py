# SPDX-License-Identifier: GPL-2.0-only
"""A kernel that wants signed modules."""

from owner import run

for said in run("setup", status=1), run("doctor", status=1).partition("First thing wrong")[2]:
    assert "mokutil --import /var/lib/dkms/mok.pub" in said, said
    assert "doctor" not in said and "setup" not in said, said
