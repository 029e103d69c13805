// SPDX-License-Identifier: GPL-2.0
// One controller die with the glass that is bonded to it.
#pragma once

#include "monitor.hpp"
#include "registers.hpp"

namespace vpanel {

// Which pins the board controls. One that it does not is always on, and imposes no rule.
struct Wiring {
    bool reset = false;
    bool logic_supply = false;
    bool panel_supply = false; // VCC, or VBAT on a module that uses the charge pump
    bool external_vcc = false; // the die has a pump, but the module does not use it
    // A slow reset circuit: the die hangs until a pulse this long, and is deaf this long after one.
    u32 reset_hold_ms = 0;
    u32 reset_recovery_ms = 0;
};

class Controller {
public:
    Controller(const Glass& glass, int index, Wiring wiring, Monitor& monitor, u32 seed);

    // One byte from any bus, with the level of D/C.
    void receive(bool is_data, u8 byte);
    [[nodiscard]] u8 read_status() const;
    u8 read_ram();
    void set_status_bits(u8 bits) { status_bits_ = bits; }
    // False while the die hangs, has no power or is held in reset. The last two are violations.
    bool listens();

    void set_reset_level(bool high);
    void set_logic_supply(bool on);
    void set_panel_supply(bool on);
    void set_plugged(bool plugged);
    void follow_clock();

    void brown_out();
    void scramble();
    void hang() { hung_ = true; }
    // The bytes that complete the pending command are junk: they act, but break no rule.
    void excuse_pending_command() { excused_ = pending_ != nullptr; }

    [[nodiscard]] const Chip& chip() const { return chip_; }
    [[nodiscard]] const Registers& registers() const { return registers_; }
    [[nodiscard]] bool powered() const { return plugged_ && logic_on_ && !in_reset_; }
    [[nodiscard]] bool has_logic_supply() const { return logic_on_; }
    [[nodiscard]] bool lit() const { return shown_lit_; }
    // The brightness of a full pixel: 0 when dark, about 1000 at full contrast and reset timing.
    [[nodiscard]] u32 luminance() const;
    [[nodiscard]] u32 frame_period_ns() const;
    // The next rising edge of FR, or 0 while the pin is silent.
    [[nodiscard]] Nanoseconds next_fr_edge() const;
    // The level of a pixel, in the die's own depth, by its place on the glass's two axes.
    [[nodiscard]] u16 level(int segment, int line) const;

private:
    enum class Cell : u8 { never_written, written, scrolled };
    // The parts of the pointer that hold no promised value.
    enum Lost : u8 { lost_low = 1, lost_high = 2, lost_column = 3, lost_row = 4, lost_all = 7 };
    static constexpr int fade_steps = 16;
    static constexpr int unlit = -1;
    // How long lit glass may go without a write while it shows what a scroll left behind.
    static constexpr Nanoseconds rewrite_patience = milliseconds(1000);

    // controller.cpp: the command decoder
    void begin_command(u8 opcode);
    void take_argument(u8 byte);
    void execute(const Command& command);
    void apply(const Command& command);
    void complain(const char* what);
    void require(bool valid);
    int checked_address(u8 argument, int count);
    void reset_registers();

    // commands.cpp
    void execute_mapping(Op op);
    void execute_state(Op op);
    void execute_drive(Op op);
    void set_remap();
    void set_lock();
    void set_pump(bool on);

    // ram.cpp
    void execute_pointer(Op op);
    void set_column_nibble(int shift);
    void set_window(Range& window, int count);
    void set_addressing(Addressing mode);
    bool may_access_ram();
    void write_ram(u8 byte);
    bool store_page_byte(u8 byte);
    bool store_nibbles(u8 byte);
    bool store_colour();
    bool store(int row, int segment, u16 value);
    void step_pointer();
    void fill_with_noise(Cell state);
    [[nodiscard]] int cell_index(int row, int segment) const {
        return row * chip_.segments + segment;
    }
    [[nodiscard]] int segment_of(int column) const {
        return registers_.mirrored ? chip_.segments - 1 - column : column;
    }

    // scan.cpp
    // Makes the glass follow the registers and supplies. True if it now shows other cells.
    bool update_glass();
    void map_pads();
    [[nodiscard]] int row_on_line(int line) const;
    [[nodiscard]] bool should_be_lit() const;
    [[nodiscard]] u64 picture_hash() const;
    [[nodiscard]] bool shows(Cell state) const;
    void time_write_against_fr();

    // motion.cpp
    void execute_motion(Op op);
    void set_up_scroll(bool diagonal);
    void start_scroll();
    void stop_scroll();
    void scroll_content();
    Range checked_pages(u8 first, u8 last);
    void rotate(Range rows, Range columns, int distance);
    void follow_scroll();
    void follow_fade();

    // power.cpp
    void check_display_on();
    void lose_state();
    [[nodiscard]] bool uses_pump() const { return chip_.has_pump && !wiring_.external_vcc; }
    [[nodiscard]] Nanoseconds since(Nanoseconds then) const { return monitor_.now - then; }

    const Glass& glass_;
    const Bonding& bonding_;
    const Chip& chip_;
    Wiring wiring_;
    Monitor& monitor_;
    Noise noise_;
    Registers registers_;
    u8 status_bits_;

    const Command* pending_ = nullptr;
    u8 opcode_ = 0;
    u8 arguments_[64] = {};
    int argument_count_ = 0;
    bool excused_ = false;

    u8 lost_ = 0;
    bool ram_open_ = false;
    u8 pixel_bytes_[3] = {};
    int pixel_byte_count_ = 0;
    u8 read_latch_ = 0;
    int modify_column_ = -1; // where read-modify-write began

    bool plugged_ = true;
    bool logic_on_;
    bool panel_on_;
    bool in_reset_ = false;
    bool was_reset_ = false;
    bool hung_ = wiring_.reset_hold_ms != 0;
    bool panel_was_on_ = false;
    Nanoseconds logic_on_at_ = 0;
    Nanoseconds panel_switched_at_ = 0;
    Nanoseconds reset_edge_at_ = 0;

    Scan shown_;
    bool shown_lit_ = false;
    u32 shown_luminance_ = 0;
    short row_of_line_[most_rows] = {};
    short segment_of_place_[most_segments] = {};
    bool row_visible_[most_rows] = {};
    bool segment_visible_[most_segments] = {};

    Nanoseconds frame_epoch_ = 0;
    u32 frame_period_ = 0;
    Nanoseconds last_byte_at_ = 0;
    bool in_burst_ = false;
    Nanoseconds burst_deadline_ = 0; // 0 once the burst has been counted as torn

    Nanoseconds scroll_stepped_at_ = 0;
    Nanoseconds rewrite_deadline_ = 0;
    Nanoseconds content_scroll_ready_at_ = 0;
    Nanoseconds fade_began_at_ = 0;
    int fade_level_ = fade_steps;

    // One entry a pixel, by RAM row and SEG line.
    u16 ram_[most_cells] = {};
    Cell cells_[most_cells] = {};
};

} // namespace vpanel
