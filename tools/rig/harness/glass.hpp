// SPDX-License-Identifier: GPL-2.0
// One virtual panel, through its debugfs files. tools/vpanel/module/vpanel.h names the figures
// and the orders.
#pragma once

#include <gtest/gtest.h>

#include "guest.hpp"
#include "picture.hpp"

namespace harness {

class Glass {
public:
    explicit Glass(std::string directory) : directory_(std::move(directory)) {}

    [[nodiscard]] Picture picture() const;
    // Waits for this picture; a failure describes what was there at the end.
    [[nodiscard]] testing::AssertionResult shows(const Picture& expected,
                                                 Duration timeout = patience) const;
    // Waits until the display is off, which a black picture alone does not satisfy. Throws if the
    // registers do not say.
    [[nodiscard]] testing::AssertionResult goes_dark(Duration timeout = patience) const;
    // Waits until the bus has carried nothing for a while.
    void settle(Duration quiet = 100ms) const;

    [[nodiscard]] Figures registers() const { return Figures(directory_ + "/registers"); }
    [[nodiscard]] Figures counters() const { return Figures(directory_ + "/counters"); }
    [[nodiscard]] Duration last_change() const { return Duration(counters()["last_change_ns"]); }
    [[nodiscard]] std::string wire_log() const { return read_file(directory_ + "/log"); }

    // "unplug", "plug", "brown-out", "scramble", "fr-off", "log-on" and the like.
    void control(const std::string& order) const { write_file(directory_ + "/control", order); }
    void reset_counters() const { control("reset-counters"); }
    void fail_after(int bytes) const { control("fail " + std::to_string(bytes)); }

    [[nodiscard]] std::string violations() const { return read_file(directory_ + "/violations"); }
    void clear_violations() const { control("clear-violations"); }
    // A violation that contains these words does not fail the test; "" allows all.
    void allow_violation(const std::string& words) { allowed_.push_back(words); }
    [[nodiscard]] std::string unexpected_violations() const;

private:
    std::string directory_;
    std::vector<std::string> allowed_;
};

} // namespace harness
