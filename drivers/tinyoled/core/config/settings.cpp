// SPDX-License-Identifier: GPL-2.0-only
#include "settings.hpp"

namespace tinyoled {
namespace {

template <class Field>
bool read_number(Scanner& in, const char* what, int least, int most, Field& field, Text& why) {
    const Quote typed = in.this_word();
    int value = 0;
    // What may follow a number in a list of options
    const bool readable =
        in.signed_number(value) &&
        (in.at_word_end() || Scanner(in).literal("-") || Scanner(in).literal("+"));
    if (readable && value >= least && value <= most) {
        field = Field(value);
        return true;
    }
    why << what << " is " << (readable ? Quote{typed.first, in.this_word().first} : typed)
        << "; allowed: " << least << " to " << most;
    return false;
}

bool expect(bool condition, const char* allowed, Text& why) {
    if (!condition)
        why << "allowed: " << allowed;
    return condition;
}

bool says_off(Scanner& in) {
    Scanner ahead = in;
    bool on = true;
    if (ahead.truth(on) && !on)
        in = ahead;
    return !on;
}

void show_fade(const Fade& fade, Text& out) {
    if (fade.mode == Fade::off)
        out << "off";
    else
        out << (fade.mode == Fade::out ? "out" : "blink") << " frames=" << fade.frames;
}

bool store_fade(Scanner& in, Fade& fade, Text& why) {
    static constexpr const char* syntax = "off, or out|blink [frames=8|16|...|128]";
    if (says_off(in))
        return true;
    fade.mode = in.word("out") ? Fade::out : in.word("blink") ? Fade::blink : Fade::off;
    if (fade.mode == Fade::off)
        return expect(false, syntax, why);
    return !in.more() || (expect(in.literal("frames="), syntax, why) &&
                          read_number(in, "frames", 8, 128, fade.frames, why) &&
                          expect(fade.frames % 8 == 0, syntax, why));
}

void show_scroll(const Config& config, const Scroll& scroll, Text& out) {
    if (scroll.direction == Scroll::off) {
        out << "off";
        return;
    }
    out << (scroll.direction == Scroll::left ? "left" : "right") << " pages=" << scroll.first_page
        << "-" << scroll.last_page << " frames=" << config.chip->scroll->frames[scroll.interval]
        << " rows=" << scroll.rows << " area=" << scroll.area_top << "+" << scroll.area_rows;
}

bool read_interval(const ScrollFormat& format, Scanner& in, Scroll& scroll, Text& why) {
    const Quote typed = in.this_word();
    u32 frames = 0;
    in.number(frames);
    for (u32 code = 0; code < count_of(format.frames); code++) {
        if (frames && format.frames[code] == frames) {
            scroll.interval = code;
            return true;
        }
    }
    why << "frames is " << typed << "; allowed:";
    for (const u32 allowed : format.frames) {
        if (allowed)
            why << " " << allowed;
    }
    return false;
}

constexpr const char* scroll_syntax =
    "off, or left|right [pages=FIRST-LAST] [frames=N] [rows=N] [area=TOP+ROWS]";

bool read_scroll_option(const Config& config, Scanner& in, Scroll& scroll, Text& why) {
    const int lines = int(config.lines), last_page = (lines - 1) / 8;
    if (in.literal("pages="))
        return read_number(in, "the first page", 0, last_page, scroll.first_page, why) &&
               expect(in.literal("-"), scroll_syntax, why) &&
               read_number(in, "the last page", scroll.first_page, last_page, scroll.last_page,
                           why);
    if (in.literal("frames="))
        return read_interval(*config.chip->scroll, in, scroll, why);
    if (in.literal("rows="))
        return read_number(in, "rows", 0, lines - 1, scroll.rows, why);
    return expect(in.literal("area="), scroll_syntax, why) &&
           read_number(in, "the area's top", 0, lines - 1, scroll.area_top, why) &&
           expect(in.literal("+"), scroll_syntax, why) &&
           read_number(in, "the area's height", 1, lines - scroll.area_top, scroll.area_rows, why);
}

bool store_scroll(const Config& config, Scanner& in, Scroll& scroll, Text& why) {
    if (says_off(in))
        return true;
    scroll.direction = in.word("left")    ? Scroll::left
                       : in.word("right") ? Scroll::right
                                          : Scroll::off;
    if (scroll.direction == Scroll::off)
        return expect(false, scroll_syntax, why);
    scroll.last_page = (config.lines - 1) / 8;
    scroll.area_rows = config.lines;
    while (in.more()) {
        if (!read_scroll_option(config, in, scroll, why) ||
            !expect(in.at_word_end(), scroll_syntax, why))
            return false;
    }
    if (scroll.rows < scroll.area_rows)
        return true;
    why << "rows is " << scroll.rows << "; allowed in this area: 0 to " << scroll.area_rows - 1;
    return false;
}

} // namespace

Settings initial_settings(const Config& config) {
    Settings settings;
    settings.brightness = u8(config.brightness);
    settings.brightness_chosen = bool((*config.node)["default-brightness"]);
    settings.chip = config.chip;
    for (u32 row = 0; row < file_count; row++) {
        const Given& given = config.node->given[row];
        settings.values[row] = given ? int(given.value) : row_at(row).range.usual;
    }
    return settings;
}

bool has_file(const Config& config, u32 row) {
    return row < file_count && !why_not(row_at(row), *config.node, *config.chip);
}

void show(const Config& config, const Settings& settings, u32 row, Text& out) {
    const Range& range = row_at(row).range;
    if (range.type == Type::scroll)
        show_scroll(config, settings.scroll, out);
    else if (range.type == Type::fade)
        show_fade(settings.fade, out);
    else if (range.type == Type::chip)
        out << config.chip->name;
    else if (range.type == Type::kind)
        out << config.chip->kind();
    else if (range.type == Type::word)
        out << range.words.first[settings.values[row]];
    else
        out << settings.values[row];
}

bool store(const Config& config, Settings& settings, u32 row, Scanner& in, Text& why) {
    const Range& range = row_at(row).range;
    int& value = settings.values[row];
    bool on = false;
    switch (range.type) {
    case Type::scroll:
        return store_scroll(config, in, settings.scroll = {}, why);
    case Type::fade:
        return store_fade(in, settings.fade = {}, why);
    case Type::number:
        return read_number(in, "the value", range.least, range.most, value, why);
    case Type::word:
        return scan_word(in, range.words, value, why << "the value ");
    case Type::chip:
        return scan_chip(in, config.node->chip(), settings.chip, why << "the value ");
    case Type::trigger:
        value = true;
        return expect(in.truth(on) && on, "1", why);
    default:
        if (!in.truth(on)) {
            why << "the value is " << in.rest() << "; allowed: 0, 1, off, on, no or yes";
            return false;
        }
        value = on;
        return expect(!settings["zoom"] || !config.glass.has(sequential_pins),
                      "0, since this glass has sequential COM pins", why);
    }
}

} // namespace tinyoled
