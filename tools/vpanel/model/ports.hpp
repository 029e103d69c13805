// SPDX-License-Identifier: GPL-2.0
// The bus decoders. Each joins one interface to one chip of a panel, and counts its clocks.
// The serial ports move the panel's time on by the wire time of what they carry.
#pragma once

#include "panel.hpp"

namespace vpanel {

class Port {
protected:
    Port(Panel& panel, int chip_index, Interface interface);

    Panel& panel_;
    Controller& chip_;
};

class I2cPort : Port {
public:
    explicit I2cPort(Panel& panel, u32 hz = 400'000, int chip_index = 0);

    // One message, without its address byte. False if the address is not acknowledged.
    bool write(const u8* bytes, Size count);
    bool read(u8* bytes, Size count);
    template <Size count>
    bool write(const u8 (&bytes)[count]) {
        return write(bytes, count);
    }

    // Start and stop, and eight bits and an acknowledge for the address and for each byte.
    static constexpr u32 clocks(Size count) { return 9 * (static_cast<u32>(count) + 1) + 2; }

private:
    bool begin(Size count);

    u32 period_ns_;
    bool is_data_ = false; // D/C of the last control byte, which also selects what a read gives
};

class SpiPort : Port {
public:
    // The interface is spi_4_wire or spi_3_wire.
    explicit SpiPort(Panel& panel, Interface interface = spi_4_wire, u32 hz = 4'000'000,
                     int chip_index = 0);

    void set_clock(u32 hz) { period_ns_ = clock_period_ns(hz); }
    void set_dc(bool high) { dc_ = high; }
    // One transfer of 8-bit or 9-bit words, most significant bit first, with CS low.
    void transfer(const u8* bytes, Size count);
    void transfer(const u16* words, Size count);
    // CS rises: the bits of an unfinished word are dropped.
    void deselect() { bit_count_ = 0; }

    // A whole 4-wire transaction.
    void write(bool dc, const u8* bytes, Size count) {
        set_dc(dc);
        transfer(bytes, count);
        deselect();
    }
    template <Size count>
    void write(bool dc, const u8 (&bytes)[count]) {
        write(dc, bytes, count);
    }

private:
    bool begin(Size clocks);
    void shift_in(u32 word, int bits);

    int word_bits_;
    u32 period_ns_;
    bool dc_ = false;
    u32 shift_register_ = 0;
    int bit_count_ = 0;
};

enum class Strobe : u8 {
    wr_8080, // latches as WR# rises
    e_6800,  // latches as E falls
};

// Pin by pin; the caller lets time pass between the edges. CS starts low, as when it is tied.
class ParallelPort : Port {
public:
    ParallelPort(Panel& panel, Strobe strobe, int chip_index = 0);

    void set_data(u8 value);
    void set_data_bit(int number, bool high);
    void set_dc(bool high);
    void set_cs(bool high);
    void set_strobe(bool high);

private:
    void require_ns(Nanoseconds then, u32 least, const char* what);
    void latch();

    Strobe strobe_;
    bool active_ = false;
    bool selected_ = true;
    bool dc_ = false;
    u8 data_ = 0;
    bool has_latched_ = false;
    bool rose_unpowered_ = false;
    Nanoseconds data_at_ = 0;
    Nanoseconds dc_at_ = 0;
    Nanoseconds active_at_ = 0;
    Nanoseconds latched_at_ = 0;
};

} // namespace vpanel
