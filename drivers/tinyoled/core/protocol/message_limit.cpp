// SPDX-License-Identifier: GPL-2.0-only
#include "message_limit.hpp"

namespace tinyoled {
namespace {

constexpr u32 least_patience_ms = 10'000;
constexpr u32 most_patience_ms = 3'600'000;

} // namespace

void MessageLimit::set_up(u32 shortest, u32 longest, bool may_wrap) {
    may_wrap_ = may_wrap;
    shortest_ = shortest;
    bytes_ = longest_ = max(longest, shortest);
    patience_ms_ = least_patience_ms;
}

void MessageLimit::passed(u32 size) {
    may_wrap_ = may_wrap_ && size < 128;
    longest_passed_ = max(longest_passed_, size);
    if (size >= suspect_)
        suspect_ = 0;
    if (fallback_ && size >= 2 * fallback_) {
        fallback_ = 0;
        patience_ms_ = least_patience_ms;
    }
}

// A limit shows as two failures with shorter messages passing, and none as long, between them.
bool MessageLimit::failed(u32 size, bool refused, u64 now) {
    const u32 passed = longest_passed_;
    const bool again = suspect_ && passed && passed < size;
    longest_passed_ = 0;
    if (size <= shortest_)
        return false;
    if (fallback_ && size > fallback_) {
        bytes_ = fallback_;
        patience_ms_ = min(4 * patience_ms_, most_patience_ms);
    } else if (refused || again) {
        u32 shorter = 1;
        while (shorter * 2 < size)
            shorter *= 2;
        bytes_ = max(max(shorter, passed < size ? passed : 0), shortest_);
    } else {
        suspect_ = size;
        return false;
    }
    if (refused)
        longest_ = bytes_;
    suspect_ = size;
    fallback_ = 0;
    relax_at_ = now + patience_ms_;
    return true;
}

void MessageLimit::relax(u64 now) {
    if (bytes_ == longest_ || now < relax_at_)
        return;
    fallback_ = bytes_;
    bytes_ = longest_;
}

} // namespace tinyoled
