# SPDX-License-Identifier: GPL-2.0
# Builds $(O)/tinyoled-bench, which takes the measurements in the guest.
# Usage: make -C tools/bench/guest CXX=aarch64-linux-gnu-g++ O=DIRECTORY

ifeq ($(O),)
$(error Give an output directory with O=)
endif

GTEST ?= /usr/src/googletest/googletest
rig := ../../rig

flags := -std=c++20 -MMD -MP -Wall -Wextra -Wno-missing-field-initializers -Wno-psabi \
	-I$(rig) -isystem $(GTEST)/include
harness := $(subst $(rig)/,,$(wildcard $(rig)/harness/*.cpp))
# Only --gtest_stream_result_to looks up a host, which a static program cannot.
no-lookups := -Wl,--wrap=getaddrinfo,--defsym=__wrap_getaddrinfo=abort
objects := $(patsubst %.cpp,$(O)/%.o,$(wildcard *.cpp) $(harness))

vpath harness/%.cpp $(rig)

$(O)/tinyoled-bench: $(objects) $(O)/gtest.o
	$(CXX) -static -pthread -Wl,-S $(no-lookups) $^ -o $@

# Only the per-pixel loops repay the time that optimising takes.
$(O)/scene.o $(O)/harness/picture.o $(O)/harness/pixel_format.o: private flags += -O2

$(O)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(flags) -c $< -o $@

# The harness reports through GoogleTest.
$(O)/gtest.o:
	$(CXX) -std=c++20 -Wno-psabi -I$(GTEST)/include -I$(GTEST) -c $(GTEST)/src/gtest-all.cc -o $@

-include $(objects:.o=.d)
