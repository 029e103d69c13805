# SPDX-License-Identifier: GPL-2.0
# What the tinyoled command costs a small board.

.PHONY: bench-screens

## make bench-screens   count the command's instructions alone; a whole `make bench` includes it
bench-screens: python
	@tools/bench/screens/run

bench:: $(if $(DRIVERS)$(SECTIONS)$(SCENES),,bench-screens)
