// SPDX-License-Identifier: GPL-2.0
// The opcodes that each die knows, and how many arguments each takes.
#pragma once

#include "chip.hpp"

namespace vpanel::command_tables {

using enum Op;

template <int count>
constexpr CommandTable table(const Command (&rows)[count],
                             const CommandTable* inherited = nullptr) {
    return {rows, count, inherited};
}

constexpr Command mono_rows[] = {
    {0x00, 0x0F, 0, column_low},     {0x81, 0x81, 1, contrast},   {0xA0, 0xA1, 0, mirror},
    {0xA4, 0xA5, 0, all_on},         {0xA6, 0xA7, 0, invert},     {0xA8, 0xA8, 1, lines},
    {0xAE, 0xAE, 0, display_off},    {0xAF, 0xAF, 0, display_on}, {0xC0, 0xC0, 0, scan_direction},
    {0xC8, 0xC8, 0, scan_direction}, {0xD3, 0xD3, 1, offset},     {0xD5, 0xD5, 1, clock},
    {0xD9, 0xD9, 1, precharge},      {0xDB, 0xDB, 1, vcomh},      {0xE3, 0xE3, 0, accepted},
};
constexpr CommandTable mono = table(mono_rows);

constexpr Command solomon_rows[] = {
    {0x20, 0x20, 1, addressing},  {0x21, 0x21, 2, column_window}, {0x22, 0x22, 2, row_window},
    {0x2E, 0x2E, 0, scroll_stop}, {0x2F, 0x2F, 0, scroll_start},  {0xA3, 0xA3, 2, scroll_area},
};
constexpr CommandTable solomon = table(solomon_rows, &mono);

constexpr Command solomon_64_rows[] = {
    {0x10, 0x1F, 0, column_high},
    {0x40, 0x7F, 0, start_line_by_opcode},
    {0xB0, 0xB7, 0, page},
    {0xDA, 0xDA, 1, com_pins},
};
constexpr CommandTable solomon_64 = table(solomon_64_rows, &solomon);

constexpr Command ssd1305_rows[] = {
    {0x26, 0x27, 4, scroll_sideways}, {0x29, 0x2A, 5, scroll_diagonal},
    {0x82, 0x82, 1, accepted},        {0x91, 0x91, 4, pulse_widths},
    {0x92, 0x93, 4, accepted},        {0xAD, 0xAD, 1, master_config},
    {0xD8, 0xD8, 1, accepted},
};
constexpr CommandTable ssd1305 = table(ssd1305_rows, &solomon_64);

constexpr Command ssd1306_rows[] = {
    {0x23, 0x23, 1, fade},
    {0x26, 0x27, 6, scroll_sideways},
    {0x29, 0x2A, 5, scroll_diagonal},
    {0x8D, 0x8D, 1, pump},
    {0xD6, 0xD6, 1, zoom},
};
constexpr CommandTable ssd1306 = table(ssd1306_rows, &solomon_64);

constexpr Command ssd1306b_rows[] = {
    {0x2C, 0x2D, 6, scroll_content},
    {0xAD, 0xAD, 1, current_reference},
};
constexpr CommandTable ssd1306b = table(ssd1306b_rows, &ssd1306);

constexpr Command ssd1307_rows[] = {
    {0x10, 0x17, 0, column_high},
    {0x26, 0x27, 6, scroll_sideways},
    {0x29, 0x2A, 5, scroll_diagonal},
    {0x40, 0x66, 0, start_line_by_opcode},
    {0xB0, 0xB4, 0, page},
    {0xDA, 0xDA, 1, seg_pins},
};
constexpr CommandTable ssd1307 = table(ssd1307_rows, &solomon);

constexpr Command ssd1309_rows[] = {
    {0x26, 0x27, 7, scroll_sideways},
    {0x29, 0x2A, 7, scroll_diagonal},
    {0x2C, 0x2D, 7, scroll_content},
    {0xDC, 0xDC, 1, accepted},
    {0xFD, 0xFD, 1, lock},
};
constexpr CommandTable ssd1309 = table(ssd1309_rows, &solomon_64);

constexpr Command ssd1315_rows[] = {{0x29, 0x2A, 7, scroll_diagonal}};
constexpr CommandTable ssd1315 = table(ssd1315_rows, &ssd1306b);

constexpr Command sinowealth_rows[] = {
    {0xAD, 0xAD, 1, converter},
    {0xE0, 0xE0, 0, modify_begin},
    {0xEE, 0xEE, 0, modify_end},
};
constexpr CommandTable sinowealth = table(sinowealth_rows, &mono);

constexpr Command sh1106_rows[] = {
    {0x10, 0x1F, 0, column_high}, {0x30, 0x33, 0, accepted}, {0x40, 0x7F, 0, start_line_by_opcode},
    {0xB0, 0xB7, 0, page},        {0xDA, 0xDA, 1, com_pins},
};
constexpr CommandTable sh1106 = table(sh1106_rows, &sinowealth);

constexpr Command sh1107_rows[] = {
    {0x10, 0x17, 0, column_high},
    {0x20, 0x21, 0, addressing_by_opcode},
    {0xB0, 0xBF, 0, page},
    {0xDC, 0xDC, 1, start_line},
};
constexpr CommandTable sh1107 = table(sh1107_rows, &sinowealth);

// No datasheet was seen for the next three tables. They hold what those dies' drivers send.
constexpr Command ch1115_rows[] = {
    {0x23, 0x23, 1, accepted},  {0x24, 0x24, 2, unmodelled}, {0x26, 0x27, 3, unmodelled},
    {0x28, 0x2B, 0, accepted},  {0x2E, 0x2E, 0, accepted},   {0x82, 0x82, 1, accepted},
    {0xA2, 0xA3, 0, pad_order},
};
constexpr CommandTable ch1115 = table(ch1115_rows, &sh1106);

constexpr Command sh1122_rows[] = {
    {0x10, 0x17, 0, column_high}, {0x30, 0x3F, 0, accepted}, {0x40, 0x7F, 0, start_line_by_opcode},
    {0xB0, 0xB0, 1, row},         {0xDC, 0xDC, 1, accepted},
};
constexpr CommandTable sh1122 = table(sh1122_rows, &sinowealth);

constexpr Command ssd1312_rows[] = {{0x8D, 0x8D, 1, pump}, {0xAD, 0xAD, 1, current_reference}};
constexpr CommandTable ssd1312 = table(ssd1312_rows, &solomon_64);

constexpr Command ssd1316_rows[] = {
    {0x23, 0x23, 1, fade}, {0x26, 0x27, 7, unmodelled},        {0x29, 0x2A, 7, unmodelled},
    {0x8D, 0x8D, 1, pump}, {0xAD, 0xAD, 1, current_reference}, {0xD6, 0xD6, 1, accepted},
};
constexpr CommandTable ssd1316 = table(ssd1316_rows, &ssd1307);

// BDh is not in the die's table, but the SOG320132A datasheet sends it.
constexpr Command ssd1320_rows[] = {
    {0x20, 0x20, 1, addressing},
    {0x21, 0x21, 2, column_window},
    {0x22, 0x22, 2, row_window},
    {0x25, 0x25, 1, portrait},
    {0x40, 0x7F, 0, start_line_by_opcode},
    {0x81, 0x81, 1, contrast},
    {0xA0, 0xA1, 0, mirror},
    {0xA2, 0xA2, 1, start_line},
    {0xA4, 0xA5, 0, all_on},
    {0xA6, 0xA7, 0, invert},
    {0xA8, 0xA8, 1, lines},
    {0xAD, 0xAD, 1, current_reference},
    {0xAE, 0xAE, 0, display_off},
    {0xAF, 0xAF, 0, display_on},
    {0xBC, 0xBC, 1, precharge_level},
    {0xBD, 0xBD, 1, accepted},
    {0xBE, 0xBE, 15, grey_table},
    {0xBF, 0xBF, 0, accepted},
    {0xC0, 0xC0, 0, scan_direction},
    {0xC8, 0xC8, 0, scan_direction},
    {0xD3, 0xD3, 1, offset},
    {0xD5, 0xD5, 1, clock},
    {0xD8, 0xD8, 1, accepted},
    {0xD9, 0xD9, 1, precharge},
    {0xDA, 0xDA, 1, seg_pins},
    {0xDB, 0xDB, 1, vcomh},
    {0xFD, 0xFD, 1, lock},
};
constexpr CommandTable ssd1320 = table(ssd1320_rows);

constexpr Command windowed_rows[] = {
    {0x15, 0x15, 2, column_window}, {0x75, 0x75, 2, row_window},  {0xA0, 0xA0, 1, remap},
    {0xA1, 0xA1, 1, start_line},    {0xA2, 0xA2, 1, offset},      {0xA5, 0xA5, 0, mode_all_on},
    {0xA7, 0xA7, 0, mode_inverse},  {0xAE, 0xAE, 0, display_off}, {0xAF, 0xAF, 0, display_on},
    {0xB1, 0xB1, 1, precharge},     {0xB3, 0xB3, 1, clock},       {0xBE, 0xBE, 1, vcomh},
};
constexpr CommandTable windowed = table(windowed_rows);

constexpr Command ssd1322_rows[] = {
    {0x00, 0x00, 0, accepted},        {0x5C, 0x5C, 0, write_ram},   {0xA0, 0xA0, 2, remap},
    {0xA4, 0xA4, 0, mode_all_off},    {0xA6, 0xA6, 0, mode_normal}, {0xA8, 0xA8, 2, partial_on},
    {0xA9, 0xA9, 0, partial_off},     {0xAB, 0xAB, 1, accepted},    {0xB4, 0xB4, 2, accepted},
    {0xB5, 0xB6, 1, accepted},        {0xB8, 0xB8, 15, accepted},   {0xB9, 0xB9, 0, accepted},
    {0xBB, 0xBB, 1, precharge_level}, {0xC1, 0xC1, 1, contrast},    {0xC7, 0xC7, 1, master_current},
    {0xCA, 0xCA, 1, lines},           {0xD1, 0xD1, 2, accepted},    {0xFD, 0xFD, 1, lock},
};
constexpr CommandTable ssd1322 = table(ssd1322_rows, &windowed);

// From its drivers alone, too.
constexpr Command ssd1363_rows[] = {
    {0xAD, 0xAD, 1, current_reference}, {0xBA, 0xBA, 1, accepted}, {0xC7, 0xC7, 1, accepted}};
constexpr CommandTable ssd1363 = table(ssd1363_rows, &ssd1322);

constexpr Command command_arguments_rows[] = {
    {0x2E, 0x2E, 0, scroll_stop}, {0x2F, 0x2F, 0, scroll_start}, {0x81, 0x81, 1, contrast},
    {0xA4, 0xA4, 0, mode_normal}, {0xA6, 0xA6, 0, mode_all_off}, {0xA8, 0xA8, 1, lines},
};
constexpr CommandTable command_arguments = table(command_arguments_rows, &windowed);

constexpr Command ssd1325_rows[] = {
    {0x23, 0x23, 1, accepted},   {0x24, 0x24, 5, unmodelled},      {0x25, 0x25, 6, unmodelled},
    {0x26, 0x26, 3, unmodelled}, {0x84, 0x86, 0, current_range},   {0xAD, 0xAD, 1, master_config},
    {0xB0, 0xB0, 1, accepted},   {0xB2, 0xB2, 1, accepted},        {0xB4, 0xB4, 1, accepted},
    {0xB8, 0xB8, 8, accepted},   {0xBC, 0xBC, 1, precharge_level}, {0xBF, 0xBF, 1, accepted},
    {0xE3, 0xE3, 0, accepted},
};
constexpr CommandTable ssd1325 = table(ssd1325_rows, &command_arguments);

constexpr Command ssd1327_rows[] = {
    {0x26, 0x27, 7, unmodelled},      {0xAB, 0xAB, 1, accepted},  {0xB5, 0xB5, 1, output_pin},
    {0xB6, 0xB6, 1, accepted},        {0xB8, 0xB8, 15, accepted}, {0xB9, 0xB9, 0, accepted},
    {0xBC, 0xBC, 1, precharge_level}, {0xD5, 0xD5, 1, accepted},  {0xFD, 0xFD, 1, lock},
};
constexpr CommandTable ssd1327 = table(ssd1327_rows, &command_arguments);

constexpr Command ssd1362_rows[] = {
    {0x23, 0x23, 1, accepted},     {0x81, 0x81, 1, contrast},
    {0xA3, 0xA3, 2, accepted},     {0xA4, 0xA4, 0, mode_normal},
    {0xA6, 0xA6, 0, mode_all_off}, {0xA8, 0xA8, 1, lines},
    {0xAB, 0xAB, 1, accepted},     {0xAD, 0xAD, 1, current_reference},
    {0xB5, 0xB6, 1, accepted},     {0xB8, 0xB8, 15, accepted},
    {0xB9, 0xB9, 0, accepted},     {0xBC, 0xBC, 1, precharge_level},
    {0xBD, 0xBD, 1, accepted},     {0xFD, 0xFD, 1, lock},
};
constexpr CommandTable ssd1362 = table(ssd1362_rows, &windowed);

constexpr Command ssd1331_rows[] = {
    {0x21, 0x21, 7, unmodelled}, {0x22, 0x22, 10, unmodelled},   {0x23, 0x23, 6, unmodelled},
    {0x24, 0x25, 4, unmodelled}, {0x26, 0x26, 1, accepted},      {0x27, 0x27, 5, unmodelled},
    {0x82, 0x82, 1, contrast_b}, {0x83, 0x83, 1, contrast_c},    {0x87, 0x87, 1, master_current},
    {0x8A, 0x8C, 1, accepted},   {0xAD, 0xAD, 1, master_config}, {0xB0, 0xB0, 1, accepted},
    {0xB8, 0xB8, 32, accepted},  {0xB9, 0xB9, 0, accepted},      {0xBB, 0xBB, 1, precharge_level},
    {0xE3, 0xE3, 0, accepted},   {0xFD, 0xFD, 1, lock},
};
constexpr CommandTable ssd1331 = table(ssd1331_rows, &command_arguments);

constexpr Command ssd1351_rows[] = {
    {0x5C, 0x5C, 0, write_ram},       {0x96, 0x96, 5, unmodelled},
    {0x9E, 0x9E, 0, scroll_stop},     {0x9F, 0x9F, 0, scroll_start},
    {0xA4, 0xA4, 0, mode_all_off},    {0xA6, 0xA6, 0, mode_normal},
    {0xAB, 0xAB, 1, accepted},        {0xB4, 0xB4, 3, accepted},
    {0xB5, 0xB5, 1, output_pin},      {0xB6, 0xB6, 1, accepted},
    {0xB8, 0xB8, 63, accepted},       {0xB9, 0xB9, 0, accepted},
    {0xBB, 0xBB, 1, precharge_level}, {0xC1, 0xC1, 3, contrast_abc},
    {0xC7, 0xC7, 1, master_current},  {0xCA, 0xCA, 1, lines},
    {0xE3, 0xE3, 0, accepted},        {0xFD, 0xFD, 1, lock},
};
constexpr CommandTable ssd1351 = table(ssd1351_rows, &windowed);

} // namespace vpanel::command_tables
