// SPDX-License-Identifier: GPL-2.0
// The address pointer, and how data bytes become pixels in RAM.
#include "controller.hpp"

namespace vpanel {
namespace {

// Steps an address inside its window. True when it goes back to the start.
bool step(int& address, Range window, int count) {
    if (address == window.last) {
        address = window.first;
        return true;
    }
    address = (address + 1) % count;
    return false;
}

} // namespace

void Controller::execute_pointer(Op op) {
    Registers& r = registers_;
    const bool is_window = op == Op::column_window || op == Op::row_window;
    if (is_window && r.addressing == Addressing::page)
        complain("is not for page addressing mode");
    if (op <= Op::page && r.addressing != Addressing::page && !chip_.is_sinowealth()) {
        complain("is only for page addressing mode");
    }

    pixel_byte_count_ = 0;
    switch (op) {
    case Op::column_low:
        set_column_nibble(0);
        break;
    case Op::column_high:
        set_column_nibble(4);
        break;
    case Op::page:
        r.row = opcode_ & 0x0F;
        lost_ &= lost_column;
        break;
    case Op::row:
        r.row = checked_address(arguments_[0], chip_.rows);
        lost_ &= lost_column;
        break;
    case Op::column_window:
        set_window(r.column_window, chip_.column_addresses());
        r.column = r.column_window.first;
        lost_ &= lost_row;
        break;
    case Op::row_window:
        set_window(r.row_window, chip_.row_addresses());
        r.row = r.row_window.first;
        lost_ &= lost_column;
        break;
    case Op::addressing: {
        const int mode = arguments_[0] & 3;
        const int last_mode = chip_.is_paged() ? 2 : 1;
        require(mode <= last_mode);
        set_addressing(static_cast<Addressing>(mode <= last_mode ? mode : mode & last_mode));
        break;
    }
    case Op::addressing_by_opcode:
        set_addressing(bit(opcode_, 0) ? Addressing::vertical : Addressing::page);
        break;
    case Op::write_ram:
        ram_open_ = true;
        break;
    case Op::modify_begin:
        modify_column_ = r.column;
        break;
    default: // modify_end
        if (modify_column_ >= 0)
            r.column = modify_column_;
        modify_column_ = -1;
        break;
    }
}

// An SH110x sets half of the pointer. An SSD die sets half of a start register, and its datasheet
// does not say whether the pointer's other half stays or is reloaded: it is promised only where
// the two agree.
void Controller::set_column_nibble(int shift) {
    Registers& r = registers_;
    const int other_half = 0xF0 >> shift;
    if (chip_.is_sinowealth())
        r.column_start = r.column;
    if (((r.column ^ r.column_start) & other_half) != 0)
        lost_ |= shift == 0 ? lost_high : lost_low;
    lost_ &= lost_row | (shift == 0 ? lost_high : lost_low);
    r.column_start = (r.column_start & other_half) | (opcode_ & 0x0F) << shift;
    if (glass_.masks_column)
        r.column_start &= 0x7F;
    r.column = r.column_start;
}

void Controller::set_window(Range& window, int count) {
    window = {checked_address(arguments_[0], count), checked_address(arguments_[1], count)};
    require(chip_.is_paged() || window.first <= window.last);
}

void Controller::set_addressing(Addressing mode) {
    if (mode != registers_.addressing)
        lost_ = lost_all;
    registers_.addressing = mode;
}

bool Controller::may_access_ram() {
    if (registers_.locked)
        return false;
    if (registers_.scroll.active)
        monitor_.violation() << "RAM access while a scroll runs";
    if (lost_ != 0) {
        monitor_.violation() << "RAM access with a pointer that the datasheet does not promise:"
                             << ((lost_ & lost_low) != 0 ? " column low nibble" : "")
                             << ((lost_ & lost_high) != 0 ? " column high nibble" : "")
                             << ((lost_ & lost_row) != 0 ? " page or row" : "") << " not set";
        lost_ = 0;
    }
    if (registers_.column >= chip_.column_addresses()) {
        monitor_.violation() << "RAM access past the last column";
        return false;
    }
    return true;
}

void Controller::write_ram(u8 byte) {
    if (chip_.arguments_are_data && !ram_open_) {
        if (!registers_.locked)
            monitor_.violation() << "pixel data without command 5Ch";
        return;
    }
    if (!may_access_ram())
        return;
    ++monitor_.counters.ram_bytes;
    if (shown_lit_)
        time_write_against_fr();
    if (rewrite_deadline_ != 0)
        rewrite_deadline_ = monitor_.now + rewrite_patience;

    bool visible = false;
    int bytes_per_address = 1;
    if (chip_.is_paged()) {
        visible = store_page_byte(byte);
    } else if (chip_.layout == Layout::colour) {
        bytes_per_address = registers_.bytes_per_colour;
        pixel_bytes_[pixel_byte_count_] = byte;
        if (pixel_byte_count_ + 1 >= bytes_per_address)
            visible = store_colour();
    } else {
        bytes_per_address = chip_.layout == Layout::nibbles_ssd1322 ? 2 : 1;
        visible = store_nibbles(byte);
    }
    if (visible)
        monitor_.count_picture();
    if (++pixel_byte_count_ >= bytes_per_address) {
        pixel_byte_count_ = 0;
        step_pointer();
    }
}

// True if the eye sees the cell change; likewise for the three functions below.
bool Controller::store(int row, int segment, u16 value) {
    const int index = cell_index(row, segment);
    const bool changed = ram_[index] != value;
    ram_[index] = value;
    cells_[index] = Cell::written;
    return changed && row_visible_[row] && segment_visible_[segment];
}

bool Controller::store_page_byte(u8 byte) {
    const int first = registers_.row * 8;
    const int segment = segment_of(registers_.column);
    bool visible = false;
    for (int index = 0; index < 8 && first + index < chip_.rows; ++index) {
        const u16 value = bit(byte, index) ? 1 : 0;
        visible |= chip_.layout == Layout::pages ? store(first + index, segment, value)
                                                 : store(registers_.column, first + index, value);
    }
    return visible;
}

bool Controller::store_nibbles(u8 byte) {
    const Registers& r = registers_;
    int low = 0; // the SEG line of the low nibble; the high one takes the other of the pair
    if (chip_.layout == Layout::nibbles_ssd1320) {
        low = segment_of(2 * r.column);
    } else if (chip_.layout == Layout::nibbles_sh1122) {
        low = 2 * r.column + 1;
    } else if (chip_.layout == Layout::nibbles_ssd1322) {
        const int in_stream = 2 * pixel_byte_count_ + 1;
        low = segment_of(4 * r.column + (r.nibbles_swapped ? in_stream : 3 - in_stream));
    } else { // Mirroring moves whole bytes.
        low = (segment_of(2 * r.column) & ~1) | (r.nibbles_swapped ? 1 : 0);
    }
    const bool low_visible = store(r.row, low, byte & 0x0F);
    return store(r.row, low ^ 1, byte >> 4) || low_visible;
}

// RAM holds colour C in the top five bits and colour A in the bottom five.
bool Controller::store_colour() {
    const u8* bytes = pixel_bytes_;
    const bool packed = registers_.bytes_per_colour == 2;
    const int first = packed ? bytes[0] >> 3 : (bytes[0] & 0x3F) >> 1;
    const int green = packed ? (bytes[0] & 7) << 3 | bytes[1] >> 5 : bytes[1] & 0x3F;
    const int last = packed ? bytes[1] & 0x1F : (bytes[2] & 0x3F) >> 1;
    const int value =
        green << 5 | (registers_.colours_swapped ? last << 11 | first : first << 11 | last);
    return store(registers_.row, segment_of(registers_.column), static_cast<u16>(value));
}

void Controller::step_pointer() {
    Registers& r = registers_;
    const int columns = chip_.column_addresses();
    const int rows = chip_.row_addresses();
    if (r.addressing == Addressing::page) {
        // An SH110x has no start register to return to.
        const int start = chip_.is_sinowealth() ? 0 : r.column_start;
        const bool wrapped = step(r.column, {start, columns - 1}, columns);
        if (wrapped && !chip_.wraps_in_page)
            lost_ |= lost_column;
    } else if (r.addressing == Addressing::horizontal) {
        if (step(r.column, r.column_window, columns))
            step(r.row, r.row_window, rows);
    } else if (step(r.row, r.row_window, rows) && chip_.die != Die::sh1107) {
        step(r.column, r.column_window, columns);
    }
}

// Reads go through a latch, so the first one after addressing gives a dummy byte.
u8 Controller::read_ram() {
    const u8 result = read_latch_;
    if (!may_access_ram())
        return result;
    read_latch_ = 0;
    for (int index = 0; index < 8; ++index) {
        const int across = registers_.row * 8 + index;
        const int cell = chip_.layout == Layout::pages ? cell_index(across, registers_.column)
                                                       : cell_index(registers_.column, across);
        read_latch_ = static_cast<u8>(read_latch_ | ram_[cell] << index);
    }
    if (modify_column_ < 0)
        step_pointer();
    return result;
}

void Controller::fill_with_noise(Cell state) {
    const int shift = 32 - chip_.bits_per_pixel();
    for (int index = 0; index < chip_.rows * chip_.segments; ++index) {
        ram_[index] = static_cast<u16>(noise_.next() >> shift);
        cells_[index] = state;
    }
}

} // namespace vpanel
