// SPDX-License-Identifier: GPL-2.0-only
// A rig with the standing checks of a whole-system test.
#pragma once

#include "checks.hpp"

namespace unit {

using Figures = std::map<std::string, long>;

// At its end it switches the panel off. The test then fails on a rule of the model that was broken,
// and on a warning that it has not allowed.
class StrictRig : public Rig {
public:
    using Rig::Rig;
    ~StrictRig();

    // Probes, and draws noise.
    void light(const Node& node);
    void draw_noise(unsigned seed);
    // Shows `frame`, and gives the model's counters for that alone.
    vpanel::Counters draw();
    [[nodiscard]] testing::AssertionResult shows_frame() const { return shows(*this, frame); }
    // Fails the test if the value is refused.
    void set(const std::string& attribute, const std::string& value);

    // By the names that the virtual panel gives them in debugfs.
    [[nodiscard]] Figures registers() const;
    // Those that matter to the eye or the glass, but may not show in the picture.
    [[nodiscard]] Figures drive() const;
    void expect_registers(const Figures& wanted) const;

    // A warning or a broken rule that contains these words does not fail the test.
    void allow_warning(const std::string& words) { allowed_warnings_.push_back(words); }
    void allow_violation(const std::string& words) { allowed_violations_.push_back(words); }
    [[nodiscard]] int count_in_log(const std::string& words) const;

    Frame frame;

private:
    std::vector<std::string> allowed_warnings_;
    std::vector<std::string> allowed_violations_;
};

} // namespace unit
