// SPDX-License-Identifier: GPL-2.0-only
#include "controller.hpp"

namespace tinyoled {
namespace {

// One page of an SSD1306 at 400 kHz
constexpr u32 slice_ns = 3'000'000;
// A picture that never rests must not keep the refresh waiting for ever.
constexpr u32 most_yields = 2;

} // namespace

void Controller::set_up(const Config& config, const Port& port, Memory& memory, Power& power,
                        tinyoled_stats& stats) {
    config_ = &config;
    port_ = &port;
    power_ = &power;
    stats_ = &stats;
    frame_ns_ = config.node->link.has_frame_signal ? config.frame_ns() : 0;
    wire_.set_up(config, port, memory, stats);
    painter_.set_up(config, port, memory, wire_);
    on_each_die([&](Registers& registers, u32 die) { registers.set_up(config, wire_, die); });
}

void Controller::place(const Placement& placement) {
    placement_ = placement;
    painter_.place(placement);
}

void Controller::forget() {
    on_each_die([](Registers& registers, u32) { registers.forget(); });
    painter_.forget();
    scroll_ = {};
    round_ = Round::none;
}

Flag Controller::reads_as_on() {
    return config_->node->can_read() ? wire_.reads_as_on() : Flag::unknown;
}

// A scroll has moved what RAM holds, so that cannot be written in parts. It jumps when it starts
// again, so a program's is left alone unless the chip has been reset.
void Controller::refresh_gently(const Settings& settings) {
    const bool scrolls = scroll_.direction != Scroll::off;
    refreshes_in_pause_ += lit_ && paused_;
    if (lit_ && scrolls && settings.standin.mode.scroll.sideways) {
        if (!paused_ && reads_as_on() == Flag::off)
            forget();
    } else if (!lit_ || paused_ || scrolls) {
        forget();
    } else if (!refreshing()) {
        round_ = Round::registers;
    }
}

Outcome Controller::converge(Canvas& canvas, const Settings& settings) {
    if (settings.power != TINYOLED_LIT)
        return darken(settings.power == TINYOLED_OFF);
    // A chip that is not lit is set up afresh anyway, and may have no power to answer with.
    if (doubted_ && lit_ && (paused_ || reads_as_on() != Flag::on))
        forget();
    doubted_ = false;
    return settings.standin.mode.off ? pause() : light(canvas, settings);
}

// Programs blink in this way, so the chip keeps its supplies and all that is known of it. A pause
// that has lasted from one refresh to the next is no blink.
Outcome Controller::pause() {
    if (!lit_ || refreshes_in_pause_ > 1)
        return darken(false);
    paused_ = true;
    on_each_die([](Registers& registers, u32) { registers.pause(); });
    return {wire_.take_error()};
}

Outcome Controller::light(Canvas& canvas, const Settings& settings) {
    paused_ = false;
    refreshes_in_pause_ = 0;
    if (!power_->logic_is_on()) {
        if (const int error = power_->logic_on())
            return {error, true};
    }
    if (power_->reset_if_due())
        forget();
    wire_.reconsider();
    // Set-up restores the scroll area, on short glass only in the dark.
    if (scroll_area_moved_ && !settings.scroll.rows) {
        forget();
        lit_ = lit_ && config_->lines == config_->chip->lines;
    }
    scroll_area_moved_ = settings.scroll.rows;
    if (!lit_) {
        // A sleeping panel may have lost its supplies, and one with no reset pin may be showing
        // anything.
        forget();
        on_each_die([](Registers& registers, u32) { registers.switch_off(); });
        if (const int error = wire_.take_error())
            return {error};
        if (const int error = power_->panel_on())
            return {error, true};
    }

    if (refreshing() && settings.scroll.direction != Scroll::off)
        forget();
    const bool still = settings.scroll.direction != Scroll::off || settings["zoom"];
    // RAM may not be touched during a scroll, and must be rewritten after one.
    if (scroll_.direction != Scroll::off &&
        (scroll_ != settings.scroll || painter_.has_work(canvas, still))) {
        registers_[0].stop_scroll();
        painter_.forget_pages(scroll_.first_page, scroll_.last_page);
        scroll_ = {};
    }
    on_each_die([&](Registers& registers, u32 die) {
        registers.configure(placement_.wiring[die], settings);
    });
    const bool draws = painter_.has_work(canvas, still);
    if (draws)
        paint(canvas, still, settings.standin.has_glass);
    if (refreshing())
        continue_round(settings, draws);
    if (scroll_ != settings.scroll) {
        registers_[0].start_scroll(settings.scroll);
        scroll_ = settings.scroll;
    }

    if (!lit_) {
        if (const int error = wire_.take_error())
            return {error};
        power_->await_panel();
    }
    // A chip that has lost its state stays dark until all of its RAM is right again.
    if (!refreshing())
        on_each_die([](Registers& registers, u32) { registers.switch_on(); });
    const int error = wire_.take_error();
    lit_ = lit_ || !error;
    return {error};
}

void Controller::continue_round(const Settings& settings, bool drew) {
    if (drew && yielded_++ < most_yields)
        return;
    yielded_ = 0;
    if (round_ == Round::ram) {
        if (painter_.paint_slice(quotient(slice_ns, max(wire_.costs().clock_ns, 1U))))
            round_ = Round::none;
        return;
    }
    // A chip that has been reset is dark, so it cannot blink.
    const bool quiet = config_->may_be_sino_wealth() && reads_as_on() != Flag::off;
    on_each_die([&](Registers& registers, u32 die) {
        if (quiet)
            registers.forget_quietly();
        else
            registers.forget();
        registers.configure(placement_.wiring[die], settings);
    });
    painter_.start_round();
    round_ = Round::ram;
}

void Controller::paint(Canvas& canvas, bool still, bool in_sight) {
    stats_->frames += !canvas.changed_lines().empty();
    const u32 clocks = painter_.prepare(canvas, still, in_sight);
    // A repaint cannot tear, and may be for a chip that has stopped scanning.
    if (frame_ns_ && clocks && !painter_.repainting())
        await_frame(clocks);
    stats_->start_line_moves += painter_.paint(canvas);
}

// SSD1307 datasheet, 7.4: a write that fits in a frame starts as FR rises, and stays ahead of the
// scan; a longer one starts as FR falls, and stays behind it.
void Controller::await_frame(u32 clocks) {
    wire_.flush();
    if (wire_.failed())
        return;
    const bool slow = u64(clocks) * wire_.costs().clock_ns > frame_ns_;
    // The scan starts up to 100 ms after the display is switched on.
    const u32 timeout_us = 3 * (frame_ns_ / 1000) + 100'000;
    if (port_->await_frame(port_->context, slow, timeout_us) || warned_of_silence_)
        return;
    warned_of_silence_ = true;
    port_->say(TINYOLED_WARNING, "te-gpios is silent; writing without it");
}

void Controller::end_effects(Settings settings) {
    const Chip& chip = *config_->chip;
    if (!power_->logic_is_on())
        return;
    settings.fade = {};
    settings["zoom"] = false;
    if (chip.fades_and_zooms)
        registers_[0].configure(placement_.wiring[0], settings);
    if (scroll_.direction != Scroll::off)
        registers_[0].stop_scroll();
}

Outcome Controller::darken(bool fully) {
    // The chip is in reset already, but a supply may have failed to switch off.
    if (!power_->logic_is_on())
        return {fully ? power_->all_off() : 0, true};
    const bool was_lit = lit_;
    lit_ = false;
    round_ = Round::none;
    on_each_die([](Registers& registers, u32) { registers.switch_off(); });
    if (const int error = wire_.take_error())
        return {error};
    int error = power_->panel_off(fully && was_lit);
    if (!error && fully)
        error = power_->logic_off();
    return {error, true};
}

int Controller::cut_power() {
    lit_ = false;
    // A reset switches the display off too.
    if (power_->logic_is_on())
        power_->reset();
    return power_->all_off();
}

} // namespace tinyoled
