# SPDX-License-Identifier: GPL-2.0
# The test suite.

run-tests = tests/vm/run-tests $(call option,--filter,$(FILTER))

.PHONY: test test-unit test-programs test-kernels lint

## make test            run the tests; FILTER=<part of a name>, LAYERS=<names>, KDIR=<kernel tree>
test: python
	@$(run-tests) $(call option,--kdir,$(KDIR)) $(LAYERS)

## make test-unit       run the host tests alone
test-unit: python
	@$(run-tests) unit

## make test-programs   run video players, toolkits and desktops on the virtual panel
test-programs: python
	@$(run-tests) programs

## make test-kernels    boot the kernels that other boards have: the newest, 16K pages, ARMv6, RT, clang
test-kernels: python
	@$(run-tests) kernels

## make lint            check style, types and the device-tree binding; CHECKS=<names>
lint: python
	@tests/lint/run $(CHECKS)
