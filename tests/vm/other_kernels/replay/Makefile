# SPDX-License-Identifier: GPL-2.0
# make CXX=<compiler for the host> O=<output directory>

tools := ../../../../tools

$(O)/replay: replay.cpp $(wildcard $(tools)/vpanel/model/*) Makefile
	$(CXX) -std=gnu++20 -Wall -Wextra -Werror -I$(tools) -o $@ $(filter %.cpp,$^)
