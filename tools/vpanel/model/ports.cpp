// SPDX-License-Identifier: GPL-2.0
#include "ports.hpp"

namespace vpanel {
namespace {

constexpr u32 fastest_i2c_period_ns = 2500;

// SSD1307 tables 12-2 and 12-3, which the SSD1306 module repeats.
constexpr u32 cycle_ns = 300;
constexpr u32 strobe_level_ns = 60;
constexpr u32 address_setup_8080_ns = 10;
constexpr u32 data_setup_ns = 40;
constexpr u32 data_hold_ns = 7;
constexpr u32 select_hold_8080_ns = 20;

} // namespace

Port::Port(Panel& panel, int chip_index, Interface interface)
    : panel_(panel), chip_(panel.chip(chip_index)) {
    if ((chip_.chip().interfaces & interface) == 0) {
        panel.monitor().violation() << "the " << chip_.chip().name << " has no such interface";
    }
}

I2cPort::I2cPort(Panel& panel, u32 hz, int chip_index)
    : Port(panel, chip_index, i2c), period_ns_(clock_period_ns(hz)) {}

bool I2cPort::begin(Size count) {
    const bool acknowledged = chip_.listens();
    panel_.monitor().count_message(clocks(acknowledged ? count : 0));
    if (period_ns_ < fastest_i2c_period_ns)
        ++panel_.monitor().counters.overclocked;
    panel_.wait(u64{period_ns_} * (acknowledged ? clocks(0) - 1 : clocks(0)));
    return acknowledged;
}

bool I2cPort::write(const u8* bytes, Size count) {
    if (!begin(count))
        return false;
    bool expect_control = true;
    bool single = false;
    for (Size index = 0; index < count; ++index) {
        const u8 byte = bytes[index];
        panel_.wait(9ULL * period_ns_);
        if (!expect_control) {
            chip_.receive(is_data_, byte);
            expect_control = single;
            continue;
        }
        if ((byte & 0x3F) != 0) {
            panel_.monitor().violation() << "control byte " << Hex{byte} << " has a low bit set";
        }
        single = bit(byte, 7);
        is_data_ = bit(byte, 6);
        expect_control = false;
    }
    panel_.wait(period_ns_);
    return true;
}

// An SSD die promises no read at all; those that answer give their status whatever is asked.
bool I2cPort::read(u8* bytes, Size count) {
    if (!begin(count))
        return false;
    const bool from_ram = is_data_ && chip_.chip().is_sinowealth();
    for (Size index = 0; index < count; ++index) {
        panel_.wait(9ULL * period_ns_);
        bytes[index] = from_ram ? chip_.read_ram() : chip_.read_status();
    }
    panel_.wait(period_ns_);
    return true;
}

SpiPort::SpiPort(Panel& panel, Interface interface, u32 hz, int chip_index)
    : Port(panel, chip_index, interface), word_bits_(interface == spi_3_wire ? 9 : 8),
      period_ns_(clock_period_ns(hz)) {}

bool SpiPort::begin(Size clocks) {
    panel_.monitor().count_message(static_cast<u32>(clocks));
    if (period_ns_ < chip_.chip().spi_period_ns)
        ++panel_.monitor().counters.overclocked;
    if (chip_.listens())
        return true;
    panel_.wait(u64{period_ns_} * clocks);
    return false;
}

void SpiPort::shift_in(u32 word, int bits) {
    panel_.wait(u64{period_ns_} * static_cast<u32>(bits));
    shift_register_ = shift_register_ << bits | word;
    bit_count_ += bits;
    while (bit_count_ >= word_bits_) {
        bit_count_ -= word_bits_;
        const u32 received = shift_register_ >> bit_count_;
        chip_.receive(word_bits_ == 9 ? bit(received, 8) : dc_, static_cast<u8>(received));
    }
}

void SpiPort::transfer(const u8* bytes, Size count) {
    if (!begin(8 * count))
        return;
    for (Size index = 0; index < count; ++index)
        shift_in(bytes[index], 8);
}

void SpiPort::transfer(const u16* words, Size count) {
    if (!begin(9 * count))
        return;
    for (Size index = 0; index < count; ++index)
        shift_in(words[index] & 0x1FFU, 9);
}

ParallelPort::ParallelPort(Panel& panel, Strobe strobe, int chip_index)
    : Port(panel, chip_index, parallel), strobe_(strobe) {}

void ParallelPort::require_ns(Nanoseconds then, u32 least, const char* what) {
    const Nanoseconds took = panel_.now() - then;
    if (took < least) {
        panel_.monitor().violation()
            << "parallel " << what << " of " << took << " ns; the least is " << least;
    }
}

void ParallelPort::set_data(u8 value) {
    if (value == data_)
        return;
    if (has_latched_)
        require_ns(latched_at_, data_hold_ns, "data hold time");
    data_ = value;
    data_at_ = panel_.now();
}

void ParallelPort::set_data_bit(int number, bool high) {
    set_data(static_cast<u8>(high ? data_ | 1 << number : data_ & ~(1 << number)));
}

void ParallelPort::set_dc(bool high) {
    if (high == dc_)
        return;
    if (active_ && selected_)
        panel_.monitor().violation() << "D/C changed during a write strobe";
    dc_ = high;
    dc_at_ = panel_.now();
}

void ParallelPort::set_cs(bool high) {
    if (high && selected_ && has_latched_ && strobe_ == Strobe::wr_8080) {
        require_ns(latched_at_, select_hold_8080_ns, "chip select hold time");
    }
    selected_ = !high;
}

void ParallelPort::set_strobe(bool high) {
    const bool active = high == (strobe_ == Strobe::e_6800);
    if (active == active_)
        return;
    active_ = active;
    if (!active) {
        if (selected_)
            latch();
        return;
    }
    active_at_ = panel_.now();
    if (!selected_ || !has_latched_)
        return;
    require_ns(latched_at_, strobe_level_ns, "strobe idle time");
    if (strobe_ == Strobe::wr_8080)
        require_ns(dc_at_, address_setup_8080_ns, "D/C set-up time");
}

void ParallelPort::latch() {
    // One edge without power is no traffic: WR# is returning to its idle level.
    const bool first_edge = !rose_unpowered_;
    rose_unpowered_ = !chip_.has_logic_supply();
    if (rose_unpowered_ && first_edge)
        return;
    require_ns(active_at_, strobe_level_ns, "strobe width");
    require_ns(data_at_, data_setup_ns, "data set-up time");
    if (has_latched_)
        require_ns(latched_at_, cycle_ns, "cycle time");
    has_latched_ = true;
    latched_at_ = panel_.now();
    panel_.monitor().count_message(1);
    if (chip_.listens())
        chip_.receive(dc_, data_);
}

} // namespace vpanel
