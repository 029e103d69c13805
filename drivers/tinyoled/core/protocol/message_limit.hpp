// SPDX-License-Identifier: GPL-2.0-only
// How long a message the bus takes, when its adapter has a limit that it does not declare.
#pragma once

#include "../base/types.hpp"

namespace tinyoled {

class MessageLimit {
public:
    // An adapter that `may_wrap` may keep only eight bits of a length and report success, as the
    // CP2112 does. That one refuses over 61 bytes, so one message of 128 or more rules it out.
    void set_up(u32 shortest, u32 longest, bool may_wrap);
    u32 bytes() const { return may_wrap_ ? min(bytes_, 255U) : bytes_; }

    void passed(u32 size);
    // Shortens messages if their length may be the cause, and says whether it did. A refusal is an
    // error that only length explains.
    bool failed(u32 size, bool refused, u64 now);
    // Goes back to the full length now and then, in case the failures were noise.
    void relax(u64 now);

private:
    u32 shortest_ = 0;
    u32 longest_ = 0;
    u32 bytes_ = 0;
    bool may_wrap_ = false;
    // Since the last failure
    u32 longest_passed_ = 0;
    // The length under suspicion; 0 if none is.
    u32 suspect_ = 0;
    // While the full length is on trial, the one to return to.
    u32 fallback_ = 0;
    u32 patience_ms_ = 0;
    u64 relax_at_ = 0;
};

} // namespace tinyoled
