// SPDX-License-Identifier: GPL-2.0
// Adapters and controllers that cannot send a long message. The virtual SPI controller reports any
// buffer that is unsafe for DMA, in these tests as in all others.
#include "lit_panel.hpp"

namespace harness {
namespace {

struct Limit {
    const char* name;
    Bus bus;
    const char* board;
    int bytes;
    bool declared = true;
};

using LimitedBus = testing::TestWithParam<Limit>;

TEST_P(LimitedBus, CarriesPicturesAndSettings) {
    const Limit& limit = GetParam();
    if (!limit.declared) {
        kernel_log().allow("panel lost");
        kernel_log().expect("the bus turns down long writes");
    }
    LitPanel panel({.bus = limit.bus}, {.properties = limit.board});
    const Figures before = stats(panel.device);
    EXPECT_LE(before["message_limit"], limit.bytes);
    EXPECT_GT(before["message_limit"], limit.bytes / 2);
    EXPECT_EQ(before["errors"] == 0, limit.declared);

    panel.draw_noise(1);
    EXPECT_TRUE(panel.glass.shows(panel.picture));
    const Rect area{37, 5, 50, 13};
    panel.fb.write(panel.picture.fill(area, white), area);
    EXPECT_TRUE(panel.glass.shows(panel.picture));
    set_brightness(panel.device, 99);
    EXPECT_EQ(panel.glass.registers()["contrast"], 99);
    EXPECT_EQ(stats(panel.device)["errors"], before["errors"]);
}

INSTANTIATE_TEST_SUITE_P(
    , LimitedBus,
    testing::Values(
        Limit{"SmbusBlock", Bus::i2c, "i2c-smbus-block;", 33},
        Limit{"SmbusByte", Bus::i2c, "i2c-smbus-byte;", 2},
        Limit{"Declared61", Bus::i2c, "i2c-max-write = <61>;", 61},
        Limit{"Hidden60", Bus::i2c, "i2c-hidden-write-limit = <60>;", 60, false},
        Limit{"HiddenBehindEio", Bus::i2c,
              "i2c-hidden-write-limit = <32>; i2c-hidden-write-errno = <5>;", 32, false},
        Limit{"Spi63", Bus::spi, "spi-max-transfer = <63>;", 63},
        Limit{"SpiWords", Bus::spi_3_wire, "spi-max-transfer = <31>; spi-9-bit-words;", 31}),
    ByName());

} // namespace
} // namespace harness
