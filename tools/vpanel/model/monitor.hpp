// SPDX-License-Identifier: GPL-2.0
// The clock, the counters and the broken rules of one panel, shared by its chips and bus decoders.
#pragma once

#include "basics.hpp"

namespace vpanel {

struct Counters {
    u64 clocks = 0;          // I2C and SPI clocks, or parallel strobes
    u64 messages = 0;        // I2C messages, SPI transfers or parallel strobes
    u64 longest_message = 0; // in clocks
    u64 overclocked = 0;     // messages faster than the chip's rating: a note, not a violation
    u64 command_bytes = 0;   // opcodes and their arguments
    u64 ram_bytes = 0;
    u64 resets = 0;       // by the reset pin
    u64 pictures = 0;     // every byte or command that changes the picture makes a new one
    u64 blackouts = 0;    // lit glass went dark
    u64 disturbances = 0; // a register changed the picture or the luminance of lit glass
    u64 blinks = 0;       // a lit Sino Wealth die was sent an analogue setting, new or not
    u64 late_writes = 0;  // bursts of RAM writes begun over a quarter of a frame after FR rose
    u64 torn_writes = 0;  // bursts that ran over an FR edge if late, or over two in any case
};

class Monitor {
public:
    Monitor() = default;
    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;

    // Starts a line of the report; the caller streams the rest.
    Text& violation() {
        if (violation_count_++ != 0)
            text_ << "\n";
        return text_ << "at " << divide(now, 1000).quotient << " us: ";
    }
    [[nodiscard]] const char* violations() const { return buffer_; }
    [[nodiscard]] u32 violation_count() const { return violation_count_; }
    void clear_violations() {
        text_.clear();
        violation_count_ = 0;
    }

    void count_message(u32 clocks) {
        counters.clocks += clocks;
        ++counters.messages;
        if (clocks > counters.longest_message)
            counters.longest_message = clocks;
    }
    void count_picture() {
        ++counters.pictures;
        last_change = now;
    }

    Nanoseconds now = 0;
    Nanoseconds last_change = 0;
    Counters counters;

private:
    char buffer_[2048]{};
    Text text_{buffer_, sizeof(buffer_)};
    u32 violation_count_ = 0;
};

} // namespace vpanel
