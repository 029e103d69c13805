// SPDX-License-Identifier: GPL-2.0-only
#include "retry_policy.hpp"

namespace tinyoled {
namespace {

constexpr u32 first_retry_ms = 8;
constexpr u32 slowest_retry_ms = 2000;

// A loose wire gets five outages logged, and then one a minute.
constexpr u32 log_burst = 5;
constexpr u32 log_interval_ms = 60'000;

} // namespace

bool RetryPolicy::may_log(u64 now) {
    if (log_debt_until_ > now + (log_burst - 1) * log_interval_ms)
        return false;
    log_debt_until_ = max(log_debt_until_, now) + log_interval_ms;
    return true;
}

void RetryPolicy::failed(const Port& port, tinyoled_stats& stats, const char* what, int error,
                         u64 began) {
    const u64 now = port.now();
    timeouts_ = error == TINYOLED_TIMED_OUT ? timeouts_ + 1 : 0;
    // A reset is part of the wait, and does not add to it.
    const u64 soonest =
        max(began + min(first_retry_ms << failures_, slowest_retry_ms), now + first_retry_ms);
    retry_at_ = 1 + (timeouts_ ? now + tinyoled_ms_after_timeouts(timeouts_) : soonest);
    failures_ = min(failures_ + 1, 16U);
    stats.failing = true;
    if (logged_ || !may_log(now))
        return;
    logged_ = true;
    Text line;
    line << "panel lost: " << what;
    if (error == TINYOLED_REFUSED)
        line << " refused";
    else
        line << " failed with error " << error;
    port.say(TINYOLED_WARNING, line.c_str(), "; retrying");
}

void RetryPolicy::worked(const Port& port, tinyoled_stats& stats) {
    if (!failures_)
        return;
    if (logged_)
        port.say(TINYOLED_INFO, "panel is back");
    failures_ = timeouts_ = 0;
    logged_ = stats.failing = false;
    stats.recoveries++;
}

} // namespace tinyoled
