// SPDX-License-Identifier: GPL-2.0
// The commands of the SSD1306's table, sections 1 to 7, which many other chips speak in part.
#pragma once

#include "module.hpp"

namespace tinyoled {

// The arguments of 26h/27h and 29h/2Ah.
struct ScrollFormat {
    static constexpr u32 longest_command = 8;

    u16 frames[8];               // the interval that each code stands for; 0 if invalid
    u8 sideways_step;            // the first argument of 26h
    u8 diagonal_step;            // the first argument of 29h
    List<u8> sideways_tail = {}; // after the last page
    List<u8> diagonal_tail = {}; // after the vertical step

    Command command(const Scroll& scroll) const;
};

namespace ssd130x {

constexpr Opcode column_low{0x00, 0, 16};
constexpr Opcode column_high{0x10, 0, 16};
constexpr Opcode addressing_mode{0x20, 1};
constexpr Opcode column_window{0x21, 2};
constexpr Opcode page_window{0x22, 2};
constexpr Opcode fade{0x23, 1};
constexpr Opcode scroll_sideways{0x26, 6, 2};
constexpr Opcode scroll_diagonally{0x29, 5, 2};
constexpr Opcode scrolling{0x2E, 0, 2};
constexpr Opcode pump_voltage{0x30, 0, 16};
constexpr Opcode start_line{0x40, 0, 64};
constexpr Opcode charge_pump{0x8D, 1};
constexpr Opcode lookup_table{0x91, 4};
constexpr Opcode mirror_segments{0xA0, 0, 2};
constexpr Opcode scroll_area{0xA3, 2};
constexpr Opcode all_on{0xA4, 0, 2};
constexpr Opcode invert{0xA6, 0, 2};
constexpr Opcode current_reference{0xAD, 1};
constexpr Opcode page{0xB0, 0, 16};
constexpr Opcode scan_direction{0xC0, 0, 16};
constexpr Opcode display_offset{0xD3, 1};
constexpr Opcode clock{0xD5, 1};
constexpr Opcode zoom{0xD6, 1};
constexpr Opcode area_colour{0xD8, 1};
constexpr Opcode precharge_period{0xD9, 1};
constexpr Opcode pins{0xDA, 1};
constexpr Opcode vcomh{0xDB, 1};

constexpr Command horizontal_mode = addressing_mode(0x00);
constexpr Command page_mode = addressing_mode(0x02);

extern const Vocabulary vocabulary;

// Whether a Sino Wealth die would take this command for a voltage, a current or a period.
bool is_analogue(const u8* command, u32 size);

void fit(const Module& module, Commands& out);
void adjust(const Module& module, const Look& look, Commands& out);

} // namespace ssd130x
} // namespace tinyoled
