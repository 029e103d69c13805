# SPDX-License-Identifier: GPL-2.0
"""Shows three of the command's screens in turn. One process for all is quicker to emulate."""

import time

from tinyoled.cli import main

main(["console", "off"])
for screen in ["stats", "--once"], ["clock", "--once"], ["qr", "Hello, panel!"]:
    main(screen)
    time.sleep(1.5)
main(["console", "on"])
