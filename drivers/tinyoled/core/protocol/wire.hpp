// SPDX-License-Identifier: GPL-2.0-only
// Frames commands and pixels into the messages of one bus, and knows what they cost there.
#pragma once

#include "../config/config.hpp"
#include "bus_timing.hpp"
#include "message_limit.hpp"

namespace tinyoled {

// In bus clocks. A segment is a run of command bytes, or of data bytes.
struct Costs {
    u32 byte = 8;
    u32 segment = 0;
    // On I2C a control byte before each byte is cheaper than a new message, up to this many.
    u32 paired_bytes = 0;
    // No field library sends a command after pixels in one I2C message, so that is a short cut.
    bool commands_follow_data = false;
    u32 clock_ns = 0;

    constexpr u32 stream(u32 bytes) const { return bytes ? bytes * byte + segment : 0; }
    constexpr u32 of(u32 bytes) const {
        return bytes <= paired_bytes ? 2 * bytes * byte : stream(bytes);
    }
};

class Wire {
public:
    void set_up(const Config& config, const Port& port, Memory& memory, tinyoled_stats& stats);

    const Costs& costs() const { return costs_; }

    void select(u32 die);
    void command(const Command& command) { command_bytes(command.bytes, command.size); }
    void command_bytes(const u8* bytes, u32 count);
    void data(const u8* bytes, u32 count) { put(true, bytes, count); }

    // Sends what is buffered. After an error nothing more is sent, until take_error().
    void flush();
    bool failed() const { return error_; }
    [[nodiscard]] int take_error();

    // Whether the I2C status byte says that the display is on, if it can be read.
    Flag reads_as_on();

    // After an error: shortens messages if their length may be the cause, and says whether it did.
    bool adapt_to_failure(int error);
    // Between updates
    void reconsider();

private:
    void set_prices();
    void put(bool is_data, const u8* bytes, u32 count);
    void open_segment(bool is_data);
    void open_i2c_stream(bool is_data);
    void put_word(u32 word);
    void send();

    const Chip* chip_ = nullptr;
    const Port* port_ = nullptr;
    tinyoled_stats* stats_ = nullptr;
    tinyoled_bus bus_ = TINYOLED_I2C;
    Costs costs_;

    u8* buffer_ = nullptr;
    MessageLimit learnt_limit_;
    BusTiming timing_;
    // What the costs were worked out for
    u32 priced_limit_ = 0;
    u32 priced_overhead_ns_ = 0;
    // The longest message, and the longest on an adapter that is slow to start one.
    u32 usual_limit_ = 0;
    u32 buffer_size_ = 0;
    u32 limit_ = 0;
    u32 size_ = 0;
    u32 control_at_ = 0; // I2C: where the open stream's control byte is
    u32 words_ = 0;      // packed SPI: words in the open group of eight
    u32 die_ = 0;
    bool is_data_ = false;
    // Each such read would hold the bus and be logged by the adapter, so there is no second.
    bool read_timed_out_ = false;

    int error_ = 0;
    u32 failed_size_ = 0;
};

} // namespace tinyoled
