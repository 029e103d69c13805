# SPDX-License-Identifier: GPL-2.0
"""What worked with a release does the same today, unless a reason is given here."""

from fnmatch import fnmatchcase

import pytest
from scenarios.test_release import check_upgrade

from .observe import SCENES, TODAY, observed

# Each row: the releases, a pattern for the steps, the aspects that may differ, and why.
FIRST, SECOND, BOTH = ["f919901"], ["272dff8"], list(SCENES)
GLASS = ["picture", "is black", "lit", "luminance"]
REASONS = [
    (BOTH, ["*tinyoled qr *", "*tinyoled clock *", "*tinyoled stats *", "*pages words.toml --once",
            "*pages scripts.py"], ["picture"], "The lettering and the layout are better."),
    (SECOND, ["preview * pages words.toml *"], ["output"], "So are a preview's."),
    (BOTH, ["*tinyoled brightness 300", "*pages scripts.py", '*service "no name"'], ["messages"],
     "The message is in plainer words."),
    (FIRST, ["*tinyoled list*"], ["output"], "The list also says who is drawing."),
    (FIRST, ["light *dim_seconds 2*"], ["luminance"],
     "The least VCOMH, which made the dimmest levels darker, puts some glass out."),
    (FIRST, ["run *: finish # luma", "run *: finish # luma_with_contrast",
             "run *: finish # luma_that_hides"], ["lit", "luminance"],
     "luma's own display-off at exit now reaches the panel, which is black either way."),
    (SECOND, ["console *: chvt 2; stty *", "console *: client graphics=1 graphics=0",
              "light *bl_power 1; tinyoled *", "python *pickled", "run *scripts.py luma",
              "run *luma_that_persists"], [*GLASS, "output", "messages", "status"],
     "This release broke a promise of f919901, with which today is compared too."),
    (SECOND, ["pages *# while it is dimmed", "pages *# while it sleeps"], ["output"],
     "brightness and bl_power hold only what their owner wrote."),
    (SECOND, ["service *: cat *"], ["output"], "systemd 249 has no udevadm wait."),
]


def differences(release, later):
    before, after = observed(release), observed(later)
    return {(step, aspect): (value, after[step][aspect]) for step in before
            for aspect, value in before[step].items() if value != after[step][aspect]}


def shown(value):
    return "a picture" if isinstance(value, bytes) and value.startswith(b"P5") else repr(value)


@pytest.mark.parametrize("release", SCENES)
def test_it_does_what_the_release_did(release):
    found = differences(release, TODAY)
    unexplained, needless = dict(found), []
    for releases, steps, aspects, reason in REASONS:
        if release in releases:
            explained = [(step, aspect) for step, aspect in found
                         if aspect in aspects and any(fnmatchcase(step, one) for one in steps)]
            needless += [f"Nothing differs any more for this reason: {reason}"] * (not explained)
            for key in explained:
                unexplained.pop(key, None)
    complaints = [f"{step}\n    {aspect}: {shown(before)} became {shown(after)}"
                  for (step, aspect), (before, after) in sorted(unexplained.items())] + needless
    if complaints:
        pytest.fail("\n".join([*complaints, "The steps are in build/test/release-*."]), False)


def test_it_sees_the_promises_that_272dff8_broke():
    found = differences("f919901", "272dff8")
    for pattern, aspect in (("run *: * tinyoled run scripts.py luma", "luminance"),
                            ("light *: put $light/bl_power 1; tinyoled *", "lit"),
                            ("console *: chvt 2; stty *", "picture"),
                            ("console *: client graphics=1 graphics=0", "lit"),
                            ("python *: script python3 scripts.py pickled", "picture")):
        assert any(fnmatchcase(step, pattern) and aspect == other for step, other in found), pattern


def test_the_last_releases_packages_upgrade(scratch):
    check_upgrade("272dff8", scratch)
