// SPDX-License-Identifier: GPL-2.0-only
#include "api.h"

#include "panel/panel.hpp"
#include "panel/shadow_image.hpp"
#include "picture/console_colours.hpp"
#include "picture/outputs.hpp"

using namespace tinyoled;

struct tinyoled_core : Panel {
    using Panel::Panel;
};

tinyoled_result tinyoled_core_create(const tinyoled_node* node, const tinyoled_link* link,
                                     const tinyoled_port* port, tinyoled_core** core) {
    void* memory = port->allocate(port->context, sizeof(tinyoled_core));
    if (!memory)
        return TINYOLED_NO_MEMORY;
    auto* panel = new (Place{memory}) tinyoled_core(*port);
    const tinyoled_result result = panel->probe(*node, *link);
    if (result == TINYOLED_OK)
        *core = panel;
    else
        tinyoled_core_destroy(panel);
    return result;
}

void tinyoled_core_destroy(tinyoled_core* core) {
    const Port& port = core->port();
    core->release();
    port.release(port.context, core);
}

void tinyoled_core_info(const tinyoled_core* core, tinyoled_info* info) {
    const Config& config = core->config();
    *info = {.chip = config.chip->name,
             .width = config.glass.width,
             .height = config.glass.height,
             .width_mm = config.width_mm,
             .height_mm = config.height_mm,
             .bits = config.chip->bits,
             .frame_ns = config.frame_ns(),
             .fb_depth = config.node->fb_depth,
             .brightness = config.brightness,
             .no_console = config.node->no_console,
             .lit_at_halt = config.node->lit_at_halt};
    if (config.quarter_turns & 1) {
        exchange(info->width, info->height);
        exchange(info->width_mm, info->height_mm);
    }
}

void tinyoled_core_summary(const tinyoled_core* core, char* line) {
    Text text;
    summarise(core->mailbox().config, text);
    copy_bytes(line, text.c_str(), text.size() + 1);
}

bool tinyoled_core_outputs(const tinyoled_core* core, const tinyoled_source* source,
                           tinyoled_outputs* outputs) {
    const Mailbox& box = core->mailbox();
    const Orientation plane =
        Orientation{false, source->reflect_x, source->reflect_y}.turned(source->quarter_turns);
    return find_outputs(box.config, place(box.config, box.settings.corrections, plane), *outputs);
}

void tinyoled_core_damage(tinyoled_core* core, int x1, int y1, int x2, int y2) {
    core->mailbox().damage.include({x1, y1, x2, y2});
}

void tinyoled_core_set_power(tinyoled_core* core, tinyoled_power power) {
    core->mailbox().settings.power = power;
}

void tinyoled_core_set_backlight(tinyoled_core* core, u32 brightness, bool on) {
    core->mailbox().settings.brightness = u8(min(brightness, 255U));
    core->mailbox().settings.backlight_on = on;
}

void tinyoled_core_refresh(tinyoled_core* core) {
    core->mailbox().settings.refresh_requests++;
}

void tinyoled_core_latch(tinyoled_core* core) {
    core->latch();
}

const char* tinyoled_attribute_name(u32 index) {
    return attribute(index) ? attribute(index)->name : nullptr;
}

u32 tinyoled_core_attribute_mode(const tinyoled_core* core, u32 index) {
    const Attribute* found = attribute(index);
    if (!found || !found->exists(core->mailbox().config))
        return 0;
    return (found->show ? 0444 : 0) | (found->store ? 0200 : 0);
}

void tinyoled_core_show(const tinyoled_core* core, u32 index, char* value) {
    Text text;
    if (tinyoled_core_attribute_mode(core, index) & 0444)
        attribute(index)->show(core->mailbox().config, core->mailbox().settings, text);
    copy_bytes(value, text.c_str(), text.size() + 1);
}

bool tinyoled_core_store(tinyoled_core* core, u32 index, const char* text, u32 length, char* why) {
    // Parsed into a copy, so that a bad value changes nothing.
    Settings settings = core->mailbox().settings;
    Scanner input(text, length);
    Text complaint;
    input.more();
    if (!(tinyoled_core_attribute_mode(core, index) & 0200)) {
        complaint << "cannot be set";
    } else if (attribute(index)->store(core->mailbox().config, input, settings, complaint)) {
        if (input.more())
            complaint << "unexpected text after the value";
        else if (core->request(settings, complaint))
            return true;
    }
    copy_bytes(why, complaint.c_str(), complaint.size() + 1);
    return false;
}

void tinyoled_core_draw(tinyoled_core* core, const tinyoled_source* source) {
    core->draw(*source);
}

u32 tinyoled_core_sync(tinyoled_core* core, u32 refresh_seconds) {
    return core->sync(refresh_seconds);
}

void tinyoled_core_stats(const tinyoled_core* core, tinyoled_stats* stats) {
    *stats = core->stats();
}

u32 tinyoled_core_shadow_image(const tinyoled_core* core, u8* file) {
    return write_shadow_image(*core, file);
}

bool tinyoled_parse_number(const char* text, u32* value, char* typed) {
    Scanner input(text);
    Text quoted;
    input.more();
    quoted << input.rest();
    copy_bytes(typed, quoted.c_str(), quoted.size() + 1);
    bool on = true;
    *value = 0;
    // As for any module parameter, a leading 0 means octal.
    const bool octal = Scanner(input).literal("0") && !Scanner(input).literal("0x");
    return (input.digits(octal ? 8 : 10, *value) || (input.truth(on) && !on)) && !input.more();
}

bool tinyoled_legible_colours(u32 bits, u32* ink, u32* paper) {
    return make_legible(bits, ink, paper);
}
