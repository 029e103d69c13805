// SPDX-License-Identifier: GPL-2.0-only
// The driver's core wired straight to the panel model, with the model's time as the clock.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/api.h"
#include "frame.hpp"
#include "vpanel/model/ports.hpp"

namespace unit {

using Bytes = std::vector<unsigned char>;

// A property with no cells is a flag.
struct Node {
    std::string model;
    std::map<std::string, std::vector<unsigned>> properties = {};
    std::map<std::string, std::string> texts = {};
};

// Every glass that the driver should get right from its size alone.
inline const std::vector<std::string> every_glass = {
    "ssd1305-128x32",  "ssd1305-128x64",      "ssd1306-128x64",  "ssd1306-128x32",
    "ssd1306-96x39",   "ssd1306-96x16",       "ssd1306-72x40",   "ssd1306-64x48",
    "ssd1306-64x32",   "ssd1307-128x39",      "ssd1307-96x32",   "ssd1309-128x64",
    "ssd1315-128x64",  "ssd1315-128x32",      "ssd1315-96x16",   "ssd1315-72x40",
    "ssd1315-64x48",   "ssd1315-64x32",       "sh1106-128x64",   "sh1107-64x128",
    "sh1107-128x128",  "sog320132a",          "ssd1320-160x160", "ssd1320-160x132",
    "ssd1320-160x32",  "ssd1322-256x64",      "ssd1322-128x64",  "ssd1325-128x64",
    "ssd1327-128x128", "ssd1327-96x96",       "ssd1331-96x64",   "ssd1351-128x128",
    "ssd1306-48x64",   "ssd1312-128x64",      "ssd1312-128x32",  "ssd1316-128x32",
    "ssd1316-96x32",   "sh1106-128x32",       "sh1106-72x40",    "sh1106-64x32",
    "sh1107-80x128",   "sh1122-256x64",       "ch1115-128x64",   "ch1116-128x64",
    "ssd1320-160x80",  "ssd1320-128x72",      "ssd1322-240x128", "ssd1322-256x64-zjy",
    "ssd1327-128x96",  "ssd1327-128x128-zjy", "ssd1362-256x64",  "ssd1363-256x128"};

// A node with nothing but the size of the named glass, as in "ssd1306-128x32".
Node node_for(const std::string& glass);

struct Board {
    std::string glass = "ssd1306-128x64";
    tinyoled_bus bus = TINYOLED_I2C;
    vpanel::Wiring wiring = {};
    unsigned declared_limit = 0;
    unsigned hidden_limit = 0;
    int hidden_limit_error = TINYOLED_REFUSED;
    bool can_read = true;
    unsigned seed = 1;
    unsigned i2c_address = 0x3C;
    // The true I2C clock, and the one that the adapter states, if any.
    unsigned i2c_hz = 400'000;
    unsigned stated_i2c_hz = i2c_hz;
    unsigned spi_hz = 4'000'000;
    // Takes the place of `glass`, for a bonding that the model has no name for.
    std::optional<vpanel::Glass> unlisted_glass = {};
};

struct Message {
    bool is_data;
    Bytes bytes;
    unsigned long long at_ms;
};

// A supply was switched, or the reset line was pulsed.
struct PinEvent {
    std::string what;
    size_t messages_before;
    unsigned long long at_ms;
};

class Rig {
public:
    explicit Rig(const Board& board = {});
    ~Rig();
    Rig(const Rig&) = delete;
    Rig& operator=(const Rig&) = delete;

    tinyoled_result probe(const Node& node);
    // Probes and lights the panel. Throws if the node is refused.
    void start(const Node& node);
    void start() { start(node_for(board_.glass)); }

    // Each of these gives the worker one turn.
    void show(const Frame& frame) { show(frame, 0, 0, frame.width, frame.height); }
    void show(const Frame& frame, int x1, int y1, int x2, int y2);
    void show(const tinyoled_source& source);
    void set_power(tinyoled_power power);
    void set_brightness(unsigned brightness);
    bool store(const std::string& name, const std::string& text);
    void work();

    void lift_hidden_limit() { board_.hidden_limit = 0; }

    // Lets time pass, with the worker running when it asked to.
    void wait_ms(unsigned ms);

    bool has_attribute(const std::string& name) const;
    // Empty if the panel lacks the attribute.
    std::string attribute(const std::string& name) const;
    std::string summary() const;
    Frame glass() const;
    // What the core believes the chip's RAM to hold, from the image that debugfs offers.
    Frame shadow() const;
    tinyoled_stats stats() const;
    unsigned long long now_ms() const { return panel.now() / 1'000'000; }
    bool idle() const { return due_ms_ == never; }

    vpanel::Panel panel;
    tinyoled_core* core = nullptr;
    tinyoled_mailbox* mailbox = nullptr;
    tinyoled_info info = {};
    unsigned refresh_seconds = 30;
    // What the adapter adds to each transfer
    unsigned transfer_ns = 0;
    // How long three transfers in four wait for the bus
    unsigned busy_ns = 0;
    std::vector<Message> messages;
    std::vector<PinEvent> pin_events;
    std::vector<std::string> log;
    // The lines of the log that are warnings or errors
    std::vector<std::string> warnings;
    std::string complaint;
    // The write fails after this many more bytes, or the allocation after this many more.
    long bytes_until_failure = -1;
    long allocations_until_failure = -1;
    // Each write waits a second and times out.
    bool bus_stuck = false;
    // Each read does, and is counted.
    bool reads_stuck = false;
    int read_timeouts = 0;
    // So many attempts to switch a supply off fail.
    int supply_failures = 0;
    int supplies_on = 0;
    long allocations = 0;
    long live_allocations = 0;

private:
    static constexpr unsigned long long never = ~0ULL;

    tinyoled_port make_port();
    int write(unsigned chip, bool is_data, const unsigned char* bytes, unsigned count);
    int read(unsigned char* bytes, unsigned count);
    void reset(tinyoled_reset action, bool active_low);
    int supply(tinyoled_supply supply, bool on);
    bool deliver(unsigned chip, bool is_data, const unsigned char* bytes, unsigned count);
    int attribute_index(const std::string& name) const;

    Board board_;
    // The core keeps the names of its properties.
    Node node_;
    std::unique_ptr<vpanel::I2cPort> i2c_;
    std::vector<vpanel::SpiPort> spi_;
    std::unique_ptr<vpanel::ParallelPort> parallel_;
    Frame frame_;
    tinyoled_source source_ = {};
    unsigned long long due_ms_ = never;
};

} // namespace unit
