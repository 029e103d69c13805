# SPDX-License-Identifier: GPL-2.0-only

# For each fuzzer, whose name is $*
FUZZ_OPTIONS = -max_total_time=$(or $(DURATION),300) -artifact_prefix=build/fuzz/$*- \
	build/fuzz/corpus-$*

fuzz-objects = $(patsubst %.cpp,build/fuzz/%.o,$(wildcard $(1)))
core-fuzz-objects := $(call fuzz-objects,$(core-sources) tools/vpanel/model/*.cpp \
	tests/unit/frame.cpp tests/unit/rig.cpp tests/fuzz/core_fuzz.cpp)
standin-fuzz-objects := $(call fuzz-objects,drivers/tinyoled/standin/*.cpp \
	tests/fuzz/standin_fuzz.cpp)
fuzz-checks := -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: fuzz fuzz-core fuzz-standin fuzz-tools

## make fuzz            fuzz the core and the stand-in's decoder with libFuzzer;
##                      DURATION=<seconds> for each
fuzz: fuzz-core fuzz-standin

fuzz-core fuzz-standin: fuzz-%: build/fuzz/%-fuzz
	@mkdir -p build/fuzz/corpus-$*
	$< -len_control=0 -max_len=256 $(FUZZ_OPTIONS)

fuzz-tools:
	@$(install-packages) clang libclang-rt-dev g++

# Only the driver's coverage steers the search, and only it and the target are checked: the model
# takes most of the time.
build/fuzz/%.o: %.cpp tests/fuzz.mk | fuzz-tools
	@mkdir -p $(@D)
	clang++ -std=gnu++20 -O1 -g1 -Idrivers/tinyoled -Itests -Itools -MMD -MP -c -o $@ $< \
		$(if $(filter drivers/%,$<),-fsanitize=fuzzer-no-link) \
		$(if $(filter tools/vpanel/%,$<),-O2,$(fuzz-checks))

build/fuzz/core-fuzz: $(core-fuzz-objects)
build/fuzz/standin-fuzz: $(standin-fuzz-objects)
build/fuzz/core-fuzz build/fuzz/standin-fuzz:
	clang++ -fsanitize=fuzzer $(fuzz-checks) -o $@ $^

-include $(core-fuzz-objects:.o=.d) $(standin-fuzz-objects:.o=.d)
