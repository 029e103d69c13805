// SPDX-License-Identifier: GPL-2.0
// A whole module: glass, one or two controllers, and the pins that they share.
//
//     Panel panel(*find_glass("ssd1306-128x64"));
//     I2cPort bus(panel);
//     bus.write({0x00, 0x8D, 0x14, 0xAF});
//     panel.pixel(0, 0);  panel.counters().clocks;  panel.violations();
//
// Time passes only through wait(), advance_to() and the wire time of the bus ports.
#pragma once

#include "controller.hpp"

namespace vpanel {

class Panel {
public:
    // The glass must fit its chip. The seed decides the noise in RAM and the faults.
    explicit Panel(const Glass& glass, Wiring wiring = {}, u32 seed = 1);

    [[nodiscard]] const Glass& glass() const { return glass_; }
    [[nodiscard]] int width() const { return glass_.width; }
    [[nodiscard]] int height() const { return glass_.height; }
    // What the eye sees, as 0xRRGGBB: grey level n is n * 0x111111. Contrast is in luminance().
    [[nodiscard]] u32 pixel(int x, int y) const;
    // True if no pixel gives light.
    [[nodiscard]] bool dark() const;
    [[nodiscard]] u32 luminance() const { return first_.luminance(); }

    Controller& chip(int index = 0) { return index == 0 ? first_ : second_; }
    [[nodiscard]] const Controller& chip(int index = 0) const {
        return index == 0 ? first_ : second_;
    }
    [[nodiscard]] const Registers& registers(int index = 0) const {
        return chip(index).registers();
    }

    [[nodiscard]] Nanoseconds now() const { return monitor_.now; }
    void advance_to(Nanoseconds time);
    void wait(Nanoseconds duration) { advance_to(now() + duration); }

    // The reset pin starts high; wired supplies start off.
    void set_reset_level(bool high);
    void set_logic_supply(bool on);
    void set_panel_supply(bool on);

    // Faults. An unplugged module loses power and answers nothing.
    void set_plugged(bool plugged);
    void brown_out();
    void scramble();
    // The picture stays, and the bus is ignored until a reset or a loss of power.
    void hang();
    // Tell the model that a transfer was cut short, so that it forgives the arguments that follow.
    void transfer_failed();

    [[nodiscard]] const Counters& counters() const { return monitor_.counters; }
    void reset_counters() { monitor_.counters = {}; }
    [[nodiscard]] Nanoseconds last_change() const { return monitor_.last_change; }
    // One broken rule a line; empty if there is none.
    [[nodiscard]] const char* violations() const { return monitor_.violations(); }
    [[nodiscard]] u32 violation_count() const { return monitor_.violation_count(); }
    void clear_violations() { monitor_.clear_violations(); }
    Monitor& monitor() { return monitor_; }

private:
    Glass glass_;
    Monitor monitor_;
    Controller first_;
    Controller second_; // idle on one-chip glass
};

} // namespace vpanel
