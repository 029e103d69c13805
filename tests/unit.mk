# SPDX-License-Identifier: GPL-2.0
# The host build of the core, the panel model and their tests.

unit-sources := $(wildcard $(core-sources) drivers/tinyoled/standin/*.cpp tools/vpanel/model/*.cpp \
	tests/model/*.cpp tests/unit/*.cpp)
unit-objects := $(unit-sources:%.cpp=build/unit/%.o)
unit-sanitizers := -fsanitize=address,undefined -fno-sanitize-recover=all
unit-flags := -std=gnu++20 -g1 -Wall -Wextra -Werror -I. -Idrivers/tinyoled -Itests -Itools \
	$(unit-sanitizers)

# Test bodies are slow to optimise and quick to run; the core and the model are the reverse.
build/unit/%.o: %.cpp tests/unit.mk
	@mkdir -p $(@D)
	$(CXX) $(unit-flags) $(if $(filter %_test.cpp,$<),-O0,-O1) -MMD -MP -c -o $@ $<

# A directory's time changes when a file leaves it, which must relink too.
build/unit/unit-tests: $(unit-objects) $(sort $(dir $(unit-sources)))
	$(CXX) $(unit-sanitizers) -o $@ $(unit-objects) -lgmock -lgtest_main -lgtest -pthread

-include $(unit-objects:.o=.d)
