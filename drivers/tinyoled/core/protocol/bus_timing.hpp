// SPDX-License-Identifier: GPL-2.0-only
// The bus's clock, and what its adapter adds to each message, learnt from the transfers. Muxes and
// USB bridges state neither. A busy bus or processor only adds time, so the quickest ones count.
#pragma once

#include "../base/types.hpp"

namespace tinyoled {

class BusTiming {
public:
    // The clock's period is `assumed_ns` until the transfers show another. `least_ns` is
    // the stated one, or else the shortest that the bus has.
    void set_up(u32 assumed_ns, u32 least_ns);
    void observe(u32 clocks, u32 ns);

    // These follow only large changes, so that plans do not change with every jitter.
    u32 clock_ns() const { return clock_ns_; }
    u32 overhead_ns() const { return overhead_ns_; }

private:
    struct Transfer {
        u32 clocks;
        u32 ns;
    };

    void fit_clock();
    void end_round();

    // Of all so far: the one that took the least time, and the one that took the least a clock.
    Transfer quickest_ = {0, ~0U};
    Transfer densest_ = {1, ~0U};
    u32 least_clock_ns_ = 0;
    u32 fitted_clock_ns_ = 0;
    u32 clock_ns_ = 0;

    // The overhead may change, so each round judges it anew, by the transfer with the least bound.
    u32 low_ns_ = 0;
    u32 high_ns_ = ~0U;
    u32 count_ = 0;
    u32 overhead_ns_ = 0;
};

} // namespace tinyoled
