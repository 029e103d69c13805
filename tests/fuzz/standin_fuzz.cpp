// SPDX-License-Identifier: GPL-2.0-only
// Feeds the stand-in's decoder any messages at any times, on any glass. Beside the sanitizers, it
// checks that no bytes make the decoder busy: pictures keep their distance, and a poll moves on.
#include <cstdio>
#include <cstdlib>

#include <fuzzer/FuzzedDataProvider.h>

#include "standin/api.h"

namespace {

const char* const chips[] = {"ssd1305", "ssd1306", "ssd1307", "ssd1309", "ssd1312", "ssd1315",
                             "ssd1316", "sh1106",  "sh1107",  "ch1115",  "ch1116"};

void require(bool holds, const char* what) {
    if (!holds) {
        std::fprintf(stderr, "Wrong: %s\n", what);
        std::abort();
    }
}

struct Run {
    std::vector<char> memory = std::vector<char>(tinyoled_decoder_size());
    tinyoled_decoder* decoder = reinterpret_cast<tinyoled_decoder*>(memory.data());
    tinyoled_outputs outputs = {};
    unsigned long long now = 1'000'000'000, shown_at = 0;
};

void show(void* context) {
    Run& run = *static_cast<Run*>(context);
    require(run.now - run.shown_at >= 10'000'000, "two pictures within 10 ms");
    run.shown_at = run.now;
    tinyoled_standin_picture picture;
    tinyoled_decoder_render(run.decoder, &run.outputs, &picture);
}

tinyoled_outputs any_glass(FuzzedDataProvider& input) {
    const auto size = [&] { return input.ConsumeIntegralInRange(1U, 0U + TINYOLED_MAX_OUTPUTS); };
    tinyoled_outputs outputs = {.chip = input.PickValueInArray(chips),
                                .width = size(),
                                .height = size(),
                                .transpose = input.ConsumeBool(),
                                .alternating_pins = input.ConsumeBool(),
                                .swapped_pins = input.ConsumeBool(),
                                .scroll_columns = input.PickValueInArray({0U, 128U, 132U}),
                                .byte_ns = input.ConsumeIntegralInRange(0U, 9'000'000U)};
    const auto segment = input.ConsumeIntegral<uint8_t>(), com = input.ConsumeIntegral<uint8_t>();
    for (unsigned place = 0; place < TINYOLED_MAX_OUTPUTS; place++) {
        outputs.segment[place] = segment + place;
        outputs.com[place] = com + place;
    }
    return outputs;
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    FuzzedDataProvider input(data, size);
    Run run;
    run.outputs = any_glass(input);
    const char* chip = run.outputs.chip;
    require(tinyoled_decoder_init(run.decoder, chip, tinyoled_decoder_rival(chip), show, &run),
            "a chip's name");
    while (input.remaining_bytes()) {
        const auto choice = input.ConsumeIntegral<uint8_t>();
        std::vector<uint8_t> bytes = input.ConsumeBytes<uint8_t>(choice % 32);
        if (choice / 32 == 0) {
            tinyoled_decoder_read(run.decoder, bytes.data(), bytes.size());
        } else if (choice / 32 == 1) {
            run.now += 1ULL << input.ConsumeIntegralInRange(16, 44);
            tinyoled_decoder_poll(run.decoder, run.now, input.ConsumeBool());
            require(tinyoled_decoder_due(run.decoder) > run.now, "still due after a poll");
            tinyoled_standin_contrast contrast;
            tinyoled_decoder_take_contrast(run.decoder, &contrast);
            require(!tinyoled_decoder_take_contrast(run.decoder, &contrast), "a contrast twice");
        } else {
            // Long messages reach the ends of RAM.
            if (choice / 32 == 2)
                bytes.resize(bytes.size() * 70, choice);
            const unsigned long long end = run.now + 22'500 * bytes.size();
            tinyoled_decoder_write(run.decoder, bytes.data(), bytes.size(), run.now, end);
            run.now = end;
        }
    }
    return 0;
}
