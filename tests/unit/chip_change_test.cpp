// SPDX-License-Identifier: GPL-2.0-only
// Naming another chip, from sysfs or in the node.
#include "checks.hpp"
#include "core/hardware/catalogue.hpp"

namespace unit {
namespace {

std::vector<std::string> chip_names() {
    std::vector<std::string> names;
    tinyoled::first_chip([&](const tinyoled::Chip& chip) {
        names.emplace_back(chip.name);
        return false;
    });
    return names;
}

// The sanitizers are the judges here: the glass of another chip may show anything.
void draw_and_scroll(Rig& rig) {
    const Frame frame = noise_for(rig, 1);
    rig.show(frame);
    rig.show(frame.moved(0, -frame.height * 3 / 4));
    rig.store("scroll", "left rows=1");
}

using EveryName = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Glass, EveryName, testing::ValuesIn(every_glass), glass_name);

TEST_P(EveryName, TakesOrRefusesEveryChipAlikeByEitherRoad) {
    const Board board = {.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE};
    Rig live(board);
    live.start();
    for (const std::string& chip : chip_names()) {
        const std::string before = live.attribute("chip");
        const bool taken = live.store("chip", chip);
        EXPECT_EQ(live.attribute("chip"), taken ? chip : before);
        EXPECT_EQ(live.complaint.empty(), taken) << chip;
        if (taken)
            draw_and_scroll(live);

        Node node = node_for(GetParam());
        node.texts["solomon,chip"] = chip;
        EXPECT_EQ(Rig(board).probe(node) == TINYOLED_OK, taken) << chip;
    }
}

TEST(AnotherChip, ThatIsTooSmallForTheTwoChipModuleIsRefused) {
    Rig rig({.glass = "sog320132a", .bus = TINYOLED_SPI_4WIRE});
    rig.start({"sog320132a"});
    EXPECT_FALSE(rig.store("chip", "sh1122"));
    EXPECT_EQ(rig.complaint, "the sh1122 is too small for this glass, of 320x132");
    rig.show(noise_for(rig, 1));
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

TEST(AnotherChip, EndsTheEffectsOfTheOldOne) {
    for (const tinyoled_power power : {TINYOLED_LIT, TINYOLED_ASLEEP}) {
        Rig rig({.bus = TINYOLED_SPI_4WIRE});
        rig.start();
        rig.show(noise_for(rig, 1));
        ASSERT_TRUE(rig.store("fade", "out") && rig.store("zoom", "1"));
        rig.set_power(power);
        ASSERT_TRUE(rig.store("chip", "ssd1309"));
        EXPECT_EQ(rig.panel.registers().fade, vpanel::Fade::off);
        EXPECT_FALSE(rig.panel.registers().scan.zoomed);
        EXPECT_EQ(rig.attribute("fade"), "");
    }
}

TEST(Kind, IsThatOfTheGlass) {
    const char* cases[][2] = {
        {"sh1107-128x128", "mono"}, {"sh1122-256x64", "grey"}, {"ssd1331-96x64", "colour"}};
    for (const auto& [glass, kind] : cases) {
        Rig rig({.glass = glass, .bus = TINYOLED_SPI_4WIRE});
        rig.start();
        EXPECT_EQ(rig.attribute("kind"), kind);
        EXPECT_FALSE(rig.store("kind", kind));
    }
}

} // namespace
} // namespace unit
