# SPDX-License-Identifier: GPL-2.0
# The driver and its peers on the same frames, in QEMU.

.PHONY: bench bench-page

## make bench           measure tinyoled beside the other drivers, and judge it by its targets;
##                      DRIVERS=<names>, SECTIONS=<names>, SCENES=<names>
bench:: python
	@$(install-packages) python3-pil fonts-dejavu-core
	@tools/bench/run $(if $(DRIVERS),--drivers $(DRIVERS)) \
		$(if $(SECTIONS),--sections $(SECTIONS)) $(if $(SCENES),--scenes $(SCENES))

## make bench-page      put the last whole run's figures in Documentation/development/performance.md
bench-page: python
	@$(install-packages) python3-pil
	@tools/bench/run --page
