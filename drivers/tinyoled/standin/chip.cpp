// SPDX-License-Identifier: GPL-2.0-only
// Commands and the address pointer.
#include "chip.hpp"

namespace tinyoled::standin {
namespace {

// A register has only the bits that its range needs.
u8 address(u32 argument, u32 count) {
    u32 range = 1;
    while (range < count)
        range *= 2;
    return modulo(argument & (range - 1), count);
}

// Says whether the end of the window was reached. From outside it, the way leads round.
bool step(u8& value, u32 first, u32 last, u32 count) {
    const bool at_end = value == last;
    value = at_end ? first : wrap(value + 1, count);
    return at_end;
}

} // namespace

Chip::Chip(const Die& die)
    : die_(die), column_window_{0, u8(die.columns - 1)}, page_window_{0, u8(die.pages() - 1)},
      lines_(die.rows), clock_(die.clock),
      row_clocks_(die.row_clocks), scroll_{page_window_, column_window_}, area_rows_(die.rows) {
    (die.orders_segments ? segment_pins_ : com_pins_).alternating = !die.transposed;
}

bool Chip::command(u8 byte) {
    clues_.command();
    if (pending_) {
        arguments_[argument_count_++] = byte;
    } else {
        pending_ = die_.find(byte);
        if (locked_ && pending_ && pending_->action != Action::lock)
            pending_ = nullptr;
        opcode_ = byte;
        argument_count_ = 0;
    }
    if (!pending_ || argument_count_ < pending_->arguments)
        return false;
    const Action action = pending_->action;
    pending_ = nullptr;
    execute(action);
    configured_ |= action >= Action::offset;
    if (action == Action::multiplex || (action >= Action::offset && !display_on_))
        contrast_.begin_set_up(action == Action::multiplex);
    return action == Action::display || (display_on_ && action >= Action::start_line_in_opcode);
}

void Chip::execute(Action action) {
    const u8 first = arguments_[0], second = arguments_[1];
    const bool odd = opcode_ & 1;
    switch (action) {
        using enum Action;
    case none:
        break;
    case column_low:
        set_column(0xF0, opcode_ & 15);
        break;
    case column_high:
        set_column(0x0F, (opcode_ & 15) << 4);
        break;
    case page:
        clues_.page();
        if ((opcode_ & 15U) < die_.pages())
            page_ = opcode_ & 15;
        break;
    case addressing:
        addressing_ = Addressing(min(first & 3, 2));
        break;
    case addressing_in_opcode:
        addressing_ = odd ? Addressing::vertical : Addressing::page;
        break;
    case column_window:
        clues_.column_window(first, second);
        column_window_ = {address(first, die_.columns), address(second, die_.columns)};
        column_ = column_window_.first;
        break;
    case page_window:
        clues_.page_window(first, second);
        page_window_ = {address(first, die_.pages()), address(second, die_.pages())};
        page_ = page_window_.first;
        break;
    case begin_modify:
        modify_column_ = column_;
        break;
    case end_modify:
        column_ = modify_column_ < 0 ? column_ : modify_column_;
        modify_column_ = -1;
        break;
    case lock:
        locked_ = first & 4;
        break;
    case contrast:
        contrast_.set(first, display_on_);
        break;
    case clock:
        clock_ = first;
        break;
    case precharge:
        precharge_ = first;
        break;
    case pulse_width:
        row_clocks_ = (first & 63) + 1;
        break;
    case set_up_sideways:
    case set_up_diagonal:
        set_up_scroll(action == set_up_diagonal);
        break;
    case start_line_in_opcode:
        if ((opcode_ & 63) < die_.rows)
            start_line_ = opcode_ & 63;
        break;
    case start_line:
        start_line_ = address(first, die_.rows);
        break;
    case offset:
        offset_ = address(first, die_.rows);
        break;
    case multiplex:
        lines_ = address(first, die_.rows) + 1;
        set_up_ = true;
        break;
    case mirror:
        mirrored_ = odd;
        break;
    case scan_direction:
        scan_reversed_ = opcode_ & 8;
        break;
    case pins:
        (die_.orders_segments ? segment_pins_ : com_pins_) = {
            .alternating = bool(first & 0x10), .swapped = (first & 0x20) && !die_.sino_wealth};
        break;
    case pins_in_opcode:
        segment_pins_.alternating = odd;
        break;
    case zoom:
        zoomed_ = first & 1;
        break;
    case all_on:
        all_on_ = odd;
        break;
    case invert:
        inverted_ = odd;
        break;
    case display:
        display_on_ = in_use_ = odd;
        break;
    case charge_pump:
        pump_off_ = !(first & 4);
        break;
    case converter:
        pump_off_ = !(first & 1);
        break;
    case scroll_area:
        catch_up();
        area_top_ = first & 63;
        area_rows_ = second & 127;
        break;
    case scrolling:
        if (!odd)
            catch_up();
        scrolling_ = odd;
        area_shift_ = odd ? area_shift_ : 0;
        break;
    case scroll_once:
        catch_up();
        rotate(scroll_pages(), scroll_columns(), !odd);
        break;
    }
}

// Solomon's chips keep the start of a page apart from the pointer, and return to it.
void Chip::set_column(u32 kept_bits, u32 new_bits) {
    clues_.column();
    column_ = ((die_.sino_wealth ? column_ : start_column_) & kept_bits) | new_bits;
    if (!die_.sino_wealth)
        start_column_ = column_;
}

// Solomon's chips mirror as they write.
u8& Chip::cell(u32 page, u32 column) {
    const bool mirrored = mirrored_ && !die_.sino_wealth;
    return ram_[page * max_columns + (mirrored ? die_.columns - 1 - column : column)];
}

void Chip::advance() {
    const auto next_column = [this] {
        return step(column_, column_window_.first, column_window_.last, die_.columns);
    };
    const auto next_page = [this] {
        return step(page_, page_window_.first, page_window_.last, die_.pages());
    };
    if (addressing_ == Addressing::page) {
        step(column_, start_column_, die_.columns - 1, die_.columns);
    } else if (addressing_ == Addressing::horizontal) {
        if (next_column())
            next_page();
    } else if (next_page() && !die_.sino_wealth) {
        next_column();
    }
}

u32 Chip::write(const u8* bytes, u32 count, u32 stop) {
    in_use_ = display_on_;
    if (locked_ || column_ >= die_.columns)
        return count;
    // As many as lie side by side.
    const bool in_window = addressing_ == Addressing::horizontal && column_ <= column_window_.last;
    const u32 end = addressing_ == Addressing::vertical ? column_ + 1
                    : in_window                         ? column_window_.last + 1
                                                        : die_.columns;
    count = min(count, end - column_);
    if (stop > pointer())
        count = min(count, stop - pointer());
    if (steps_owed_)
        catch_up();
    clues_.data(column_, count, addressing_ != Addressing::page);
    u8* first = &cell(page_, column_);
    const int direction = mirrored_ && !die_.sino_wealth ? -1 : 1;
    for (int at = 0; at < int(count); at++)
        first[at * direction] = bytes[at];
    column_ += count - 1;
    advance();
    return count;
}

// A read gives what the one before it fetched.
u8 Chip::read() {
    if (!die_.sino_wealth)
        return status();
    const u8 fetched = read_latch_;
    if (column_ < die_.columns) {
        read_latch_ = cell(page_, column_);
        if (modify_column_ < 0)
            advance();
    }
    return fetched;
}

void Chip::end_message() {
    if (in_use_)
        contrast_.end_set_up();
    in_use_ = false;
}

bool Chip::take_set_up() {
    const bool set_up = set_up_;
    set_up_ = false;
    return set_up;
}

Chip::Range Chip::scroll_pages() const {
    return {address(arguments_[1], die_.pages()), address(arguments_[3], die_.pages())};
}

Chip::Range Chip::scroll_columns() const {
    return {address(arguments_[argument_count_ - 2], die_.columns),
            address(arguments_[argument_count_ - 1], die_.columns)};
}

void Chip::set_up_scroll(bool diagonal) {
    catch_up();
    const int distance = die_.scroll_takes_step                  ? arguments_[0] & 7
                         : diagonal && die_.scroll_takes_columns ? arguments_[0] & 1
                                                                 : 1;
    scroll_ = {.pages = scroll_pages(),
               .columns =
                   die_.scroll_takes_columns ? scroll_columns() : Range{0, u8(die_.columns - 1)},
               .sideways = opcode_ == 0x26 || opcode_ == 0x29 ? distance : -distance,
               .rows = diagonal ? address(arguments_[4], die_.rows) : u8(0),
               .frames = die_.scroll_frames[arguments_[2] & 7]};
}

} // namespace tinyoled::standin
