// SPDX-License-Identifier: GPL-2.0-only
// What a node means beyond its rows: the rules of ssd130x, fbtft and Zephyr, and of the lines.
#include "properties.hpp"

namespace tinyoled {
namespace {

// On a mainline node a flag is on if it is there, and off if it is not.
Flag wiring_flag(Properties& in, Key<&Row::property, row_count> key, bool set_to_off = false) {
    const bool is_mainline = in.node.kind == Kind::mainline;
    const Given& flag = in[key];
    if (!flag)
        return in.applies(key) && (set_to_off || is_mainline) ? Flag::off : Flag::unknown;
    if (is_mainline && !flag.value)
        in.warn(flag.name, " is on whatever its value, as under ssd130x; remove it for off");
    return flag_of(is_mainline || flag.value);
}

void apply_mainline(Properties& in, Description& node) {
    const Flag no_remap = wiring_flag(in, "solomon,segment-no-remap");
    if (no_remap != Flag::unknown)
        node.segments_mirrored =
            flag_of((no_remap == Flag::on) != (node.chip().dialect == Dialect::ssd130x));
    node.scan_mirrored = wiring_flag(in, "solomon,com-invdir", bool(in["solomon,no-com-invdir"]));
    node.sequential_pins = wiring_flag(in, "solomon,com-seq", bool(in["solomon,no-com-seq"]));
    node.swapped_pins = wiring_flag(in, "solomon,com-lrremap");
    // The two flags are bits of one command, so giving one of them gives both.
    if (node.swapped_pins == Flag::on && node.sequential_pins == Flag::unknown)
        node.sequential_pins = Flag::off;

    // One direction alone turns a preset's glass round, and does not mirror it.
    const Glass* preset = node.model.preset;
    const bool same_way = preset && preset->has(remap_segments) == preset->has(reverse_scan);
    if (preset && no_remap == Flag::on && node.scan_mirrored == Flag::unknown)
        node.scan_mirrored = flag_of(same_way == (node.segments_mirrored == Flag::on));
    else if (preset && no_remap == Flag::unknown && node.scan_mirrored == Flag::on)
        node.segments_mirrored = flag_of(same_way);

    if (node.says("solomon,page-offset") && node.chip().layout == Layout::rows)
        in.warn(node["solomon,page-offset"].name, " is ignored: this chip has no pages");
}

// As bytes, which the binding asks for, or as cells, which people write.
void read_lookup_table(Properties& in, const char* typed, u8 (&widths)[4]) {
    u32 cells[4] = {};
    const bool as_cells = in.cells(typed, cells, 4) == 4;
    if (!as_cells && in.bytes(typed, widths, 4) != 4)
        in.refuse(typed, " is not 4 bytes; allowed: 4 values from 31 to 63");
    for (u32 i = 0; i < 4; i++) {
        const u32 width = as_cells ? cells[i] : widths[i];
        if (width < 31 || width > 63)
            in.refuse(typed, " holds ", width, "; allowed: 31 to 63");
        widths[i] = u8(width);
    }
}

void apply_fbtft(Properties& in, Description& node) {
    const bool for_fbtft = in.has_exactly("buswidth");
    node.reset_active_low = for_fbtft || node.says("reset-active-low");
    if (node.kind == Kind::fbtft) {
        node.fb_depth = 16;
        // Its overlays say 0 for the default.
        for (Given* size : (Given*[]){&in["width"], &in["height"]}) {
            if (size->readable && !size->value)
                *size = {};
        }
    } else if (for_fbtft && node.chip().bits == 1 && node.scan_mirrored == Flag::off &&
               node.segments_mirrored == Flag::on && !node.says("solomon,mirror-y")) {
        in.warn("buswidth is for fbtft, but the solomon, properties make this node mean what it ",
                "does to ssd130x; if the picture is mirrored, add solomon,com-invdir");
    }

    const Given& width = in["buswidth"];
    if (node.is_three_wire() && width.value == 8)
        in.warn("buswidth is 8, but dc-gpios is missing, so this is 3-wire SPI; add dc-gpios, or ",
                "set buswidth to 9");
    else if (width && width.value != 8 && !(node.is_three_wire() && width.value == 9))
        in.warn(width.name, " is ignored: allowed are 8, and 9 on SPI");

    // ssd130x drives every chip of these nodes except the SSD1351, and ignores rotate.
    Given &rotate = in["rotate"], &rotation = in["rotation"];
    if (rotate && !rotation &&
        (node.kind != Kind::mainline || (for_fbtft && same_text(node.chip().name, "ssd1351"))))
        rotation = rotate;
    else if (rotate && rotate.value != rotation.value)
        in.warn(rotate.name, " is ignored: ",
                rotation ? "rotation overrides it"
                         : "so does ssd130x on such a node; write rotation");
}

void apply_zephyr(Properties& in, Description& node) {
    if (in["segment-remap"].value)
        node.segments_mirrored = Flag::on;
    for (Flag* flag :
         (Flag*[]){&node.segments_mirrored, &node.scan_mirrored, &node.sequential_pins}) {
        if (node.kind == Kind::zephyr && in.applies("segment-remap") && *flag == Flag::unknown)
            *flag = Flag::off;
    }

    const Given& ratio = in["multiplex-ratio"];
    Given& lines = node.chip().layout == Layout::transposed ? in["width"] : in["height"];
    if (ratio && !lines)
        lines = {"multiplex-ratio plus 1", ratio.value + 1, ratio.readable};
    else if (ratio && ratio.value + 1 != lines.value)
        in.warn(ratio.name, " is ignored: it follows from ", lines.name);

    const Given& phases = in["prechargep"];
    if (phases.value < 256 && (phases.value & 15) && phases.value >> 4) {
        in["solomon,prechargep1"] = {phases.name, phases.value & 15};
        in["solomon,prechargep2"] = {phases.name, phases.value >> 4};
    } else if (phases) {
        in.warn(phases.name, " is ignored: allowed is a byte with 1 to 15 in each half");
    }
}

// A line is its controller, its number, and by convention flags whose bit 0 means active low.
Flag flagged_low(const Properties& in, const Given& line) {
    u32 cells[5] = {};
    const u32 count = line ? in.cells(line.name, cells, count_of(cells)) : 0;
    return count < 3 || count > count_of(cells) ? Flag::unknown : flag_of(cells[count - 1] & 1);
}

void check_lines(Properties& in, Description& node) {
    const tinyoled_link& link = node.link;
    const Given &reset = in["reset-gpios"], &dc = in["dc-gpios"];
    node.reset_flagged_high = !node.reset_active_low && flagged_low(in, reset) == Flag::off;
    // On I2C the panel's silence tells whether it matters.
    if (node.reset_flagged_high && link.bus != TINYOLED_I2C)
        in.warn(reset.name, " is flagged active high, which holds the chip in reset unless the ",
                "board inverts it; make its flag GPIO_ACTIVE_LOW (1)");
    if (flagged_low(in, dc) == Flag::on)
        in.warn(dc.name, " is flagged active low, which exchanges commands and pixels unless the ",
                "board inverts it; make its flag GPIO_ACTIVE_HIGH (0)");
    if (in.applies("solomon,companion") && link.hz > node.chip().max_spi_hz)
        in.warn("spi-max-frequency is ", link.hz, "; the ", node.chip().name, " is rated for ",
                node.chip().max_spi_hz);
}

} // namespace

void apply_dialects(Properties& in) {
    Description& node = in.node;
    node.fb_depth = node.model.of_ssd1307fb ? 1 : 32;
    apply_mainline(in, node);
    if (const Given& table = node["solomon,lookup-table"])
        read_lookup_table(in, table.name, node.lookup_table);
    apply_fbtft(in, node);
    apply_zephyr(in, node);
    check_lines(in, node);
}

} // namespace tinyoled
