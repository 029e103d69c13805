// SPDX-License-Identifier: GPL-2.0
// An SSD1306 on I2C with no device tree, which Debian's stock kernels can have too.
#pragma once

#include <sched.h>

#include "lit_panel.hpp"

namespace harness {

// `properties` are the node's, each after a colon.
inline Board text_board(const std::string& properties = "", const BoardOptions& options = {}) {
    return Board::from_text(
        "glass=ssd1306-128x64:i2c-address=0x3c/device=ssd1306:reg=0x3c" + properties, options);
}

inline void stay_on_the_first_processor() {
    cpu_set_t first;
    CPU_ZERO(&first);
    CPU_SET(0, &first);
    check(sched_setaffinity(0, sizeof(first), &first) == 0 ? 0 : errno, "sched_setaffinity");
}

class TextPanel : public testing::Test {
protected:
    explicit TextPanel(const std::string& properties = "", const BoardOptions& options = {})
        : board(text_board(properties, options)) {}

    Board board;
    Device device = board.device_at(Bus::i2c, 0x3C);
    Glass& glass = board.glass();
};

} // namespace harness
