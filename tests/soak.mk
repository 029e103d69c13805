# SPDX-License-Identifier: GPL-2.0
# The long test.

.PHONY: soak

## make soak            draw, blank, upset and rebind for an hour of guest time, then storms on two
##                      kernels; DURATION=<seconds>, SEED=<number>
soak: python
	@$(install-packages) python3-pytest
	@PYTHONPATH=tools:tests /usr/bin/python3 tests/vm/soak.py \
		$(call option,--duration,$(DURATION)) $(call option,--seed,$(SEED))
