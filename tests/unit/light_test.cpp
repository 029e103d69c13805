// SPDX-License-Identifier: GPL-2.0-only
// The inputs that decide how bright the glass is and whether it is lit, and what ends each.
#include <functional>

#include "core/panel/light.hpp"
#include "strict_rig.hpp"

namespace unit {
namespace {

using tinyoled::Settings;

struct Inputs {
    tinyoled_power power = TINYOLED_LIT;
    bool off = false, chosen = false;
    int limit = 255;
    bool lifted = false, sleep = false;
    int contrast = -1, standin = -1;
    bool of_set_up = false, covered = false, display_off = false;
    bool dims = false, blanks = false, card = false;
};

// The owner's brightness is 100.
tinyoled::Light light_for(const Inputs& in) {
    Settings settings;
    settings.power = in.power;
    settings.brightness = 100;
    settings.backlight_on = !in.off;
    settings.brightness_chosen = in.chosen;
    settings.limit_lifted = in.lifted;
    settings["brightness_limit"] = in.limit;
    settings["sleep"] = in.sleep;
    settings["program_contrast"] = in.contrast;
    settings["test_card"] = in.card;
    settings.standin.has_glass = !in.covered;
    settings.standin.has_contrast = in.standin >= 0;
    settings.standin.contrast = {static_cast<unsigned char>(in.standin), in.of_set_up};
    settings.standin.mode.off = in.display_off;
    return light_of(settings, {in.dims, in.blanks});
}

TEST(Light, HasTheLevelOfTheTable) {
    const std::tuple<const char*, Inputs, int> cases[] = {
        {"the owner's alone", {}, 100},
        {"a limit below it", {.limit = 8}, 8},
        {"a limit above it", {.limit = 200}, 100},
        {"a lifted limit", {.limit = 8, .lifted = true}, 100},
        {"a library's contrast", {.chosen = true, .contrast = 200}, 200},
        {"a library's contrast of 0", {.contrast = 0}, 0},
        {"a limit on a library", {.limit = 64, .contrast = 200}, 64},
        {"the stand-in's contrast", {.chosen = true, .contrast = 9, .standin = 250}, 250},
        {"a limit on the stand-in", {.limit = 64, .standin = 250}, 64},
        {"under another picture", {.standin = 250, .covered = true}, 100},
        {"a set-up on the default", {.standin = 207, .of_set_up = true}, 207},
        {"a set-up on a choice", {.chosen = true, .standin = 207, .of_set_up = true}, 100},
        {"idle", {.dims = true}, 13},
        {"idle under a limit", {.limit = 1, .dims = true}, 1},
        {"an idle test card", {.dims = true, .card = true}, 100}};
    for (const auto& [name, inputs, level] : cases)
        EXPECT_EQ(light_for(inputs).level, level) << name;
}

TEST(Light, IsLitAsTheTableSays) {
    const std::tuple<const char*, Inputs, tinyoled_power, bool> cases[] = {
        {"no objection", {}, TINYOLED_LIT, false},
        {"a limit of 0", {.limit = 0}, TINYOLED_LIT, false},
        {"the owner", {.off = true}, TINYOLED_ASLEEP, false},
        {"the owner over a test card", {.off = true, .card = true}, TINYOLED_ASLEEP, false},
        {"blanked", {.power = TINYOLED_ASLEEP}, TINYOLED_ASLEEP, false},
        {"sleep", {.sleep = true}, TINYOLED_ASLEEP, false},
        {"idle", {.blanks = true}, TINYOLED_ASLEEP, false},
        {"a program", {.display_off = true}, TINYOLED_LIT, true},
        {"a program in sleep", {.sleep = true, .display_off = true}, TINYOLED_ASLEEP, true},
        {"suspend over a test card", {.power = TINYOLED_OFF, .card = true}, TINYOLED_OFF, false},
        {"a test card over the rest",
         {.power = TINYOLED_ASLEEP,
          .sleep = true,
          .display_off = true,
          .blanks = true,
          .card = true},
         TINYOLED_LIT,
         false}};
    for (const auto& [name, inputs, power, paused] : cases) {
        EXPECT_EQ(light_for(inputs).power, power) << name;
        EXPECT_EQ(light_for(inputs).paused, paused) << name;
    }
}

Figures registers_at(StrictRig& rig, unsigned brightness) {
    rig.set_brightness(brightness);
    return rig.registers();
}

TEST(Brightness, RisesSteadilyThroughEveryStepAndWritesNoRam) {
    StrictRig rig({.bus = TINYOLED_SPI_4WIRE});
    rig.light({"ssd1306"});
    rig.panel.reset_counters();
    const long full = registers_at(rig, 255)["luminance"];
    long last = 0;
    for (unsigned brightness = 0; brightness <= 255; brightness++) {
        const long luminance = registers_at(rig, brightness)["luminance"];
        EXPECT_GT(luminance, last) << brightness;
        EXPECT_TRUE(!brightness || luminance - last < full / 25) << brightness;
        last = luminance;
    }
    EXPECT_TRUE(rig.shows_frame());
    EXPECT_EQ(rig.panel.counters().ram_bytes, 0U);
}

TEST(Brightness, RisesOnEveryKindOfChipAndIsTheSameOnBothOfTwo) {
    for (const std::string glass :
         {"ssd1307-96x32", "ssd1315-128x64", "sh1106-128x64", "ssd1325-128x64", "ssd1320-160x32",
          "ssd1331-96x64", "sog320132a"}) {
        StrictRig rig({.glass = glass, .bus = TINYOLED_SPI_4WIRE});
        rig.start();
        long last = 0;
        for (const unsigned brightness : {0, 15, 24, 40, 128, 255}) {
            Figures registers = registers_at(rig, brightness);
            EXPECT_GT(registers["luminance"], last) << glass << " at " << brightness;
            last = registers["luminance"];
            EXPECT_TRUE(glass != "sog320132a" || registers["chip1.luminance"] == last);
        }
    }
}

TEST(Brightness, AtItsLowEndLowersPrechargeAndVcomhButNotTheFrameRate) {
    StrictRig rig;
    rig.start();
    Figures full = registers_at(rig, 255), least = registers_at(rig, 0);
    EXPECT_EQ(full["precharge"], 0xF1);
    EXPECT_EQ(least["precharge"] >> 4, 1);
    EXPECT_EQ(full["vcomh"], 0x30);
    EXPECT_EQ(least["vcomh"], 0x00);
    EXPECT_EQ(least["frame_period_ns"], full["frame_period_ns"]);
}

class Writers : public testing::Test {
protected:
    void SetUp() override {
        rig.start();
        rig.show(noise_for(rig, 1));
    }

