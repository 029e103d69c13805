# SPDX-License-Identifier: GPL-2.0
# The program that takes the measurements in the guest.

program := tinyoled-bench
sources := $(wildcard *.cpp)
include ../../rig/harness.mk

$(O)/scene.o: private optimise := -O2
