// SPDX-License-Identifier: GPL-2.0
// Supplies, the reset pin, the rules of their order and timing, and faults.
#include "controller.hpp"

namespace vpanel {
namespace {

// The Allvision SSD1306 module: from reset to the first command, and from VBAT off to VDD off.
constexpr Nanoseconds reset_recovery = microseconds(3);
constexpr u32 vbat_to_logic_off_ms = 50;

} // namespace

bool Controller::listens() {
    if (!plugged_)
        return false;
    if (!logic_on_) {
        monitor_.violation() << "bus traffic without the logic supply";
        return false;
    }
    if (in_reset_) {
        monitor_.violation() << "bus traffic while reset is low";
        return false;
    }
    if (hung_ || (was_reset_ && since(reset_edge_at_) < milliseconds(wiring_.reset_recovery_ms)))
        return false;
    if (was_reset_ && chip_.die == Die::ssd1306 && since(reset_edge_at_) < reset_recovery) {
        monitor_.violation() << "bus traffic within 3 us of the end of reset";
    }
    if (wiring_.logic_supply && since(logic_on_at_) < milliseconds(chip_.logic_to_command_ms)) {
        monitor_.violation() << "bus traffic within " << chip_.logic_to_command_ms
                             << " ms of the logic supply";
    }
    return true;
}

void Controller::set_reset_level(bool high) {
    if (!wiring_.reset || in_reset_ == !high)
        return;
    in_reset_ = !high;
    const Nanoseconds width = since(reset_edge_at_);
    reset_edge_at_ = monitor_.now;
    if (!logic_on_ || !plugged_)
        return;

    if (in_reset_) {
        ++monitor_.counters.resets;
        reset_registers();
        update_glass();
        return;
    }
    was_reset_ = true;
    hung_ = width < milliseconds(wiring_.reset_hold_ms);
    if (width < microseconds(chip_.reset_pulse_us)) {
        monitor_.violation() << "reset pulse of " << width << " ns; the " << chip_.name << " needs "
                             << chip_.reset_pulse_us << " us";
    }
    if (wiring_.logic_supply && since(logic_on_at_) < milliseconds(chip_.logic_to_reset_ms)) {
        monitor_.violation() << "reset ends within " << chip_.logic_to_reset_ms
                             << " ms of the logic supply";
    }
}

void Controller::set_logic_supply(bool on) {
    if (!wiring_.logic_supply || on == logic_on_)
        return;
    if (on) {
        // A pulse counts only from the moment that the die has power.
        logic_on_at_ = reset_edge_at_ = monitor_.now;
    } else if (plugged_) {
        u32 wait_ms = chip_.supply_to_logic_off_ms;
        if (uses_pump() && wait_ms > vbat_to_logic_off_ms)
            wait_ms = vbat_to_logic_off_ms;
        if (registers_.display_on)
            monitor_.violation() << "logic supply off with the display on";
        if (wiring_.panel_supply && panel_on_) {
            monitor_.violation() << "logic supply off before the panel supply";
        } else if (panel_was_on_ && since(panel_switched_at_) < milliseconds(wait_ms)) {
            monitor_.violation() << "logic supply off within " << wait_ms
                                 << " ms of the panel supply";
        }
    }
    logic_on_ = on;
    was_reset_ = false;
    if (!on)
        lose_state();
}

void Controller::set_panel_supply(bool on) {
    if (!wiring_.panel_supply || on == panel_on_)
        return;
    if (plugged_ && on) {
        const bool reset_done = was_reset_ || (in_reset_ && since(reset_edge_at_) >=
                                                                microseconds(chip_.reset_pulse_us));
        if (!logic_on_) {
            monitor_.violation() << "panel supply on before the logic supply";
        } else if (wiring_.reset && wiring_.logic_supply && !uses_pump() && !reset_done) {
            monitor_.violation() << "VCC on before reset";
        }
    } else if (plugged_ && registers_.display_on) {
        monitor_.violation() << "panel supply off with the display on";
    } else if (plugged_ && uses_pump() && registers_.pump && !chip_.is_sinowealth()) {
        monitor_.violation() << "VBAT off with the charge pump enabled";
    }
    panel_on_ = on;
    panel_was_on_ = true;
    panel_switched_at_ = monitor_.now;
    update_glass();
}

void Controller::check_display_on() {
    if (!panel_on_) {
        complain("comes before the panel supply");
    } else if (wiring_.panel_supply &&
               since(panel_switched_at_) < milliseconds(chip_.supply_to_display_ms)) {
        complain("comes before the panel supply has settled");
    }
    if (registers_.reserved_supply)
        complain("comes before ADh has selected the external supply");
    if (registers_.pump && chip_.has_pump && wiring_.external_vcc) {
        complain("runs the charge pump against an external VCC");
    }
}

void Controller::lose_state() {
    hung_ = wiring_.reset_hold_ms != 0;
    reset_registers();
    update_glass();
    fill_with_noise(Cell::never_written);
}

void Controller::set_plugged(bool plugged) {
    if (plugged == plugged_)
        return;
    plugged_ = plugged;
    // The die resets itself as power returns.
    if (plugged) {
        was_reset_ = true;
    } else {
        lose_state();
    }
}

void Controller::brown_out() {
    lose_state();
}

// Every register that the die has a command for takes a random value.
void Controller::scramble() {
    if (!powered())
        return;
    const Command* half_received = nullptr;
    u8 half_received_opcode = 0;
    int candidates = 0;

    fill_with_noise(Cell::written);
    if (shown_lit_)
        monitor_.count_picture();
    excused_ = true;
    registers_.extended_unlocked = true;
    const int first = noise_.below(256);
    for (int index = 0; index < 256; ++index) {
        opcode_ = static_cast<u8>(first + index * 77); // an odd stride visits each opcode once
        const Command* command = chip_.commands->find(opcode_);
        if (command == nullptr || command->op == Op::modify_begin)
            continue;
        argument_count_ = command->arguments;
        for (int at = 0; at < argument_count_; ++at)
            arguments_[at] = static_cast<u8>(noise_.next() >> 24);
        if (argument_count_ > 0 && noise_.below(++candidates) == 0) {
            half_received = command;
            half_received_opcode = opcode_;
        }
        if (command->op != Op::scroll_stop)
            apply(*command);
    }

    const bool can_scroll =
        chip_.commands->find(chip_.die == Die::ssd1351 ? 0x9F : 0x2F) != nullptr;
    registers_.scroll.active = can_scroll && noise_.coin();
    registers_.scan.area_shift = 0;
    registers_.display_on = panel_on_ && noise_.coin();
    registers_.extended_unlocked = noise_.coin();
    scroll_stepped_at_ = frame_epoch_ = monitor_.now;
    lost_ = 0;

    excused_ = noise_.coin() && !registers_.locked && half_received != nullptr;
    pending_ = excused_ ? half_received : nullptr;
    opcode_ = half_received_opcode;
    argument_count_ = excused_ ? noise_.below(half_received->arguments) : 0;
    update_glass();
}

} // namespace vpanel
