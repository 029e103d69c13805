// SPDX-License-Identifier: GPL-2.0-only
#include "twins.hpp"

namespace unit {
namespace {

constexpr unsigned long long millisecond = 1'000'000;

} // namespace

Twins::Twins(const Pairing& pairing)
    : bare({.glass = pairing.meant}),
      driven({.glass = pairing.real, .bus = pairing.bus, .i2c_hz = pairing.hz}),
      bus_(bare.panel, pairing.hz), memory_(tinyoled_decoder_size()) {
    driven.start(pairing.node);
    tinyoled_source source = {};
    source.pixels = screen_.bits;
    source.format = TINYOLED_MONO_LSB;
    source.pitch = sizeof screen_.bits[0];
    driven.show(source);
    bare.panel.advance_to(driven.panel.now());

    const bool is_told = !pairing.guesses && pairing.meant != pairing.real;
    const std::string chip =
        is_told ? pairing.meant.substr(0, pairing.meant.find('-')) : outputs(nullptr).chip;
    const char* rival = pairing.guesses ? tinyoled_decoder_rival(chip.c_str()) : nullptr;
    const auto on_show = [](void* self) { static_cast<Twins*>(self)->show(); };
    if (!tinyoled_decoder_init(decoder(), chip.c_str(), rival, on_show, this))
        throw std::runtime_error("no stand-in for " + chip);
}

tinyoled_outputs Twins::outputs(const char* chip) const {
    const tinyoled_source upright = {};
    tinyoled_outputs found = {};
    if (!tinyoled_mailbox_outputs(driven.mailbox, &upright, chip, &found))
        throw std::runtime_error("no outputs for this chip");
    return found;
}

void Twins::pass_contrast() {
    tinyoled_standin_contrast contrast = {};
    if (!tinyoled_decoder_take_contrast(decoder(), &contrast))
        return;
    tinyoled_mailbox_standin_contrast(driven.mailbox, &contrast, true);
    kicked_ = true;
}

void Twins::show() {
    const tinyoled_outputs glass = outputs(tinyoled_decoder_chip(decoder()));
    tinyoled_decoder_render(decoder(), &glass, &screen_);
    pictures.push_back(screen_);
    pass_contrast();
    tinyoled_mailbox_standin_drew(driven.mailbox, 0, int(glass.height), &screen_.mode);
    covered_ = false;
    kicked_ = true;
}

// The worker takes its turn once the real bus is free, and then finds only the newest picture.
void Twins::poll() {
    const auto now = bare.panel.now();
    if (now >= tinyoled_decoder_due(decoder())) {
        tinyoled_decoder_poll(decoder(), now, covered_);
        pass_contrast();
    }
    if (driven.now_ms() < bare.now_ms())
        driven.wait_ms(bare.now_ms() - driven.now_ms());
    if (kicked_ && driven.now_ms() <= bare.now_ms()) {
        kicked_ = false;
        driven.work();
    }
}

void Twins::send(const Messages& messages) {
    for (const Bytes& bytes : messages) {
        const auto began = bare.panel.now();
        bus_.write(bytes.data(), bytes.size());
        if (tinyoled_decoder_write(decoder(), bytes.data(), bytes.size(), began,
                                   bare.panel.now())) {
            tinyoled_mailbox_doubt(driven.mailbox);
            kicked_ = true;
        }
        poll();
    }
}

std::pair<Bytes, Bytes> Twins::read(unsigned count) {
    std::pair<Bytes, Bytes> answers{Bytes(count), Bytes(count)};
    bus_.read(answers.first.data(), count);
    tinyoled_decoder_read(decoder(), answers.second.data(), count);
    return answers;
}

// In steps of a millisecond while anything may happen.
void Twins::wait_ms(unsigned ms) {
    while (ms) {
        const bool rests = !kicked_ && tinyoled_decoder_due(decoder()) == TINYOLED_DECODER_IDLE;
        const unsigned step = rests ? ms : 1;
        bare.panel.wait(step * millisecond);
        poll();
        ms -= step;
    }
}

void Twins::cover(const Frame& picture) {
    const Frame frame = picture.on_glass(1);
    screen_ = {};
    for (int y = 0; y < frame.height; y++) {
        for (int x = 0; x < frame.width; x++)
            screen_.bits[y][x / 8] |= (frame.at(x, y) != 0) << x % 8;
    }
    tinyoled_mailbox_damage(driven.mailbox, 0, 0, frame.width, frame.height);
    driven.work();
    covered_ = true;
}

Frame Twins::driven_glass() {
    wait_ms(20);
    driven.work();
    return driven.glass();
}

testing::AssertionResult Twins::look_alike() {
    const Frame seen = driven_glass();
    const std::string wrong = difference(seen, bare.glass());
    return wrong.empty() ? testing::AssertionSuccess() : testing::AssertionFailure() << wrong;
}

} // namespace unit
