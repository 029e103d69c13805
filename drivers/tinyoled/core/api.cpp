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

tinyoled_mailbox* tinyoled_core_mailbox(tinyoled_core* core) {
    return &core->mailbox();
}

void tinyoled_mailbox_info(const tinyoled_mailbox* box, tinyoled_info* info) {
    const Config& config = box->config;
    *info = {.width = config.glass.width,
             .height = config.glass.height,
             .width_mm = config.width_mm,
             .height_mm = config.height_mm,
             .bits = config.chip->bits,
             .frame_ns = config.frame_ns(),
             .fb_depth = config.node->fb_depth,
             .brightness = config.brightness,
             .no_console = config.node->says("solomon,no-console"),
             .lit_at_halt = config.node->says("solomon,lit-at-halt")};
    if (config.quarter_turns & 1) {
        exchange(info->width, info->height);
        exchange(info->width_mm, info->height_mm);
    }
}

void tinyoled_mailbox_summary(const tinyoled_mailbox* box, char* line) {
    Text text;
    summarise(box->config, text);
    copy_bytes(line, text.c_str(), text.size() + 1);
}

bool tinyoled_mailbox_outputs(const tinyoled_mailbox* box, const tinyoled_source* source,
                              const char* chip, tinyoled_outputs* outputs) {
    const Chip* imitated = chip ? find_chip(chip) : box->config.chip;
    const Orientation plane =
        Orientation{false, source->reflect_x, source->reflect_y}.turned(source->quarter_turns);
    return imitated && find_outputs(box->config, box->settings, plane, *imitated, *outputs);
}

void tinyoled_mailbox_damage(tinyoled_mailbox* box, int x1, int y1, int x2, int y2) {
    box->draw({x1, y1, x2, y2});
}

void tinyoled_mailbox_standin_drew(tinyoled_mailbox* box, int y1, int y2,
                                   const tinyoled_standin_mode* mode) {
    box->draw_for_standin({0, y1, Rect::everything().x2, y2}, *mode);
}

void tinyoled_mailbox_standin_contrast(tinyoled_mailbox* box,
                                       const tinyoled_standin_contrast* contrast, bool is_seen) {
    box->set_standin_contrast(*contrast, is_seen);
}

void tinyoled_mailbox_set_power(tinyoled_mailbox* box, tinyoled_power power) {
    box->settings.power = power;
}

void tinyoled_mailbox_set_backlight(tinyoled_mailbox* box, u32 brightness, bool on) {
    box->set_backlight(u8(min(brightness, 255U)), on);
}

void tinyoled_mailbox_doubt(tinyoled_mailbox* box) {
    box->doubted = true;
}

void tinyoled_core_latch(tinyoled_core* core, tinyoled_mailbox* box) {
    core->latch(*box);
}

const char* tinyoled_attribute_name(u32 index) {
    return index < file_count ? row_at(index).file : nullptr;
}

u32 tinyoled_attribute_mode(u32 index) {
    return row_at(index).mode();
}

bool tinyoled_mailbox_has_attribute(const tinyoled_mailbox* box, u32 index) {
    return has_file(box->config, index);
}

void tinyoled_mailbox_show(const tinyoled_mailbox* box, u32 index, char* value) {
    Text text;
    if (has_file(box->config, index) && row_at(index).mode() & 0444)
        show(box->config, box->settings, index, text);
    copy_bytes(value, text.c_str(), text.size() + 1);
}

bool tinyoled_mailbox_store(tinyoled_mailbox* box, u32 index, const char* text, u32 length,
                            char* why) {
    Text complaint;
    const bool stored = box->store(index, Scanner(text, length), complaint);
    copy_bytes(why, complaint.c_str(), complaint.size() + 1);
    return stored;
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
