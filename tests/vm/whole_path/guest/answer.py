# SPDX-License-Identifier: GPL-2.0
"""Runs setup, and chooses each reply by its words, so that their order does not matter."""

import re
import subprocess
import sys

replies = {"Which pins": ["vpanel"], "What shape": ["0.96"], "you see": ["flipped", "is right"]}
setup = subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
question = ""
while piece := setup.stdout.read(4096).decode():
    print(piece, end="", flush=True)
    question += piece
    if re.search(r"(Number:( \[\d+\])?|\(y/n\) \[[yn]\]) $", question):
        words = [replies[key].pop(0) for key in replies if key in question]
        reply = re.search(rf"(\d+)  .*{words[0]}", question)[1] if words else ""
        setup.stdin.write(f"{reply}\n".encode())
        question = ""
sys.exit(setup.wait())
