# SPDX-License-Identifier: GPL-2.0
"""config.txt as the Pi's documentation says that it is read. It shares nothing with setup."""

import re


def filtered(text):
    """Each line, with the filters that hold for it."""
    filters = ()
    for line in text.splitlines():
        if line.startswith("["):
            filters = () if line == "[all]" else (*filters, line)
        else:
            yield line, filters


def panels(text):
    """The parameters of each display's overlay that may apply, with its name under ""."""
    found = []
    for line, filters in filtered(text):
        key, _, value = line[:98].partition("=")
        if "[none]" in filters or key not in ("dtoverlay", "dtparam"):
            continue
        if key == "dtoverlay":
            name, _, value = value.partition(",")
            found.append({"": name})
        if found:
            found[-1].update(word.partition("=")[::2] for word in value.split(",") if word)
    return [each for each in found if re.search("tinyoled|ssd13|sh11|fbtft|dbi", each[""])]
