# SPDX-License-Identifier: GPL-2.0
# The tests, which pytest runs. conftest.py says where each layer is.

quick-layers = unit command $(if $(KDIR),kunit system,smoke)
slow-layers = $(if $(KDIR),,kunit system stock) scenarios

# $(call run-tests,layers). In xdist's usual mode one core would get all the long tests.
run-tests = $(install-packages) python3-pytest python3-pytest-xdist \
		$(if $(filter-out unit,$(1)),$$(sed 's/\#.*//' tests/command/*/packages.txt)) && \
	/usr/bin/python3 -m pytest -q -n $$(nproc) --dist loadgroup $(call option,--layers,$(1)) \
		$(call option,--filter,$(FILTER)) $(call option,--kdir,$(KDIR))
# pytest's status when the filter has chosen nothing
no-test-ran := 5

.PHONY: test test-all test-unit test-programs test-kernels test-release lint

## make test            run the host tests, and draw on Debian's kernel; FILTER=<part of a name>,
##                      LAYERS=<names>, KDIR=<kernel tree>
test: python
	@$(call run-tests,$(or $(LAYERS),$(quick-layers))) $(if $(FILTER),$(if $(LAYERS),, \
		|| { test $$? = $(no-test-ran) && $(call run-tests,$(slow-layers)); }))

## make test-all        run every test that CI runs, with the same settings; it builds a kernel once
test-all: python
	@$(call run-tests,$(or $(LAYERS),$(quick-layers) $(slow-layers)))

## make test-unit       run the host tests of the core and the panel model alone
test-unit: python
	@$(call run-tests,unit)

## make test-programs   run video players, toolkits and desktops on the virtual panel
test-programs: python
	@$(call run-tests,programs)

## make test-kernels    boot the kernels that other boards have: the newest, 16K pages, ARMv6, RT, clang
test-kernels: python
	@$(call run-tests,kernels)

## make test-release    do the same things with each release and with this tree, and compare
test-release: python
	@$(call run-tests,release)

## make lint            check style, types and the device-tree binding; CHECKS=<names>
lint: python
	@tests/lint/run $(CHECKS)
