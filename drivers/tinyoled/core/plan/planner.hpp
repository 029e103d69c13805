// SPDX-License-Identifier: GPL-2.0-only
// Picks the cheapest plan over the addressing modes that the chip has.
#pragma once

#include "plan.hpp"

namespace tinyoled {

class Planner {
public:
    void set_up(const Chip& chip, bool short_cuts, const Port& port, Memory& memory);

    // The plan stays until the next call.
    const Plan& plan(const Problem& problem);
    const Plan& chosen() const { return chosen_; }

    // The chosen plan has been played.
    void mark_played() { overpaid_ = overpaid_if_played_; }

private:
    void choose_mode(const Problem& problem);

    Plan chosen_;
    Plan other_;
    // What staying in the present mode has cost over recent frames. It counts toward the price of
    // leaving, or a run of small updates would never leave the wrong mode.
    u32 overpaid_ = 0;
    u32 overpaid_if_played_ = 0;
};

} // namespace tinyoled
