// SPDX-License-Identifier: GPL-2.0-only
#include "config.hpp"

namespace tinyoled {
namespace {

// Only the first complaint is kept, and a bad value reads as the fallback, so that later steps
// need no checks of their own.
class Resolver {
public:
    Resolver(const Description& node, Config& config, Text& why)
        : node_(node), chip_(*config.chip), config_(config), glass_(config.glass), why_(why),
          model_(config.dies > 1 ? node.name : chip_.name) {}

    void run(bool swap_rows) {
        check_bus();
        find_glass();
        if (why_.size())
            return;
        const u16 table_flags = glass_.flags;
        apply_flags();
        place_picture(!((table_flags ^ glass_.flags) & sequential_pins));
        if (swap_rows && chip_.dialect == Dialect::ssd130x)
            glass_.flags ^= sequential_pins;
        else if (swap_rows)
            glass_.remap ^= chip_.row_order_bit;
        set_drive();
        check_the_rest();
    }

private:
    bool transposed() const { return chip_.layout == Layout::transposed; }

    template <class... Parts>
    void reject(Parts... parts) {
        if (!why_.size())
            (why_ << ... << parts);
    }

    u32 within(const Given& number, u32 fallback, int least, int most) {
        const int value = int(number.value);
        if (!number || (number.readable && value >= least && value <= most))
            return number ? number.value : fallback;
        Text typed;
        (least < 0 ? typed << value : typed << number.value);
        reject(number.name, " is ", number.readable ? typed.c_str() : "not a 32-bit number",
               "; allowed on this ", model_, ": ", least, " to ", most);
        return fallback;
    }

    u32 within_range(u32 row, u32 fallback) {
        return within(node_.given[row], fallback, row_at(row).range.least, row_at(row).range.most);
    }

    u32 value_or(Property key, u32 fallback) { return within_range(key.index, fallback); }

    void check_bus() {
        const tinyoled_link& link = node_.link;
        if (link.bus == TINYOLED_I2C && !chip_.has_i2c)
            reject("the ", model_, " has no I2C interface");
        if (node_.is_three_wire() && (!chip_.has_3wire || config_.dies > 1))
            reject("dc-gpios is missing, and the ", model_, " has no 3-wire SPI");
        if (link.chip_selects < config_.dies)
            reject("solomon,companion is missing; the ", model_, " takes two SPI nodes");
        if (link.chip_selects > config_.dies)
            reject("solomon,companion is set, but the ", model_, " is one chip");
    }

    u32 dimension(const Given& number, u32 usual, u32 least, u32 most) {
        return config_.dies > 1 ? within(number, usual, usual, usual)
                                : within(number, usual, least, most);
    }

    void find_glass() {
        const Glass* preset = node_.model.preset;
        const Glass& usual = preset ? *preset : *node_.chip().glass.first;
        const u32 width = dimension(node_["width"], usual.width, 1, chip_.segments);
        const u32 height = dimension(node_["height"], usual.height, chip_.least_lines, chip_.lines);
        const bool is_preset =
            preset && &chip_ == &node_.chip() && width == usual.width && height == usual.height;
        glass_ = is_preset ? usual : glass_for(chip_, width, height);
        // Short, wide modules that are sold with another die keep the wiring of the one named.
        if (&chip_ == node_.found_chip && width == node_.chip().segments) {
            const Glass named = glass_for(node_.chip(), width, height);
            if (named.has(sequential_pins))
                glass_ = named;
        }

        if (!fits(chip_, glass_, config_.dies))
            reject("the ", chip_.name, " is too small for this glass, of ", width, "x", height);
        config_.lines = lines_used(chip_, glass_);
        config_.segments = segments_used(chip_, glass_, config_.dies);
        config_.width_mm = value_or("width-mm", glass_.width_mm);
        config_.height_mm = value_or("height-mm", glass_.height_mm);
    }

    bool flag(Flag given, GlassFlag usual) const {
        return given == Flag::unknown ? glass_.has(usual) : given == Flag::on;
    }

    void apply_flags() {
        config_.wiring.segments_mirrored = flag(node_.segments_mirrored, remap_segments);
        config_.wiring.scan_mirrored = flag(node_.scan_mirrored, reverse_scan);
        glass_.set(sequential_pins, flag(node_.sequential_pins, sequential_pins));
        // Where the pins are the segments', exchanging their banks exchanges neighbouring pixels.
        if (chip_.bank_swap_bit &&
            flag(node_.swapped_pins, swapped_pins) != glass_.has(swapped_pins))
            glass_.flags ^= swapped_pins | high_nibble_first;
        if (node_.says("solomon,swap-nibbles"))
            glass_.flags ^= high_nibble_first;
        if (node_.says("bgr"))
            glass_.remap |= 0x04;
        if (node_.says("solomon,swap-red-blue"))
            glass_.remap ^= 0x04;
        if (node_.says("solomon,external-vcc"))
            glass_.flags |= needs_supply;
        if (node_.says("solomon,internal-iref"))
            glass_.flags |= needs_reference;
    }

