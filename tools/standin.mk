# SPDX-License-Identifier: GPL-2.0
# What the stand-in bus saves a program that drives the chip itself.

.PHONY: bench-standin

## make bench-standin   compare the stand-in bus with the bare one; a whole `make bench` includes it
bench-standin: python
	@$(install-packages) fonts-dejavu-core
	@tools/bench/standin/run

bench:: $(if $(DRIVERS)$(SECTIONS)$(SCENES),,bench-standin)
