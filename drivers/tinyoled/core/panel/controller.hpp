// SPDX-License-Identifier: GPL-2.0-only
// One attempt to make the hardware match the canvas and the settings. Set-up, resume, recovery
// and the periodic refresh are all forget() followed by converge().
#pragma once

#include "../plan/painter.hpp"
#include "../protocol/registers.hpp"
#include "power.hpp"

namespace tinyoled {

struct Outcome {
    int error = 0;
    bool from_supply = false;
};

class Controller {
public:
    void set_up(const Config& config, const Port& port, Memory& memory, Power& power,
                tinyoled_stats& stats);

    void place(const Placement& placement);
    void forget();
    // As forget(), but where it can it spreads the work over the next turns.
    void refresh_gently(const Settings& settings);
    bool refreshing() const { return round_ != Round::none && !paused_; }
    // Somebody may have reset the chip. The next converge() finds out.
    void doubt() { doubted_ = true; }
    [[nodiscard]] Outcome converge(Canvas& canvas, const Settings& settings);
    // Undoes the chip's own scroll, fade and zoom. The next converge() reports any error.
    void end_effects(Settings settings);
    // For when the chip cannot be told to switch off.
    [[nodiscard]] int cut_power();

    bool adapt_to_failure(int error) { return wire_.adapt_to_failure(error); }
    const ShadowRam& ram(u32 die) const { return painter_.ram(die); }

private:
    template <class Action>
    void on_each_die(Action action) {
        for (u32 die = 0; die < config_->dies; die++)
            action(registers_[die], die);
    }

    Outcome light(Canvas& canvas, const Settings& settings);
    Outcome pause();
    Outcome darken(bool fully);
    Flag reads_as_on();
    void paint(Canvas& canvas, bool still, bool in_sight);
    void continue_round(const Settings& settings, bool drew);
    void await_frame(u32 clocks);

    const Config* config_ = nullptr;
    const Port* port_ = nullptr;
    Power* power_ = nullptr;
    tinyoled_stats* stats_ = nullptr;
    Wire wire_;
    Painter painter_;
    Registers registers_[max_dies];
    Placement placement_;
    // What the chip is doing, or would be if it were healthy.
    Scroll scroll_;
    bool scroll_area_moved_ = false;
    bool lit_ = false;
    // Lit, but for the one command that switches the display on.
    bool paused_ = false;
    u8 refreshes_in_pause_ = 0;
    bool doubted_ = false;
    bool warned_of_silence_ = false;
    enum class Round : u8 { none, registers, ram } round_ = Round::none;
    // Turns that drawing has kept from the round
    u32 yielded_ = 0;
    // For timing writes to FR; 0 if it is not wired.
    u32 frame_ns_ = 0;
};

} // namespace tinyoled
