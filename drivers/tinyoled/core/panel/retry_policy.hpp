// SPDX-License-Identifier: GPL-2.0-only
// When to try a failing panel again, and what to say about it.
#pragma once

#include "../base/port.hpp"

namespace tinyoled {

class RetryPolicy {
public:
    void failed(const Port& port, tinyoled_stats& stats, const char* what, int error, u64 began);
    void worked(const Port& port, tinyoled_stats& stats);

    bool failing() const { return failures_; }
    // For so long that the panel may have lost power, and want a reset.
    bool lost() const { return failures_ >= lost_after || timeouts_; }
    u64 retry_at() const { return retry_at_; }
    void retry_now() { retry_at_ = 0; }

private:
    static constexpr u32 lost_after = 5;

    bool may_log(u64 now);

    u32 failures_ = 0;
    // In a row
    u32 timeouts_ = 0;
    u64 retry_at_ = 0;
    u64 log_debt_until_ = 0;
    bool logged_ = false;
};

} // namespace tinyoled
