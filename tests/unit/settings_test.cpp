// SPDX-License-Identifier: GPL-2.0-only
// The attributes, brightness, and what guards against burn-in.
#include "checks.hpp"

namespace unit {
namespace {

TEST(Attributes, ReadBackWhatWasWritten) {
    Rig rig;
    rig.start();
    const char* cases[][3] = {
        {"scroll", "left\n", "left pages=0-7 frames=5 rows=0 area=0+64"},
        {"scroll", " right area=8+40 rows=3 frames=2 pages=1-2",
         "right pages=1-2 frames=2 rows=3 area=8+40"},
        {"scroll", "off", "off"},
        {"fade", "blink frames=128\n", "blink frames=128"},
        {"fade", "out", "out frames=8"},
        {"dither", "blue-noise\n", "blue-noise"},
        {"dim_seconds", "86400", "86400"},
        {"dither", "ORDERED\r\n", "ordered"},
        {"threshold", "0X80", "128"},
        {"gamma", "+22", "22"},
        {"test_card", "Yes\r\n", "1"},
        {"test_card", "OFF", "0"},
        {"fade", "0", "off"},
        {"move_y", "-3", "-3"},
        {"dither", "blue_noise", "blue-noise"},
        {"band", "Top", "top"},
    };
    for (const auto& [name, written, shown] : cases) {
        EXPECT_TRUE(rig.store(name, written)) << rig.complaint;
        EXPECT_EQ(rig.attribute(name), shown);
        EXPECT_TRUE(rig.store(name, shown));
    }
    EXPECT_TRUE(broke_no_rule(rig));
}

TEST(Attributes, ABadValueIsExplainedAndChangesNothing) {
    Rig rig({.glass = "ssd1306-128x32"});
    rig.start();
    ASSERT_TRUE(rig.store("scroll", "left"));
    const char* cases[][3] = {
        {"scroll", "right pages=2-1", "the last page is 1; allowed: 2 to 3"},
        {"scroll", "right frames=7", "frames is 7; allowed: 5 64 128 256 3 4 25 2"},
        {"scroll", "right rows=9 area=0+9", "rows is 9; allowed in this area: 0 to 8"},
        {"scroll", "right area=8+25", "the area's height is 25; allowed: 1 to 24"},
        {"scroll", "off now", "unexpected text after the value"},
        {"fade", "out frames=12", "allowed: off, or out|blink [frames=8|16|...|128]"},
        {"zoom", "1", "allowed: 0, since this glass has sequential COM pins"},
        {"invert", "-1", "the value is -1; allowed: 0, 1, off, on, no or yes"},
        {"threshold", "0", "the value is 0; allowed: 1 to 255"},
        {"threshold", "4294967297", "the value is 4294967297; allowed: 1 to 255"},
        {"threshold", "0x100\r\n", "the value is 0x100; allowed: 1 to 255"},
        {"threshold", "12.5", "the value is 12.5; allowed: 1 to 255"},
        {"move_x", "-256", "the value is -256; allowed: -255 to 255"},
        {"dither", "", "the value is empty; allowed: threshold, ordered, blue-noise or legible"},
        {"chip", "ssd1351",
         "the value is ssd1351; allowed: ssd1305 ssd1306 ssd1307 ssd1309 ssd1312 ssd1315 ssd1316 "
         "sh1106 sh1107 ch1115 ch1116"},
    };
    rig.messages.clear();
    for (const auto& [name, written, complaint] : cases) {
        const std::string before = rig.attribute(name);
        EXPECT_FALSE(rig.store(name, written));
        EXPECT_EQ(rig.complaint, complaint);
        EXPECT_EQ(rig.attribute(name), before);
    }
    EXPECT_TRUE(rig.messages.empty());
}

TEST(HardwareScroll, StopsForANewPictureAndResumes) {
    for (const char* glass :
         {"ssd1305-128x64", "ssd1306-64x48", "ssd1307-96x32", "ssd1309-128x64", "ssd1315-128x32"}) {
        for (const char* setting : {"left frames=4", "right frames=4 rows=1 area=2+20"}) {
            SCOPED_TRACE(std::string(glass) + ": " + setting);
            Rig rig({.glass = glass});
            rig.start();
            rig.show(noise_for(rig, 1));
            rig.show(noise_for(rig, 1).moved(0, -3));
            ASSERT_TRUE(rig.store("scroll", setting));
            rig.wait_ms(300);
            rig.show(noise_for(rig, 2));
            EXPECT_TRUE(shows(rig, noise_for(rig, 2)));
            EXPECT_EQ(rig.panel.registers().scroll.frames_per_step, 4);
            rig.wait_ms(31'000);
            EXPECT_FALSE(shows(rig, noise_for(rig, 2)));
            ASSERT_TRUE(rig.store("scroll", "off"));
            EXPECT_TRUE(shows(rig, noise_for(rig, 2)));
            rig.show(noise_for(rig, 3));
            EXPECT_TRUE(shows(rig, noise_for(rig, 3)));
            EXPECT_TRUE(broke_no_rule(rig));
        }
    }
}

using Drive = testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Chip, Drive, testing::ValuesIn(every_chip), glass_name);

TEST_P(Drive, BrightnessRisesSteadilyAtOneFrameRate) {
    Rig rig({.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE});
    rig.start();
    const unsigned period = rig.panel.chip().frame_period_ns();
    std::vector<unsigned> luminance;
    for (unsigned brightness = 0; brightness < 256; brightness++) {
        rig.set_brightness(brightness);
        luminance.push_back(rig.panel.luminance());
        ASSERT_EQ(rig.panel.chip().frame_period_ns(), period);
    }
    EXPECT_TRUE(std::is_sorted(luminance.begin(), luminance.end()));
    EXPECT_LT(luminance.front() * 10, luminance.back());
    EXPECT_TRUE(broke_no_rule(rig));
}

TEST_P(Drive, InvertsAndLightsEverything) {
    Rig rig({.glass = GetParam(), .bus = TINYOLED_SPI_4WIRE});
    rig.start();
    const Frame frame = noise_for(rig, 1).on_glass(1);
    rig.show(frame);
    ASSERT_TRUE(rig.store("invert", "1"));
    EXPECT_TRUE(shows(rig, Frame::drawn(frame.width, frame.height,
                                        [&](int x, int y) { return ~frame.at(x, y); })));
    ASSERT_TRUE(rig.store("all_on", "1"));
    EXPECT_TRUE(shows(rig, Frame::solid(frame.width, frame.height, 0xFFFFFF)));
    ASSERT_TRUE(rig.store("all_on", "0") && rig.store("invert", "0"));
    EXPECT_TRUE(shows(rig, frame));
}

TEST(Saver, DimsThenBlanksAndWakesOnlyForAChange) {
    Rig rig;
    rig.start({"ssd1306", {{"solomon,dim-seconds", {10}}, {"solomon,blank-seconds", {20}}}});
    const unsigned bright = rig.panel.luminance();
    rig.show(noise_for(rig, 1));
    rig.wait_ms(9'900);
    EXPECT_EQ(rig.panel.luminance(), bright);
    rig.show(noise_for(rig, 1));
    rig.wait_ms(200);
    EXPECT_LT(rig.panel.luminance() * 4, bright);
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
    rig.wait_ms(10'000);
    EXPECT_TRUE(rig.panel.dark());
    rig.wait_ms(100'000);
    EXPECT_TRUE(rig.panel.dark());
    rig.show(noise_for(rig, 2));
    EXPECT_TRUE(shows(rig, noise_for(rig, 2)));
    EXPECT_EQ(rig.panel.luminance(), bright);
}

TEST(Saver, ThePictureOrbitsWithoutWrappingAndDoesNotCountAsAChange) {
    for (const char* glass : {"ssd1306-128x64", "ssd1306-72x40", "sog320132a"}) {
        Rig rig({.glass = glass, .bus = TINYOLED_SPI_4WIRE});
        rig.start();
        const Frame frame = noise_for(rig, 1);
        rig.show(frame);
        ASSERT_TRUE(rig.store("shift_seconds", "5") && rig.store("blank_seconds", "60"));
        rig.wait_ms(1000);
        const int orbit[][2] = {{0, 0},  {1, 0},   {1, 1},  {0, 1},  {-1, 1},
                                {-1, 0}, {-1, -1}, {0, -1}, {1, -1}, {0, 0}};
        for (const auto& [right, down] : orbit) {
            ASSERT_TRUE(shows(rig, frame.moved(right, down))) << glass;
            rig.wait_ms(5000);
        }
        rig.wait_ms(10'000);
        EXPECT_TRUE(rig.panel.dark());
    }
}

TEST(Saver, IsOffByDefault) {
    Rig rig;
    rig.start();
    rig.show(noise_for(rig, 1));
    rig.panel.reset_counters();
    rig.wait_ms(600'000);
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
    EXPECT_EQ(rig.panel.counters().pictures, 0U);
    EXPECT_EQ(rig.panel.counters().disturbances, 0U);
}

TEST(Saver, ANewPictureTakesItsPlaceInTheOrbitUntilThatEnds) {
    Rig rig;
    rig.start({"ssd1306", {{"solomon,shift-seconds", {4}}}});
    rig.wait_ms(6000);
    rig.show(noise_for(rig, 1));
    EXPECT_TRUE(shows(rig, noise_for(rig, 1).moved(1, 0)));
    ASSERT_TRUE(rig.store("shift_seconds", "0"));
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

TEST(TestCard, ShowsOnASleepingPanelAndGivesThePictureBack) {
    Rig rig;
    rig.start();
    rig.show(noise_for(rig, 1));
    rig.set_power(TINYOLED_ASLEEP);
    ASSERT_TRUE(rig.store("test_card", "1"));
    const Frame card = rig.glass();
    for (int x = 0; x < 128; x++)
        ASSERT_TRUE(card.at(x, 0) && card.at(x, 63) && card.at(0, x / 2) && card.at(127, x / 2));
    EXPECT_TRUE(card.at(3, 4) && !card.at(124, 4) && card.at(124, 5) && !card.at(3, 60));
    ASSERT_TRUE(rig.store("test_card", "0"));
    EXPECT_TRUE(rig.panel.dark());
    rig.set_power(TINYOLED_LIT);
    EXPECT_TRUE(shows(rig, noise_for(rig, 1)));
}

} // namespace
} // namespace unit
