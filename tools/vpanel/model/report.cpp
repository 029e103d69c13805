// SPDX-License-Identifier: GPL-2.0
#include "report.hpp"

namespace vpanel {
namespace {

class Lines {
public:
    Lines(Text& text, const char* prefix) : text_(text), prefix_(prefix) {}

    void count(const char* name, u64 value) { text_ << prefix_ << name << " " << value << "\n"; }
    void number(const char* name, int value) {
        count(name, static_cast<u32>(value < 0 ? -value : value));
    }
    void flag(const char* name, bool value) { count(name, value ? 1 : 0); }

private:
    Text& text_;
    const char* prefix_;
};

void report_scan(const Scan& scan, Lines& lines) {
    lines.number("lines", scan.lines);
    lines.number("offset", scan.offset);
    lines.number("start_line", scan.start_line);
    lines.flag("scan_reversed", scan.reversed);
    lines.flag("pads_alternating", scan.com_pads.alternating || scan.seg_pads.alternating);
    lines.flag("pads_swapped", scan.com_pads.banks_swapped || scan.seg_pads.banks_swapped);
    lines.flag("all_on", scan.all_on);
    lines.flag("inverted", scan.inverted);
    lines.flag("zoomed", scan.zoomed);
    lines.number("scroll_area_top", scan.area_top);
    lines.number("scroll_area_rows", scan.area_rows);
}

void report_chip(const Controller& chip, Lines lines) {
    const Registers& r = chip.registers();
    lines.flag("lit", chip.lit());
    lines.count("luminance", chip.luminance());
    lines.count("frame_period_ns", chip.frame_period_ns());
    lines.flag("display_on", r.display_on);
    lines.flag("locked", r.locked);
    lines.flag("pump", r.pump);
    lines.flag("internal_reference", r.internal_reference);
    lines.count("contrast", r.contrast[0]);
    lines.count("master_current", r.master_current);
    lines.count("precharge", r.precharge);
    lines.count("precharge_level", r.precharge_level);
    lines.count("vcomh", r.vcomh);
    lines.count("clock", r.clock);
    lines.count("addressing", static_cast<u8>(r.addressing));
    lines.flag("mirrored", r.mirrored || r.scan.mirrored);
    report_scan(r.scan, lines);
    lines.flag("scrolling", r.scroll.active);
    lines.flag("scroll_leftward", r.scroll.columns_per_step < 0);
    lines.number("scroll_columns_per_step", r.scroll.columns_per_step);
    lines.number("scroll_rows_per_step", r.scroll.rows_per_step);
    lines.number("scroll_frames_per_step", r.scroll.frames_per_step);
    lines.number("scroll_first_page", r.scroll.rows.first / 8);
    lines.number("scroll_last_page", r.scroll.rows.last / 8);
    lines.count("fade", static_cast<u8>(r.fade));
    lines.number("fade_frames_per_step", r.frames_per_fade_step);
}

} // namespace

void report_registers(const Panel& panel, Text& text) {
    for (int index = 0; index < panel.glass().chips; ++index) {
        report_chip(panel.chip(index), {text, index == 0 ? "" : "chip1."});
    }
}

void report_counters(const Panel& panel, Text& text) {
    const Counters& counters = panel.counters();
    Lines lines(text, "");
    lines.count("clocks", counters.clocks);
    lines.count("messages", counters.messages);
    lines.count("longest_message", counters.longest_message);
    lines.count("overclocked", counters.overclocked);
    lines.count("command_bytes", counters.command_bytes);
    lines.count("ram_bytes", counters.ram_bytes);
    lines.count("resets", counters.resets);
    lines.count("pictures", counters.pictures);
    lines.count("blackouts", counters.blackouts);
    lines.count("disturbances", counters.disturbances);
    lines.count("blinks", counters.blinks);
    lines.count("late_writes", counters.late_writes);
    lines.count("torn_writes", counters.torn_writes);
    lines.count("last_change_ns", panel.last_change());
}

} // namespace vpanel