    // The table's figures are for its own directions and pins; the glass stays where it is.
    void place_picture(bool same_pins) {
        Wiring& wiring = config_.wiring;
        const u32 ring = chip_.lines;
        const u32 spare = chip_.segments - config_.segments;
        const bool same_segments = wiring.segments_mirrored == glass_.has(remap_segments);
        const bool same_scan = wiring.scan_mirrored == glass_.has(reverse_scan);
        const u32 offset = same_pins || chip_.layout != Layout::pages ? glass_.offset : 0;
        wiring.first_segment = same_segments ? glass_.first_segment : spare - glass_.first_segment;
        wiring.offset = same_scan ? offset : wrap(ring - offset, ring);

        const u32 page = value_or("solomon,page-offset", 0);
        const u32 pages = chip_.ram_lines();
        const u32 rolled = 8 * (page - quotient(page, pages) * pages);
        if (transposed()) {
            place_transposed(rolled, spare);
            return;
        }
        if (chip_.layout == Layout::pages)
            config_.roll = rolled;
        wiring.offset = within(node_["solomon,com-offset"], wiring.offset, 0, ring - 1);
        if (node_["solomon,col-offset"])
            wiring.first_segment = first_column(spare);
    }

    // A column counts in the RAM of the chip named, unless it suits only that of the chip found.
    u32 first_column(u32 spare) {
        const Given& given = node_["solomon,col-offset"];
        const int named_spare = int(node_.chip().segments - config_.segments);
        if (!given.readable || named_spare < 0 || given.value > u32(named_spare) ||
            given.value == config_.wiring.first_segment)
            return within(given, 0, 0, spare);
        return u32(min(max(int(given.value) + (int(spare) - named_spare) / 2, 0), int(spare)));
    }

    // Pages run along the segments here and columns along the scan, so a first column is the
    // same as a display offset that puts that column's line first.
    void place_transposed(u32 first_row, u32 spare) {
        Wiring& wiring = config_.wiring;
        const u32 ring = chip_.lines;
        if (first_row > spare)
            within(node_["solomon,page-offset"], 0, 0, spare / 8);
        else if (first_row)
            wiring.first_segment = first_row;
        const u32 column = within(node_["solomon,col-offset"], 0, 0, ring - 1);
        u32 offset = within(node_["solomon,com-offset"], column ? 0 : wiring.offset, 0, ring - 1);
        if (column && wiring.scan_mirrored)
            offset = wrap(offset + ring - config_.lines, ring);
        wiring.offset = wrap(offset + ring - column, ring);
    }

    void set_drive() {
        config_.clock = glass_.clock ? glass_.clock : chip_.timing.clock;
        config_.precharge = chip_.timing.precharge;
        config_.line_clocks = chip_.timing.line_clocks;
        config_.vcomh = chip_.vcomh.usual;
        config_.brightness = chip_.brightness;
        if (node_.kind == Kind::mainline && chip_.bits == 1) {
            // What such a node gets from ssd130x, in place of the module datasheet's set-up.
            config_.precharge = 0x22;
            config_.brightness = 0x7F;
            if (config_.vcomh == 0x30)
                config_.vcomh = 0x20;
        }
        config_.precharge = value_or("solomon,prechargep1", config_.precharge & 15) |
                            value_or("solomon,prechargep2", config_.precharge >> 4) << 4;
        config_.clock = value_or("solomon,dclk-frq", config_.clock >> 4) << 4 | divider_code();
        config_.area_colour = (node_.says("solomon,area-color-enable") ? 0x30 : 0) |
                              (node_.says("solomon,low-power") ? 0x05 : 0);
        if (node_.lookup_table[0] && chip_.has_colour_areas) {
            copy_bytes(config_.lookup_table, node_.lookup_table, sizeof node_.lookup_table);
            config_.line_clocks = node_.lookup_table[0] + 1;
        }
    }

    u32 divider_code() {
        const u32 divider = value_or("solomon,dclk-div", 0);
        if (!divider)
            return config_.clock & 15;
        if (!chip_.timing.divides_by_powers)
            return divider - 1;
        u32 power = 0;
        while (1U << power < divider)
            power++;
        if (1U << power != divider)
            reject(node_["solomon,dclk-div"].name, " is ", divider, "; allowed on this ", model_,
                   ": 1, 2, 4, 8 or 16");
        return power;
    }

    void check_the_rest() {
        const u32 degrees = value_or("rotation", 0);
        if (degrees % 90)
            reject(node_["rotation"].name, " is ", degrees, "; allowed: 0, 90, 180 or 270");
        config_.quarter_turns = degrees / 90;
        config_.brightness = value_or("default-brightness", config_.brightness);
        constexpr Property longest_message = "solomon,max-message-clocks";
        config_.max_message_clocks =
            value_or(longest_message, row_at(longest_message.index).range.usual);
        for (u32 row = 0; row < setting_count; row++) {
            if (row_at(row).range.type == Type::number)
                within_range(row, 0);
        }
    }

    const Description& node_;
    const Chip& chip_;
    Config& config_;
    Glass& glass_;
    Text& why_;
    const char* model_;
};

} // namespace

bool resolve(const Description& node, const Chip& chip, bool swap_rows, Config& config, Text& why) {
    config = {};
    config.node = &node;
    config.chip = &chip;
    config.dies = node.dies();
    config.die_known = !chip.lookalike || config.short_cuts();
    Resolver(node, config, why).run(swap_rows);
    return !why.size();
}

// Glass as wide as the chip has no use for a first column, so such a node is meant for a wider
// chip.
const Chip& likeliest_chip(const Description& node) {
    const Chip& named = node.chip();
    const Glass& usual = node.model.preset ? *node.model.preset : *named.glass.first;
    const u32 width = node["width"] ? node["width"].value : usual.width;
    const Given& offset = node["solomon,col-offset"];
    const u32 column = offset.value;
    if (!named.lookalike || width != named.segments || !column || !offset.readable)
        return named;
    const Chip* wider = first_chip([&](const Chip& chip) {
        return chip.lookalike && chip.segments > width && chip.segments - width >= column;
    });
    return wider ? *wider : named;
}

} // namespace tinyoled
