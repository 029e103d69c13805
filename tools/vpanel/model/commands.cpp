// SPDX-License-Identifier: GPL-2.0
// The commands that set a register: mapping, display state and drive strength.
#include "controller.hpp"

namespace vpanel {
namespace {

// The bits that the argument of ADh may have.
int reference_bits(Die die) {
    switch (die) {
    case Die::ssd1312:
        return 0x50;
    case Die::ssd1316:
        return 0x12;
    case Die::ssd1320:
        return 0x10;
    case Die::ssd1362:
        return 0x9E;
    case Die::ssd1363:
        return 0x90;
    default:
        return 0x30;
    }
}

} // namespace

void Controller::execute_mapping(Op op) {
    Scan& scan = registers_.scan;
    const u8 argument = arguments_[0];
    switch (op) {
    case Op::start_line_by_opcode:
        scan.start_line = opcode_ & 0x3F;
        break;
    case Op::start_line:
        scan.start_line = checked_address(argument, chip_.rows);
        break;
    case Op::offset:
        scan.offset = checked_address(argument, chip_.rows);
        break;
    case Op::lines:
        scan.lines = checked_address(argument, chip_.rows) + 1;
        require(scan.lines >= chip_.least_lines);
        break;
    case Op::mirror:
        (chip_.is_sinowealth() ? scan.mirrored : registers_.mirrored) = bit(opcode_, 0);
        break;
    case Op::scan_direction:
        scan.reversed = bit(opcode_, 3);
        break;
    case Op::com_pins:
    case Op::seg_pins: {
        const bool can_swap = !chip_.is_sinowealth();
        require((argument & (can_swap ? 0xCF : 0xEF)) == 0x02);
        (op == Op::seg_pins ? scan.seg_pads : scan.com_pads) =
            PadOrder{bit(argument, 4), can_swap && bit(argument, 5)};
        break;
    }
    case Op::pad_order:
        scan.seg_pads = {bit(opcode_, 0), false};
        break;
    case Op::remap:
        set_remap();
        break;
    case Op::portrait:
        if (argument != 0)
            complain("selects portrait mode, whose window units are not documented");
        break;
    case Op::zoom:
        require(argument <= 1);
        scan.zoomed = bit(argument, 0);
        if (scan.zoomed && !scan.com_pads.alternating)
            complain("needs alternative COM pins");
        break;
    case Op::partial_on:
        scan.first_lit_row = checked_address(argument, chip_.rows);
        scan.last_lit_row = checked_address(arguments_[1], chip_.rows);
        require(scan.first_lit_row <= scan.last_lit_row);
        break;
    default: // partial_off
        scan.first_lit_row = 0;
        scan.last_lit_row = most_rows;
        break;
    }
}

// A0h on the grey and colour dies, each of which orders the bits differently.
void Controller::set_remap() {
    Registers& r = registers_;
    const u8 bits = arguments_[0];
    const bool like_ssd1325 = chip_.layout == Layout::nibbles_ssd1325;

    set_addressing(bit(bits, like_ssd1325 ? 2 : 0) ? Addressing::vertical : Addressing::horizontal);
    r.mirrored = bit(bits, like_ssd1325 ? 0 : 1);
    r.scan.reversed = bit(bits, 4);
    if (chip_.die == Die::ssd1362)
        r.scan.seg_pads = {bit(bits, 6), bit(bits, 7)};
    else
        r.scan.com_pads = {bit(bits, like_ssd1325 ? 6 : 5),
                           chip_.die == Die::ssd1331 && bit(bits, 3)};
    if (chip_.layout == Layout::colour) {
        r.colours_swapped = bit(bits, 2);
        r.bytes_per_colour = bit(bits, 7) ? 3 : 2;
        require(bit(bits, 7) != bit(bits, 6));
        return;
    }
    r.nibbles_swapped = bit(bits, like_ssd1325 ? 1 : 2);
    if (chip_.die == Die::ssd1322) {
        r.scan.dual_com = bit(arguments_[1], 4);
        require((arguments_[1] & 0x0F) == 1 && !(r.scan.dual_com && bit(bits, 5)));
    }
}

void Controller::execute_state(Op op) {
    Scan& scan = registers_.scan;
    switch (op) {
    case Op::display_off:
        registers_.display_on = false;
        break;
    case Op::display_on:
        if (registers_.display_on)
            break;
        check_display_on();
        registers_.display_on = true;
        frame_epoch_ = scroll_stepped_at_ = monitor_.now;
        break;
    case Op::all_on:
        scan.all_on = bit(opcode_, 0);
        break;
    case Op::invert:
        scan.inverted = bit(opcode_, 0);
        break;
    case Op::lock:
        set_lock();
        break;
    default: // The four display modes of the grey and colour dies exclude each other.
        scan.all_on = op == Op::mode_all_on;
        scan.all_off = op == Op::mode_all_off;
        scan.inverted = op == Op::mode_inverse;
        break;
    }
}

void Controller::set_lock() {
    const u8 key = arguments_[0];
    if (chip_.die == Die::ssd1351 && (key == 0xB0 || key == 0xB1)) {
        if (!registers_.locked)
            registers_.extended_unlocked = key == 0xB1;
        return;
    }
    require(key == 0x12 || key == 0x16);
    registers_.locked = bit(key, 2);
}

void Controller::set_pump(bool on) {
    if (on && chip_.has_pump && wiring_.external_vcc) {
        complain("starts the charge pump against an external VCC");
    }
    registers_.pump = on;
}

void Controller::execute_drive(Op op) {
    Registers& r = registers_;
    const u8 argument = arguments_[0];
    switch (op) {
    case Op::contrast:
        require(argument != 0 || (chip_.die != Die::ssd1315 && chip_.die != Die::ssd1320));
        require(argument < 0x80 || chip_.die != Die::ssd1325);
        r.contrast[0] = chip_.die == Die::ssd1325 ? argument & 0x7F : argument;
        break;
    case Op::contrast_b:
        r.contrast[1] = argument;
        break;
    case Op::contrast_c:
        r.contrast[2] = argument;
        break;
    case Op::contrast_abc:
        for (int colour = 0; colour < 3; ++colour)
            r.contrast[colour] = arguments_[colour];
        break;
    case Op::master_current:
        r.master_current = argument & 0x0F;
        break;
    case Op::current_range: // a quarter, a half or all, in the sixteenths of master_current
        r.master_current = static_cast<u8>((4 << (opcode_ & 3)) - 1);
        break;
    case Op::clock:
        require(chip_.die != Die::ssd1320 || (argument & 0x0F) <= 8);
        r.clock = argument;
        break;
    case Op::precharge:
        require((argument & 0x0F) != 0 && (argument & 0xF0) != 0);
        r.precharge = argument;
        break;
    case Op::pulse_widths: // of bank 0, which sets the length of a row, and of three colours
        for (int index = 0; index < argument_count_; ++index)
            require((arguments_[index] & 0x3F) >= 31);
        r.row_clocks = (argument & 0x3F) + 1;
        break;
    case Op::precharge_level:
        require(chip_.die != Die::ssd1320 || argument <= 0x1F);
        r.precharge_level = argument;
        break;
    case Op::vcomh:
        require((argument & ~chip_.vcomh_bits) == 0);
        r.vcomh = argument & chip_.vcomh_bits;
        break;
    case Op::pump: // The later dies choose the voltage with bits 7 and 0.
        require((argument & (chip_.die == Die::ssd1306 ? 0x3B : 0x7A)) == 0x10);
        set_pump(bit(argument, 2));
        break;
    case Op::converter:
        require((argument & 0xF0) == 0x80 &&
                (chip_.layout != Layout::pages || (argument & 0x0E) == 0x0A));
        if (r.display_on && r.pump != bit(argument, 0))
            complain("needs the display off");
        set_pump(bit(argument, 0));
        break;
    case Op::master_config:
        require(argument == (chip_.die == Die::ssd1325 ? 0x02 : 0x8E));
        r.reserved_supply = bit(argument, 0);
        break;
    case Op::current_reference:
        require((argument & ~reference_bits(chip_.die)) == 0);
        r.internal_reference = bit(argument, 4);
        break;
    case Op::output_pin:
        r.pin_high = (argument & 3) == 3;
        break;
    default: { // grey_table
        bool rising = argument > 0;
        for (int index = 1; index < argument_count_; ++index) {
            rising = rising && arguments_[index] > arguments_[index - 1];
        }
        require(rising && arguments_[argument_count_ - 1] < 0x80);
        break;
    }
    }
}

} // namespace vpanel
