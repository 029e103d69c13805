# SPDX-License-Identifier: GPL-2.0
"""Prints the parameters, fields and help that the package has for the names on its input."""

import contextlib
import inspect
import io
import json
import operator
import sys

import tinyoled
import tinyoled.cli
import tinyoled.luma

asked = json.load(sys.stdin)
found = {"fields": [name for name in asked["fields"] if hasattr(tinyoled.open(), name)]}
for name in asked["names"]:
    member = operator.attrgetter(name)(tinyoled)
    if inspect.isfunction(member) or name == "luma.device":
        found[name] = [one for one in inspect.signature(member).parameters if one != "self"]
for verb in asked["verbs"]:
    with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()) as printed:
        tinyoled.cli.main([verb, "--help"])
    found[f"verb {verb}"] = printed.getvalue()
print(json.dumps(found))
