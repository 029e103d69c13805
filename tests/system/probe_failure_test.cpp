// SPDX-License-Identifier: GPL-2.0
// Probes that find a resource late or unusable.
#include "lit_panel.hpp"

namespace harness {
namespace {

// Providers that stay disabled until a second overlay arrives.
const std::string late_providers = R"(&{/} {
    late_supply: late-supply {
        compatible = "regulator-fixed"; regulator-name = "late"; status = "disabled";
    };
    late-gpio {
        compatible = "gpio-simulator"; status = "disabled";
        late_gpio: bank { gpio-controller; #gpio-cells = <2>; ngpios = <1>; };
    };
};)";

void enable_late_providers() {
    write_file("/tmp/late.dts", R"(/dts-v1/; /plugin/;
        &{/late-supply} { status = "okay"; }; &{/late-gpio} { status = "okay"; };)");
    must_run("dtc -q -O dtb -o /tmp/late.dtbo /tmp/late.dts");
    write_file("/sys/kernel/debug/tinyoled-vpanel/overlay", read_file("/tmp/late.dtbo"));
}

using FailedProbe = OnEachBus;

TEST_P(FailedProbe, IsDeferredUntilALateResourceArrives) {
    for (const std::string name : {"vdd-supply", "vcc-supply", "vbat-supply", "reset-gpios"}) {
        SCOPED_TRACE(name);
        const bool is_gpio = name.ends_with("gpios");
        const std::string provider = is_gpio ? "&late_gpio" : "&late_supply";
        // Without post-init-providers the driver core would hold the probe back by itself.
        const Panel panel{.bus = GetParam(),
                          .node = ssd1306_node(name + " = <" + provider + (is_gpio ? " 0 1" : "") +
                                               ">; post-init-providers = <" + provider + ">;")};
        Board board = Board::from_overlay(board_source({panel}, {}) + late_providers);
        const Device device = board.device_at(panel.bus, address_of(panel, 0));
        EXPECT_EQ(device.driver(), "");
        const std::string waiting = read_file("/sys/kernel/debug/devices_deferred");
        EXPECT_NE(waiting.find("cannot get " + name), std::string::npos) << waiting;
        EXPECT_EQ(board.glass().counters()["messages"], 0);

        enable_late_providers();
        EXPECT_TRUE(shows_noise(device, board.glass()));
    }
}

TEST_P(FailedProbe, NamesAResourceThatIsUnusable) {
    kernel_log().allow("failed with error");
    std::vector<std::pair<std::string, std::string>> resources = {{"reset-gpios", "<&vpanel 7 1>"},
                                                                  {"te-gpios", "<&vpanel 7 0>"},
                                                                  {"pwms", "<&vpanel 7 3000 0>"}};
    if (GetParam() == Bus::spi)
        resources.emplace_back("dc-gpios", "<&vpanel 7 0>");
    for (const auto& [name, value] : resources) {
        kernel_log().expect("cannot get " + name);
        Board board({.bus = GetParam(),
                     .node = ssd1306_node(name + " = " + value + ";"),
                     .pins = vdd_supply | vbat_supply},
                    {.properties = "taken { gpio-hog; gpios = <7 0>; input; };"});
        EXPECT_EQ(board.device().driver(), "") << name;
        EXPECT_EQ(board.glass().counters()["messages"], 0) << name;
    }
}

INSTANTIATE_TEST_SUITE_P(, FailedProbe, testing::Values(Bus::i2c, Bus::spi), name_of_bus);

} // namespace
} // namespace harness
