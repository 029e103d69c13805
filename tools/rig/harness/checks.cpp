// SPDX-License-Identifier: GPL-2.0
#include "checks.hpp"

#include <sstream>

namespace harness {

std::string compatible(const std::string& model) {
    std::string maker = "solomon";
    if (model.starts_with("sh"))
        maker = "sinowealth";
    else if (model.starts_with("sog"))
        maker = "surenoo";
    return "compatible = \"" + maker + "," + model + "\";";
}

std::string number_property(const std::string& name, unsigned value) {
    return name + " = <" + std::to_string(value) + ">;";
}

Panel panel_by_size(const std::string& glass, Bus bus) {
    const std::size_t dash = glass.find('-');
    std::string node = compatible(glass.substr(0, dash));
    if (dash != std::string::npos) {
        node += number_property("width", std::stoi(glass.substr(dash + 1))) +
                number_property("height", std::stoi(glass.substr(glass.find('x') + 1)));
    }
    return {.bus = bus, .glass = glass, .node = node};
}

Depth depth_of(const std::string& model) {
    if (model.starts_with("ssd1331") || model.starts_with("ssd1351"))
        return Depth::rgb565;
    return model.starts_with("ssd132") || model.starts_with("sog") ? Depth::grey : Depth::mono;
}

testing::AssertionResult shows_noise(const Device& device, const Glass& glass, Depth depth,
                                     unsigned seed) {
    const Fb fb(device);
    const Picture picture = Picture::noise(fb.width(), fb.height(), seed, depth);
    fb.write(picture);
    return glass.shows(picture);
}

Figures traffic_of(const Glass& glass, const std::function<void()>& action) {
    glass.settle(50ms);
    glass.reset_counters();
    action();
    glass.settle(50ms);
    return glass.counters();
}

std::vector<WireEvent> wire_events(const Glass& glass) {
    std::vector<WireEvent> events;
    std::istringstream lines(glass.wire_log());
    for (std::string line; std::getline(lines, line);)
        events.push_back({Duration(std::stoll(line)), line.substr(line.find(' ') + 1)});
    return events;
}

DriverParameter::DriverParameter(const std::string& name, int value)
    : path_("/sys/module/tinyoled/parameters/" + name) {
    use_only(Driver::tinyoled);
    former_ = read_line(path_);
    write_file(path_, std::to_string(value));
}

DriverParameter::~DriverParameter() {
    EXPECT_EQ(try_write(path_, former_), 0);
}

} // namespace harness
