// SPDX-License-Identifier: GPL-2.0-only
#include "config.hpp"

namespace tinyoled {
namespace {

// As the usual glass of that chip and size would show it.
const char* orientation(const Config& config) {
    static constexpr const char* names[2][2] = {{"upright", "mirrored left to right"},
                                                {"mirrored top to bottom", "upside down"}};
    bool x = config.wiring.segments_mirrored != config.glass.has(remap_segments);
    bool y = config.wiring.scan_mirrored != config.glass.has(reverse_scan);
    const bool transposed = config.chip->layout == Layout::transposed;
    if ((transposed + config.glass.has(landscape) + config.quarter_turns) & 1)
        exchange(x, y);
    return names[y != config.node->says("solomon,mirror-y")]
                [x != config.node->says("solomon,mirror-x")];
}

} // namespace

void summarise(const Config& config, Text& out) {
    static constexpr const char* buses[] = {"I2C", "4-wire SPI", "3-wire SPI", "3-wire SPI",
                                            "parallel"};
    static constexpr const char* kinds[] = {"plain", "mainline", "fbtft", "Zephyr"};
    const Glass& glass = config.glass;
    const bool sideways = config.quarter_turns & 1;
    out << config.chip->name << ", " << (sideways ? glass.height : glass.width) << "x"
        << (sideways ? glass.width : glass.height) << ", " << buses[config.node->link.bus] << ", "
        << kinds[u32(config.node->kind)] << " node, " << orientation(config);
    if (config.quarter_turns)
        out << ", turned " << 90 * config.quarter_turns << " degrees";
    if (config.short_cuts())
        out << ", window addressing";
}

} // namespace tinyoled
