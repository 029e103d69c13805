// SPDX-License-Identifier: GPL-2.0-only
#include "strict_rig.hpp"

#include <sstream>

#include "vpanel/model/report.hpp"

namespace unit {
namespace {

bool contains_any(const std::string& line, const std::vector<std::string>& phrases) {
    return std::any_of(phrases.begin(), phrases.end(), [&](const std::string& words) {
        return line.find(words) != std::string::npos;
    });
}

} // namespace

StrictRig::~StrictRig() {
    if (core)
        set_power(TINYOLED_OFF);
    for (const std::string& line : warnings)
        EXPECT_TRUE(contains_any(line, allowed_warnings_)) << "the driver warns: " << line;
    std::istringstream violations(panel.violations());
    for (std::string line; std::getline(violations, line);)
        EXPECT_TRUE(contains_any(line, allowed_violations_)) << "the model reports: " << line;
}

void StrictRig::light(const Node& node) {
    start(node);
    draw_noise(0);
}

void StrictRig::draw_noise(unsigned seed) {
    frame = noise_for(*this, seed).on_glass(info.bits);
    show(frame);
}

vpanel::Counters StrictRig::draw() {
    panel.reset_counters();
    show(frame);
    return panel.counters();
}

void StrictRig::set(const std::string& attribute, const std::string& value) {
    EXPECT_TRUE(store(attribute, value)) << attribute << ": " << complaint;
}

Figures StrictRig::registers() const {
    char buffer[4096];
    vpanel::Text text(buffer, sizeof buffer);
    vpanel::report_registers(panel, text);
    std::istringstream lines(buffer);
    Figures figures;
    for (std::string name; lines >> name;)
        lines >> figures[name];
    return figures;
}

Figures StrictRig::drive() const {
    const Figures all = registers();
    Figures drive;
    for (const char* name : {"lit", "luminance", "contrast", "precharge", "vcomh", "clock", "pump",
                             "inverted", "scrolling", "fade", "locked"})
        drive[name] = all.at(name);
    return drive;
}

void StrictRig::expect_registers(const Figures& wanted) const {
    const Figures all = registers();
    for (const auto& [name, value] : wanted)
        EXPECT_EQ(all.at(name), value) << name;
}

int StrictRig::count_in_log(const std::string& words) const {
    return std::count_if(log.begin(), log.end(),
                         [&](const std::string& line) { return contains_any(line, {words}); });
}

} // namespace unit
