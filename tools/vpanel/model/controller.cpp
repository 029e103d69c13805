// SPDX-License-Identifier: GPL-2.0
// The command decoder: splits the byte stream into commands, arguments and pixel data.
#include "controller.hpp"

namespace vpanel {
namespace {

constexpr u8 lock_opcode = 0xFD;

// The SSD1351 ignores these until FDh B1h.
bool is_extended(u8 opcode) {
    return opcode == 0xA2 || opcode == 0xB1 || opcode == 0xB3 || opcode == 0xBB || opcode == 0xBE ||
           opcode == 0xC1;
}

// u8g2 and luma.oled send these to the SH1106 and its clones, which lack them.
bool is_sent_to_lookalikes(const Chip& chip, u8 opcode) {
    return chip.layout == Layout::pages && chip.is_sinowealth() &&
           (opcode == 0x20 || opcode == 0x2E || opcode == 0x8D);
}

// On a Sino Wealth die: the pump voltage or discharge level, the converter, the clock, the
// precharge, VCOMH, and the SH1122's precharge level.
bool is_analogue(const Chip& chip, u8 opcode) {
    return (opcode & 0xF0) == 0x30 || opcode == 0xAD || opcode == 0xD5 || opcode == 0xD9 ||
           opcode == 0xDB || (opcode == 0xDC && chip.die == Die::sh1122);
}

} // namespace

Controller::Controller(const Glass& glass, int index, Wiring wiring, Monitor& monitor, u32 seed)
    : glass_(glass), bonding_(glass.bonding[index]), chip_(glass.chip()), wiring_(wiring),
      monitor_(monitor), noise_(seed), status_bits_(chip_.status_bits),
      logic_on_(!wiring.logic_supply), panel_on_(!wiring.panel_supply) {
    lose_state();
}

void Controller::reset_registers() {
    Registers& r = registers_;
    r = Registers{};
    r.row_clocks = chip_.row_clocks;
    r.scan.lines = chip_.rows;
    r.scan.area_rows = chip_.rows;
    r.scan.offset = chip_.die == Die::ssd1351 ? 96 : 0;
    if (const Command* pins = chip_.commands->find(0xDA)) {
        (pins->op == Op::seg_pins ? r.scan.seg_pads : r.scan.com_pads) = alternating;
    }
    if (chip_.die == Die::ssd1362)
        r.scan.seg_pads = alternating;
    r.addressing =
        chip_.is_paged() || chip_.is_sinowealth() ? Addressing::page : Addressing::horizontal;
    r.column_window = {0, chip_.column_addresses() - 1};
    r.row_window = {0, chip_.row_addresses() - 1};
    r.contrast[0] = r.contrast[1] = r.contrast[2] = chip_.reset_contrast;
    if (chip_.die == Die::ssd1351)
        r.contrast[1] = 0x51;
    if (chip_.die == Die::ssd1325)
        r.master_current = 3;
    r.clock = chip_.reset_clock;
    r.precharge = chip_.reset_precharge;
    r.vcomh = chip_.reset_vcomh;
    r.pump = chip_.is_sinowealth();
    r.reserved_supply = chip_.die == Die::ssd1325 || chip_.die == Die::ssd1331;
    r.scroll.rows = {0, chip_.rows - 1};
    r.scroll.columns = {0, chip_.segments - 1};

    pending_ = nullptr;
    excused_ = false;
    lost_ = 0;
    ram_open_ = false;
    pixel_byte_count_ = 0;
    modify_column_ = -1;
    rewrite_deadline_ = 0;
    fade_level_ = fade_steps;
}

void Controller::receive(bool is_data, u8 byte) {
    if (since(last_byte_at_) > frame_period_ / 8)
        in_burst_ = false;
    last_byte_at_ = monitor_.now;

    if (pending_ != nullptr && is_data == chip_.arguments_are_data) {
        take_argument(byte);
        return;
    }
    if (pending_ != nullptr)
        complain("did not get all its arguments");
    if (is_data) {
        write_ram(byte);
    } else {
        begin_command(byte);
    }
}

void Controller::begin_command(u8 opcode) {
    ++monitor_.counters.command_bytes;
    pending_ = nullptr;
    excused_ = false;
    ram_open_ = false;
    if (registers_.locked && opcode != lock_opcode)
        return;

    opcode_ = opcode;
    argument_count_ = 0;
    const Command* command = chip_.commands->find(opcode);
    if (command == nullptr) {
        // Every die ignores such a byte, and so runs what was meant as its arguments as commands.
        if (!is_sent_to_lookalikes(chip_, opcode))
            complain("is not in the command table");
    } else if (command->arguments == 0) {
        execute(*command);
    } else {
        pending_ = command;
    }
}

void Controller::take_argument(u8 byte) {
    ++monitor_.counters.command_bytes;
    arguments_[argument_count_++] = byte;
    if (argument_count_ < pending_->arguments)
        return;
    const Command& command = *pending_;
    pending_ = nullptr;
    execute(command);
    excused_ = false;
}

void Controller::execute(const Command& command) {
    if (chip_.die == Die::ssd1351 && !registers_.extended_unlocked && is_extended(opcode_))
        return;
    if (shown_lit_ && chip_.is_sinowealth() && is_analogue(chip_, opcode_))
        ++monitor_.counters.blinks;
    apply(command);
    if (command.op <= Op::modify_end || !update_glass())
        return;
    if (shows(Cell::never_written))
        complain("shows RAM that was never written");
    if (command.op == Op::display_on && !registers_.scroll.active && shows(Cell::scrolled)) {
        complain("shows RAM that was not rewritten after a scroll");
    }
}

// enum Op is grouped by the function that handles it.
void Controller::apply(const Command& command) {
    const Op op = command.op;
    if (op <= Op::modify_end) {
        execute_pointer(op);
    } else if (op <= Op::partial_off) {
        execute_mapping(op);
    } else if (op <= Op::lock) {
        execute_state(op);
    } else if (op <= Op::grey_table) {
        execute_drive(op);
    } else if (op <= Op::fade) {
        execute_motion(op);
    } else if (op == Op::unmodelled) {
        complain("is legal, but the model does not know its effect");
    }
}

void Controller::complain(const char* what) {
    if (excused_)
        return;
    Text& text = monitor_.violation() << chip_.name << " command " << Hex{opcode_};
    for (int index = 0; index < argument_count_; ++index)
        text << " " << Hex{arguments_[index]};
    text << " " << what;
}

void Controller::require(bool valid) {
    if (!valid)
        complain("has an invalid argument");
}

// An address register is just wide enough for its range; the bits above it are don't-care.
int Controller::checked_address(u8 argument, int count) {
    int mask = 1;
    while (mask < count - 1)
        mask = mask << 1 | 1;
    const int address = argument & mask;
    require(address < count);
    return address % count;
}

u8 Controller::read_status() const {
    return static_cast<u8>(status_bits_ | (registers_.display_on ? 0x00 : 0x40));
}

} // namespace vpanel
