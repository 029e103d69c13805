# SPDX-License-Identifier: GPL-2.0
# The GoogleTest program that runs in the guest.

program := system-tests
sources := $(wildcard *.cpp)
include ../../tools/rig/harness.mk
