// SPDX-License-Identifier: GPL-2.0-only
// Feeds the core any node, any sysfs text and any frames. Beside the sanitizers, it checks that a
// refusal is explained, and that on a good node the glass always ends up showing the frame.
#include <cstdio>
#include <cstdlib>

#include <fuzzer/FuzzedDataProvider.h>

#include "core/config/tables.hpp"
#include "core/hardware/catalogue.hpp"
#include "unit/rig.hpp"

namespace {

using namespace unit;

// The driver's own lists, so that a new name is fuzzed from the day that it is added.
struct Names {
    Names() {
        for (unsigned index = 0; index < tinyoled::row_count; index++) {
            const tinyoled::Row& row = tinyoled::row_at(index);
            if (row.property)
                properties.emplace_back(row.property);
            words.insert(words.end(), row.range.words.begin(), row.range.words.end());
        }
        tinyoled::first_chip([this](const tinyoled::Chip& chip) {
            words.emplace_back(chip.name);
            return false;
        });
    }

    std::vector<std::string> properties = {"col_offset", "acme,rotation", "reset-gpio"};
    std::vector<std::string> words = {"off",      "left",   "right",  "out", "blink", " pages=",
                                      " frames=", " rows=", " area=", "-",   "+",     "0",
                                      "1",        "2",      "8",      "64",  "\n",    "B5",
                                      "D5",       "B8",     "/",      " "};
};

const Names names;

const std::string& pick(FuzzedDataProvider& input, const std::vector<std::string>& choices) {
    return choices[input.ConsumeIntegralInRange<size_t>(0, choices.size() - 1)];
}

void require(bool condition, const std::string& what) {
    if (!condition) {
        std::fprintf(stderr, "broken: %s\n", what.c_str());
        std::abort();
    }
}

std::string some_text(FuzzedDataProvider& input) {
    std::string text;
    for (int count = input.ConsumeIntegralInRange(0, 12); count; count--)
        text += input.ConsumeBool() ? pick(input, names.words) : input.ConsumeBytesAsString(1);
    return text;
}

void add_properties(FuzzedDataProvider& input, Node& node) {
    for (int count = input.ConsumeIntegralInRange(1, 8); count; count--) {
        std::string name = pick(input, names.properties);
        if (!input.ConsumeIntegralInRange(0, 7))
            name += input.ConsumeRandomLengthString(80).c_str(); // NOLINT: up to the first NUL
        if (!input.ConsumeIntegralInRange(0, 3)) {
            node.texts[name] = some_text(input);
            continue;
        }
        std::vector<unsigned>& cells = node.properties[name];
        cells.resize(input.PickValueInArray({1, 1, 1, 0, 4, 20}));
        for (unsigned& cell : cells)
            cell = input.ConsumeBool() ? input.ConsumeIntegral<unsigned>()
                                       : input.ConsumeIntegralInRange(0, 511);
    }
}

void store_something(FuzzedDataProvider& input, Rig& rig) {
    const char* name =
        tinyoled_attribute_name(input.ConsumeIntegralInRange(0U, tinyoled::file_count - 1));
    const std::string text = input.ConsumeBool() ? pick(input, names.words) : some_text(input);
    const std::string before = rig.attribute(name);
    if (!rig.store(name, text))
        require(!rig.complaint.empty() && rig.attribute(name) == before, "a refused store");
}

void undo_settings(Rig& rig) {
    const char* defaults[][2] = {
        {"scroll", "off"},      {"fade", "off"},         {"zoom", "0"},
        {"invert", "0"},        {"all_on", "0"},         {"test_card", "0"},
        {"threshold", "128"},   {"dither", "threshold"}, {"blank_seconds", "0"},
        {"shift_seconds", "0"}, {"gamma", "10"},         {"mirror_x", "0"},
        {"mirror_y", "0"},      {"swap_rows", "0"},      {"move_x", "0"},
        {"move_y", "0"},        {"sleep", "0"},          {"screen_shift_seconds", "0"}};
    for (const auto& [name, value] : defaults)
        rig.store(name, value);
    rig.set_power(TINYOLED_LIT);
}

void act(FuzzedDataProvider& input, Rig& rig, Frame& frame) {
    Random random(input.ConsumeIntegral<unsigned short>());
    switch (input.ConsumeIntegralInRange(0, 6)) {
    case 0:
        return store_something(input, rig);
    case 1:
        return rig.set_power(tinyoled_power(input.ConsumeIntegralInRange(0, 2)));
    case 2:
        rig.bytes_until_failure = input.ConsumeIntegralInRange(0, 2000);
        return;
    case 3:
        return rig.wait_ms(input.ConsumeIntegralInRange(0, 4000));
    case 4:
        tinyoled_mailbox_damage(rig.mailbox, input.ConsumeIntegral<int>(),
                                input.ConsumeIntegral<int>(), input.ConsumeIntegral<int>(),
                                input.ConsumeIntegral<int>());
        return rig.set_brightness(input.ConsumeIntegral<unsigned char>());
    default:
        const Damage damage = change_somehow(frame, random);
        return rig.show(frame, damage.x1, damage.y1, damage.x2, damage.y2);
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    FuzzedDataProvider input(data, size);
    Rig rig({.glass = pick(input, every_glass),
             .bus = tinyoled_bus(input.ConsumeIntegralInRange<int>(0, TINYOLED_SPI_PACKED))});
    Node node = node_for(rig.panel.glass().name);
    const bool node_fits_glass = input.ConsumeBool();
    if (!node_fits_glass)
        add_properties(input, node);
    if (rig.probe(node) != TINYOLED_OK) {
        require(!rig.log.empty() && rig.live_allocations == 0, "a refused node");
        return 0;
    }
    require(rig.info.frame_ns > 0 && rig.info.width_mm > 0, "a mode");

    Frame frame = Frame::solid(rig.info.width, rig.info.height);
    rig.set_power(TINYOLED_LIT);
    const std::string chip = rig.attribute("chip");
    bool changed_chip = false;
    for (int steps = 0; steps < 16 && input.remaining_bytes(); steps++) {
        act(input, rig, frame);
        changed_chip = changed_chip || rig.attribute("chip") != chip;
    }

    rig.bytes_until_failure = -1;
    undo_settings(rig);
    rig.wait_ms(2100);
    // Another chip's commands may leave this one in any state.
    if (node_fits_glass && !changed_chip) {
        const std::string wrong = difference(rig.glass(), frame.on_glass(rig.info.bits));
        require(wrong.empty(), wrong);
    }
    return 0;
}
