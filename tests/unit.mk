# SPDX-License-Identifier: GPL-2.0
# The host build of the core, the panel model and their tests.

unit-sources := $(wildcard $(core-sources) drivers/tinyoled/standin/*.cpp tools/vpanel/model/*.cpp \
	tests/model/*.cpp tests/unit/*.cpp)
unit-objects := $(unit-sources:%.cpp=build/unit/%.o)
unit-sanitizers := -fsanitize=address,undefined -fno-sanitize-recover=all
unit-compile = $(CXX) -std=gnu++20 -g1 -Wall -Wextra -Werror -I. -Idrivers/tinyoled -Itests -Itools
unit-header := build/unit/precompiled.hpp

# The core and the model are quick to optimise and slow to run, and test bodies are the reverse.
unit-flags = -O1 $(unit-sanitizers)
unit-test-flags := -O0 $(unit-sanitizers)
unit-test-objects := $(filter %_test.o %/strict_rig.o,$(unit-objects))
$(unit-test-objects): unit-flags = $(unit-test-flags) -Winvalid-pch -include $(unit-header)
$(unit-test-objects): $(unit-header).gch
# These only work out the right answers, which under the sanitizers takes a third of the run.
$(patsubst %,build/unit/tests/unit/%.o,exhaustive frame plain_conversion): unit-flags = -O2

build/unit/%.o: %.cpp tests/unit.mk
	@mkdir -p $(@D)
	$(unit-compile) $(unit-flags) -MMD -MP -c -o $@ $<

$(unit-header).gch: tests/unit.mk
	@mkdir -p $(@D)
	printf '#include <%s>\n' gtest/gtest.h algorithm functional map optional random > $(unit-header)
	$(unit-compile) $(unit-test-flags) -x c++-header -o $@ $(unit-header)

# A directory's time changes when a file leaves it, which must relink too.
build/unit/unit-tests: $(unit-objects) $(sort $(dir $(unit-sources)))
	$(CXX) $(unit-sanitizers) -o $@ $(unit-objects) -lgtest_main -lgtest -pthread

-include $(unit-objects:.o=.d)
