// SPDX-License-Identifier: GPL-2.0-only
// Every setting, and every other property that a node may have. A row is all that it takes to read
// a setting from the node, check it, and show and store it in sysfs.
#pragma once

#include "../base/text.hpp"

namespace tinyoled {

// The types from `chip` on have a syntax of their own. The kernel itself reads a `line`.
enum class Type : u8 { flag, number, word, chip, kind, scroll, fade, trigger, line, other };

struct Range {
    Type type;
    int least = 0, most = 1, usual = 0;
    // A word's value is its place in this list.
    List<const char*> words = {};
};

// What a panel must have for a property or a file to apply.
// clang-format off
enum class Needs : u8 {
    nothing, shades, grey, colour, scrolling, effects, row_orders, reference, colour_areas,
    one_chip, ssd130x, com_pins, i2c, spi, parallel, dc_line, never};
// clang-format on

enum Trait : u8 {
    exact = 1,     // no other spelling is taken for it
    mainline = 2,  // makes the node one of ssd130x's
    overrides = 4, // wins over the setting that it is another name for
    zero_is_absent = 8,
};

struct Row {
    const char* file;
    const char* property;
    Range range;
    Needs needs = Needs::nothing;
    u8 traits = 0;
    // In the second table: the setting that it is another name for, or why it is never used.
    const char* note = nullptr;

