// SPDX-License-Identifier: GPL-2.0-only
// The properties that hold commands: solomon,extra-commands, and fbtft's init, gamma and backlight.
#include "properties.hpp"

namespace tinyoled {
namespace {

void add_command(Properties& in, const char* typed, const u8* command, u32 size) {
    const Hex opcode = {command[0]};
    const ExtraCommands::Verdict verdict =
        in.node.extra_commands.add(in.node.chip(), command, size);
    if (verdict == ExtraCommands::reserved)
        in.refuse(typed, " holds ", opcode, ", which the driver sets itself; allowed: commands ",
                  "that leave addressing, mapping, contrast and on/off alone");
    else if (verdict == ExtraCommands::wrong_length)
        in.refuse(typed, " gives ", opcode, " ", size - 1,
                  " arguments; allowed: ", ExtraCommands::size_of(in.node.chip(), opcode.byte) - 1,
                  ", and a / before the next command");
    else if (verdict == ExtraCommands::no_room)
        in.refuse(typed, " is too long; allowed: ", ExtraCommands::room,
                  " bytes, counting one more for each command");
}

void read_extra_commands(Properties& in, const char* typed) {
    if (!in.text(typed))
        in.refuse(typed, " is not text; allowed: commands in quotes, as in \"B5 03\"");
    for (u32 index = 0; in.text(typed, index); index++) {
        for (Scanner text(in.text(typed, index)); text.more();) {
            u8 command[ExtraCommands::longest];
            u32 size = 0;
            while (size < sizeof command && text.more() && text.hex_byte(command[size]))
                size++;
            if (!size || (text.more() && !text.literal("/")))
                return in.refuse(typed, " holds ", text.this_word(), "; allowed: up to 64 ",
                                 "hexadecimal bytes a command, as in B5 03/AD 30");
            add_command(in, typed, command, size);
        }
    }
}

// The bytes of init without its delays, and which of them are marked as commands.
struct Script {
    static constexpr u32 longest = 160;

    u8 bytes[longest];
    bool marked[longest];
    u32 size = 0;

    [[gnu::noinline]] bool read(const Properties& in, const char* typed) {
        constexpr u32 command_mark = 1 << 24, delay_mark = 1 << 25;
        u32 cells[longest];
        const u32 count = in.cells(typed, cells, longest);
        for (u32 i = 0; i < min(count, longest); i++) {
            marked[size] = cells[i] & command_mark;
            bytes[size] = u8(cells[i]);
            size += !(cells[i] & delay_mark);
        }
        return count && count <= longest;
    }

    // Where arguments travel as commands each has a mark too, so only the opcode tells the size.
    u32 command_size(const Chip& chip, u32 at) const {
        if (!chip.arguments_are_data())
            return ExtraCommands::size_of(chip, bytes[at]);
        u32 end = at + 1;
        while (end < size && !marked[end])
            end++;
        return end - at;
    }
};

[[gnu::noinline]] void read_init(Properties& in, const char* typed) {
    const Chip& chip = in.node.chip();
    Script script;
    if (!script.read(in, typed))
        return in.warn(typed, " is ignored: allowed are 1 to ", Script::longest, " cells");
    Text left_out;
    for (u32 at = 0, size = 0; at < script.size; at += size) {
        const u8* command = script.bytes + at;
        size = script.command_size(chip, at);
        if (!size || size > ExtraCommands::longest || at + size > script.size) {
            left_out << " and all from " << Hex{*command} << " on";
            break;
        }
        if (*command == op::contrast.code && chip.bits == 1 && !in["default-brightness"])
            in["default-brightness"] = {typed, command[1]};
        else if (in.node.extra_commands.add(chip, command, size) != ExtraCommands::taken)
            left_out << " " << Hex{*command};
    }
    if (left_out.size())
        in.warn(typed, " is obeyed, except for what the driver sets itself or does not know:",
                left_out.c_str());
}

// One hexadecimal number for mono glass, and for colour glass each step of the grey table.
[[gnu::noinline]] bool obey_gamma(Properties& in, Scanner text) {
    const Chip& chip = in.node.chip();
    u8 table[ExtraCommands::longest] = {chip.grey_table.code};
    u32 count = 0, sum = 0;
    for (u32 step = 0; text.more() && count + 1 < sizeof table && text.hex_number(step);) {
        if (step > 255 || (sum += step) > 255)
            return false;
        table[++count] = u8(sum);
        if (!text.literal(","))
            text.literal(";");
    }
    if (text.more() || chip.bits != 1 || count != 1)
        return !text.more() && chip.bits == 16 && sum <= 180 &&
               in.node.extra_commands.add(chip, table, count + 1) == ExtraCommands::taken;
    Given& brightness = in["default-brightness"];
    if (!brightness || brightness.name == in["init"].name)
        brightness = {"gamma", sum};
    return true;
}

} // namespace

void read_commands(Properties& in) {
    if (const Given& commands = in["solomon,extra-commands"])
        read_extra_commands(in, commands.name);
    if (const Given& init = in["init"])
        read_init(in, init.name);

    const char* curve = in["gamma"] ? in.text("gamma") : nullptr;
    if (in["gamma"] && !curve && !in["solomon,gamma"])
        in["solomon,gamma"] = in.number("gamma");
    else if (in["gamma"] && !(curve && obey_gamma(in, Scanner(curve))))
        in.warn("gamma is ignored: allowed are one contrast for mono glass, and a whole grey ",
                "table that adds up to 180 at most for colour glass");

    // fbtft's 2 means a backlight on the chip's own pin, and its 1 one on led-gpios.
    const Command& pin_high = in.node.chip().pin_high;
    if (in["backlight"].value == 2 && pin_high.size)
        in.node.extra_commands.add(in.node.chip(), pin_high.bytes, pin_high.size);
    else if (in["backlight"] && !in["led-gpios"])
        in.warn(in["backlight"].name, " is ignored: an OLED makes its own light");
}

} // namespace tinyoled
