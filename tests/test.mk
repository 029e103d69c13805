# SPDX-License-Identifier: GPL-2.0
# The test suite, and the host build of the core and the panel model that it starts with.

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

unit-sources := $(wildcard $(core-sources) drivers/tinyoled/standin/*.cpp tools/vpanel/model/*.cpp \
	tests/model/*.cpp tests/unit/*.cpp)
unit-objects := $(unit-sources:%.cpp=build/unit/%.o)
unit-sanitizers := -fsanitize=address,undefined -fno-sanitize-recover=all
unit-flags := -std=gnu++20 -g1 -Wall -Wextra -Werror -I. -Idrivers/tinyoled -Itests -Itools \
	$(unit-sanitizers)

# Test bodies are slow to optimise and quick to run; the core and the model are the reverse.
build/unit/%.o: %.cpp tests/test.mk
	@mkdir -p $(@D)
	$(CXX) $(unit-flags) $(if $(filter %_test.cpp,$<),-O0,-O1) -MMD -MP -c -o $@ $<

# A directory's time changes when a file leaves it, which must relink too.
build/unit/unit-tests: $(unit-objects) $(sort $(dir $(unit-sources)))
	$(CXX) $(unit-sanitizers) -o $@ $(unit-objects) -lgmock -lgtest_main -lgtest -pthread

-include $(unit-objects:.o=.d)
