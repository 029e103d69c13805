# SPDX-License-Identifier: GPL-2.0
# Builds $(O)/system-tests, the static GoogleTest program that runs in the guest.
# Usage: make -C tests/system CXX=aarch64-linux-gnu-g++ O=DIRECTORY

ifeq ($(O),)
$(error Give an output directory with O=)
endif

GTEST ?= /usr/src/googletest/googletest
rig := ../../tools/rig

# The tests wait on the bus, not on their own code, so they are not worth optimising.
flags := -std=c++20 -MMD -MP -Wall -Wextra -Wno-missing-field-initializers -Wno-psabi \
	-I$(rig) -isystem $(GTEST)/include
sources := $(wildcard *.cpp) $(subst $(rig)/,,$(wildcard $(rig)/harness/*.cpp))
# Only --gtest_stream_result_to looks up a host, which a static program cannot.
no-lookups := -Wl,--wrap=getaddrinfo,--defsym=__wrap_getaddrinfo=abort
objects := $(sources:%.cpp=$(O)/%.o)

vpath harness/%.cpp $(rig)

$(O)/system-tests: $(objects) $(O)/gtest.o
	$(CXX) -static -pthread -Wl,-S $(no-lookups) $^ -o $@

# Per-pixel loops and polling are the exception: the guest is emulated.
$(addprefix $(O)/harness/,guest.o picture.o pixel_format.o): private flags += -O2

$(O)/%.o: %.cpp $(O)/precompiled.hpp.gch
	@mkdir -p $(@D)
	$(CXX) $(flags) -include $(O)/precompiled.hpp -c $< -o $@

$(O)/precompiled.hpp.gch:
	@mkdir -p $(@D)
	printf '#include <%s>\n' gtest/gtest.h chrono functional optional > $(O)/precompiled.hpp
	$(CXX) $(flags) -MF /dev/null -x c++-header $(O)/precompiled.hpp -o $@

$(O)/gtest.o:
	@mkdir -p $(@D)
	$(CXX) -std=c++20 -Wno-psabi -I$(GTEST)/include -I$(GTEST) -c $(GTEST)/src/gtest-all.cc -o $@

-include $(objects:.o=.d)
