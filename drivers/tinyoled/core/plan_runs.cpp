// SPDX-License-Identifier: GPL-2.0-only
// Page mode: for each page, which gaps between dirty cells are cheaper to write than to skip.
#include "plan.hpp"

namespace tinyoled {
namespace {

// The cheapest way found to cover a page up to the end of one of its dirty runs.
struct Cover {
    u32 cost;
    Pointer pointer;
    u8 first_run; // of the last block
    u8 left;      // of the last block
};

// A page of 132 cells has at most 44 runs once gaps of one cell are closed.
constexpr u32 max_runs = 44;

class RunPlanner {
public:
    RunPlanner(const Problem& problem, Plan& plan) : problem_(problem), plan_(plan) {
        Meter unused(problem.chip, problem.costs);
        covers_[0].pointer = problem.pointer;
        covers_[0].pointer.set_mode(problem.chip, Mode::page, unused);
    }

    void plan_page(u32 page) {
        page_ = u8(page);
        const u32 runs = find_runs();
        covers_[0].cost = 0;
        for (u32 run = 0; run < runs; run++) {
            // A block's cost is linear beyond two bytes, so older starts cannot come back.
            covers_[run + 1].cost = ~0U;
            consider(run, run, lefts_[run]);
            if (run > 0)
                consider(run, covers_[run].first_run, covers_[run].left);
            if (run > 0 && covers_[run].first_run != run - 1)
                consider(run, run - 1, lefts_[run - 1]);
            // The pointer may be just short of the first run already.
            if (run == 0 && covers_[0].pointer.column() < lefts_[0])
                consider(0, 0, covers_[0].pointer.column());
        }
        emit(runs);
        covers_[0].pointer = covers_[runs].pointer;
    }

private:
    u32 find_runs() {
        const Mask& dirty = problem_.dirty[page_];
        const u32 most = plan_.count < Plan::roomy_blocks ? max_runs : 1;
        u32 runs = 0;
        for (u32 left = dirty.next_member(0); left < Mask::size;) {
            const u32 end = dirty.next_gap(left);
            if (!runs || (runs < most && left > rights_[runs - 1] + 2U))
                lefts_[runs++] = u8(left);
            rights_[runs - 1] = u8(end - 1);
            left = dirty.next_member(end);
        }
        return runs;
    }

    void consider(u32 run, u32 first_run, u32 left) {
        const Block block = {u8(left), rights_[run], page_, page_, rights_[run]};
        Pointer pointer = covers_[first_run].pointer;
        Meter meter(problem_.chip, problem_.costs);
        pointer.write(problem_.chip, block, nullptr, meter);
        meter.pixels(block);
        const u32 cost = covers_[first_run].cost + meter.so_far();
        if (cost < covers_[run + 1].cost)
            covers_[run + 1] = {cost, pointer, u8(first_run), u8(left)};
    }

    void emit(u32 runs) {
        u32 first = plan_.count;
        for (u32 end = runs; end; end = covers_[end].first_run)
            plan_.add(covers_[end].left, rights_[end - 1], page_, page_);
        for (u32 last = plan_.count; first + 1 < last; first++, last--)
            exchange(plan_.blocks[first], plan_.blocks[last - 1]);
    }

    const Problem& problem_;
    Plan& plan_;
    u8 page_ = 0;
    u8 lefts_[max_runs];
    u8 rights_[max_runs];
    Cover covers_[max_runs + 1];
};

} // namespace

void plan_runs(const Problem& problem, Plan& plan) {
    plan.count = 0;
    plan.mode = Mode::page;
    RunPlanner planner(problem, plan);
    for (u32 page = 0; page < problem.chip.ram_lines(); page++) {
        if (!problem.dirty[page].empty())
            planner.plan_page(page);
    }
}

} // namespace tinyoled
