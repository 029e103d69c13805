// SPDX-License-Identifier: GPL-2.0
// What the kernel has logged during the current test.
#pragma once

#include "guest.hpp"

namespace harness {

class KernelLog {
public:
    KernelLog();

    // How many lines, of any level, contain these words.
    int count(const std::string& words);
    bool eventually_has(const std::string& words, Duration timeout = patience);
    std::string text();

    // A warning or error that contains these words does not fail the test.
    void allow(const std::string& words) { allowed_.push_back(words); }
    // Likewise, but the test fails if no line contains them.
    void expect(const std::string& words);

    // The test program calls these around each test. The second describes what is wrong, if
    // anything.
    void begin_test();
    std::string end_test();

private:
    struct Line {
        int level;
        std::string text;
    };

    void catch_up();

    File kmsg_;
    std::vector<Line> lines_;
    std::vector<std::string> allowed_;
    std::vector<std::string> expected_;
};

KernelLog& kernel_log();

} // namespace harness
