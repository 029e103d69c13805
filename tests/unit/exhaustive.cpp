// SPDX-License-Identifier: GPL-2.0-only
#include "exhaustive.hpp"

#include <bit>
#include <queue>
#include <unordered_map>

namespace unit {
namespace {

using Small = signed char;
constexpr Small unknown = -1;
// A window that ends here runs on to the edge of RAM.
constexpr Small far_edge = 127;

enum Stream : Small { no_stream, commands, data, pairs };

struct State {
    unsigned char dirty;
    Small stream : 3 = no_stream;
    Small page_mode : 2;
    Small padding : 3 = 0;
    Small column = unknown, page = unknown;
    // In page mode `left` is the column last set.
    Small left = unknown, right = unknown, top = unknown, bottom = unknown;
};

class Search {
public:
    Search(const SmallCase& problem, const BusPrices& prices) : case_(problem), prices_(prices) {}

    int run() {
        push({.dirty = static_cast<unsigned char>((1U << case_.dirty.size()) - 1),
              .page_mode = case_.starts_in_page_mode},
             0);
        for (;;) {
            const auto [negated, key] = queue_.top();
            queue_.pop();
            const auto state = std::bit_cast<State>(key);
            cost_ = -negated - estimate(state);
            if (cost_ > best_[key])
                continue;
            if (!state.dirty)
                return cost_;
            write_a_byte(state);
            state.page_mode ? move_in_page_mode(state) : move_in_window_mode(state);
        }
    }

private:
    int estimate(State state) const { return std::popcount(state.dirty) * prices_.byte; }
    Small end_column() const { return Small(case_.first_column + case_.columns); }

    void push(State state, int cost) {
        const auto key = std::bit_cast<unsigned long long>(state);
        const auto [known, is_new] = best_.try_emplace(key, cost);
        if (!is_new && known->second <= cost)
            return;
        known->second = cost;
        queue_.emplace(-(cost + estimate(state)), key);
    }

    void send(State next, Stream kind, int bytes) {
        const Small was = next.stream;
        // On I2C a transfer is a start, an address and a stop, and then a control byte.
        const int control = prices_.i2c ? prices_.byte : 0;
        const int start = was == pairs ? 0 : prices_.transfer - control;
        next.stream = kind;
        push(next, cost_ + bytes * prices_.byte + (was == kind ? 0 : start + control));
        next.stream = pairs;
        if (prices_.i2c)
            push(next, cost_ + start + 2 * bytes * prices_.byte);
    }

    void write_a_byte(State state) {
        if (state.column == unknown || state.page == unknown || state.column >= end_column() ||
            state.page >= case_.pages)
            return;
        for (unsigned i = 0; i < case_.dirty.size(); i++) {
            if (case_.dirty[i] == std::pair<int, int>(state.column, state.page))
                state.dirty &= ~(1U << i);
        }
        if (state.page_mode || state.column != state.right) {
            state.column++;
        } else {
            state.column = state.left;
            state.page = Small(state.page == state.bottom ? state.top : state.page + 1);
        }
        send(state, data, 1);
    }

    void move_in_page_mode(State state) {
        for (Small page = 0; page < case_.pages; page++) {
            State next = state;
            next.page = page;
            send(next, commands, 1);
        }
        for (Small column = Small(case_.first_column); column < end_column(); column++) {
            const int differing =
                state.column == unknown ? 0xFF : (state.column ^ column) | (state.left ^ column);
            State next = state;
            next.column = next.left = column;
            if (differing)
                send(next, commands, (differing & 0x0F ? 1 : 0) + (differing & 0xF0 ? 1 : 0));
        }
        send({.dirty = state.dirty, .stream = state.stream, .page_mode = 0}, commands, 2);
    }

    bool still_dirty(State state, int column) const {
        for (unsigned i = 0; i < case_.dirty.size(); i++) {
            if (state.dirty >> i & 1 && case_.dirty[i].first == column)
                return true;
        }
        return false;
    }

    // A window with a clean column at its edge does nothing that a narrower one does not.
    void move_in_window_mode(State state) {
        for (Small left = Small(case_.first_column); left < end_column(); left++) {
            for (Small right = left; right <= end_column() && still_dirty(state, left); right++) {
                if (right != end_column() && !still_dirty(state, right))
                    continue;
                State next = state;
                next.column = next.left = left;
                next.right = right == end_column() ? far_edge : right;
                send(next, commands, 3);
            }
        }
        for (Small top = 0; top < case_.pages; top++) {
            for (Small bottom = top; bottom < case_.pages; bottom++) {
                State next = state;
                next.page = next.top = top;
                next.bottom = bottom;
                send(next, commands, 3);
            }
        }
        // The window is opened to the edges first, since page mode wraps at its end.
        send({.dirty = state.dirty, .stream = state.stream, .page_mode = 1}, commands, 5);
    }

    const SmallCase& case_;
    const BusPrices& prices_;
    std::priority_queue<std::pair<int, unsigned long long>> queue_;
    std::unordered_map<unsigned long long, int> best_;
    int cost_ = 0;
};

} // namespace

int cheapest_cost(const SmallCase& problem, const BusPrices& prices) {
    return Search(problem, prices).run();
}

} // namespace unit
