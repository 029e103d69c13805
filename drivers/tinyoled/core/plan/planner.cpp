// SPDX-License-Identifier: GPL-2.0-only
#include "planner.hpp"

namespace tinyoled {
namespace {

void make_plan(const Problem& problem, Mode mode, Plan& plan) {
    if (mode == Mode::page)
        plan_runs(problem, plan);
    else
        plan_windows(problem, plan);
    plan.cost = problem.cost_of(plan);
    search_locally(problem, plan);
}

// Each page takes a command and a stream of pixels.
u32 least_by_pages(const Problem& problem) {
    u32 cost = 0;
    for (u32 line = 0; line < problem.chip.ram_lines(); line++)
        cost += problem.dirty[line].empty() ? 0 : problem.costs.of(1) + problem.costs.segment;
    return cost;
}

} // namespace

void Planner::set_up(const Chip& chip, bool short_cuts, const Port& port, Memory& memory) {
    const u32 capacity = Plan::capacity(chip);
    const bool two_modes = short_cuts && chip.addressing == Addressing::page_or_window;
    chosen_.blocks = memory.take<Block>(port, two_modes ? 2 * capacity : capacity);
    if (two_modes && chosen_.blocks)
        other_.blocks = chosen_.blocks + capacity;
}

const Plan& Planner::plan(const Problem& problem) {
    const Addressing addressing = problem.chip.addressing;
    overpaid_if_played_ = overpaid_;
    if (!problem.pointer.has_short_cuts())
        plan_whole_addresses(problem, chosen_);
    else if (addressing == Addressing::page_or_window)
        choose_mode(problem);
    else
        make_plan(problem, addressing == Addressing::page ? Mode::page : Mode::window, chosen_);
    return chosen_;
}

void Planner::choose_mode(const Problem& problem) {
    const bool in_page_mode = problem.pointer.mode() == Mode::page;
    make_plan(problem, in_page_mode ? Mode::page : Mode::window, chosen_);
    if (!chosen_.count)
        return;
    // Where each transfer costs much, page mode often cannot win and need not be planned.
    if (!in_page_mode && least_by_pages(problem) >= chosen_.cost) {
        overpaid_if_played_ = 0;
        return;
    }
    make_plan(problem, in_page_mode ? Mode::window : Mode::page, other_);

    Problem switched = problem;
    Meter unused(problem.chip, problem.costs);
    switched.pointer.set_mode(problem.chip, other_.mode, unused);
    const u32 once_there = switched.cost_of(other_);
    // Only half of what was overpaid counts, because the mode may have to be switched back.
    if (other_.cost < chosen_.cost + overpaid_ / 2 && once_there < chosen_.cost) {
        exchange(chosen_, other_);
        overpaid_if_played_ = 0;
    } else {
        overpaid_if_played_ = max(overpaid_ + chosen_.cost, once_there) - once_there;
    }
}

} // namespace tinyoled
