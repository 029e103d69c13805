// SPDX-License-Identifier: GPL-2.0
#include "stage.hpp"

#include <iostream>

#include "record.hpp"

namespace bench {

using namespace harness;

namespace {

std::string node_for(const Setup& setup) {
    if (setup.driver == Driver::fbtft)
        return R"(compatible = "solomon,ssd1306"; buswidth = <8>;)";
    const std::string chip = setup.driver == Driver::ssd1307fb ? "ssd1306fb-i2c" : "ssd1306";
    return "compatible = \"solomon," + chip + "\"; solomon,width = <128>; solomon,height = <" +
           std::to_string(setup.height) + ">; solomon,page-offset = <0>; solomon,com-invdir; " +
           (setup.height == 32 ? "solomon,com-seq; " : "") + setup.properties;
}

Panel panel_for(const Setup& setup) {
    if (!setup.chip.empty())
        return {setup.bus, setup.chip + "-128x128",
                "compatible = \"solomon," + setup.chip + "\";" + setup.properties, reset_pin};
    if (setup.width == 320)
        return {setup.bus, "sog320132a", R"(compatible = "surenoo,sog320132a";)", reset_pin};
    return {setup.bus, "ssd1306-128x" + std::to_string(setup.height), node_for(setup),
            setup.driver == luma ? 0U : reset_pin};
}

} // namespace

bool has_bus(Driver driver, Bus bus) {
    return driver != (bus == Bus::i2c ? Driver::fbtft : Driver::ssd1307fb);
}

std::string bus_name(Bus bus) {
    return bus == Bus::i2c ? "i2c" : "spi";
}

void set_refresh_interval(int seconds) {
    write_file("/sys/module/tinyoled/parameters/refresh_interval", std::to_string(seconds));
}

Stage::Stage(const Setup& setup)
    : setup_(setup), board_(panel_for(setup), {.driver = setup.driver,
                                               .properties = setup.board,
                                               .i2c_hz = setup.i2c_hz,
                                               .spi_hz = setup.spi_hz,
                                               .console = setup.console}) {
    // A repaint would be charged to whichever frame it met. It is measured by itself.
    if (setup.driver == Driver::tinyoled)
        set_refresh_interval(0);
    glass().allow_violation("");
    sleep_for(2s);
}

Stage::~Stage() {
    if (setup_.driver != Driver::tinyoled)
        return;
    const std::string violations = glass().violations();
    record("violations", {{"count", violations.empty() ? 0 : 1}});
    std::cout << violations;
}

} // namespace bench
