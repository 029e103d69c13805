# SPDX-License-Identifier: GPL-2.0
# Builds $(O)/$(program) from $(sources) and the harness, as a static program for the guest.
# Usage, of a Makefile that includes this: make CXX=aarch64-linux-gnu-g++ O=DIRECTORY

ifeq ($(O),)
$(error Give an output directory with O=)
endif

GTEST ?= /usr/src/googletest/googletest
rig := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
# What the programs have in common is built once, if they name the same place for it.
SHARED ?= $(O)

# The programs wait on the bus, not on their own code, so they are not worth optimising.
flags := -std=c++20 -MMD -MP -Wall -Wextra -Wno-missing-field-initializers -Wno-psabi \
	-I$(rig) -isystem $(GTEST)/include
# Only --gtest_stream_result_to looks up a host, which a static program cannot.
no-lookups := -Wl,--wrap=getaddrinfo,--defsym=__wrap_getaddrinfo=abort
objects := $(sources:%.cpp=$(O)/%.o) \
	$(patsubst $(rig)/%.cpp,$(SHARED)/%.o,$(wildcard $(rig)/harness/*.cpp))
precompiled := $(SHARED)/precompiled.hpp

# A directory's time changes when a file leaves it, which must relink too.
$(O)/$(program): $(SHARED)/gtest.o $(objects) .
	$(CXX) -static -pthread -Wl,-S $(no-lookups) $(filter %.o,$^) -o $@

# Per-pixel loops and polling are the exception: the guest is emulated.
$(addprefix $(SHARED)/harness/,guest.o picture.o pixel_format.o): private optimise := -O2

# The precompiled header is of no use to what is optimised.
define compile
@mkdir -p $(@D)
$(CXX) $(flags) $(or $(optimise),-include $(precompiled)) -c $< -o $@
endef

$(O)/%.o: %.cpp $(precompiled).gch
	$(compile)

$(SHARED)/harness/%.o: $(rig)/harness/%.cpp $(precompiled).gch
	$(compile)

$(precompiled).gch:
	@mkdir -p $(@D)
	printf '#include <%s>\n' gtest/gtest.h chrono functional optional > $(precompiled)
	$(CXX) $(flags) -MF /dev/null -x c++-header $(precompiled) -o $@

# The harness reports through GoogleTest.
$(SHARED)/gtest.o:
	@mkdir -p $(@D)
	$(CXX) -std=c++20 -Wno-psabi -I$(GTEST)/include -I$(GTEST) -c $(GTEST)/src/gtest-all.cc -o $@

-include $(objects:.o=.d)
