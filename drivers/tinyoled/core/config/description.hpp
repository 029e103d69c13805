// SPDX-License-Identifier: GPL-2.0-only
// What a node says, in the same terms whichever driver it was written for.
#pragma once

#include "../base/port.hpp"
#include "../hardware/catalogue.hpp"
#include "extra_commands.hpp"
#include "tables.hpp"

namespace tinyoled {

enum class Kind : u8 { plain, mainline, fbtft, zephyr };
enum class Flag : u8 { unknown, off, on };

constexpr Flag flag_of(bool on) {
    return on ? Flag::on : Flag::off;
}

// As the node gave it, and not yet checked. A flag that is on has the value 1.
// A panel keeps one for every setting, and padding would double the block that holds it.
struct [[gnu::packed]] Given {
    const char* name = nullptr; // as typed; null if absent
    u32 value = 0;
    bool readable = true;

    explicit operator bool() const { return name; }
};

using Property = Key<&Row::property, setting_count>;

struct Description {
    tinyoled_link link = {};
    const char* name = nullptr;
    Model model;
    Kind kind = Kind::plain;
    Given given[setting_count];

    // What the rules of the node's dialect make of it. An unknown flag comes from the glass table.
    Flag segments_mirrored = {}, scan_mirrored = {}, sequential_pins = {}, swapped_pins = {};
    bool reset_active_low = false, reset_flagged_high = false;
    const Chip* stated_chip = nullptr;
    // What the die answered as, if it was asked.
    const Chip* found_chip = nullptr;
    u8 lookup_table[4] = {};
    ExtraCommands extra_commands;
    u32 fb_depth = 32;

    const Given& operator[](Property key) const { return given[key.index]; }
    bool says(Property key) const { return given[key.index].value; }
    const Chip& chip() const { return *model.chip; }
    u32 dies() const { return model.preset ? model.preset->dies : 1; }
    bool acknowledges() const { return link.bus == TINYOLED_I2C && !says("solomon,no-ack"); }
    bool can_read() const { return link.can_read && acknowledges(); }
    bool is_three_wire() const {
        return link.bus == TINYOLED_SPI_WORDS || link.bus == TINYOLED_SPI_PACKED;
    }
};

// Why the row does not apply when the node is driven as this chip, or null if it does.
const char* why_not(const Row& row, const Description& node, const Chip& chip);

// These two say what is allowed if they fail.
bool scan_word(Scanner& in, List<const char*> words, int& index, Text& why);
bool scan_chip(Scanner& in, const Chip& named, const Chip*& chip, Text& why);

} // namespace tinyoled
