// SPDX-License-Identifier: GPL-2.0
#include "glass.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace harness {

Picture Glass::picture() const {
    return Picture::from_netpbm(read_file(directory_ + "/picture"));
}

testing::AssertionResult Glass::shows(const Picture& expected, Duration timeout) const {
    Picture seen(0, 0);
    Duration seen_at = -1ns;
    const auto matches = [&] {
        // Drawing the picture costs guest time, which would slow the driver under test.
        const Duration changed_at = last_change();
        if (changed_at == seen_at)
            return false;
        seen_at = changed_at;
        seen = picture();
        return seen == expected;
    };
    if (eventually(matches, timeout))
        return testing::AssertionSuccess();
    return testing::AssertionFailure() << "\n" << difference(expected, seen) << violations();
}

testing::AssertionResult Glass::goes_dark(Duration timeout) const {
    const auto dark = [&] {
        const Figures now = registers();
        return now["lit"] == 0 && (!now.has("chip1.lit") || now["chip1.lit"] == 0);
    };
    if (eventually(dark, timeout))
        return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the glass is still lit";
}

void Glass::settle(Duration quiet) const {
    std::int64_t messages = -1;
    Duration busy_at{};
    const auto is_quiet = [&] {
        const Figures figures = counters();
        if (figures["messages"] != messages || figures["on_wire"] != 0)
            busy_at = now();
        messages = figures["messages"];
        return now() - busy_at >= quiet;
    };
    if (!eventually(is_quiet, quiet + patience))
        throw std::runtime_error("the bus never went quiet");
}

std::string Glass::unexpected_violations() const {
    std::istringstream lines(violations());
    std::string unexpected;
    for (std::string line; std::getline(lines, line);) {
        const auto excuses = [&](const std::string& words) {
            return line.find(words) != std::string::npos;
        };
        if (std::ranges::none_of(allowed_, excuses))
            unexpected += line + "\n";
    }
    return unexpected;
}

} // namespace harness
