// SPDX-License-Identifier: GPL-2.0-only
// The cheapest possible way to write a few bytes of an SSD1306, found by trying everything.
#pragma once

#include <vector>

namespace unit {

// Dirty bytes within a small patch of RAM, which no plan leaves.
struct SmallCase {
    int first_column;
    int columns;
    int pages;                              // from page 0
    std::vector<std::pair<int, int>> dirty; // column, page
    bool starts_in_page_mode;
};

struct BusPrices {
    int byte;
    int transfer; // for each run of command bytes or of data bytes
    bool i2c;     // where a byte may carry a control byte of its own in place of that
};

// A shortest path over single commands and data bytes: any order, any window, page or horizontal
// mode and any change between them. It starts with an unknown pointer, and knows no more of the
// pointer than the datasheet promises.
int cheapest_cost(const SmallCase& problem, const BusPrices& prices);

} // namespace unit
