// SPDX-License-Identifier: GPL-2.0-only
// Splits messages into commands and data, and decides when a picture is ready.
#include "api.h"

#include "../core/base/port.hpp"
#include "chip.hpp"

using namespace tinyoled;

namespace {

constexpr u64 millisecond = 1'000'000;
// A picture arrives in many messages, and is cheapest for the driver when it is whole. It counts
// as whole when the program pauses, or starts on the next one.
constexpr u64 pause = 5 * millisecond;
// A program that does neither is shown as far as it has got.
constexpr u64 longest_wait = 100 * millisecond;
// About a frame of the glass
constexpr u64 shortest_interval = 10 * millisecond;
// A scroll that the real chip cannot show gets a tenth of the bus at most.
constexpr u32 scroll_rest = 10;

constexpr u64 idle = TINYOLED_DECODER_IDLE;
constexpr u32 no_cell = ~0U;
constexpr u8 one_byte_follows = 0x80, data_follows = 0x40;

// By doubling, since a kernel has no 64-bit division on small ARM cores.
u64 whole_intervals(u64 time, u64 interval) {
    u64 count = 0;
    while (time >= interval) {
        u32 shift = 0;
        while (time >> shift >> 1 >= interval)
            shift++;
        time -= interval << shift;
        count += 1ULL << shift;
    }
    return count;
}

} // namespace

// Both chips follow the traffic, so that either has the whole picture when the clues point to it.
struct tinyoled_decoder {
public:
    tinyoled_decoder(const standin::Die& die, const standin::Die* rival, void (*show)(void*),
                     void* context)
        : own_(die), rival_(rival ? *rival : die), has_rival_(rival), show_(show),
          context_(context) {}

    standin::Chip& chip() const { return *chip_; }

    // Says whether the program is setting its chip up.
    bool write(const u8* bytes, u32 count, u64 now, u64 end) {
        follow_scroll(now);
        for (u32 at = 0; at < count;) {
            const u8 control = bytes[at++];
            is_data_ = control & data_follows;
            const u32 stop = control & one_byte_follows ? min(at + 1, count) : count;
            while (at < stop) {
                if (is_data_)
                    at += write_data(bytes + at, stop - at, now);
                else
                    command(bytes[at++]);
            }
        }
        own_.end_message();
        rival_.end_message();
        if (changed_ || chip().contrast().has_news()) {
            overdue_at_ = min(overdue_at_, now + longest_wait);
            paused_at_ = end + pause;
        }
        time_scroll(end);
        const bool sets_up = own_.take_set_up();
        proven_ = proven_ && !sets_up;
        return sets_up;
    }

    // A program that asks which chip it has gets the same answer, whatever ran before it.
    u8 read() { return is_data_ ? own_.read() : own_.status(); }

    void poll(u64 now, bool covered) {
        if (covered && !changed_)
            step_at_ = idle;
        if (now < due())
            return;
        if (changed_ || now >= scroll_due()) {
            follow_scroll(now);
            show(now);
        }
        paused_at_ = overdue_at_ = idle;
    }

    void resume(bool covered) {
        changed_ = changed_ || (chip().display_on() && !covered);
        if (changed_)
            chip().contrast().repeat();
        overdue_at_ = 0;
    }

    u64 due() const { return max(min(min(paused_at_, overdue_at_), scroll_due()), free_at_); }

    void render(const tinyoled_outputs& outputs, tinyoled_standin_picture& picture) {
        chip().render(outputs, picture);
        scroll_is_real_ = picture.mode.scroll.sideways;
        scroll_cost_ = step_at_ == idle ? 0 : u64(chip().scroll_bytes(outputs)) * outputs.byte_ns;
    }

private:
    standin::Chip& other() { return chip_ == &own_ ? rival_ : own_; }
    standin::Chip& solomon() { return own_.die().sino_wealth ? rival_ : own_; }
    standin::Chip& sino_wealth() { return own_.die().sino_wealth ? own_ : rival_; }

    void command(u8 byte) {
        if (has_rival_) {
            judge();
            other().command(byte);
        }
        changed_ |= chip().command(byte);
    }

    u32 write_data(const u8* bytes, u32 count, u64 now) {
        if (chip().pointer() == first_cell_ && now >= free_at_)
            show(now);
        if (first_cell_ == no_cell && chip().display_on()) {
            first_cell_ = chip().pointer();
            changed_ = true;
        }
        const u32 taken = chip().write(bytes, count, first_cell_);
        // What is written through a window is no part of an SH1106 program's picture.
        if (has_rival_ && !(chip_ == &own_ && own_.clues().in_window())) {
            for (u32 at = 0; at < taken;)
                at += other().write(bytes + at, taken - at, no_cell);
        }
        return taken;
    }

