// SPDX-License-Identifier: GPL-2.0
#include "glass.hpp"

namespace vpanel {
namespace {

using enum Die;

// The usual module is upright with A1h and C8h.
constexpr Bonding usual(int first_column, PadOrder pads = alternating) {
    return {first_column, 0, true, true, pads};
}
constexpr Bonding unmapped(int first_line, PadOrder pads = alternating) {
    return {0, first_line, false, false, pads};
}

// The SOG320132A's chips sit at opposite ends of the glass, on the middle 132 of their COM lines.
constexpr Bonding sog_left{0, 14, false, true, alternating};
constexpr Bonding sog_right{0, 14, true, false, alternating};

constexpr Glass catalogue[] = {
    {"ssd1305-128x32", ssd1305, 128, 32, {usual(4)}},
    {"ssd1305-128x64", ssd1305, 128, 64, {usual(0)}},
    {"ssd1305-128x64-col2", ssd1305, 128, 64, {usual(2)}},
    {"ssd1305-128x64-col4", ssd1305, 128, 64, {usual(4)}},
    {"ssd1305-128x64-yapp4", ssd1305, 128, 64, {{4, 0, true, false, alternating}}},

    {"ssd1306-128x64", ssd1306, 128, 64, {usual(0)}},
    {"ssd1306-128x64-seq", ssd1306, 128, 64, {usual(0, sequential)}},
    {"ssd1306-128x64-rpi", ssd1306, 128, 64, {{0, 0, true, false, alternating}}},
    {"ssd1306-128x64-radxa", ssd1306, 128, 64, {unmapped(0, sequential)}},
    {.name = "ssd1306-128x64-weak",
     .die = ssd1306,
     .width = 128,
     .height = 64,
     .bonding = {usual(0)},
     .black_at_least_vcomh = true},
    {"ssd1306-128x32", ssd1306, 128, 32, {usual(0, sequential)}},
    {"ssd1306-128x32-cfa10036", ssd1306, 128, 32, {{0, 32, true, true, alternating_swapped}}},
    {"ssd1306-96x39", ssd1306, 96, 39, {usual(0)}},
    {"ssd1306-96x16", ssd1306, 96, 16, {usual(0, sequential)}},
    {.name = "ssd1306-72x40",
     .die = ssd1306b,
     .width = 72,
     .height = 40,
     .bonding = {usual(28)},
     .lacks_reference_resistor = true},
    {"ssd1306-64x48", ssd1306, 64, 48, {usual(32)}},
    {"ssd1306-64x32", ssd1306, 64, 32, {usual(32)}},
    {"ssd1306-48x64", ssd1306, 48, 64, {usual(40)}},
    {"ssd1306b-128x64", ssd1306b, 128, 64, {usual(0)}},

    {"ssd1307-128x39", ssd1307, 128, 39, {usual(0)}},
    {"ssd1307-96x32", ssd1307, 96, 32, {usual(0)}},

    {"ssd1309-128x64", ssd1309, 128, 64, {usual(0)}},
    {"ssd1309-128x64-yapp4", ssd1309, 128, 64, {unmapped(0)}},

    {"ssd1312-128x64", ssd1312, 128, 64, {{0, 0, true, false, alternating}}},
    {"ssd1312-128x32", ssd1312, 128, 32, {{0, 16, true, false, alternating}}},
    {"ssd1316-128x32", ssd1316, 128, 32, {{0, 0, true, false, alternating}}},
    {"ssd1316-96x32", ssd1316, 96, 32, {{0, 0, true, false, alternating}}},

    {"ssd1315-128x64", ssd1315, 128, 64, {usual(0)}},
    {"ssd1315-128x32", ssd1315, 128, 32, {usual(0, sequential)}},
    {"ssd1315-96x16", ssd1315, 96, 16, {usual(0, sequential)}},
    {.name = "ssd1315-72x40",
     .die = ssd1315,
     .width = 72,
     .height = 40,
     .bonding = {usual(28)},
     .lacks_reference_resistor = true},
    {"ssd1315-64x48", ssd1315, 64, 48, {usual(32)}},
    {"ssd1315-64x32", ssd1315, 64, 32, {usual(32)}},

    {"sh1106-128x64", sh1106, 128, 64, {usual(2)}},
    {"sh1106-128x32", sh1106, 128, 32, {{2, 16, true, true, alternating}}},
    {"sh1106-128x32-sequential", sh1106, 128, 32, {usual(0, sequential)}},
    {"sh1106-72x40", sh1106, 72, 40, {{30, 12, true, true, alternating}}},
    {"sh1106-64x32", sh1106, 64, 32, {usual(32)}},
    {"ch1115-128x64", ch1115, 128, 64, {usual(0)}},
    {.name = "ch1115-128x64-masked",
     .die = ch1115,
     .width = 128,
     .height = 64,
     .bonding = {usual(0)},
     .masks_column = true},
    {"ch1116-128x64", ch1116, 128, 64, {usual(2)}},
    {"sh1122-256x64", sh1122, 256, 64, {unmapped(0, sequential)}},
    {.name = "sh1107-80x128",
     .die = sh1107,
     .width = 80,
     .height = 128,
     .bonding = {unmapped(24, sequential)},
     .transposed = true},
    {.name = "sh1107-64x128",
     .die = sh1107,
     .width = 64,
     .height = 128,
     .bonding = {unmapped(32, sequential)},
     .transposed = true},
    {.name = "sh1107-128x128",
     .die = sh1107,
     .width = 128,
     .height = 128,
     .bonding = {unmapped(0, sequential)},
     .transposed = true},

    {"sog320132a", ssd1320, 320, 132, {sog_left, sog_right}, 2},
    {"ssd1320-160x160", ssd1320, 160, 160, {unmapped(0)}},
    {"ssd1320-160x132", ssd1320, 160, 132, {sog_left}},
    {"ssd1320-160x32", ssd1320, 160, 32, {unmapped(64)}},
    {"ssd1320-160x80", ssd1320, 160, 80, {{0, 40, false, true, alternating}}},
    {"ssd1320-128x72", ssd1320, 128, 72, {{16, 44, false, true, alternating}}},

    {.name = "ssd1322-256x64",
     .die = ssd1322,
     .width = 256,
     .height = 64,
     .bonding = {{112, 0, true, false, sequential}},
     .dual_com = true},
    {.name = "ssd1322-256x64-col24",
     .die = ssd1322,
     .width = 256,
     .height = 64,
     .bonding = {usual(96, sequential)},
     .dual_com = true},
    {.name = "ssd1322-256x64-zjy",
     .die = ssd1322,
     .width = 256,
     .height = 64,
     .bonding = {usual(96, sequential)},
     .dual_com = true},
    {"ssd1322-240x128", ssd1322, 240, 128, {usual(96)}},
    {.name = "ssd1322-128x64",
     .die = ssd1322,
     .width = 128,
     .height = 64,
     .bonding = {usual(112, sequential)},
     .segments_per_pixel = 2,
     .dual_com = true},
    {"ssd1325-128x64", ssd1325, 128, 64, {{0, 4, false, true, alternating}}},
    {"ssd1327-128x128", ssd1327, 128, 128, {usual(0)}},
    {"ssd1327-96x96", ssd1327, 96, 96, {{16, 32, true, true, alternating}}},
    {"ssd1327-128x96", ssd1327, 128, 96, {{0, 32, true, true, alternating}}},
    {.name = "ssd1327-128x128-zjy",
     .die = ssd1327,
     .width = 128,
     .height = 128,
     .bonding = {usual(0)},
     .booster_on_pin = true},
    {"ssd1362-256x64", ssd1362, 256, 64, {{0, 0, true, false, alternating}}},
    {"ssd1363-256x128", ssd1363, 256, 128, {{32, 32, true, true, alternating}}},

    {"ssd1331-96x64", ssd1331, 96, 64, {usual(0)}},
    {.name = "ssd1351-128x128",
     .die = ssd1351,
     .width = 128,
     .height = 128,
     .bonding = {{0, 0, false, true, alternating}},
     .red_is_colour_a = true},
    {.name = "ssd1351-128x128-boost",
     .die = ssd1351,
     .width = 128,
     .height = 128,
     .bonding = {{0, 0, false, true, alternating}},
     .red_is_colour_a = true,
     .booster_on_pin = true},
    {"ssd1351-128x128-bgr", ssd1351, 128, 128, {{0, 0, false, true, alternating}}},
};

} // namespace

int PadOrder::pad_of(int line, int count) const {
    const int bank = count / 2;
    const int pad = alternating ? line / 2 + bank * (line % 2) : line;
    return banks_swapped ? (pad + bank) % count : pad;
}

int PadOrder::line_of(int pad, int count) const {
    const int bank = count / 2;
    if (banks_swapped)
        pad = (pad + bank) % count;
    return alternating ? pad % bank * 2 + pad / bank : pad;
}

bool Glass::fits_its_chip() const {
    if (width < 1 || height < 1 || width > most_segments || height > most_segments)
        return false;
    for (int index = 0; index < chips; ++index) {
        const Bonding& part = bonding[index];
        if (part.first_column < 0 || part.first_column > chip().segments - segments())
            return false;
        if (part.first_line < 0 || part.first_line > chip().rows - lines())
            return false;
    }
    return true;
}

GlassList named_glass() {
    return {catalogue, catalogue + sizeof(catalogue) / sizeof(Glass)};
}

const Glass* find_glass(const char* name) {
    for (const Glass& glass : catalogue) {
        if (same_text(glass.name, name))
            return &glass;
    }
    return nullptr;
}

} // namespace vpanel
