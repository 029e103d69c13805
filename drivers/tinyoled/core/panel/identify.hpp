// SPDX-License-Identifier: GPL-2.0-only
// Asking an I2C panel whether it is there, and what it is.
#pragma once

#include "../config/config.hpp"

namespace tinyoled {

class Prober {
public:
    // The buffer must be fit for DMA.
    static constexpr u32 buffer_size = 2;
    Prober(const Port& port, u8* buffer) : port_(port), buffer_(buffer) {}

    // Returns the last bus error if nothing answers.
    [[nodiscard]] int ping(const Chip& chip);

    // Which of the dies sold as `named` this is, as far as that shows; null if the bus cannot tell.
    // Switches the display off, and overwrites a cell or two.
    const Chip* identify(const Chip& named);

private:
    enum class Answer : u8 { none, wrong, right };

    int send(u8 control, u8 byte, u32 length = 2);
    bool command(const Command& command);
    bool read(u32 count);
    bool go_to(u32 column);
    Answer read_back(u32 column, u8 value, u32 read_at);
    Answer holds_values(u32 column);

    const Port& port_;
    u8* buffer_;
    // One time-out takes a second or two, so nothing more is tried.
    bool timed_out_ = false;
};

} // namespace tinyoled