    // At the end of a run of data. With no proof since the last set-up, the panel's own chip
    // serves.
    void judge() {
        using enum standin::Clue;
        const standin::Clue clue = solomon().clues().clue();
        standin::Chip* meant = chip_;
        if (clue == windows || clue == page_from_2) {
            meant = clue == windows ? &solomon() : &sino_wealth();
            proven_ = true;
        } else if ((clue != none && !proven_) || (clue == page_from_0 && &own_ == &solomon())) {
            meant = &own_;
        }
        if (meant == chip_)
            return;
        chip_ = meant;
        changed_ = changed_ || chip().display_on();
        first_cell_ = no_cell;
    }

    void time_scroll(u64 now) {
        const u64 interval = chip().scroll_interval_ns();
        if (!interval)
            step_at_ = idle;
        else if (step_at_ == idle && changed_)
            step_at_ = now + interval;
    }

    void follow_scroll(u64 now) {
        if (step_at_ > now)
            return;
        const u64 interval = chip().scroll_interval_ns();
        const u64 steps = interval ? whole_intervals(now - step_at_, interval) + 1 : 0;
        chip().add_scroll_steps(u32(steps));
        step_at_ = interval ? step_at_ + steps * interval : idle;
    }

    u64 scroll_due() const {
        return scroll_is_real_ ? idle : max(step_at_, shown_at_ + scroll_rest * scroll_cost_);
    }

    void show(u64 now) {
        if (has_rival_)
            judge();
        time_scroll(now);
        show_(context_);
        changed_ = false;
        first_cell_ = no_cell;
        shown_at_ = now;
        free_at_ = now + shortest_interval;
        overdue_at_ = idle;
    }

    standin::Chip own_, rival_;
    const bool has_rival_;
    // The one that the program is taken to be written for
    standin::Chip* chip_ = &own_;
    bool proven_ = false;

    void (*show_)(void*);
    void* context_;
    // Of the last control byte, which also decides what a read gives
    bool is_data_ = false;

    // Since the last picture
    bool changed_ = false;
    u32 first_cell_ = no_cell;

    // Of the last picture
    bool scroll_is_real_ = false;
    u64 scroll_cost_ = 0;

    u64 paused_at_ = idle, overdue_at_ = idle, step_at_ = idle;
    u64 shown_at_ = 0, free_at_ = 0;
};

u32 tinyoled_decoder_size() {
    return sizeof(tinyoled_decoder);
}

const char* tinyoled_decoder_rival(const char* chip) {
    const standin::Die* die = standin::find_die(chip);
    return die ? die->rival : nullptr;
}

bool tinyoled_decoder_init(tinyoled_decoder* decoder, const char* chip, const char* rival,
                           void (*show)(void*), void* context) {
    const standin::Die* die = standin::find_die(chip);
    if (die)
        new (Place{decoder})
            tinyoled_decoder(*die, rival ? standin::find_die(rival) : nullptr, show, context);
    return die;
}

const char* tinyoled_decoder_chip(const tinyoled_decoder* decoder) {
    return decoder->chip().die().name;
}

bool tinyoled_decoder_write(tinyoled_decoder* decoder, const u8* bytes, u32 count, u64 now,
                            u64 end) {
    return decoder->write(bytes, count, now, end);
}

void tinyoled_decoder_read(tinyoled_decoder* decoder, u8* bytes, u32 count) {
    for (u32 at = 0; at < count; at++)
        bytes[at] = decoder->read();
}

void tinyoled_decoder_poll(tinyoled_decoder* decoder, u64 now, bool covered) {
    decoder->poll(now, covered);
}

void tinyoled_decoder_resume(tinyoled_decoder* decoder, bool covered) {
    decoder->resume(covered);
}

u64 tinyoled_decoder_due(const tinyoled_decoder* decoder) {
    return decoder->due();
}

void tinyoled_decoder_render(tinyoled_decoder* decoder, const tinyoled_outputs* outputs,
                             tinyoled_standin_picture* picture) {
    decoder->render(*outputs, *picture);
}

bool tinyoled_decoder_take_contrast(tinyoled_decoder* decoder,
                                    tinyoled_standin_contrast* contrast) {
    return decoder->chip().contrast().take(*contrast);
}
