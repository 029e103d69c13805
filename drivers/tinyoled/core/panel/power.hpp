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

    // Ends with a reset.
    [[nodiscard]] int logic_on();
    void reset();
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
    // The chip is powered and out of reset.
    bool logic_on_ = false;
    bool logic_supply_on_ = false;
    bool panel_on_ = false;
    u64 panel_settled_at_ = 0;
};

} // namespace tinyoled
