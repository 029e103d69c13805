# SPDX-License-Identifier: GPL-2.0
# Builds $(O)/chip-player for the guest.

$(O)/chip-player: player.cpp
	$(CXX) -std=c++20 -O2 -Wall -Wextra -static $< -o $@
