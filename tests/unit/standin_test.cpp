// SPDX-License-Identifier: GPL-2.0-only
// The stand-in's decoder. The judge is a second panel, which gets the same bytes with no driver.
#include <bit>

#include "core/hardware/catalogue.hpp"
#include "twins.hpp"

namespace unit {
namespace {

std::string chip_of(const std::string& glass) {
    return glass.substr(0, glass.find('-'));
}

std::string size_of(const std::string& glass) {
    return glass.substr(glass.find('-'));
}

int lit_pixels(const tinyoled_standin_picture& picture) {
    int count = 0;
    for (const auto& line : picture.bits) {
        for (const unsigned char byte : line)
            count += std::popcount(byte);
    }
    return count;
}

void compare_random_traffic(Twins& twins, const std::string& glass, int rounds) {
    traffic::Program program(glass, 1306);
    twins.send(program.start());
    int lit_rounds = 0;
    for (int round = 0; round < rounds; round++) {
        for (int step = 0; step < 12; step++)
            twins.send(program.next());
        if (round % 2)
            twins.send(traffic::Program::light());
        if (round % 2 && !glass.starts_with("ssd"))
            twins.send({{0x00, 0xAD, 0x8B}});
        // A reserved bit of a status byte is no fact, so only that of Sino Wealth's is compared.
        const auto [real, imitated] = twins.read(3);
        ASSERT_EQ(real[0] & 0x40, imitated[0] & 0x40) << "round " << round;
        ASSERT_TRUE(glass.starts_with("ssd") || real == imitated) << "round " << round;
        ASSERT_TRUE(twins.look_alike()) << "round " << round;
        lit_rounds += !twins.bare.panel.dark();
    }
    EXPECT_GT(lit_rounds, rounds / 3);
}

std::vector<std::string> mono_glass() {
    std::vector<std::string> names;
    std::copy_if(
        every_glass.begin(), every_glass.end(), std::back_inserter(names),
        [](const auto& name) { return vpanel::find_glass(name.c_str())->chip().is_paged(); });
    return names;
}

using StandInGlass = testing::TestWithParam<std::string>;

TEST_P(StandInGlass, ShowsWhatTheBareBusShows) {
    Twins twins({GetParam()});
    compare_random_traffic(twins, GetParam(), 40);
}

INSTANTIATE_TEST_SUITE_P(Mono, StandInGlass, testing::ValuesIn(mono_glass()), glass_name);

TEST(StandIn, TakesTheLaterSsd1306sCommands) {
    Twins twins({"ssd1306b-128x64", "ssd1306b-128x64", node_for("ssd1306-128x64")});
    compare_random_traffic(twins, "ssd1306b-128x64", 60);
}

TEST(StandIn, KnowsEveryMonoChipAndNoOther) {
    Bytes memory(tinyoled_decoder_size());
    auto* decoder = reinterpret_cast<tinyoled_decoder*>(memory.data());
    tinyoled::first_chip([&](const tinyoled::Chip& chip) {
        EXPECT_EQ(tinyoled_decoder_init(decoder, chip.name, nullptr, nullptr, nullptr),
                  chip.bits == 1)
            << chip.name;
        return false;
    });
}

TEST(StandIn, NeitherRotationNorAMirrorActsTwice) {
    for (const std::string glass : {"ssd1306-96x16", "sh1106-128x32", "sh1107-64x128"}) {
        for (const unsigned degrees : {90, 180, 270}) {
            Node node = node_for(glass);
            node.properties["rotation"] = {degrees};
            Twins twins({glass, glass, node});
            ASSERT_TRUE(twins.driven.store(degrees == 90 ? "mirror_x" : "mirror_y", "1"));
            SCOPED_TRACE(glass + " at " + std::to_string(degrees));
            compare_random_traffic(twins, glass, 6);
        }
    }
}

TEST(StandIn, FindsGlassThatNeedsCorrections) {
    const std::pair<std::string, Node> cases[] = {
        {"ssd1305-128x64-col4", {"ssd1305", {{"solomon,move-x", {4}}}}},
        {"ssd1306-128x64-seq", {"ssd1306", {{"solomon,swap-rows", {}}}}},
        {"ssd1306-128x64", {"ssd1306fb-i2c", {{"solomon,width", {128}}, {"solomon,height", {64}}}}},
        {"ssd1306-128x32-cfa10036",
         {"ssd1306fb-i2c",
          {{"solomon,width", {128}},
           {"solomon,height", {32}},
           {"solomon,page-offset", {0}},
           {"solomon,com-lrremap", {}},
           {"solomon,com-invdir", {}},
           {"solomon,com-offset", {32}}}}},
        {"sh1106-128x64", node_for("ssd1306-128x64")}};
    for (const auto& [glass, node] : cases) {
        SCOPED_TRACE(glass);
        Twins twins({glass, glass, node});
        compare_random_traffic(twins, glass, 10);
    }
}

TEST_P(StandInGlass, ShowsWhatAProgramForAnotherChipMeant) {
    for (const std::string& meant : mono_glass()) {
        // The driver's tables have no glass of this size, and so no wiring to go by.
        if (meant == GetParam() || size_of(meant) != size_of(GetParam()) ||
            meant == "ssd1306-96x39")
            continue;
        SCOPED_TRACE("for " + meant);
        Twins twins({.meant = meant, .real = GetParam()});
        compare_random_traffic(twins, meant, 6);
    }
}

TEST(StandIn, AnotherChipsProgramIsNotTurnedTwiceAndKeepsTheCorrections) {
    const Pairing cases[] = {
        {"ssd1306-128x64", "sh1106-128x64", {"sh1106", {{"rotation", {180}}}}},
        {"ssd1306-128x64", "sh1106-128x64", {"sh1106", {{"rotation", {90}}}}},
        {"sh1106-128x64", "ssd1306-128x64", {"ssd1306", {{"rotation", {270}}}}},
        {"sh1106-128x64", "ssd1306-128x64-seq", {"ssd1306", {{"solomon,swap-rows", {}}}}},
        {"ssd1306-128x64", "ssd1305-128x64-col4", {"ssd1305", {{"solomon,move-x", {4}}}}},
        {"ssd1306-128x32", "sh1106-128x32-sequential", node_for("ssd1306-128x32")}};
    for (const Pairing& pairing : cases) {
        SCOPED_TRACE(pairing.meant + " on " + pairing.real);
        Twins twins(pairing);
        compare_random_traffic(twins, pairing.meant, 6);
    }
}

TEST(StandIn, ATransposedChipHeldSidewaysShowsAWideProgramUpright) {
    const Node sideways = {"sh1107", {{"width", {128}}, {"height", {64}}}};
    Twins twins({"ssd1306-128x64", "sh1107-64x128", sideways});
    twins.send(traffic::Program("ssd1306", 1).start());
    twins.send({{0x00, 0xA1, 0xC8}});
    const Frame seen = twins.driven_glass();
    twins.cover(twins.bare.glass());
    EXPECT_EQ(difference(seen, twins.driven.glass()), "");
}

TEST(StandIn, HasNoOutputsForAChipWithoutSuchGlass) {
    Rig rig({.glass = "ssd1306-96x16"});
    rig.start();
    const tinyoled_source upright = {};
    tinyoled_outputs outputs = {};
    for (const char* chip : {"ssd1315", "sh1106", "ssd1327", "ssd1306x", ""})
        EXPECT_EQ(tinyoled_mailbox_outputs(rig.mailbox, &upright, chip, &outputs),
                  chip == std::string("ssd1315"))
            << chip;
}

class StandInGuess : public testing::TestWithParam<std::string> {
protected:
    // With the SSD1306's set-up, which u8g2 sends to both.
    static Messages set_up() {
        return {{0x00, 0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0xD3, 0x00, 0x40, 0x8D, 0x14, 0x20, 0x00},
                {0x00, 0xA1, 0xC8, 0xDA, 0x12, 0x81, 0xCF, 0x2E, 0xA4, 0xA6, 0xAF}};
    }

