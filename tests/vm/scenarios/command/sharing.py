# SPDX-License-Identifier: GPL-2.0-only
"""Notices in a crowd, over a running screen."""

import os
import signal
import time
from pathlib import Path

from helpers import board, end, fit, run, shows, start


def crowd(count, seconds):
    return {start("text", "--for", seconds, str(number), log=f"{number}.log"): Path(f"{number}.log")
            for number in range(count)}


def outcomes(notices):
    return [(os.waitstatus_to_exitcode(os.waitpid(notice, 0)[1]), log.read_text())
            for notice, log in notices.items()]


fit(board())
Path("a.toml").write_text("[[page]]\ntext = 'Service'")
service = start("pages", "a.toml")
time.sleep(2)
assert shows("Service")

results = outcomes(crowd(20, "1"))
assert results == [(0, "")] * 20, results
assert shows("Service")

# There is time for three in a minute.
results = outcomes(crowd(4, "25"))
assert results.count((0, "")) == 3, results
assert "waited a minute" in max(results)[1], results

# One that is stopped while it waits holds nobody up.
notices = []
for word in "Old", "Stopped", "New":
    notices.append(start("text", "--for", "3", word))
    time.sleep(0.5)
assert shows("New")
os.kill(notices[1], signal.SIGSTOP)
end(notices[2], None)
assert shows("Old")
end(notices[0], None)

# One that is stopped while it shows is named.
os.kill(notices[1], signal.SIGCONT)
assert shows("Stopped")
os.kill(notices[1], signal.SIGSTOP)
results = outcomes(crowd(3, "1"))
assert all(status == 1 and f"{notices[1]}) is stopped" in said for status, said in results), results
end(notices[1], signal.SIGCONT)

with open("/dev/dri/card0"):
    assert "another program" in run("text", "--for", "1", "Hi", status=1)
assert shows("Service")
end(service)
