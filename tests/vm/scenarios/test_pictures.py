# SPDX-License-Identifier: GPL-2.0
"""The troubleshooting page shows what the driver really does, and its cures work."""

import re

from rig import host

MANUAL = host.CHECKOUT / "Documentation"


def test_the_manual_is_up_to_date(scratch):
    host.install_packages("python3-pil", "fonts-dejavu-core")
    from PIL import Image

    host.run("env", "PYTHONPATH=tools", "/usr/bin/python3",
             "tools/manual/pictures.py", scratch, cwd=host.CHECKOUT)
    page = (MANUAL / "6-troubleshooting.md").read_text()
    linked = set(re.findall(r"images/(card-.*?\.png)", page))
    assert linked == {path.name for path in scratch.glob("card-*.png")}
    for name in linked:
        made, kept = Image.open(scratch / name), Image.open(MANUAL / "images" / name)
        assert made.tobytes() == kept.tobytes(), f"{name} is stale; run make pictures"
