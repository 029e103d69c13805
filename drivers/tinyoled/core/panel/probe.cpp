// SPDX-License-Identifier: GPL-2.0-only
#include "probe.hpp"

#include "../config/properties.hpp"
#include "identify.hpp"

namespace tinyoled {
namespace {

[[gnu::noinline]] bool resolve_as(const Chip& chip, const Description& node, const Port& port,
                                  Config& config) {
    Text why;
    if (!resolve(node, chip, node.says("solomon,swap-rows"), config, why))
        port.say(TINYOLED_ERROR, why.c_str());
    return !why.size();
}

void explain_silence(const Description& node, const Port& port, int error) {
    constexpr const char* silence = "no panel answers at this address (error ";
    const u32 address = node.link.i2c_address;
    if (error == TINYOLED_TIMED_OUT)
        port.say(TINYOLED_ERROR, silence, error, "); the bus is stuck: check its pull-up ",
                 "resistors and the wiring. It will be asked again");
    else if (address == 0x78 || address == 0x7A)
        port.say(TINYOLED_ERROR, silence, error, "); 0x", Hex{address},
                 " on a module counts the read bit, so set reg to 0x3",
                 address == 0x78 ? "c" : "d");
    else if (address && address != 0x3C && address != 0x3D)
        port.say(TINYOLED_ERROR, silence, error, "); reg is 0x", Hex{address},
                 ", and these chips are at 0x3c or 0x3d");
    else if (node.reset_flagged_high)
        port.say(TINYOLED_ERROR, silence, error, "); reset-gpios is flagged active high, which ",
                 "holds the chip in reset; make its flag GPIO_ACTIVE_LOW (1)");
    else if (node.says("solomon,no-ack"))
        port.say(TINYOLED_ERROR, silence, error, "); this adapter does not obey solomon,no-ack: ",
                 "put the panel on an i2c-gpio bus");
    else
        port.say(TINYOLED_ERROR, silence, error,
                 "); check reg, the wiring and the power. It will be asked again");
}

// Boot waits for the first probe, so there only a silent module gets the long reset.
int reset_and_ping(const Description& node, Power& power, Prober& prober, const Chip& chip) {
    if (node.link.asking_again)
        power.reset();
    else
        power.reset_briefly();
    const int error = prober.ping(chip);
    return error && error != TINYOLED_TIMED_OUT && power.reset_if_due() ? prober.ping(chip) : error;
}

tinyoled_result ask_the_chip(Description& node, const Port& port, Power& power, u8* buffer,
                             Config& config) {
    if (node.says("solomon,no-ack"))
        port.ignore_nak(port.context);
    if (const int error = power.logic_on()) {
        port.say(TINYOLED_ERROR, "cannot switch on ",
                 node.link.switches_logic ? "vdd-supply" : "the supply", ": error ", error);
        return TINYOLED_NO_POWER;
    }
    Prober prober(port, buffer);
    if (const int error = reset_and_ping(node, power, prober, *config.chip)) {
        if (!node.link.asking_again)
            explain_silence(node, port, error);
        return error == TINYOLED_TIMED_OUT ? TINYOLED_BUS_STUCK : TINYOLED_NO_ANSWER;
    }
    if (!node.can_read() || node.stated_chip || !node.chip().lookalike)
        return TINYOLED_OK;
    const Chip* found = node.found_chip = prober.identify(node.chip());
    if (!found)
        return TINYOLED_OK;
    if (found != &node.chip()) {
        Text name;
        for (const char* letter = found->name; *letter; letter++)
            name << (*letter >= 'a' ? char(*letter - 'a' + 'A') : *letter);
        port.say(TINYOLED_INFO, "the node says ", node.chip().name, ", but the chip answers as an ",
                 name.c_str(), "; driving it as one");
    }
    if (!resolve_as(*found, node, port, config))
        return TINYOLED_BAD_NODE;
    // A die that cannot be read may yet be a clone of the SH1106, if the node says so.
    config.die_known = config.die_known || found->reads_back || !node.chip().reads_back;
    return TINYOLED_OK;
}

tinyoled_result examine(const tinyoled_node& node, const Port& port, Memory& scratch, Power& power,
                        Description& description, Config& config) {
    Properties* properties = scratch.make<Properties>(port, node, description, port);
    u8* buffer = scratch.take<u8>(port, Prober::buffer_size);
    if (scratch.exhausted())
        return TINYOLED_NO_MEMORY;
    if (!properties->read())
        return TINYOLED_BAD_NODE;
    const Chip* stated = description.stated_chip;
    if (!resolve_as(stated ? *stated : likeliest_chip(description), description, port, config))
        return TINYOLED_BAD_NODE;

    const tinyoled_result result = description.link.bus == TINYOLED_I2C
                                       ? ask_the_chip(description, port, power, buffer, config)
                                       : TINYOLED_OK;
    const Given& column = description["solomon,col-offset"];
    if (result == TINYOLED_OK && !stated && !config.die_known && column &&
        config.chip->segments > description.chip().segments)
        port.say(TINYOLED_INFO, column.name, " is ", column.value, ", for which only the ",
                 config.chip->name, " has room; driving the chip as one");
    return result;
}

} // namespace

tinyoled_result probe_panel(const tinyoled_node& node, const Port& port, Power& power,
                            Description& description, Config& config) {
    Memory scratch;
    power.set_up(description, port);
    const tinyoled_result result = examine(node, port, scratch, power, description, config);
    scratch.release(port);
    return result;
}

} // namespace tinyoled
