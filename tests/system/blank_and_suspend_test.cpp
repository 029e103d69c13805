// SPDX-License-Identifier: GPL-2.0
// Every way to put a panel to sleep, and what it has to remember.
#include "lit_panel.hpp"

namespace harness {
namespace {

constexpr unsigned all_power_pins = reset_pin | vdd_supply | vbat_supply;

bool supply_is_on(const std::string& name) {
    for (const std::string& regulator : matching("/sys/class/regulator/*")) {
        if (read_line(regulator + "/name") == name)
            return read_line(regulator + "/state") == "enabled";
    }
    throw std::runtime_error("no regulator called " + name);
}

void suspend_briefly() {
    write_file("/sys/class/rtc/rtc0/wakealarm", "+3");
    write_file("/sys/power/state", "freeze");
}

void change_settings(const Device& device) {
    set_brightness(device, 10);
    set_attribute(device, "invert", "1");
}

using Asleep = OnEachBus;

TEST_P(Asleep, ByFbBlankKeepsSettingsAndWhatIsDrawnMeanwhile) {
    LitPanel panel({.bus = GetParam(), .pins = all_power_pins});
    change_settings(panel.device);
    const auto awake = drive_of(panel.glass);

    panel.fb.blank(true);
    EXPECT_TRUE(panel.glass.goes_dark(0s));
    EXPECT_FALSE(supply_is_on("vcc"));
    panel.draw_noise(1);
    sleep_for(40s);
    EXPECT_TRUE(panel.glass.goes_dark(0s)) << "drawing or a refresh lit the glass";

    panel.fb.blank(false);
    EXPECT_TRUE(panel.glass.shows(panel.picture.inverted()));
    EXPECT_EQ(drive_of(panel.glass), awake);
}

TEST_P(Asleep, ByDpmsKeepsSettingsAndWhatIsDrawnMeanwhile) {
    Board board({.bus = GetParam(), .pins = all_power_pins});
    const Kms kms(board.device());
    Buffer buffer(kms, Picture::noise(128, 64, 1));
    ASSERT_EQ(kms.set_mode(buffer), 0);
    change_settings(board.device());
    const auto awake = drive_of(board.glass());

    ASSERT_EQ(kms.set_dpms(false), 0);
    EXPECT_TRUE(board.glass().goes_dark(0s));
    EXPECT_FALSE(supply_is_on("vcc"));
    const Picture picture = Picture::noise(128, 64, 2);
    buffer.draw(picture);
    ASSERT_EQ(buffer.dirty(), 0);
    EXPECT_TRUE(board.glass().goes_dark(0s));

    ASSERT_EQ(kms.set_dpms(true), 0);
    EXPECT_TRUE(board.glass().shows(picture.inverted()));
    EXPECT_EQ(drive_of(board.glass()), awake);
}

TEST_P(Asleep, ByBacklightPowerSurvivesALossOfPowerThatNobodyReports) {
    LitPanel panel({.bus = GetParam()});
    change_settings(panel.device);
    const auto awake = drive_of(panel.glass);

    write_file(panel.device.backlight() + "/bl_power", "4");
    EXPECT_TRUE(panel.glass.goes_dark(0s));
    panel.glass.control("brown-out");
    write_file(panel.device.backlight() + "/bl_power", "0");
    EXPECT_TRUE(panel.glass.shows(panel.picture.inverted(), 1s));
    EXPECT_EQ(drive_of(panel.glass), awake);
}

TEST_P(Asleep, InSuspendHasItsSuppliesCutAndReturnsByItself) {
    LitPanel panel({.bus = GetParam(), .pins = all_power_pins});
    change_settings(panel.device);
    const auto awake = drive_of(panel.glass);

    panel.glass.control("log-on");
    suspend_briefly();
    EXPECT_TRUE(panel.glass.shows(panel.picture.inverted(), 1s));
    EXPECT_EQ(drive_of(panel.glass), awake);
    const std::string log = panel.glass.wire_log();
    for (const char* cut : {"vcc 00", "vdd 00"})
        EXPECT_NE(log.find(cut), std::string::npos) << cut << " is not in\n" << log.substr(0, 400);
}

TEST_P(Asleep, BeforeSuspendStaysDarkAfterIt) {
    LitPanel panel({.bus = GetParam(), .pins = all_power_pins});
    panel.fb.blank(true);
    suspend_briefly();
    sleep_for(1s);
    EXPECT_TRUE(panel.glass.goes_dark(0s));
    panel.fb.blank(false);
    EXPECT_TRUE(panel.glass.shows(panel.picture));
}

INSTANTIATE_TEST_SUITE_P(, Asleep, testing::Values(Bus::i2c, Bus::spi), name_of_bus);

TEST(AsleepWithTwoChips, InSuspendKeepsAKmsClientsPicture) {
    Panel kind = two_chip_panel();
    kind.pins |= vdd_supply | vcc_supply;
    Board board(kind);
    const Kms kms(board.device());
    const Picture picture = Picture::noise(320, 132, 1, Depth::grey);
    const Buffer buffer(kms, picture);
    ASSERT_EQ(kms.set_mode(buffer), 0);
    ASSERT_TRUE(board.glass().shows(picture));

    board.glass().reset_counters();
    suspend_briefly();
    sleep_for(1s);
    EXPECT_GT(board.glass().counters()["blackouts"], 0);
    EXPECT_TRUE(board.glass().shows(picture, 0s));
}

} // namespace
} // namespace harness
