// SPDX-License-Identifier: GPL-2.0-only
#include "registers.hpp"

namespace tinyoled {

void Registers::set_up(const Config& config, Wire& wire, u32 die) {
    config_ = &config;
    chip_ = config.chip;
    wire_ = &wire;
    die_ = die;
}

void Registers::forget() {
    adjusted_.count = 0;
    converter_ = Flag::unknown;
    display_ = {};
    listening_ = set_up_ = quiet_ = false;
}

void Registers::forget_quietly() {
    const u32 adjusted = adjusted_.count;
    forget();
    adjusted_.count = adjusted;
    quiet_ = true;
}

bool Registers::is_spared(const u8* command, u32 size) const {
    return quiet_ && ssd130x::is_analogue(command, size);
}

// A chip cut off in the middle of a command takes the next bytes as its arguments. The fillers
// outlast that; whatever register they land in is set again afterwards.
void Registers::send_fillers() {
    for (u32 i = 0; i < chip_->filler_count; i++) {
        wire_->command(chip_->filler());
        // One short message shows whether the bus works, apart from any length limit.
        if (i == 0 && !listening_)
            wire_->flush();
    }
}

void Registers::send(const Command& command) {
    wire_->select(die_);
    if (!listening_) {
        send_fillers();
        wire_->command(chip_->unlock);
    }
    listening_ = true;
    wire_->command(command);
}

// Left out where the node has its own, or each refresh would flash between the two.
void Registers::send_own(const Command& command) {
    const ExtraCommands& extra = config_->node->extra_commands;
    const u32 opcode = command.bytes[0];
    const bool undoes_greys =
        opcode == chip_->linear_greys.code && extra.has(chip_->grey_table.code);
    if (!extra.has(opcode) && !undoes_greys)
        send(command);
}

void Registers::set(Command& known, const Command& command) {
    if (known != command)
        send(known = command);
}

// An unknown die gets the SSD1306's pump command too, which an SH1106 runs as a column.
void Registers::switch_converter(bool on) {
    if (converter_ == flag_of(on) || !chip_->converter_on.size)
        return;
    converter_ = flag_of(on);
    if (chip_->reads_back && !config_->die_known)
        send(ssd130x::charge_pump(on ? 0x14 : 0x10));
    Command command = on ? chip_->converter_on : chip_->converter_off;
    config_->node->extra_commands.for_each([&](const u8* extra, u32) {
        if (on && extra[0] == command.bytes[0])
            command.bytes[1] = extra[1];
    });
    if (!is_spared(command.bytes, command.size))
        send(command);
}

void Registers::switch_off() {
    quiet_ = false;
    set(display_, op::display.with(false));
    switch_converter(false);
}

void Registers::switch_on() {
    switch_converter(!config_->glass.has(needs_supply));
    set(display_, op::display.with(true));
    quiet_ = false;
}

void Registers::pause() {
    set(display_, op::display.with(false));
}

void Registers::configure(const Wiring& wiring, const Settings& settings) {
    const bool afresh = !set_up_;
    if (afresh)
        send_setup();
    Commands wanted;
    chip_->adjust(*config_,
                  {wiring, settings.brightness, settings.fade, bool(settings["zoom"]),
                   bool(settings["invert"]), bool(settings["all_on"])},
                  wanted);
    for (u32 i = 0; i < wanted.count; i++) {
        const Command& command = wanted.list[i];
        const bool changed = i >= adjusted_.count || command != adjusted_.list[i];
        if (changed || (afresh && !is_spared(command.bytes, command.size)))
            send_own(command);
    }
    adjusted_ = wanted;
}

void Registers::send_setup() {
    set_up_ = true;
    const auto send_unless_spared = [this](const Command& command) {
        if (!is_spared(command.bytes, command.size))
            send_own(command);
    };
    for (const Command& command : chip_->setup)
        send_unless_spared(command);
    if (chip_->addressing == Addressing::page_or_window || !config_->die_known)
        leave_windows_and_scrolling();
    Commands fitting;
    chip_->fit(*config_, fitting);
    fitting.add(config_->glass.command);
    for (u32 i = 0; i < fitting.count; i++)
        send_unless_spared(fitting.list[i]);
    send_extra_commands();
}

// A die that lacks one of these runs its arguments as columns or as a start line, and the paint
// that follows sets both again.
void Registers::leave_windows_and_scrolling() {
    const bool dark = display_ == op::display.with(false);
    const bool solomon = config_->die_known || area_moved_;
    stop_scroll();
    // The start line must stay inside the scroll area, and the area inside the lines scanned.
    // So a short scan is lengthened to restore the area, which only dark glass can hide. To a
    // CH1115 the opcode means another order of its pads, which nothing else would undo.
    if (solomon && chip_->scroll && (config_->lines == chip_->lines || dark)) {
        send(op::multiplex(chip_->lines - 1));
        send(ssd130x::scroll_area(0, chip_->lines));
        area_moved_ = false;
    }
    if (!config_->short_cuts())
        send(ssd130x::page_mode);
}

void Registers::send_extra_commands() {
    const ExtraCommands& extra = config_->node->extra_commands;
    bool unknown = false;
    extra.for_each([&](const u8* command, u32 size) {
        if (*command != chip_->grey_table.code && *command != chip_->converter_on.bytes[0] &&
            !is_spared(command, size))
            wire_->command_bytes(command, size);
        unknown = unknown || !ExtraCommands::size_of(*chip_, *command);
    });
    // In case one lacked an argument. On some chips a filler selects the linear greys.
    if (unknown)
        send_fillers();
    extra.for_each([&](const u8* command, u32 size) {
        if (*command == chip_->grey_table.code)
            wire_->command_bytes(command, size);
    });
}

void Registers::start_scroll(const Scroll& scroll) {
    const Command command = chip_->scroll->command(scroll);
    send(command);
    // The dies differ in how many arguments they take. One that wants more gets fillers, and one
    // that wants fewer has run the last as a start line.
    for (u32 size = command.size; size < ScrollFormat::longest_command; size++)
        send(chip_->filler());
    send(chip_->start_line.with(0));
    if (scroll.rows && (area_moved_ || scroll.area_rows != chip_->lines)) {
        send(ssd130x::scroll_area(scroll.area_top, scroll.area_rows));
        area_moved_ = true;
    }
    send(ssd130x::scrolling.with(true));
}

void Registers::stop_scroll() {
    send(ssd130x::scrolling.with(false));
}

} // namespace tinyoled
