// SPDX-License-Identifier: GPL-2.0-only
#include "wire.hpp"

namespace tinyoled {
namespace {

constexpr u8 i2c_data = 0x40;
constexpr u8 i2c_one_byte = 0x80; // Co
// Start, address, control byte and stop.
constexpr u32 i2c_message_clocks = 20;

constexpr u32 standard_i2c_hz = 100'000, fastest_i2c_hz = 3'400'000;
constexpr u32 largest_message = 4096;
// Queueing a transfer and moving D/C, on a Raspberry Pi class machine.
constexpr u32 spi_transfer_ns = 12'000;
// Less than this is the processor's own time, and leaves the usual prices standing.
constexpr u32 notable_spi_ns = 40'000, notable_i2c_ns = 250'000;
// A whole mono frame and its window
constexpr u32 longest_i2c_message = 1024 + 13;
constexpr u32 most_paired_bytes = 8;
// A byte through eight GPIO lines takes about a microsecond.
constexpr u32 parallel_hz = 8'000'000;

constexpr u32 shortest_message(tinyoled_bus bus) {
    return bus == TINYOLED_SPI_PACKED                         ? 9
           : bus == TINYOLED_I2C || bus == TINYOLED_SPI_WORDS ? 2
                                                              : 1;
}

constexpr u32 clocks_of(tinyoled_bus bus, u32 bytes) {
    return bus == TINYOLED_I2C         ? 9 * bytes + 11
           : bus == TINYOLED_SPI_WORDS ? bytes / 2 * 9
                                       : 8 * bytes;
}

} // namespace

void Wire::set_up(const Config& config, const Port& port, Memory& memory, tinyoled_stats& stats) {
    const tinyoled_link& link = config.node->link;
    chip_ = config.chip;
    port_ = &port;
    stats_ = &stats;
    bus_ = link.bus;

    const u32 hz =
        bus_ == TINYOLED_PARALLEL ? parallel_hz : max(link.hz ? link.hz : standard_i2c_hz, 1000U);
    const bool i2c = bus_ == TINYOLED_I2C;
    const u32 clock_ns = quotient(1'000'000'000, hz);
    timing_.set_up(clock_ns, i2c && !link.hz ? 1'000'000'000 / fastest_i2c_hz : clock_ns);
    costs_.commands_follow_data = config.short_cuts();

    const u32 declared = link.max_bytes ? link.max_bytes : largest_message;
    usual_limit_ = min(declared, i2c                ? (config.max_message_clocks - 2) / 9 - 1
                                 : chip_->bits == 1 ? largest_message / 2
                                                    : largest_message);
    usual_limit_ = buffer_size_ = max(usual_limit_, shortest_message(bus_));
    if (i2c && config.short_cuts() && !(*config.node)["solomon,max-message-clocks"])
        buffer_size_ = max(usual_limit_, min(declared, longest_i2c_message));
    learnt_limit_.set_up(shortest_message(bus_), buffer_size_, i2c);
    buffer_ = memory.take<u8>(port, buffer_size_);
    set_prices();
}

void Wire::set_prices() {
    const bool i2c = bus_ == TINYOLED_I2C;
    priced_limit_ = learnt_limit_.bytes();
    priced_overhead_ns_ = timing_.overhead_ns();
    costs_.clock_ns = timing_.clock_ns();
    const bool slow = priced_overhead_ns_ >= (i2c ? notable_i2c_ns : notable_spi_ns);
    const u32 overhead = quotient(slow  ? priced_overhead_ns_
                                  : i2c ? 0
                                        : spi_transfer_ns,
                                  max(costs_.clock_ns, 1U));
    limit_ = min(priced_limit_, slow ? buffer_size_ : usual_limit_);
    if (bus_ == TINYOLED_SPI_PACKED)
        limit_ = limit_ / 9 * 9;
    else if (bus_ == TINYOLED_SPI_WORDS)
        limit_ &= ~1U;
    stats_->message_limit = limit_;

    if (bus_ == TINYOLED_SPI_4WIRE) {
        costs_.segment = overhead;
    } else if (bus_ == TINYOLED_PARALLEL) {
        costs_.segment = costs_.byte;
    } else if (!i2c) {
        costs_.byte = 9;
    } else {
        // Where messages are very short, starting them is a cost of every byte.
        const u32 message = i2c_message_clocks + overhead, shared = quotient(message, limit_ - 1);
        costs_.byte = 9 + shared;
        costs_.segment = limit_ == 2 ? 0 : message - shared;
        costs_.paired_bytes =
            limit_ < 8 ? 0 : min(min(message / 9, most_paired_bytes), limit_ / 2 - 2);
    }
}

void Wire::select(u32 die) {
    if (die != die_)
        flush();
    die_ = die;
}

void Wire::command_bytes(const u8* bytes, u32 count) {
    if (!count)
        return;
    if (chip_->arguments_are_data()) {
        put(false, bytes, 1);
        put(true, bytes + 1, count - 1);
        return;
    }
    // No datasheet promises that a command survives a stop, so keep it whole where it fits.
    if (bus_ == TINYOLED_I2C && count < limit_) {
        const u32 reframing = is_data_ ? 2 : 0;
        if (size_ + reframing + count > limit_)
            send();
    }
    put(false, bytes, count);
}

void Wire::put(bool is_data, const u8* bytes, u32 count) {
    if (bus_ == TINYOLED_SPI_WORDS || bus_ == TINYOLED_SPI_PACKED) {
        for (u32 i = 0; i < count; i++)
            put_word(u32(is_data) << 8 | bytes[i]);
        return;
    }
    while (count && !error_) {
        if (size_ == limit_)
            send();
        if (!size_ || is_data != is_data_)
            open_segment(is_data);
        const u32 part = min(count, limit_ - size_);
        copy_bytes(buffer_ + size_, bytes, part);
        size_ += part;
        bytes += part;
        count -= part;
    }
}

void Wire::open_segment(bool is_data) {
    if (bus_ == TINYOLED_I2C)
        open_i2c_stream(is_data);
    else
        send();
    is_data_ = is_data;
}

// A stream lasts to the end of its message. A short one is rewritten with a control byte before
// each byte, which lets the message go on.
void Wire::open_i2c_stream(bool is_data) {
    const u32 length = size_ ? size_ - control_at_ - 1 : 0;
    const bool may_go_on = !is_data_ || costs_.commands_follow_data;
    const bool is_short = length && length <= max(costs_.paired_bytes, 2U);
    if (may_go_on && is_short && control_at_ + 2 * length + 2 <= limit_) {
        u8* pairs = buffer_ + control_at_;
        const u8 control = pairs[0] | i2c_one_byte;
        for (u32 i = length; i--;) {
            pairs[2 * i + 1] = pairs[i + 1];
            pairs[2 * i] = control;
        }
        size_ += length - 1;
    } else {
        send();
    }
    control_at_ = size_;
    buffer_[size_++] = is_data ? i2c_data : 0;
}

void Wire::put_word(u32 word) {
    if (bus_ == TINYOLED_SPI_WORDS) {
        store(buffer_ + size_, u16(word));
        size_ += 2;
    } else {
        u8* at = buffer_ + size_ + words_;
        const u32 bits = word << (7 - words_);
        at[0] = u8((words_ ? at[0] : 0) | bits >> 8);
        at[1] = u8(bits);
        words_ = (words_ + 1) % 8;
        if (!words_)
            size_ += 9;
    }
    if (size_ == limit_)
        send();
}

void Wire::flush() {
    // Padding is whole commands, as no datasheet says what becomes of a part of a word.
    while (words_)
        put_word(chip_->filler.code);
    send();
}

void Wire::send() {
    const u32 size = size_;
    size_ = 0;
    if (!size || error_)
        return;
    const u32 began = port_->now_ns(port_->context);
    error_ = port_->write(port_->context, die_, is_data_, buffer_, size);
    if (error_) {
        failed_size_ = size;
        return;
    }
    stats_->messages++;
    stats_->bytes += size;
    learnt_limit_.passed(size);
    timing_.observe(clocks_of(bus_, size), port_->now_ns(port_->context) - began);
}

int Wire::take_error() {
    flush();
    const int error = error_;
    error_ = 0;
    return error;
}

Flag Wire::reads_as_on() {
    // The last control byte decides what a read gives.
    command(chip_->filler());
    flush();
    if (error_ || read_timed_out_)
        return Flag::unknown;
    const int error = port_->read(port_->context, buffer_, 1);
    read_timed_out_ = error == TINYOLED_TIMED_OUT;
    // Bit 7 is "busy", which also rules out the FFh of a die that does not drive the line.
    return error || buffer_[0] & 0x80 ? Flag::unknown : flag_of(!(buffer_[0] & 0x40));
}

bool Wire::adapt_to_failure(int error) {
    const bool shortened =
        learnt_limit_.failed(failed_size_, error == TINYOLED_REFUSED, port_->now());
    set_prices();
    return shortened;
}

void Wire::reconsider() {
    learnt_limit_.relax(port_->now());
    if (learnt_limit_.bytes() != priced_limit_ || timing_.overhead_ns() != priced_overhead_ns_ ||
        timing_.clock_ns() != costs_.clock_ns)
        set_prices();
}

} // namespace tinyoled
