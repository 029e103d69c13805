// SPDX-License-Identifier: GPL-2.0-only
// The supplies and the reset line, in the datasheets' order and with their delays. A supply that
// the board does not switch costs no wait.
#pragma once

#include "../config/config.hpp"

namespace tinyoled {

class Power {
public:
    void set_up(const Description& node, const Port& port);

    bool logic_is_on() const { return logic_on_; }

    // Leaves a reset due, if the board has the line.
    [[nodiscard]] int logic_on();
    void ask_for_reset() { reset_is_due_ = link().has_reset; }
    // Long enough for the slowest module. Says whether one was due.
    bool reset_if_due();
    void reset();
    // For a probe, which must not hold up boot. It is enough for a chip, but not for every module.
    void reset_briefly() const;
    [[nodiscard]] int panel_on();
    // Waits for the panel supply to finish rising or falling.
    void await_panel() const;

    // The display must be off. With `discharge`, the glass is given time to empty first.
    [[nodiscard]] int panel_off(bool discharge);
    [[nodiscard]] int logic_off();
    // With no regard for the glass.
    [[nodiscard]] int all_off();

private:
    const tinyoled_link& link() const { return node_->link; }
    // Whatever its name, it may feed the logic too, as on a module with four pins.
    bool has_lone_rail() const { return link().switches_panel && !link().switches_logic; }
    void drive_reset(tinyoled_reset action) const;
    int switch_logic_supply(bool on);

    const Description* node_ = nullptr;
    const Port* port_ = nullptr;
    bool logic_on_ = false;
    bool reset_is_due_ = false;
    bool logic_supply_on_ = false;
    bool panel_on_ = false;
    u64 panel_settled_at_ = 0;
};

} // namespace tinyoled
