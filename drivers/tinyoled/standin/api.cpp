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
// After a longer delay, as in suspend, a scroll goes on from where it was.
constexpr u32 most_steps_at_once = 32;

constexpr u64 idle = TINYOLED_DECODER_IDLE;
constexpr u32 no_cell = ~0U;
constexpr u8 one_byte_follows = 0x80, data_follows = 0x40;

} // namespace

struct tinyoled_decoder {
public:
    tinyoled_decoder(const standin::Die& die, void (*show)(void*), void* context)
        : chip(die), show_(show), context_(context) {}

    void write(const u8* bytes, u32 count, u64 now, u64 end) {
        follow_scroll(now);
        for (u32 at = 0; at < count;) {
            const u8 control = bytes[at++];
            is_data_ = control & data_follows;
            const u32 stop = control & one_byte_follows ? min(at + 1, count) : count;
            while (at < stop) {
                if (is_data_)
                    at += write_data(bytes + at, stop - at, now);
                else
                    changed_ |= chip.command(bytes[at++]);
            }
        }
        chip.end_message();
        if (changed_ || chip.contrast().has_news()) {
            overdue_at_ = min(overdue_at_, now + longest_wait);
            paused_at_ = end + pause;
        }
        const u64 interval = chip.scroll_interval_ns();
        if (!interval)
            step_at_ = idle;
        else if (step_at_ == idle && changed_)
            step_at_ = end + interval;
    }

    u8 read() { return is_data_ ? chip.read() : chip.status(); }

    void poll(u64 now, bool covered) {
        if (covered && !changed_)
            step_at_ = idle;
        if (now < due())
            return;
        follow_scroll(now);
        if (changed_)
            show(now);
        paused_at_ = overdue_at_ = idle;
    }

    void resume() {
        changed_ = chip.display_on();
        chip.contrast().repeat();
        overdue_at_ = 0;
    }

    u64 due() const { return max(min(min(paused_at_, overdue_at_), step_at_), free_at_); }

    standin::Chip chip;

private:
    u32 write_data(const u8* bytes, u32 count, u64 now) {
        if (chip.pointer() == first_cell_ && now >= free_at_)
            show(now);
        if (first_cell_ == no_cell && chip.display_on()) {
            first_cell_ = chip.pointer();
            changed_ = true;
        }
        return chip.write(bytes, count, first_cell_);
    }

    void follow_scroll(u64 now) {
        for (u32 steps = 1; step_at_ <= now; steps++) {
            chip.step_scroll();
            changed_ = true;
            step_at_ = (steps < most_steps_at_once ? step_at_ : now) + chip.scroll_interval_ns();
        }
    }

    void show(u64 now) {
        show_(context_);
        changed_ = false;
        first_cell_ = no_cell;
        free_at_ = now + shortest_interval;
        overdue_at_ = idle;
    }

    void (*show_)(void*);
    void* context_;
    // Of the last control byte, which also decides what a read gives
    bool is_data_ = false;

    // Since the last picture
    bool changed_ = false;
    u32 first_cell_ = no_cell;

    u64 paused_at_ = idle, overdue_at_ = idle, step_at_ = idle;
    u64 free_at_ = 0;
};

u32 tinyoled_decoder_size() {
    return sizeof(tinyoled_decoder);
}

bool tinyoled_decoder_init(tinyoled_decoder* decoder, const char* chip, void (*show)(void*),
                           void* context) {
    const standin::Die* die = standin::find_die(chip);
    if (die)
        new (Place{decoder}) tinyoled_decoder(*die, show, context);
    return die;
}

bool tinyoled_decoder_is(const tinyoled_decoder* decoder, const char* chip) {
    return &decoder->chip.die() == standin::find_die(chip);
}

bool tinyoled_decoder_write(tinyoled_decoder* decoder, const u8* bytes, u32 count, u64 now,
                            u64 end) {
    decoder->write(bytes, count, now, end);
    return decoder->chip.take_set_up();
}

void tinyoled_decoder_read(tinyoled_decoder* decoder, u8* bytes, u32 count) {
    for (u32 at = 0; at < count; at++)
        bytes[at] = decoder->read();
}

void tinyoled_decoder_poll(tinyoled_decoder* decoder, u64 now, bool covered) {
    decoder->poll(now, covered);
}

void tinyoled_decoder_resume(tinyoled_decoder* decoder) {
    decoder->resume();
}

u64 tinyoled_decoder_due(const tinyoled_decoder* decoder) {
    return decoder->due();
}

void tinyoled_decoder_render(tinyoled_decoder* decoder, const tinyoled_outputs* outputs,
                             tinyoled_standin_picture* picture) {
    decoder->chip.render(*outputs, *picture);
}

bool tinyoled_decoder_take_contrast(tinyoled_decoder* decoder,
                                    tinyoled_standin_contrast* contrast) {
    return decoder->chip.contrast().take(*contrast);
}
