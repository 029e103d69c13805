// SPDX-License-Identifier: GPL-2.0-only
#include "description.hpp"

namespace tinyoled {

const char* why_not(const Row& row, const Description& node, const Chip& chip) {
    const char* const lacking = "this chip has no such setting";
    const char* const two_chips = "the compatible settles it for this module";
    const bool ssd130x = chip.dialect == Dialect::ssd130x, one_chip = node.dies() == 1;
    const bool i2c = node.link.bus == TINYOLED_I2C, parallel = node.link.bus == TINYOLED_PARALLEL;
    const auto unless = [](bool has, const char* why) { return has ? nullptr : why; };
    // clang-format off
    switch (row.needs) {
    case Needs::nothing: return nullptr;
    case Needs::shades: return unless(chip.bits < 16, "colour glass shows colours as they are");
    case Needs::grey: return unless(chip.bits == 4, "it is for grey glass");
    case Needs::colour: return unless(chip.bits == 16, "it is for colour glass");
    case Needs::scrolling: return unless(chip.scroll, lacking);
    case Needs::effects: return unless(chip.fades_and_zooms, lacking);
    case Needs::row_orders: return unless(chip.row_order_bit, "this chip has one row order");
    case Needs::reference: return unless(chip.internal_reference.size, lacking);
    case Needs::colour_areas:
        return unless(chip.has_colour_areas, "only the ssd1305 has that command");
    case Needs::one_chip: return unless(one_chip, two_chips);
    case Needs::ssd130x: return one_chip ? unless(ssd130x, lacking) : two_chips;
    case Needs::com_pins:
        return one_chip ? unless(ssd130x, "for this chip, see solomon,swap-rows") : two_chips;
    case Needs::i2c: return unless(i2c, "it is for I2C");
    case Needs::spi: return unless(!i2c && !parallel, "it is for SPI");
    case Needs::parallel: return unless(parallel, "it is for a parallel bus");
    case Needs::dc_line:
        return i2c ? "I2C has no such line"
                   : unless(!node.is_three_wire(), "buswidth 9 means 3-wire SPI");
    case Needs::never: break;
    }
    // clang-format on
    return row.note;
}

bool scan_word(Scanner& in, List<const char*> words, int& index, Text& why) {
    for (index = 0; index < int(words.size); index++) {
        if (in.word(words.first[index]))
            return true;
    }
    why << "is " << in.rest() << "; allowed: ";
    for (u32 i = 0; i < words.size; i++)
        why << (i == 0 ? "" : i + 1 < words.size ? ", " : " or ") << words.first[i];
    return false;
}

bool scan_chip(Scanner& in, const Chip& named, const Chip*& chip, Text& why) {
    const auto similar = [&](const Chip& other) {
        return other.bits == named.bits && other.dialect == named.dialect;
    };
    chip = first_chip([&](const Chip& other) { return similar(other) && in.word(other.name); });
    if (chip)
        return true;
    why << "is " << in.rest() << "; allowed:";
    return first_chip([&](const Chip& other) {
        if (similar(other))
            why << " " << other.name;
        return false;
    });
}

} // namespace tinyoled
