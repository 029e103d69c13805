# SPDX-License-Identifier: GPL-2.0
# The driver's tables of settings and chips, as JSON.

tables-sources := tools/tables/print_tables.cpp drivers/tinyoled/core/config/description.cpp \
	$(wildcard $(addprefix drivers/tinyoled/core/,base/*.cpp hardware/*.cpp))

build/tables.json: $(tables-sources) $(wildcard drivers/tinyoled/core/*/*.hpp)
	@mkdir -p $(@D)
	$(CXX) -std=gnu++20 -Idrivers/tinyoled -o build/print-tables $(tables-sources)
	build/print-tables > $@