    constexpr u32 mode() const {
        return range.type == Type::kind ? 0444 : range.type == Type::trigger ? 0200 : 0644;
    }
};

enum class Dither : u8 { threshold, ordered, blue_noise, legible };

namespace table {

using enum Needs;
inline constexpr const char* dithers[] = {"threshold", "ordered", "blue-noise", "legible"};
inline constexpr const char* bands[] = {"none", "top", "bottom"};
constexpr Range flag = {Type::flag}, line = {Type::line}, other = {Type::other};

constexpr Range number(int least, int most, int usual = 0) {
    return {Type::number, least, most, usual};
}

constexpr Range one_of(List<const char*> words) {
    return {Type::word, 0, int(words.size) - 1, 0, words};
}

constexpr Range any = number(0, 0x7FFFFFFF);

// Those with a file come first. Where the chip or its glass narrows a range or has a default of its
// own, config.cpp says so.
// clang-format off
inline constexpr Row settings[] = {
    {"chip",          "solomon,chip",          {Type::chip}},
    {"kind",          nullptr,                 {Type::kind}},
    {"dither",        "solomon,dither",        one_of(dithers),     shades},
    {"threshold",     "solomon,threshold",     number(1, 255, 128), shades},
    {"gamma",         "solomon,gamma",         number(10, 30, 10),  shades, exact},
    {"band",          "solomon,band",          one_of(bands)},
    {"scroll",        nullptr,                 {Type::scroll},      scrolling},
    {"fade",          nullptr,                 {Type::fade},        effects},
    {"zoom",          nullptr,                 flag,                effects},
    {"refresh",       nullptr,                 {Type::trigger}},
    {"invert",        "inversion-on",          flag},
    {"all_on",        nullptr,                 flag},
    {"test_card",     nullptr,                 flag},
    {"dim_seconds",   "solomon,dim-seconds",   number(0, 86400)},
    {"blank_seconds", "solomon,blank-seconds", number(0, 86400)},
    {"shift_seconds", "solomon,shift-seconds", number(0, 86400)},
    {"mirror_x",      "solomon,mirror-x",      flag},
    {"mirror_y",      "solomon,mirror-y",      flag},
    {"swap_rows",     "solomon,swap-rows",     flag,                row_orders},
    {"move_x",        "solomon,move-x",        number(-255, 255)},
    {"move_y",        "solomon,move-y",        number(-255, 255)},
    // For the programs that draw, so that they need not write the owner's settings.
    {"brightness_limit",     nullptr,          number(0, 255, 255)},
    {"program_contrast",     nullptr,          number(-1, 255, -1)},
    {"screen_shift_seconds", nullptr,          number(0, 86400)},
    {"sleep",                nullptr,          flag},

    {nullptr, "width",                      number(1, 480)},
    {nullptr, "height",                     number(1, 160)},
    {nullptr, "width-mm",                   number(1, 1000)},
    {nullptr, "height-mm",                  number(1, 1000)},
    {nullptr, "rotation",                   number(0, 270)},
    {nullptr, "default-brightness",         number(0, 255)},
    {nullptr, "ready-time-ms",              number(0, 1000)},
    {nullptr, "reset-active-low",           flag},
    {nullptr, "solomon,no-console",         flag},
    {nullptr, "solomon,lit-at-halt",        flag},
    {nullptr, "solomon,external-vcc",       flag},
    {nullptr, "solomon,internal-iref",      flag,           reference},
    {nullptr, "solomon,swap-nibbles",       flag,           grey},
    {nullptr, "solomon,swap-red-blue",      flag,           colour},
    {nullptr, "bgr",                        flag,           colour},
    {nullptr, "solomon,extra-commands",     other},
    {nullptr, "solomon,window-addressing",  flag},
    {nullptr, "solomon,no-ack",             flag,           i2c},
    // 29 clocks are a control byte and one more.
    {nullptr, "solomon,max-message-clocks", number(29, 36875, 1300), i2c},
    {nullptr, "solomon,page-offset",        number(0, 255), one_chip,     mainline},
    {nullptr, "solomon,col-offset",         number(0, 479), one_chip,     mainline},
    {nullptr, "solomon,com-offset",         number(0, 159), one_chip,     mainline},
    {nullptr, "solomon,segment-no-remap",   flag,           one_chip,     mainline},
    {nullptr, "solomon,com-invdir",         flag,           one_chip,     mainline},
    {nullptr, "solomon,com-seq",            flag,           com_pins,     mainline},
    {nullptr, "solomon,com-lrremap",        flag,           com_pins,     mainline},
    {nullptr, "solomon,prechargep1",        number(1, 15),  ssd130x,      mainline},
    {nullptr, "solomon,prechargep2",        number(1, 15),  ssd130x,      mainline},
    {nullptr, "solomon,dclk-frq",           number(0, 15),  ssd130x,      mainline},
    {nullptr, "solomon,dclk-div",           number(1, 16),  ssd130x, mainline | zero_is_absent},
    {nullptr, "solomon,area-color-enable",  flag,           colour_areas, mainline},
    {nullptr, "solomon,low-power",          flag,           colour_areas, mainline},
    {nullptr, "solomon,lookup-table",       other,          colour_areas, mainline},
};

// Other drivers' names, and the lines and supplies. dialects.cpp has the rules of each dialect.
inline constexpr Row others[] = {
    // ssd130x and ssd1307fb, and what a Raspberry Pi parameter leaves when it is set to off
    {nullptr, "sinowealth,width",      any,   nothing,  exact | overrides, "width"},
    {nullptr, "sinowealth,height",     any,   nothing,  exact | overrides, "height"},
    {nullptr, "solomon,width",         any,   nothing,  exact | overrides | mainline, "width"},
    {nullptr, "solomon,height",        any,   nothing,  exact | overrides | mainline, "height"},
    {nullptr, "solomon,no-com-invdir", other, nothing,  exact},
    {nullptr, "solomon,no-com-seq",    other, nothing,  exact},
    // fbtft
    {nullptr, "buswidth",          any},
    {nullptr, "rotate",            any},
    {nullptr, "backlight",         any},
    {nullptr, "init",              other},
    {nullptr, "gamma",             other, nothing,  exact},
    {nullptr, "fps",               other, never,    0, "each change is sent as it comes"},
    {nullptr, "bpp",               other, never, 0, "the module parameter fb_depth sets the depth"},
    {nullptr, "debug",             other, never,    0, "the counters are in debugfs"},
    {nullptr, "regwidth",          other, never,    0, "these chips take 8-bit commands"},
    {nullptr, "txbuflen",          other, never,    0, "the driver sizes its own messages"},
    {nullptr, "startbyte",         other, never,    0, "these chips take none"},
    // Zephyr
    {nullptr, "multiplex-ratio",   any},
    {nullptr, "prechargep",        any,   ssd130x},
    {nullptr, "segment-remap",     flag,  ssd130x},
    {nullptr, "com-sequential",    flag,  ssd130x,  overrides, "solomon,com-seq"},
    {nullptr, "use-internal-iref", flag,  nothing,  overrides, "solomon,internal-iref"},
    {nullptr, "segment-offset",    any,   nothing,  0, "solomon,col-offset"},
    {nullptr, "display-offset",    any,   nothing,  0, "solomon,com-offset"},
    // The shim takes these.
    {nullptr, "reset-gpios", line}, {nullptr, "te-gpios", line}, {nullptr, "led-gpios", line},
    {nullptr, "supply-gpios", line}, {nullptr, "pwms", line}, {nullptr, "vdd-supply", line},
    {nullptr, "vcc-supply", line}, {nullptr, "vbat-supply", line},
    {nullptr, "dc-gpios", line, dc_line}, {nullptr, "data-cmd-gpios", line, dc_line, 0, "dc-gpios"},
    {nullptr, "db-gpios", line, parallel}, {nullptr, "wr-gpios", line, parallel},
    {nullptr, "rd-gpios", line, parallel}, {nullptr, "cs-gpios", line, parallel},
    {nullptr, "enable-gpios", line, parallel}, {nullptr, "solomon,companion", line, spi},
    {nullptr, "clock-frequency", line, never, 0,
     "an I2C clock belongs in the node of the bus, and SPI's is spi-max-frequency"},
};
// clang-format on

} // namespace table

// Rows are numbered through both tables.
constexpr u32 setting_count = count_of(table::settings);
constexpr u32 row_count = setting_count + count_of(table::others);

constexpr const Row& row_at(u32 index) {
    return index < setting_count ? table::settings[index] : table::others[index - setting_count];
}

// row_count if there is none.
constexpr u32 find_row(const char* Row::*column, const char* name) {
    u32 index = 0;
    while (index < row_count && !same_text(row_at(index).*column, name))
        index++;
    return index;
}

constexpr u32 file_count = find_row(&Row::file, nullptr);
static_assert(file_count <= TINYOLED_MAX_ATTRIBUTES);

// A name in quotes that becomes its row's number when compiled, or fails to compile.
template <const char* Row::*Column, u32 Count>
struct Key {
    consteval Key(const char* name) : index(find_row(Column, name)) {
        if (index >= Count)
            __builtin_unreachable();
    }
    u32 index;
};

} // namespace tinyoled
