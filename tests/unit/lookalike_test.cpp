// SPDX-License-Identifier: GPL-2.0-only
// Every mono node against every mono die that is sold on the same glass.
#include "checks.hpp"

namespace unit {
namespace {

enum class Look { right, offset, mirrored, dark, garbled };

// The columns that a moved picture leaves may show anything.
bool shows_moved(const Frame& seen, const Frame& frame, int right) {
    for (int y = 0; y < frame.height; y++) {
        for (int x = std::max(right, 0) + 4; x < frame.width + std::min(right, 0) - 4; x++) {
            if (seen.at(x, y) != frame.at(x - right, y))
                return false;
        }
    }
    return true;
}

Look look_of(const Rig& rig, const Frame& drawn) {
    const Frame seen = rig.glass(), frame = drawn.on_glass(1);
    if (difference(seen, frame).empty())
        return Look::right;
    for (const int right : {0, -2, 2, -4, 4}) {
        if (shows_moved(seen, frame, right))
            return Look::offset;
        if (shows_moved(seen, frame.reflected(false, true), right))
            return Look::mirrored;
    }
    return rig.panel.dark() ? Look::dark : Look::garbled;
}

// The worst look through probe, drawing, scrolling, dimming, refresh and unblank.
Look through_a_life(const std::string& model, const std::string& glass, tinyoled_bus bus) {
    Rig rig({.glass = glass, .bus = bus});
    Node node = node_for(glass);
    node.model = model;
    rig.start(node);
    Look worst = Look::right;
    Frame frame = noise_for(rig, 1);
    const auto look = [&] { worst = std::max(worst, look_of(rig, frame)); };
    const auto draw = [&](const Frame& next) {
        rig.show(frame = next);
        look();
    };
    draw(frame);
    draw(frame.moved(0, -3));
    frame.fill(30, 5, 33, 14, 0xFFFFFF);
    draw(frame);
    for (const unsigned brightness : {0, 20, 255}) {
        rig.set_brightness(brightness);
        draw(noise_for(rig, brightness));
    }
    rig.wait_ms(31'000);
    look();
    draw(noise_for(rig, 2));
    rig.set_power(TINYOLED_ASLEEP);
    EXPECT_TRUE(rig.panel.dark());
    rig.set_power(TINYOLED_LIT);
    look();
    for (const char* setting : {"left", "right rows=1"}) {
        if (rig.store("scroll", setting)) {
            rig.wait_ms(500);
            EXPECT_TRUE(rig.store("scroll", "off"));
            draw(noise_for(rig, 3));
        }
    }
    return worst;
}

struct Matrix {
    const char* size;
    std::vector<std::string> dies;
    // A node, then a letter for each die on I2C and on SPI: right, offset, mirrored, dark or
    // garbled.
    std::vector<std::array<const char*, 3>> rows;
};

// clang-format off
const Matrix matrices[] = {
    {"128x64",
     {"ssd1305", "ssd1306", "ssd1306b", "ssd1309", "ssd1312", "ssd1315", "sh1106", "ch1115",
      "ch1116"},
     {{"ssd1305", "rddoddddd", "rddoddddd"},
      {"ssd1306", "rrrrmrrrr", "rrrrmroro"},
      {"ssd1309", "rddrddrrr", "rddrddoro"},
      {"ssd1312", "mmmmrmmmm", "mmmmrmmmm"},
      {"ssd1315", "rrrrmrrrr", "rrrrmrddd"},
      {"sh1106", "rrrrmrrrr", "dooomoror"},
      {"ch1115", "dddrddoro", "dddrddoro"},
      {"ch1116", "dddoddror", "dddoddror"}}},
    {"128x32",
     {"ssd1305", "ssd1306", "ssd1312", "ssd1315", "ssd1316", "sh1106"},
     {{"ssd1305", "rddddd", "rddddd"},
      {"ssd1306", "grgrgg", "grgrgg"},
      {"ssd1312", "ggrggm", "ggrggm"},
      {"ssd1315", "grgrgg", "grgrgd"},
      {"ssd1316", "mgggrg", "mgggrg"},
      {"sh1106", "grgrgr", "dgmggr"}}},
    {"96x32",
     {"ssd1307", "ssd1316"},
     {{"ssd1307", "rd", "rd"},
      {"ssd1316", "mr", "mr"}}},
    {"96x16",
     {"ssd1306", "ssd1315"},
     {{"ssd1306", "rr", "rr"},
      {"ssd1315", "rr", "rr"}}},
    {"72x40",
     {"ssd1306", "ssd1315", "sh1106"},
     {{"ssd1306", "rrr", "rrd"},
      {"ssd1315", "rrr", "rrd"},
      {"sh1106", "rrr", "ggr"}}},
    {"64x48",
     {"ssd1306", "ssd1315"},
     {{"ssd1306", "rr", "rr"},
      {"ssd1315", "rr", "rr"}}},
    {"64x32",
     {"ssd1306", "ssd1315", "sh1106"},
     {{"ssd1306", "rrr", "rrr"},
      {"ssd1315", "rrr", "rrd"},
      {"sh1106", "rrr", "rrr"}}},
};
// clang-format on

TEST(Lookalikes, EachNameShowsAsExpectedOnEachChip) {
    for (const Matrix& matrix : matrices) {
        for (const auto& [model, on_i2c, on_spi] : matrix.rows) {
            std::string i2c, spi;
            for (const std::string& die : matrix.dies) {
                const std::string glass = die + "-" + matrix.size;
                i2c += "romdg"[int(through_a_life(model, glass, TINYOLED_I2C))];
                spi += "romdg"[int(through_a_life(model, glass, TINYOLED_SPI_4WIRE))];
            }
            EXPECT_EQ(i2c + " " + spi, std::string(on_i2c) + " " + on_spi)
                << matrix.size << " node " << model;
        }
    }
}

TEST(Lookalikes, OneStrayByteSpoilsOneByte) {
    for (const bool fast : {false, true}) {
        Rig rig({.bus = TINYOLED_SPI_4WIRE});
        rig.start(fast ? Node{"ssd1306", {{"solomon,window-addressing", {}}}} : Node{"ssd1306"});
        rig.show(noise_for(rig, 1));
        rig.panel.chip().receive(true, 0x55);
        const Frame frame = noise_for(rig, 2).on_glass(1);
        rig.show(frame);
        const Frame seen = rig.glass();
        EXPECT_LE(
            Frame::drawn(128, 64, [&](int x, int y) { return seen.at(x, y) ^ frame.at(x, y); })
                .lit_pixels(),
            8);
    }
}

} // namespace
} // namespace unit
