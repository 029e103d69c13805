// SPDX-License-Identifier: GPL-2.0-only
// One chip's registers: the wanted state against the known one.
#pragma once

#include "../config/settings.hpp"
#include "wire.hpp"

namespace tinyoled {

class Registers {
public:
    void set_up(const Config& config, Wire& wire, u32 die);

    // Everything is sent again, starting with NOPs that end a half-received command.
    void forget();
    // The same, except for analogue settings that have not changed.
    void forget_quietly();

    // Each of these sends only what is not known to be so. In this order they light the panel.
    void switch_off();
    void stop_scroll();
    void configure(const Wiring& wiring, const Settings& settings);
    void start_scroll(const Scroll& scroll);
    void switch_on();
    // Switches off the display alone, until switch_on().
    void pause();

private:
    void send(const Command& command);
    void set(Command& known, const Command& command);
    bool is_spared(const u8* command, u32 size) const;
    void send_own(const Command& command);
    void send_fillers();
    void send_setup();
    void leave_windows_and_scrolling();
    void send_extra_commands();
    void switch_converter(bool on);

    const Config* config_ = nullptr;
    const Chip* chip_ = nullptr;
    Wire* wire_ = nullptr;
    u32 die_ = 0;
    // The commands last sent for each register.
    Commands adjusted_;
    Flag converter_ = Flag::unknown;
    Command display_;
    bool listening_ = false;
    bool set_up_ = false;
    // From forget_quietly() until the panel is next switched on or off
    bool quiet_ = false;
    bool area_moved_ = false;
};

} // namespace tinyoled