    static Messages whole(const Frame& frame, bool in_a_window) {
        Messages all = {{0x00, 0xB0, 0x00, 0x10}};
        if (in_a_window)
            all = {{0x00, 0x22}, {0x00, 0}, {0x00, 0xFF}, {0x00, 0x21, 0, 127}};
        for (int page = 0; page < 8; page++)
            all.push_back(message(0x40, traffic::page_of(frame, page)));
        return all;
    }

    static Messages by_pages(const Frame& frame, unsigned char column) {
        Messages all;
        for (unsigned char page = 0; page < 8; page++) {
            all.push_back({0x00, 0x10, column, static_cast<unsigned char>(0xB0 + page)});
            all.push_back(message(0x40, traffic::page_of(frame, page)));
        }
        return all;
    }

    testing::AssertionResult shows_after(const Messages& messages, const Frame& frame) {
        twins.send(messages);
        twins.driven_glass();
        return shows(twins.driven, frame);
    }

    Twins twins{{.meant = GetParam(), .guesses = true}};
    const Frame first = noise_for(twins.driven, 1).on_glass(1);
    const Frame second = noise_for(twins.driven, 2).on_glass(1);
};

TEST_P(StandInGuess, FollowsEachProgramThatGivesItselfAway) {
    for (const bool in_a_window : {false, true}) {
        twins.send(set_up());
        EXPECT_TRUE(shows_after(by_pages(first, 2), first));
        twins.send(set_up());
        EXPECT_TRUE(shows_after(whole(second, in_a_window), second));
    }
    // A program that has used a window may go on by pages.
    EXPECT_TRUE(shows_after(by_pages(first, 0), first));
}

TEST_P(StandInGuess, AnyOtherProgramGetsThePanelsOwnChip) {
    const bool is_sh1106 = chip_of(GetParam()) == "sh1106";
    twins.send(traffic::Program(GetParam(), 1).start());
    twins.send(set_up());
    twins.send(is_sh1106 ? whole(first, true) : by_pages(first, 2));
    ASSERT_TRUE(shows_after({}, first));
    const auto [real, imitated] = twins.read(1);
    EXPECT_EQ(real[0] & 15, imitated[0] & 15);

    // Its set-up opens a window, as some libraries' do whatever the chip.
    twins.send(set_up());
    twins.send({{0x00, 0x21, 0, 127, 0x22, 0, 7, 0x40}});
    twins.send(by_pages(second, 0));
    EXPECT_TRUE(twins.look_alike());
    twins.send({{0x00, 0xB3, 0x02, 0x10}, message(0x40, Bytes(127, 0x5A))});
    EXPECT_TRUE(twins.look_alike());
}

TEST_P(StandInGuess, RandomTrafficGivesNothingAway) {
    compare_random_traffic(twins, GetParam(), 40);
}

INSTANTIATE_TEST_SUITE_P(Both, StandInGuess, testing::Values("ssd1306-128x64", "sh1106-128x64"),
                         glass_name);

TEST(StandIn, OnlyASetUpsContrastYieldsToTheOwner) {
    const std::tuple<const char*, Messages, int> cases[] = {
        {"luma", {{0x00, 0xAE, 0xA8, 63}, {0x00, 0x81, 207}, {0x40, 0}, {0x00, 0xAF}}, 20},
        {"first of all", {{0x00, 0x81, 207}, {0x00, 0xA8, 63, 0xAF}}, 20},
        {"in the message that lights it", {{0x00, 0xA8, 63, 0xAF, 0x81, 207}}, 20},
        {"a short set-up", {{0x00, 0xAE, 0x81, 207, 0x8D, 0x14, 0xAF}}, 20},
        {"an older program's", {{0x00, 0xAF}, {0x00, 0x81, 99}, {0x00, 0xA8, 63, 0xAF}}, 20},
        {"after the set-up", {{0x00, 0xA8, 63, 0x81, 207, 0xAF}, {0x00, 0x81, 99}}, 99},
        {"while hidden", {{0x00, 0xA8, 63, 0xAF}, {0x00, 0xAE}, {0x00, 0x81, 99, 0xAF}}, 99},
        {"before a nap", {{0x00, 0xAF}, {0x00, 0x81, 99, 0xAE}, {0x00, 0x8D, 0x14, 0xAF}}, 99}};
    for (const auto& [name, messages, level] : cases) {
        Twins twins({"ssd1306-128x64"});
        twins.driven.set_brightness(20);
        for (const Bytes& bytes : messages) {
            twins.send({bytes});
            twins.wait_ms(30);
        }
        EXPECT_EQ(twins.driven.panel.registers().contrast[0], level) << name;
    }
}

TEST(StandIn, AContrastWaitsUnderAnotherPictureAndEndsWithTheOwnersWrite) {
    Twins twins({"ssd1306-128x64"});
    const auto level_after = [&](const Messages& messages) {
        twins.send(messages);
        twins.wait_ms(30);
        return twins.driven.panel.registers().contrast[0];
    };
    EXPECT_EQ(level_after({{0x00, 0xA8, 63, 0x81, 255, 0xAF}}), 255);
    twins.cover(noise_for(twins.driven, 1));
    EXPECT_EQ(level_after({}), twins.driven.info.brightness);
    EXPECT_EQ(level_after({{0x40, 1}}), 255);
    twins.driven.set_brightness(50);
    EXPECT_EQ(level_after({{0x40, 1}}), 50);
    EXPECT_EQ(level_after({{0x00, 0x81, 255}}), 255);
}

TEST(StandIn, ASetUpRepairsAChipThatWasResetEvenWhileItsDisplayWasOff) {
    for (const tinyoled_bus bus : {TINYOLED_I2C, TINYOLED_SPI_4WIRE}) {
        for (const bool was_off : {false, true}) {
            Twins twins({.meant = "ssd1306-128x64", .bus = bus});
            twins.send(traffic::Program("ssd1306", 1).start());
            twins.send(Messages(was_off, {0x00, 0xAE}));
            twins.wait_ms(100);
            twins.driven.panel.brown_out();
            twins.send({{0x00, 0xAE, 0xA8, 63}});
            twins.wait_ms(100);
            twins.send({{0x00, 0xAF}});
            EXPECT_TRUE(twins.look_alike()) << bus << was_off;
        }
    }
}

class StandInTiming : public testing::Test {
protected:
    void SetUp() override {
        twins.send({{0x00, 0x20, 0x00, 0x8D, 0x14, 0xAF}});
        twins.wait_ms(20);
        twins.pictures.clear();
    }

