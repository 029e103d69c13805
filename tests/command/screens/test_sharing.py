# SPDX-License-Identifier: GPL-2.0
"""The queue for a panel, beside locks that are not claims."""

import fcntl
import os
import pickle
import struct

import pytest
from tinyoled import Panel
from tinyoled.device import sharing


def lock(file, command, start, length):
    fcntl.fcntl(file, command, struct.pack("hhqqi4x", fcntl.F_RDLCK, os.SEEK_SET, start, length, 0))


@pytest.mark.parametrize("command, places", [
    (fcntl.F_OFD_SETLK, [(2 * at, 1) for at in range(1500)]),
    (fcntl.F_SETLK, [(at << 30, 1) for at in range(1500)]),
    (fcntl.F_OFD_SETLK, [(0, 0)]), (fcntl.F_SETLK, [(0, 0)])],
    ids=["low", "scattered", "whole", "whole by lockf"])
def test_other_locks_hide_no_claim_and_make_none(sysfs, command, places):
    with open(sysfs / "label") as file:
        for place in places:
            lock(file, command, *place)
        older = sharing.Claim(sysfs)
        assert not older.is_covered
        newer = sharing.Claim(sysfs)
        newer.mark_as_notice()
        assert older.is_covered and older.is_under_a_notice
        assert not newer.is_covered and not newer.is_under_a_notice
        assert sharing.claimants(sysfs) == [os.getpid()] * 2
        del newer
        assert not older.is_covered


def test_a_claim_comes_after_any_number_of_others(sysfs):
    with open(sysfs / "label") as file:
        for place in range(1, 1501):
            lock(file, fcntl.F_OFD_SETLK, place << 22 | 1, 1)
        claim = sharing.Claim(sysfs)
        assert not claim.is_covered and sharing.claimants(sysfs) == [os.getpid(), *[1] * 1500]


def test_a_panel_is_pickled_without_its_claim(sysfs):
    panel = Panel(sysfs)
    panel.claim()
    copy = pickle.loads(pickle.dumps(panel))
    assert panel.is_claimed and not copy.is_claimed and copy.size == panel.size
    assert copy.claim() == panel.claim()
