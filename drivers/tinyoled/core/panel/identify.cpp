// SPDX-License-Identifier: GPL-2.0-only
// Every message here is two bytes, which even the most limited adapter can send.
#include "identify.hpp"

namespace tinyoled {
namespace {

constexpr u8 command_stream = 0x00;
constexpr u8 one_data_byte = 0xC0;
// One glitch must not decide for good what the panel is, or that there is none.
constexpr u32 attempts = 3;

} // namespace

int Prober::send(u8 control, u8 byte, u32 length) {
    buffer_[0] = control;
    buffer_[1] = byte;
    for (u32 attempt = 1; !timed_out_; attempt++) {
        const int error = port_.write(port_.context, 0, false, buffer_, length);
        timed_out_ = error == TINYOLED_TIMED_OUT;
        if (!error || attempt == attempts)
            return error;
        port_.wait_ms(1);
    }
    return TINYOLED_TIMED_OUT;
}

bool Prober::command(const Command& command) {
    for (u32 i = 0; i < command.size; i++) {
        if (send(command_stream, command.bytes[i]))
            return false;
    }
    return true;
}

bool Prober::read(u32 count) {
    const int error = timed_out_ ? TINYOLED_TIMED_OUT : port_.read(port_.context, buffer_, count);
    timed_out_ = error == TINYOLED_TIMED_OUT;
    return !error;
}

int Prober::ping(const Chip& chip) {
    int error = 0;
    // Enough fillers to end any half-received command, so that the next byte is an opcode.
    for (u32 sent = 0; sent < chip.filler_count && !error; sent++)
        error = send(command_stream, chip.filler.code);
    return error;
}

bool Prober::go_to(u32 column) {
    return command(ssd130x::page.with(0)) && command(ssd130x::column_low.with(column & 15)) &&
           command(ssd130x::column_high.with(column >> 4));
}

// The last control byte decides whether a read gives RAM, and the first byte is a dummy.
Prober::Answer Prober::read_back(u32 column, u8 value, u32 read_at) {
    for (u32 attempt = 0; attempt < attempts; attempt++) {
        if (go_to(column) && !send(one_data_byte, value) && go_to(read_at) &&
            !send(one_data_byte, 0, 1) && read(2))
            return buffer_[1] == value ? Answer::right : Answer::wrong;
    }
    return Answer::none;
}

// Two values, since a die that cannot be read gives the same byte whatever was written.
Prober::Answer Prober::holds_values(u32 column) {
    Answer answer = Answer::wrong;
    for (u32 round = 0; round < 2 && answer == Answer::wrong; round++) {
        answer = read_back(column, 0xA5, column);
        if (answer == Answer::right)
            answer = read_back(column, 0x3C, column);
    }
    return answer;
}

const Chip* Prober::identify(const Chip& named) {
    if (!command(op::display.with(false)))
        return nullptr;
    u32 tries = 0;
    while (!read(1)) {
        if (++tries == attempts)
            return nullptr;
    }
    // The status byte proves nothing, but it spares most SH1106s two commands that they lack.
    if (buffer_[0] & 7 && !(command(ssd130x::scrolling.with(false)) && command(ssd130x::page_mode)))
        return nullptr;

    const Answer answer = holds_values(0);
    if (answer == Answer::none)
        return nullptr;
    if (answer == Answer::wrong)
        return named.reads_back ? find_chip("ssd1306") : &named;
    // A die of 128 columns loses what is written past them, or puts it in the first.
    const bool narrow =
        holds_values(128) == Answer::wrong || read_back(128, 0xA5, 0) == Answer::right;
    return find_chip(narrow ? "ch1115" : "sh1106");
}

} // namespace tinyoled