    void fill(unsigned char byte, int chunk) {
        twins.send(Messages(1024 / chunk, message(0x40, Bytes(chunk, byte))));
    }

    Twins twins{{"ssd1306-128x64"}};
};

TEST_F(StandInTiming, ShowsEachFrameOnceAndWhole) {
    for (const int chunk : {1, 16, 1024}) {
        twins.pictures.clear();
        for (int frame = 0; frame < 6; frame++)
            fill(frame % 2 ? 0x00 : 0xFF, chunk);
        twins.wait_ms(20);
        std::vector<int> lit;
        for (const auto& picture : twins.pictures)
            lit.push_back(lit_pixels(picture));
        EXPECT_EQ(lit, (std::vector{8192, 0, 8192, 0, 8192, 0})) << chunk << " bytes at a time";
    }
}

TEST_F(StandInTiming, ShowsASlowProgramAsFarAsItHasGot) {
    for (int step = 0; step < 100; step++) {
        twins.send({{0x40, 0xFF}});
        twins.wait_ms(3);
    }
    EXPECT_GE(twins.pictures.size(), 2);
    EXPECT_LE(twins.pictures.size(), 3);
}

TEST_F(StandInTiming, ShowsNoMoreThanAHundredPicturesASecond) {
    const auto began = twins.bare.now_ms();
    twins.send(
        Messages(2000, {0x80, 0x21, 0x80, 0, 0x80, 0, 0x80, 0x22, 0x80, 0, 0x80, 0, 0x40, 1}));
    EXPECT_LE(twins.pictures.size(), (twins.bare.now_ms() - began) / 10 + 1);
    EXPECT_GT(twins.pictures.size(), 10);
}

TEST_F(StandInTiming, AScanOrAContrastDrawsNothing) {
    twins.send({{}, {0x00}, {0x00, 0xE3}, {0x00, 0xB2}, {0x00, 0x81}, {0x00, 99}});
    twins.read(1);
    EXPECT_NE(tinyoled_decoder_due(twins.decoder()), TINYOLED_DECODER_IDLE);
    twins.wait_ms(200);
    EXPECT_TRUE(twins.pictures.empty());
    EXPECT_EQ(twins.driven.panel.registers().contrast[0], 99);
}

TEST_F(StandInTiming, TellsASetUpFromDrawing) {
    const auto sets_up = [&](const Bytes& bytes) {
        return tinyoled_decoder_write(twins.decoder(), bytes.data(), bytes.size(), 0, 0);
    };
    EXPECT_FALSE(sets_up({0x40, 0xA8, 0x3F}));
    EXPECT_TRUE(sets_up({0x00, 0xAE, 0xA8, 0x3F}));
    EXPECT_FALSE(sets_up({0x00, 0xAF}));
}

TEST(StandIn, AProgramWithNoSetUpFindsTheGlassUpright) {
    for (const std::string glass : {"ssd1306-128x64", "ssd1306-128x32"}) {
        Twins twins({glass});
        twins.send({{0x00, 0x20, 0x01, 0xAF}, {0x6A, 0x01, 0x02}});
        twins.wait_ms(20);
        const Frame seen = twins.driven_glass();
        EXPECT_TRUE(seen.at(0, 0) && seen.at(0, 9) && seen.lit_pixels() == 2) << glass;
    }
}

TEST(StandIn, APumpThatIsOffDarkensOnlyGlassThatNeedsIt) {
    for (const bool external : {false, true}) {
        Node node = node_for("ssd1306-128x64");
        if (external)
            node.properties["solomon,external-vcc"] = {};
        Twins twins({"ssd1306-128x64", "ssd1306-128x64", node});
        twins.send({{0x00, 0x8D, 0x10, 0xAF}});
        twins.wait_ms(20);
        EXPECT_EQ(twins.pictures.back().mode.off, !external);
    }
}

} // namespace
} // namespace unit
