// SPDX-License-Identifier: GPL-2.0
// Everything that a whole-system test needs.
//
//     TEST(Example, ShowsWhatIsWritten) {
//         Board board({.bus = Bus::spi, .node = R"(compatible = "solomon,ssd1306";)"});
//         const Picture picture = Picture::noise(128, 64, 1);
//         Fb(board.device()).write(picture);
//         EXPECT_TRUE(board.glass().shows(picture));
//     }
//
// A test fails on a model violation or a kernel warning that it has not allowed. When the harness
// cannot do what it is asked, it throws, which fails the test too.
#pragma once

#include "harness/board.hpp"
#include "harness/fb.hpp"
#include "harness/kernel_log.hpp"
#include "harness/kms.hpp"
