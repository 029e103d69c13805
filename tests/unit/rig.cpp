// SPDX-License-Identifier: GPL-2.0-only
#include "rig.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <stdexcept>

namespace unit {
namespace {

const vpanel::Glass& named(const std::string& name) {
    const vpanel::Glass* glass = vpanel::find_glass(name.c_str());
    if (!glass)
        throw std::invalid_argument("no glass called " + name);
    return *glass;
}

Node& node_of(void* context) {
    return *static_cast<Node*>(context);
}

const char* name_at(void* self, unsigned index) {
    for (const auto& [name, cells] : node_of(self).properties) {
        if (!index--)
            return name.c_str();
    }
    return nullptr;
}

template <class Value>
unsigned read_values(void* self, const char* name, Value* values, unsigned room) {
    const std::vector<unsigned>& cells = node_of(self).properties.at(name);
    std::copy_n(cells.begin(), std::min<size_t>(cells.size(), room), values);
    return cells.size();
}

tinyoled_node describe(Node& node) {
    for (const auto& [name, text] : node.texts)
        node.properties[name] = {};
    return {
        .context = &node,
        .model = node.model.c_str(),
        .name_at = name_at,
        .has = [](void* self, const char* name) { return node_of(self).properties.contains(name); },
        .read_cells = read_values<unsigned>,
        .read_bytes = read_values<unsigned char>,
        .read_text = [](void* self, const char* name, unsigned index) -> const char* {
            const auto found = node_of(self).texts.find(name);
            return index || found == node_of(self).texts.end() ? nullptr : found->second.c_str();
        },
    };
}

Rig& rig(void* context) {
    return *static_cast<Rig*>(context);
}

void strobe_out(vpanel::Panel& panel, vpanel::ParallelPort& port, bool is_data,
                const Bytes& bytes) {
    port.set_dc(is_data);
    for (const unsigned char byte : bytes) {
        port.set_data(byte);
        for (const bool level : {false, true}) {
            panel.wait(300);
            port.set_strobe(level);
        }
        panel.wait(300);
    }
}

} // namespace

Node node_for(const std::string& glass) {
    const vpanel::Glass& found = named(glass);
    if (glass.ends_with("-zjy"))
        return {glass};
    return {glass.substr(0, glass.find('-')),
            {{"width", {unsigned(found.width)}}, {"height", {unsigned(found.height)}}}};
}

Rig::Rig(const Board& board)
    : panel(board.unlisted_glass.value_or(named(board.glass)), board.wiring, board.seed),
      board_(board) {
    if (board_.bus == TINYOLED_I2C) {
        i2c_ = std::make_unique<vpanel::I2cPort>(panel, board_.i2c_hz);
        return;
    }
    if (board_.bus == TINYOLED_PARALLEL) {
        parallel_ = std::make_unique<vpanel::ParallelPort>(panel, vpanel::Strobe::wr_8080);
        return;
    }
    const auto wires = board_.bus == TINYOLED_SPI_4WIRE ? vpanel::spi_4_wire : vpanel::spi_3_wire;
    for (int chip = 0; chip < panel.glass().chips; chip++)
        spi_.emplace_back(panel, wires, board_.spi_hz, chip);
}

Rig::~Rig() {
    if (core)
        tinyoled_core_destroy(core);
}

tinyoled_port Rig::make_port() {
    return {
        .context = this,
        .allocate = [](void* self, unsigned size) -> void* {
            if (rig(self).allocations_until_failure-- == 0)
                return nullptr;
            rig(self).allocations++;
            rig(self).live_allocations++;
            return std::calloc(1, size);
        },
        .release =
            [](void* self, void* memory) {
                rig(self).live_allocations--;
                std::free(memory);
            },
        .write = [](void* self, unsigned chip, bool is_data, const unsigned char* bytes,
                    unsigned count) { return rig(self).write(chip, is_data, bytes, count); },
        .read = [](void* self, unsigned char* bytes,
                   unsigned count) { return rig(self).read(bytes, count); },
        .ignore_nak = [](void*) {},
        .reset = [](void* self, tinyoled_reset action,
                    bool active_low) { rig(self).reset(action, active_low); },
        .supply = [](void* self, tinyoled_supply supply,
                     bool on) { return rig(self).supply(supply, on); },
        .await_frame = nullptr,
        .sleep = [](void* self, unsigned us) { rig(self).panel.wait(us * 1000ULL); },
        .now_ms = [](void* self) { return rig(self).now_ms(); },
        .now_ns = [](void* self) { return unsigned(rig(self).panel.now()); },
        .log =
            [](void* self, tinyoled_level level, const char* line) {
                rig(self).log.emplace_back(line);
                if (level != TINYOLED_INFO)
                    rig(self).warnings.emplace_back(line);
            },
    };
}

// The pin is active low, whatever the last cell of reset-gpios says.
void Rig::reset(tinyoled_reset action, bool active_low) {
    if (!board_.wiring.reset || action == TINYOLED_RESET_LEAVE)
        return;
    const auto line = node_.properties.find("reset-gpios");
    const bool inverted = !active_low && line != node_.properties.end() && !line->second.empty() &&
                          line->second.back() % 2 == 0;
    for (const bool released : {false, action == TINYOLED_RESET_PULSE}) {
        panel.set_reset_level(released != inverted);
        panel.wait(120'000);
    }
    if (action == TINYOLED_RESET_PULSE)
        pin_events.push_back({"reset", messages.size(), now_ms()});
}

int Rig::supply(tinyoled_supply supply, bool on) {
    if (!on && supply_failures > 0 && supply_failures--)
        return -EIO;
    supplies_on += on ? 1 : -1;
    if (supply == TINYOLED_LOGIC)
        panel.set_logic_supply(on);
    else
        panel.set_panel_supply(on);
    const std::string name = supply == TINYOLED_LOGIC ? "logic" : "panel";
    pin_events.push_back({name + (on ? "-on" : "-off"), messages.size(), now_ms()});
    return 0;
}

int Rig::read(unsigned char* bytes, unsigned count) {
    if (!reads_stuck)
        return i2c_->read(bytes, count) ? 0 : -ENXIO;
    panel.wait(1'000'000'000);
    read_timeouts++;
    return -ETIMEDOUT;
}

bool Rig::deliver(unsigned chip, bool is_data, const unsigned char* bytes, unsigned count) {
    if (i2c_)
        return i2c_->write(bytes, count);
    if (parallel_) {
        strobe_out(panel, *parallel_, is_data, Bytes(bytes, bytes + count));
        return true;
    }
    vpanel::SpiPort& spi = spi_.at(chip);
    if (board_.bus != TINYOLED_SPI_WORDS) {
        spi.write(is_data, bytes, count);
        return true;
    }
    std::vector<unsigned short> words(count / 2 + 1);
    std::memcpy(words.data(), bytes, count);
    spi.transfer(words.data(), count / 2);
    spi.deselect();
    return true;
}

int Rig::write(unsigned chip, bool is_data, const unsigned char* bytes, unsigned count) {
    panel.wait(transfer_ns + (messages.size() % 4 ? busy_ns : 0));
    messages.push_back({is_data, Bytes(bytes, bytes + count), now_ms()});
    if (bus_stuck) {
        panel.wait(1'000'000'000);
        return -ETIMEDOUT;
    }
    if (board_.declared_limit && count > board_.declared_limit)
        throw std::logic_error("a write past the declared limit");
    if (board_.hidden_limit && count > board_.hidden_limit)
        return board_.hidden_limit_error;
    if (bytes_until_failure >= 0 && bytes_until_failure < count) {
        deliver(chip, is_data, bytes, bytes_until_failure);
        bytes_until_failure = -1;
        panel.transfer_failed();
        return -EIO;
    }
    if (bytes_until_failure >= 0)
        bytes_until_failure -= count;
    return deliver(chip, is_data, bytes, count) ? 0 : -ENXIO;
}

tinyoled_result Rig::probe(const Node& node) {
    node_ = node;
    const tinyoled_node description = describe(node_);
    const unsigned hz = i2c_ ? board_.stated_i2c_hz : parallel_ ? 0 : board_.spi_hz;
    const tinyoled_link link = {.bus = board_.bus,
                                .hz = hz,
                                .max_bytes = board_.declared_limit,
                                .chip_selects = spi_.empty() ? 1 : unsigned(spi_.size()),
                                .i2c_address = board_.i2c_address,
                                .asking_again = false,
                                .can_read = i2c_ && board_.can_read,
                                .has_reset = board_.wiring.reset,
                                .switches_logic = board_.wiring.logic_supply,
                                .switches_panel = board_.wiring.panel_supply,
                                .has_frame_signal = false};
    const tinyoled_port port = make_port();
    const tinyoled_result result = tinyoled_core_create(&description, &link, &port, &core);
    if (result == TINYOLED_OK)
        tinyoled_mailbox_info(mailbox = tinyoled_core_mailbox(core), &info);
    return result;
}

void Rig::start(const Node& node) {
    if (probe(node) != TINYOLED_OK)
        throw std::runtime_error("probe failed: " + (log.empty() ? "" : log.back()));
    set_power(TINYOLED_LIT);
}

void Rig::work() {
    tinyoled_core_latch(core, mailbox);
    tinyoled_core_draw(core, &source_);
    const unsigned ms = tinyoled_core_sync(core, refresh_seconds);
    due_ms_ = ms == TINYOLED_NEVER ? never : now_ms() + ms;
}

void Rig::wait_ms(unsigned ms) {
    const unsigned long long end = now_ms() + ms;
    while (due_ms_ <= end) {
        panel.advance_to(std::max<vpanel::Nanoseconds>(due_ms_ * 1'000'000, panel.now()));
        work();
    }
    panel.advance_to(std::max<vpanel::Nanoseconds>(end * 1'000'000, panel.now()));
}

void Rig::show(const Frame& frame, int x1, int y1, int x2, int y2) {
    frame_ = frame;
    source_ = frame_.source();
    tinyoled_mailbox_damage(mailbox, x1, y1, x2, y2);
    work();
}

void Rig::show(const tinyoled_source& source) {
    source_ = source;
    tinyoled_mailbox_damage(mailbox, 0, 0, 4096, 4096);
    work();
}

void Rig::set_power(tinyoled_power power) {
    tinyoled_mailbox_set_power(mailbox, power);
    work();
}

void Rig::set_brightness(unsigned brightness) {
    tinyoled_mailbox_set_backlight(mailbox, brightness, true);
    work();
}

int Rig::attribute_index(const std::string& name) const {
    for (int index = 0; tinyoled_attribute_name(index); index++) {
        if (name == tinyoled_attribute_name(index))
            return index;
    }
    throw std::invalid_argument("no attribute called " + name);
}

bool Rig::store(const std::string& name, const std::string& text) {
    // An exact copy, so that reading past its end is caught.
    const std::vector<char> input(text.begin(), text.end());
    char why[TINYOLED_TEXT_SIZE] = {};
    const bool stored =
        tinyoled_mailbox_store(mailbox, attribute_index(name), input.data(), input.size(), why);
    complaint = why;
    work();
    return stored;
}

bool Rig::has_attribute(const std::string& name) const {
    return tinyoled_mailbox_has_attribute(mailbox, attribute_index(name));
}

std::string Rig::attribute(const std::string& name) const {
    char value[TINYOLED_TEXT_SIZE];
    tinyoled_mailbox_show(mailbox, attribute_index(name), value);
    return value;
}

std::string Rig::summary() const {
    char line[TINYOLED_TEXT_SIZE];
    tinyoled_mailbox_summary(mailbox, line);
    return line;
}

Frame Rig::glass() const {
    return Frame::drawn(panel.width(), panel.height(),
                        [this](int x, int y) { return panel.pixel(x, y); });
}

Frame Rig::shadow() const {
    Bytes file(tinyoled_core_shadow_image(core, nullptr));
    tinyoled_core_shadow_image(core, file.data());
    std::istringstream image(std::string(file.begin(), file.end()));
    std::string kind;
    int width = 0, height = 0, white = 0;
    image >> kind >> width >> height >> white;
    const size_t first = size_t(image.tellg()) + 1, channels = kind == "P6" ? 3 : 1;
    if (white != 255 || file.size() != first + channels * width * height)
        throw std::runtime_error("the shadow is not a binary PGM or PPM with 255 levels");
    return Frame::drawn(width, height, [&](int x, int y) -> unsigned {
        const unsigned char* pixel = &file[first + channels * (y * width + x)];
        return channels == 1 ? pixel[0] * 0x010101 : pixel[0] << 16 | pixel[1] << 8 | pixel[2];
    });
}

tinyoled_stats Rig::stats() const {
    tinyoled_stats stats;
    tinyoled_core_stats(core, &stats);
    return stats;
}

} // namespace unit
