// SPDX-License-Identifier: GPL-2.0-only
#include "power.hpp"

namespace tinyoled {
namespace {

// The time that the panel supply takes to rise or fall. The clock reads whole milliseconds, so
// one more makes sure.
constexpr u32 panel_settle_ms = 100 + 1;

// Some modules refuse the bus for longer than their chip's datasheet says.
constexpr u32 least_start_ms = 10;

// For modules with a slow reset circuit: the longest that a module's datasheet holds the line, and
// that a field library waits afterwards.
constexpr u32 reset_hold_ms = 200;
constexpr u32 reset_recovery_ms = 150;

} // namespace

void Power::set_up(const Description& node, const Port& port) {
    node_ = &node;
    port_ = &port;
}

void Power::drive_reset(tinyoled_reset action) const {
    port_->reset(port_->context, action, node_->reset_active_low);
}

// The claim is given up meanwhile, so a neighbour may move the line too. A set-up follows anyway.
void Power::reset() {
    reset_is_due_ = false;
    if (!link().has_reset)
        return;
    drive_reset(TINYOLED_RESET_HOLD);
    port_->wait_ms(reset_hold_ms);
    drive_reset(TINYOLED_RESET_PULSE);
    port_->wait_ms(max(reset_recovery_ms, (*node_)["ready-time-ms"].value));
}

bool Power::reset_if_due() {
    const bool due = reset_is_due_;
    if (due)
        reset();
    return due;
}

void Power::reset_briefly() const {
    drive_reset(TINYOLED_RESET_PULSE);
    if (link().has_reset)
        port_->wait_ms(max(least_start_ms, (*node_)["ready-time-ms"].value));
}

int Power::switch_logic_supply(bool on) {
    if (!link().switches_logic || logic_supply_on_ == on)
        return 0;
    const int error = port_->supply(port_->context, TINYOLED_LOGIC, on);
    if (!error)
        logic_supply_on_ = on;
    return error;
}

int Power::logic_on() {
    if (link().switches_logic || link().switches_panel) {
        drive_reset(TINYOLED_RESET_HOLD);
        if (const int error = has_lone_rail() ? panel_on() : switch_logic_supply(true))
            return error;
        port_->wait_ms(max(max<u32>(node_->chip().logic_settle_ms, least_start_ms),
                           (*node_)["ready-time-ms"].value));
    }
    logic_on_ = true;
    ask_for_reset();
    return 0;
}

int Power::panel_on() {
    if (panel_on_ || !link().switches_panel)
        return 0;
    if (const int error = port_->supply(port_->context, TINYOLED_PANEL, true))
        return error;
    panel_on_ = true;
    panel_settled_at_ = port_->now() + panel_settle_ms;
    return 0;
}

void Power::await_panel() const {
    const u64 now = port_->now();
    if (now < panel_settled_at_)
        port_->wait_ms(u32(panel_settled_at_ - now));
}

int Power::panel_off(bool discharge) {
    if (discharge && (panel_on_ || link().switches_logic))
        port_->wait_ms(panel_settle_ms);
    if (!panel_on_)
        return 0;
    if (const int error = port_->supply(port_->context, TINYOLED_PANEL, false))
        return error;
    panel_on_ = false;
    panel_settled_at_ = port_->now() + panel_settle_ms;
    if (has_lone_rail()) {
        drive_reset(TINYOLED_RESET_HOLD);
        logic_on_ = false;
    }
    return 0;
}

int Power::logic_off() {
    if (!logic_on_)
        return switch_logic_supply(false);
    const bool switched = link().switches_logic;
    if (switched)
        await_panel();
    // A high reset line would feed the unpowered chip through its protection diode.
    drive_reset(switched ? TINYOLED_RESET_HOLD : TINYOLED_RESET_LEAVE);
    logic_on_ = false;
    return switch_logic_supply(false);
}

int Power::all_off() {
    const int error = panel_off(false);
    const int logic_error = logic_off();
    return error ? error : logic_error;
}

} // namespace tinyoled
