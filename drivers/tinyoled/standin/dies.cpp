// SPDX-License-Identifier: GPL-2.0-only
// From the datasheets. Those of the SSD1312, CH1115 and CH1116 were not seen, and the status bits
// of Solomon's chips are what modules are reported to answer.
#include "dies.hpp"

namespace tinyoled::standin {
namespace {

using enum Action;

// An opcode with no argument and no effect on the picture needs no row.
// clang-format off
constexpr Opcodes universal[] = {
    {0x00, 0x0F, 0, column_low},
    {0x10, 0x17, 0, column_high},
    {0x81, 0x81, 1, contrast},
    {0xA0, 0xA1, 0, mirror},
    {0xA4, 0xA5, 0, all_on},
    {0xA6, 0xA7, 0, invert},
    {0xA8, 0xA8, 1, multiplex},
    {0xAE, 0xAF, 0, display},
    {0xB0, 0xBF, 0, page},
    {0xC0, 0xC0, 0, scan_direction},
    {0xC8, 0xC8, 0, scan_direction},
    {0xD3, 0xD3, 1, offset},
    {0xD5, 0xD5, 1, clock},
    {0xD9, 0xD9, 1, precharge},
    {0xDB, 0xDB, 1, none},
};
constexpr Opcodes solomon[] = {
    {0x20, 0x20, 1, addressing},
    {0x21, 0x21, 2, column_window},
    {0x22, 0x22, 2, page_window},
    {0x2E, 0x2F, 0, scrolling},
    {0x40, 0x7F, 0, start_line_in_opcode},
    {0xA3, 0xA3, 2, scroll_area},
    {0xDA, 0xDA, 1, pins},
};
constexpr Opcodes column_bit_7 = {0x18, 0x1F, 0, column_high};

constexpr Opcodes ssd1305[] = {
    column_bit_7,
    {0x26, 0x27, 4, set_up_sideways},
    {0x29, 0x2A, 5, set_up_diagonal},
    {0x82, 0x82, 1, none},
    {0x91, 0x91, 4, pulse_width},
    {0x92, 0x93, 4, none},
    {0xAD, 0xAD, 1, none},
    {0xD8, 0xD8, 1, none},
};
// With 2Ch, 2Dh and ADh of the SSD1306B, which is sold under the same name.
constexpr Opcodes ssd1306[] = {
    column_bit_7,
    {0x23, 0x23, 1, none},
    {0x26, 0x27, 6, set_up_sideways},
    {0x29, 0x2A, 5, set_up_diagonal},
    {0x2C, 0x2D, 6, scroll_once},
    {0x8D, 0x8D, 1, charge_pump},
    {0xAD, 0xAD, 1, none},
    {0xD6, 0xD6, 1, zoom},
};
constexpr Opcodes ssd1307[] = {{0x26, 0x27, 6, set_up_sideways}, {0x29, 0x2A, 5, set_up_diagonal}};
constexpr Opcodes ssd1309[] = {
    column_bit_7,
    {0x26, 0x27, 7, set_up_sideways},
    {0x29, 0x2A, 7, set_up_diagonal},
    {0x2C, 0x2D, 7, scroll_once},
    {0xDC, 0xDC, 1, none},
    {0xFD, 0xFD, 1, lock},
};
constexpr Opcodes ssd1312[] = {column_bit_7, {0x8D, 0x8D, 1, charge_pump}, {0xAD, 0xAD, 1, none}};
constexpr Opcodes ssd1315[] = {{0x29, 0x2A, 7, set_up_diagonal}};
constexpr Opcodes ssd1316[] = {
    {0x23, 0x23, 1, none},
    {0x26, 0x27, 7, set_up_sideways},
    {0x29, 0x2A, 7, set_up_diagonal},
    {0x8D, 0x8D, 1, charge_pump},
    {0xAD, 0xAD, 1, none},
    {0xD6, 0xD6, 1, none},
};

constexpr Opcodes read_modify_write[] = {{0xE0, 0xE0, 0, begin_modify}, {0xEE, 0xEE, 0, end_modify}};
constexpr Opcodes sh1106[] = {
    column_bit_7,
    {0x40, 0x7F, 0, start_line_in_opcode},
    {0xAD, 0xAD, 1, converter},
    {0xDA, 0xDA, 1, pins},
};
// Most of its glass has a supply of its own, so the converter says nothing about the light.
constexpr Opcodes sh1107[] = {
    {0x20, 0x21, 0, addressing_in_opcode},
    {0xAD, 0xAD, 1, none},
    {0xDC, 0xDC, 1, start_line},
};
constexpr Opcodes ch1115[] = {
    {0x23, 0x23, 1, none},
    {0x24, 0x24, 2, none},
    {0x26, 0x27, 3, none},
    {0x82, 0x82, 1, none},
    {0xA2, 0xA3, 0, pins_in_opcode},
};

constexpr Die dies[] = {
    {.name = "ssd1305", .opcodes = {ssd1305, solomon}, .columns = 132, .status = 0x00,
     .oscillator_khz = 360, .clock = 0x70, .scroll_frames = {6, 32, 64, 128, 3, 4, 2, 2},
     .scroll_takes_step = true},
    {.name = "ssd1306", .opcodes = {ssd1306, solomon}, .status = 0x06, .rival = "sh1106"},
    {.name = "ssd1307", .opcodes = {ssd1307, solomon}, .rows = 39, .orders_segments = true,
     .status = 0x03, .oscillator_khz = 420, .clock = 0xC1},
    {.name = "ssd1309", .opcodes = {ssd1309, solomon}, .status = 0x01, .rival = "sh1106",
     .oscillator_khz = 450, .clock = 0x70, .row_clocks = 65,
     .scroll_frames = {5, 64, 128, 256, 2, 3, 4, 1}, .scroll_takes_columns = true},
    {.name = "ssd1312", .opcodes = {ssd1312, solomon}, .status = 0x03},
    {.name = "ssd1315", .opcodes = {ssd1315, ssd1306, solomon}, .status = 0x05, .rival = "sh1106",
     .oscillator_khz = 688, .row_clocks = 99,
     .scroll_frames = {6, 32, 64, 128, 3, 4, 5, 2}, .scroll_takes_columns = true},
    {.name = "ssd1316", .opcodes = {ssd1316, solomon}, .rows = 39, .orders_segments = true,
     .status = 0x03, .scroll_takes_columns = true},
    {.name = "sh1106", .opcodes = {sh1106, read_modify_write}, .columns = 132,
     .sino_wealth = true, .status = 0x08, .rival = "ssd1306"},
    {.name = "sh1107", .opcodes = {sh1107, read_modify_write}, .rows = 128,
     .sino_wealth = true, .transposed = true, .status = 0x07},
    {.name = "ch1115", .opcodes = {ch1115, sh1106, read_modify_write},
     .sino_wealth = true, .status = 0x15, .rival = "ssd1306"},
    {.name = "ch1116", .opcodes = {sh1106, read_modify_write}, .columns = 132,
     .sino_wealth = true, .status = 0x16, .rival = "ssd1306"},
};
// clang-format on

constexpr bool all_fit_the_decoder() {
    for (const Die& die : dies) {
        if (die.columns > max_columns || die.pages() > max_pages)
            return false;
        for (const List<Opcodes>& list : die.opcodes) {
            for (const Opcodes& row : list) {
                if (row.arguments > max_arguments)
                    return false;
            }
        }
    }
    return true;
}
static_assert(all_fit_the_decoder());

const Opcodes* search(List<Opcodes> list, u8 opcode) {
    for (const Opcodes& row : list) {
        if (opcode >= row.first && opcode <= row.last)
            return &row;
    }
    return nullptr;
}

} // namespace

const Opcodes* Die::find(u8 opcode) const {
    for (const List<Opcodes>& list : opcodes) {
        if (const Opcodes* row = search(list, opcode))
            return row;
    }
    return search(universal, opcode);
}

const Die* find_die(const char* name) {
    for (const Die& die : dies) {
        if (!__builtin_strcmp(die.name, name))
            return &die;
    }
    return nullptr;
}

} // namespace tinyoled::standin
