// SPDX-License-Identifier: GPL-2.0-only
#include "bus_timing.hpp"

namespace tinyoled {
namespace {

constexpr u32 transfers_a_round = 12;
// These keep the planner's sums within 32 bits.
constexpr u32 longest_clock_ns = 1'000'000;
constexpr u32 longest_overhead_ns = 20'000'000;

constexpr u32 excess(u32 ns, u64 over) {
    return ns > over ? u32(ns - over) : 0;
}

} // namespace

void BusTiming::set_up(u32 assumed_ns, u32 least_ns) {
    clock_ns_ = fitted_clock_ns_ = assumed_ns;
    least_clock_ns_ = least_ns;
}

void BusTiming::observe(u32 clocks, u32 ns) {
    const bool quicker = ns < quickest_.ns;
    // Of two that tie, the longer wins.
    const bool denser =
        u64(ns) * densest_.clocks < u64(densest_.ns) * clocks + (clocks > densest_.clocks);
    if (quicker)
        quickest_ = {clocks, ns};
    if (denser)
        densest_ = {clocks, ns};
    if (quicker || denser)
        fit_clock();

    // The time on the wire is known to about 3%, so a long message says little of the rest.
    const u64 on_wire = u64(clocks) * fitted_clock_ns_, doubt = on_wire / 32;
    if (const u32 high = excess(ns, on_wire - doubt); high < high_ns_) {
        high_ns_ = high;
        low_ns_ = excess(ns, on_wire + doubt);
    }
    if (++count_ == transfers_a_round)
        end_round();
}

// Both transfers paid the overhead once, so what one took longer is all clocks.
void BusTiming::fit_clock() {
    if (densest_.clocks < 2 * quickest_.clocks)
        return;
    const u32 slope = quotient(densest_.ns - quickest_.ns, densest_.clocks - quickest_.clocks);
    fitted_clock_ns_ = min(max(slope, least_clock_ns_), longest_clock_ns);
    // A stated clock stands unless it is far off, since the processor's time a byte is in the fit
    // too.
    if (fitted_clock_ns_ <= 2 * least_clock_ns_)
        clock_ns_ = least_clock_ns_;
    else if (4 * max(fitted_clock_ns_, clock_ns_) > 5 * min(fitted_clock_ns_, clock_ns_))
        clock_ns_ = fitted_clock_ns_;
}

void BusTiming::end_round() {
    if (low_ns_ > overhead_ns_ + overhead_ns_ / 4 || high_ns_ < overhead_ns_ - overhead_ns_ / 4)
        overhead_ns_ = min(low_ns_, longest_overhead_ns);
    high_ns_ = ~0U;
    count_ = 0;
}

} // namespace tinyoled
