# SPDX-License-Identifier: GPL-2.0
# A program of its own, since the system tests take minutes to compile.

program := smoke-tests
sources := smoke_test.cpp main.cpp
vpath main.cpp ../system
include ../../tools/rig/harness.mk
