// SPDX-License-Identifier: GPL-2.0-only
// One program, on the bare bus and on the stand-in at once. The bare panel, which gets the same
// bytes with no driver, is the judge and keeps the time.
#pragma once

#include "checks.hpp"
#include "chip_traffic.hpp"
#include "standin/api.h"

namespace unit {

using traffic::message;
using traffic::Messages;

struct Pairing {
    // The glass that the program was written for, and the one that the driver has.
    std::string meant;
    std::string real = meant;
    Node node = node_for(real);
    // As for "auto". Otherwise the stand-in is told the chip of `meant`, or else is the real one.
    bool guesses = false;
    unsigned hz = 400'000;
    tinyoled_bus bus = TINYOLED_I2C;
};

// Does for the decoder what the stand-in's shim does.
class Twins {
public:
    explicit Twins(const Pairing& pairing);

    void send(const Messages& messages);
    // From the bare bus, and from the stand-in.
    std::pair<Bytes, Bytes> read(unsigned count);
    void wait_ms(unsigned ms);
    // Something else draws.
    void cover(const Frame& picture);

    // Each of these first lets the stand-in and the driver finish.
    Frame driven_glass();
    testing::AssertionResult look_alike();

    tinyoled_decoder* decoder() { return reinterpret_cast<tinyoled_decoder*>(memory_.data()); }

    Rig bare, driven;
    // All that the stand-in has drawn
    std::vector<tinyoled_standin_picture> pictures;

private:
    [[nodiscard]] tinyoled_outputs outputs(const char* chip) const;
    void show();
    void poll();
    void pass_contrast();

    vpanel::I2cPort bus_;
    Bytes memory_;
    tinyoled_standin_picture screen_ = {};
    bool covered_ = false, kicked_ = false;
};

} // namespace unit
