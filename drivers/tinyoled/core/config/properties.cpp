// SPDX-License-Identifier: GPL-2.0-only
#include "properties.hpp"

namespace tinyoled {
namespace {

// More than any real node has
constexpr u32 most_properties = 64, most_warnings = 24;

// Another vendor's prefix or none, another case, and an underscore for a hyphen are all taken.
bool spelt_alike(const char* typed, const char* known) {
    const auto without_vendor = [](const char* name) {
        for (const char* at = name; *at; at++)
            name = *at == ',' || *at == '.' ? at + 1 : name;
        const bool wrong_comma =
            Scanner(name).literal("solomon-") || Scanner(name).literal("solomon_");
        return wrong_comma ? name + 8 : name;
    };
    return Scanner(without_vendor(typed)).word(without_vendor(known));
}

// Whether the kernel or a boot loader reads the property, for any device.
bool is_standard(const char* name) {
    // clang-format off
    static constexpr const char* names[] = {
        "compatible", "reg", "name", "label", "status", "phandle", "device_type", "device",
        "wakeup-source", "post-init-providers", "power-domains", "clocks", "clock-names",
        "interrupts", "secure-status", "pwm-names", "reg-names", "parallel-memories",
        "stacked-memories", "rx-sample-delay-ns", "controller-data"};
    static constexpr const char* beginnings[] = {
        "#", "pinctrl-", "spi-", "linux,", "u-boot,", "bootph-", "interrupt-", "interrupts-",
        "assigned-clock", "zephyr,", "fsl,spi-", "ti,spi-", "nvidia,", "cdns,", "atmel,",
        "st,spi-"};
    // clang-format on
    for (const char* standard : names) {
        if (same_text(name, standard))
            return true;
    }
    for (const char* beginning : beginnings) {
        if (Scanner(name).literal(beginning))
            return true;
    }
    return false;
}

// A name that includes the glass keeps what the table knows of it.
Kind kind_of(const Properties& properties, const Model& model) {
    for (u32 index = 0; index < row_count && !model.preset; index++) {
        if (row_at(index).traits & mainline && properties.has_exactly(row_at(index).property))
            return Kind::mainline;
    }
    if (properties.has_exactly("buswidth"))
        return Kind::fbtft;
    return !model.preset && properties.has_exactly("multiplex-ratio") ? Kind::zephyr : Kind::plain;
}

} // namespace

bool Properties::read() {
    node.name = source_.model;
    node.model = find_model(node.name);
    if (!node.model.chip) {
        refuse("compatible ", node.name, " names no known chip");
        return false;
    }
    node.kind = kind_of(*this, node.model);

    for (u32 row = 0; row < row_count; row++) {
        if (row_at(row).property && has_exactly(row_at(row).property))
            take(row, row_at(row).property);
    }
    for (u32 index = 0; index < most_properties; index++) {
        const char* typed = source_.name_at(source_.context, index);
        if (typed && !is_standard(typed) && find_row(&Row::property, typed) == row_count)
            take_other_spelling(typed);
    }
    for (u32 row = setting_count; row < row_count; row++)
        merge_other_name(row);
    apply_dialects(*this);
    read_commands(*this);
    return !refused_;
}

Given Properties::number(const char* typed) {
    Given number = {typed};
    if (const char* words = text(typed)) {
        Scanner in(words);
        int value = 0;
        number.readable = in.signed_number(value) && !in.more();
        number.value = u32(value);
        if (number.readable)
            warn(typed, " is the text \"", Scanner(words).rest(),
                 "\", taken as a number; write it between < and >");
        return number;
    }
    u32 value = number.value;
    const u32 count = cells(typed, &value, 1);
    number.value = value;
    number.readable = count;
    if (count > 1)
        warn(typed, " has ", count, " cells, but takes one; only the first, ", number.value,
             ", is used");
    return number;
}

void Properties::take_text(const Row& row, Given& given) {
    Scanner in(text(given.name) ?: "not text");
    Text why;
    int word = 0;
    if (row.range.type == Type::chip ? !scan_chip(in, node.chip(), node.stated_chip, why)
                                     : !scan_word(in, row.range.words, word, why))
        refuse(given.name, " ", why.c_str());
    else if (row.range.type == Type::word && in.more())
        refuse(given.name, " has ", in.rest(), " after its value; allowed: one word");
    given.value = word;
}

// Says whether the property applies.
bool Properties::take(u32 index, const char* typed) {
    const Row& row = row_at(index);
    const Type type = row.range.type;
    u32 cell = 1;
    if (!text(typed))
        cells(typed, &cell, 1);
    if (row.traits & zero_is_absent && !cell)
        return true;
    if (const char* reason = why_not(row, node, node.chip())) {
        warn(typed, " is ignored: ", reason);
        return false;
    }

    bool on = cell;
    if (const char* words = text(typed))
        Scanner(words).truth(on);
    Given& given = at(index) = type == Type::number ? number(typed) : Given{typed, on};
    if (type == Type::word || type == Type::chip)
        take_text(row, given);
    else if (row.traits & zero_is_absent && given.readable && !given.value)
        given = {};
    return true;
}

void Properties::take_other_spelling(const char* typed) {
    for (u32 index = 0; index < row_count; index++) {
        const Row& row = row_at(index);
        // The kernel also takes -gpio for -gpios.
        Scanner rest(row.property ?: "");
        const bool is_old_name = Scanner(typed).ends_with("-gpio") && rest.literal(typed);
        if (!row.property || !(is_old_name || spelt_alike(typed, row.property)))
            continue;
        if (at(index))
            warn(typed, " is ignored: ", at(index).name, " overrides it");
        else if (!is_old_name && (row.traits & exact || row.range.type == Type::line))
            warn(typed, " is ignored: did you mean ", row.property, "?");
        else if (take(index, typed) && !is_old_name && !node.link.asking_again)
            port_.say(TINYOLED_INFO, typed, " is read as ", row.property,
                      row.range.type != Type::flag ? "" : (at(index).value ? ", on" : ", off"));
        return;
    }
    warn(typed, " is ignored: the driver has no such property");
}

void Properties::merge_other_name(u32 index) {
    const Row& row = row_at(index);
    Given other = at(index);
    if (!other || !row.note || (row.range.type == Type::flag && !other.value))
        return;
    Given& setting = at(find_row(&Row::property, row.note));
    if (!setting || row.traits & overrides)
        exchange(setting, other);
    if (other && row.range.type != Type::flag)
        warn(other.name, " is ignored: ", setting.name, " overrides it");
}

bool Properties::may_warn() {
    if (node.link.asking_again || warnings_ > most_warnings)
        return false;
    if (warnings_++ < most_warnings)
        return true;
    port_.say(TINYOLED_WARNING, "the node has more faults than these");
    return false;
}

} // namespace tinyoled