    int level() const { return rig.panel.registers().contrast[0]; }
    void store(const char* name, const char* value) { ASSERT_TRUE(rig.store(name, value)); }
    void switch_panel(bool on) {
        tinyoled_mailbox_set_backlight(rig.mailbox, rig.info.brightness, on);
        rig.work();
    }

    Rig rig;
};

TEST_F(Writers, TheOwnerLiftsALimitUntilItChanges) {
    store("brightness_limit", "8");
    EXPECT_EQ(level(), 8);
    rig.set_brightness(rig.info.brightness);
    store("brightness_limit", "8");
    EXPECT_EQ(level(), rig.info.brightness);
    store("brightness_limit", "64");
    switch_panel(false);
    switch_panel(true);
    EXPECT_EQ(level(), 64);
}

TEST_F(Writers, ALibrarysContrastOutlastsDrawingButNotTheOwner) {
    store("program_contrast", "250");
    rig.show(noise_for(rig, 2));
    EXPECT_EQ(level(), 250);
    rig.set_brightness(40);
    EXPECT_EQ(level(), 40);
    EXPECT_EQ(rig.attribute("program_contrast"), "-1");
}

TEST_F(Writers, SleepEndsWhenSomebodyDrawsOrTheOwnerSwitchesOn) {
    const std::function<void()> wakers[] = {[&] { rig.show(noise_for(rig, 1)); },
                                            [&] { store("sleep", "0"); },
                                            [&] { switch_panel(false), switch_panel(true); }};
    for (const auto& wake : wakers) {
        store("sleep", "1");
        rig.wait_ms(60'000);
        EXPECT_TRUE(rig.panel.dark());
        wake();
        EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
        EXPECT_EQ(rig.attribute("sleep"), "0");
    }
    switch_panel(false);
    rig.show(noise_for(rig, 2));
    EXPECT_TRUE(rig.panel.dark());
}

TEST_F(Writers, AScreensShiftServesWhileTheOwnerHasNone) {
    store("shift_seconds", "100");
    store("screen_shift_seconds", "2");
    rig.wait_ms(3000);
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
    store("shift_seconds", "0");
    EXPECT_FALSE(shows(rig, noise_for(rig, 1)));
    store("screen_shift_seconds", "0");
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

} // namespace
} // namespace unit
