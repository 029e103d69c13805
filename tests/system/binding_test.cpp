// SPDX-License-Identifier: GPL-2.0
// The properties of a node that reach the mode, the PWM and the backlight, and the names that bind.
#include <fnmatch.h>
#include <sys/utsname.h>

#include <sstream>

#include "harness.hpp"
#include "harness/checks.hpp"

namespace harness {
namespace {

const std::string ssd1306 = compatible("ssd1306");
const std::string upright = "solomon,com-invdir;";

TEST(Binding, TimingPropertiesSetTheRegistersAndTheMode) {
    Board board({.node = ssd1306 + upright +
                         "solomon,prechargep1 = <3>; solomon,prechargep2 = <11>;"
                         "solomon,dclk-div = <3>; solomon,dclk-frq = <13>;"});
    ASSERT_TRUE(shows_noise(board.device(), board.glass()));
    const Figures registers = board.glass().registers();
    EXPECT_EQ(registers["precharge"], 0xB3);
    EXPECT_EQ(registers["clock"], 0xD2);

    const drm_mode_modeinfo mode = Kms(board.device()).mode();
    const double period_ns = 1e6 * mode.htotal * mode.vtotal / mode.clock;
    EXPECT_NEAR(period_ns / registers["frame_period_ns"], 1, 0.005);
    EXPECT_NEAR(mode.vrefresh, 1e9 / registers["frame_period_ns"], 0.6);
}

TEST(Binding, ALookupTableArrivesAsBytes) {
    Board board({.bus = Bus::spi,
                 .glass = "ssd1305-128x64",
                 .node = compatible("ssd1305") + upright +
                         "solomon,lookup-table = /bits/ 8 <0x1f 0x24 0x30 0x3f>;"});
    const Glass& glass = board.glass();
    ASSERT_TRUE(shows_noise(board.device(), glass));
    glass.control("log-on");
    write_file(board.device().sysfs() + "/refresh", "1");
    EXPECT_TRUE(std::ranges::any_of(wire_events(glass), [](const WireEvent& event) {
        return event.text.starts_with("command") &&
               event.text.find(" 91 1f 24 30 3f") != std::string::npos;
    }));
}

TEST(Binding, ThePwmRunsWhileThePanelDoes) {
    Board board({.glass = "ssd1307-128x39",
                 .node = compatible("ssd1307") + upright + "pwms = <&vpanel 0 3000 0>;"});
    ASSERT_TRUE(shows_noise(board.device(), board.glass()));
    const std::string state = read_file("/sys/kernel/debug/pwm");
    // The file's wording depends on the kernel.
    EXPECT_TRUE(state.find("enabled period: 3000 ns duty: 1500 ns") != std::string::npos ||
                state.find(" enabled, 1500/3000 ns") != std::string::npos)
        << state;
    board.device().unbind();
    EXPECT_EQ(read_file("/sys/kernel/debug/pwm").find("enabled"), std::string::npos);
}

TEST(Binding, TheBacklightSetsTheContrast) {
    Board board;
    const Glass& glass = board.glass();
    ASSERT_TRUE(shows_noise(board.device(), glass));
    const std::string backlight = board.device().backlight();
    EXPECT_EQ(read_line(backlight + "/max_brightness"), "255");
    EXPECT_EQ(std::stoi(read_line(backlight + "/brightness")), glass.registers()["contrast"]);
    for (const int brightness : {255, 100, 1}) {
        const Figures traffic = traffic_of(
            glass, [&] { write_file(backlight + "/brightness", std::to_string(brightness)); });
        EXPECT_EQ(glass.registers()["contrast"], brightness);
        EXPECT_EQ(traffic["ram_bytes"], 0);
    }
}

// Resolves an alias as modprobe does.
bool alias_loads(const std::string& alias, const std::string& module) {
    static const std::string table = [] {
        utsname system{};
        uname(&system);
        return must_run(std::string("grep tinyoled /lib/modules/") + system.release +
                        "/modules.alias");
    }();
    std::istringstream lines(table);
    for (std::string keyword, pattern, name; lines >> keyword >> pattern >> name;) {
        if (name == module && fnmatch(pattern.c_str(), alias.c_str(), 0) == 0)
            return true;
    }
    return false;
}

TEST(Autoload, EveryCompatibleHasAnAliasOnItsBuses) {
    const std::string of = "of:NoledT(null)C";
    for (const std::string name :
         {"solomon,ssd1305", "solomon,ssd1306", "solomon,ssd1307", "solomon,ssd1309",
          "solomon,ssd1315", "solomon,ssd1320", "solomon,ssd1322", "solomon,ssd1325",
          "solomon,ssd1327", "solomon,ssd1331", "solomon,ssd1351", "sinowealth,sh1106",
          "sinowealth,sh1107"}) {
        const std::string chip = name.substr(name.find(',') + 1);
        EXPECT_TRUE(alias_loads(of + name, "tinyoled_i2c")) << name;
        EXPECT_TRUE(alias_loads("i2c:" + chip, "tinyoled_i2c")) << name;
        EXPECT_TRUE(alias_loads("spi:" + chip, "tinyoled_spi")) << name;
        EXPECT_TRUE(alias_loads(of + name, "tinyoled_parallel")) << name;
    }
    for (const std::string chip : {"ssd1305", "ssd1306", "ssd1307", "ssd1309"})
        EXPECT_TRUE(alias_loads(of + "solomon," + chip + "fb-i2c", "tinyoled_i2c")) << chip;
    EXPECT_TRUE(alias_loads("spi:sog320132a", "tinyoled_spi"));
    EXPECT_FALSE(alias_loads(of + "solomon,ssd1289", "tinyoled_spi"));
}

} // namespace
} // namespace harness
