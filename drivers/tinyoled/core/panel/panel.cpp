// SPDX-License-Identifier: GPL-2.0-only
#include "panel.hpp"

#include "../picture/outputs.hpp"
#include "probe.hpp"

namespace tinyoled {
namespace {

constexpr u32 switch_off_attempts = 3;
constexpr u32 supply_retry_ms = 8;

bool look_alike(const tinyoled_standin_mode& one, const tinyoled_standin_mode& other) {
    return one.off == other.off && one.all_on == other.all_on && one.inverted == other.inverted &&
           one.scroll.sideways == other.scroll.sideways;
}

} // namespace

tinyoled_result Panel::probe(const tinyoled_node& node, const tinyoled_link& link) {
    node_.link = link;
    tinyoled_result result = probe_panel(node, port_, power_, node_, mailbox_.config);
    if (result == TINYOLED_OK && !(pipeline_ = build(mailbox_.config)))
        result = TINYOLED_NO_MEMORY;
    if (result != TINYOLED_OK) {
        if (const int error = power_.all_off())
            port_.say(TINYOLED_WARNING, "a supply stays on: error ", error);
        return result;
    }

    mailbox_.settings = initial_settings(config());
    settings_ = mailbox_.settings;
    view_.placement = place(config(), settings_, {});
    controller().place(view_.placement);
    announced_limit_ = stats_.message_limit;
    refreshed_at_ = port_.now();
    burn_in_.note_activity(refreshed_at_);
    return TINYOLED_OK;
}

Pipeline* Panel::build(const Config& config) {
    void* block = port_.allocate(port_.context, sizeof(Pipeline));
    if (!block)
        return nullptr;
    auto* made = new (Place{block}) Pipeline;
    made->config = config;
    made->canvas.set_up(made->config, port_, made->memory);
    made->controller.set_up(made->config, port_, made->memory, power_, stats_);
    if (!made->memory.exhausted())
        return made;
    discard(made);
    return nullptr;
}

void Panel::discard(Pipeline* pipeline) {
    if (!pipeline)
        return;
    pipeline->memory.release(port_);
    port_.release(port_.context, pipeline);
}

// If memory is short, the old pipeline carries on until the next turn.
void Panel::change_chip() {
    Pipeline* next = build(next_config_);
    if (!next)
        return;
    // The next chip may have no command that ends this one's scroll, fade or zoom.
    controller().end_effects(settings_);
    Settings dark = settings_;
    dark.power = TINYOLED_ASLEEP;
    converge(dark);
    discard(pipeline_);
    pipeline_ = next;
    next_config_.chip = nullptr;
    controller().place(view_.placement = place(config(), settings_, {}));
    damage_ = Rect::everything();
}

void Panel::latch(Mailbox& mailbox) {
    const Settings& next = mailbox.settings;
    refresh_requested_ |= next["refresh"];
    if (mailbox.doubted)
        controller().doubt();
    // Where nothing is acknowledged, only the user can tell that the chip hangs.
    if (next["refresh"] && !node_.acknowledges())
        power_.ask_for_reset();
    // Whoever unblanks, or changes the brightness or an idle time, wants to see the picture.
    if (next.power != settings_.power || next.brightness != settings_.brightness ||
        next.backlight_on != settings_.backlight_on || next["sleep"] != settings_["sleep"] ||
        next["program_contrast"] != settings_["program_contrast"] ||
        next.standin.contrast.level != settings_.standin.contrast.level ||
        !look_alike(next.standin.mode, settings_.standin.mode) ||
        next["dim_seconds"] != settings_["dim_seconds"] ||
        next["blank_seconds"] != settings_["blank_seconds"])
        burn_in_.note_activity(port_.now());
    if (!next.has_config_of(settings_))
        next_config_ = mailbox.config;
    settings_ = next;
    if (settings_["test_card"])
        settings_.standin.mode = {};
    damage_.include(mailbox.damage);
    mailbox.damage = {};
    mailbox.settings["refresh"] = mailbox.doubted = false;
}

void Panel::draw(const tinyoled_source& source) {
    if (next_config_.chip)
        change_chip();
    Canvas& canvas = pipeline_->canvas;
    const Orientation reflected = {false, source.reflect_x, source.reflect_y};
    View view = view_;
    view.test_card = settings_["test_card"];
    view.inverted = settings_.standin.mode.inverted;
    view.shading = shading_of(settings_);
    view.placement = place(config(), settings_,
                           view.test_card ? Orientation{} : reflected.turned(source.quarter_turns));
    const bool moved = view.placement != view_.placement;
    if (moved)
        controller().place(view.placement);
    if (view != view_)
        damage_ = Rect::everything();
    view_ = view;

    const u64 now = port_.now();
    // The chip hides what it holds, and keeps it for when the program shows it again.
    if (settings_.standin.mode.off || settings_.standin.mode.all_on) {
        burn_in_.shift(settings_, now, view_);
        if (view != view_)
            damage_ = Rect::everything();
        return;
    }
    if (!damage_.empty() && (canvas.draw(source, view_, damage_) || moved))
        burn_in_.note_activity(now);
    damage_ = {};

    // Apart from the above, since the orbit is no sign of life.
    burn_in_.shift(settings_, now, view_);
    if (view != view_)
        canvas.draw(source, view_, Rect::everything());
}

Settings Panel::effective_settings(u64 now) const {
    Settings settings = settings_;
    tinyoled_standin_mode& mode = settings.standin.mode;
    const Light light = light_of(settings_, burn_in_.idleness(settings_, now));
    settings.brightness = light.level;
    settings.power = light.power;
    mode.off = light.paused;
    settings["invert"] ^= mode.inverted;
    settings["all_on"] |= mode.all_on;
    if (mode.scroll.sideways && settings.scroll.direction == Scroll::off)
        settings.scroll = scroll_for(config(), mode.scroll);
    if (next_config_.chip)
        settings.scroll = {};
    return settings;
}

// A little early, so that the repaint has ended when the interval has.
u64 Panel::refresh_deadline(u32 refresh_seconds) const {
    const u64 interval = u64(refresh_seconds) * 1000;
    return interval ? refreshed_at_ + interval - interval / 16 : never;
}

u32 Panel::sync(u32 refresh_seconds) {
    const u64 started = port_.now();
    const Settings settings = effective_settings(started);
    if (settings.power == TINYOLED_OFF) {
        power_off(settings);
        return TINYOLED_NEVER;
    }

    if (refresh_requested_)
        retries_.retry_now();
    if (refresh_requested_ || started >= refresh_deadline(refresh_seconds)) {
        if (refresh_requested_)
            controller().forget();
        else
            controller().refresh_gently(settings);
        refresh_requested_ = false;
        refreshed_at_ = started;
        stats_.refreshes++;
    }
    if (!retries_.failing() || started >= retries_.retry_at())
        attempt(settings);

    if (!retries_.failing() && controller().refreshing())
        return 0;
    const u64 next = retries_.failing() ? retries_.retry_at()
                                        : min(refresh_deadline(refresh_seconds),
                                              burn_in_.next_event(settings, started));
    const u64 now = port_.now();
    return next == never ? TINYOLED_NEVER : u32(min<u64>(max(next, now) - now, TINYOLED_NEVER - 1));
}

// Tries again at once for as long as shorter messages may help.
Outcome Panel::converge(const Settings& settings) {
    for (;;) {
        const Outcome outcome = controller().converge(pipeline_->canvas, settings);
        if (!outcome.error)
            return outcome;
        stats_.errors++;
        controller().forget();
        if (outcome.from_supply || !controller().adapt_to_failure(outcome.error))
            return outcome;
    }
}

void Panel::attempt(const Settings& settings) {
    const u64 began = port_.now();
    if (retries_.lost() && power_.logic_is_on())
        power_.reset();
    const Outcome outcome = converge(settings);
    if (outcome.error) {
        retries_.failed(port_, stats_, outcome.from_supply ? "a supply" : "a write", outcome.error,
                        began);
        return;
    }
    retries_.worked(port_, stats_);
    if (settings.power == TINYOLED_LIT && stats_.message_limit < announced_limit_) {
        announced_limit_ = stats_.message_limit;
        port_.say(TINYOLED_INFO, "the bus turns down long writes; sending at most ",
                  announced_limit_, " bytes at a time");
    }
}

// Suspend, shutdown and unbind cannot wait for a panel to come back.
void Panel::power_off(const Settings& settings) {
    retries_.retry_now();
    Outcome outcome;
    for (u32 attempts = retries_.lost() ? 1 : switch_off_attempts; attempts; attempts--) {
        outcome = converge(settings);
        if (!outcome.error)
            return;
        if (outcome.error == TINYOLED_TIMED_OUT)
            break;
        if (outcome.from_supply)
            port_.wait_ms(supply_retry_ms);
    }
    const int supply_error = controller().cut_power();
    port_.say(TINYOLED_WARNING, "cannot switch the panel off in order: error ",
              (supply_error ? supply_error : outcome.error));
}

} // namespace tinyoled
