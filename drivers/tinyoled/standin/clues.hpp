// SPDX-License-Identifier: GPL-2.0-only
// What a program's way of addressing says of the chip that it was written for. Its set-up says
// nothing: u8g2 sends an SH1106 the SSD1306's own.
#pragma once

#include "../core/base/types.hpp"

namespace tinyoled::standin {

enum class Clue : u8 {
    none,
    windows,     // which only Solomon's chips have
    page,        // of either make
    page_from_0, // 128 columns, as Solomon's programs write them, and some of the SH1106's
    page_from_2, // 128 columns, which only a chip with 132 has room for
};

// Follows a chip of Solomon's through one run of data, and the commands before it.
class Clues {
public:
    void command() {
        if (length_)
            *this = {};
    }

    void column() { column_window_ = false; }
    void column_window(u8 first, u8 last) {
        column_window_ = first <= last && last < width;
        to_the_edge_ = last == width - 1;
    }
    void page() { page_ = Page::by_number; }
    void page_window(u8 first, u8 last) {
        page_ = first <= last && first < 8 ? Page::by_window : Page::unsaid;
    }

    void data(u32 column, u32 count, bool turns_pages) {
        if (!length_)
            first_column_ = column;
        length_ = min(length_ + count, whole_ram);
        turns_pages_ = turns_pages;
    }

    bool in_window() const {
        return column_window_ &&
               (page_ == Page::by_window || (page_ == Page::by_number && to_the_edge_));
    }

    Clue clue() const {
        if (!length_)
            return Clue::none;
        // A picture of 32 or 64 lines in one run counts on the window that a reset leaves.
        if (in_window() || (turns_pages_ && (length_ == whole_ram / 2 || length_ == whole_ram)))
            return Clue::windows;
        if (page_ != Page::by_number)
            return Clue::none;
        if (length_ == width && first_column_ == 0)
            return Clue::page_from_0;
        return length_ == width && first_column_ == 2 ? Clue::page_from_2 : Clue::page;
    }

private:
    static constexpr u32 width = 128, whole_ram = 8 * width;

    enum class Page : u8 { unsaid, by_number, by_window } page_ = Page::unsaid;
    bool column_window_ = false, to_the_edge_ = false, turns_pages_ = false;
    u8 first_column_ = 0;
    u32 length_ = 0;
};

} // namespace tinyoled::standin
