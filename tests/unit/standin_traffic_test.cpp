// SPDX-License-Identifier: GPL-2.0-only
// What a program's kinds of traffic cost the real bus through the stand-in, and its scrolls.
#include <functional>
#include <random>

#include "twins.hpp"

namespace unit {
namespace {

using Byte = unsigned char;

// A seeded program for a chip with 128 columns of glass.
class Player {
public:
    explicit Player(const Pairing& pairing)
        : twins(pairing), pages(twins.bare.panel.height() / 8),
          has_windows(pairing.meant.starts_with("ssd")) {
        twins.send({{0x00, 0xAE, 0xA8, Byte(8 * pages - 1), 0xA1, 0xC8, 0x8D, 0x14}});
        if (has_windows)
            command({0x20, 0x00, 0xDA, Byte(pages == 8 ? 0x12 : 0x02)});
        draw(0, 128, 0, 8);
        command({0xAF});
    }

    unsigned below(unsigned count) { return random_() % count; }
    void command(const Bytes& bytes) { twins.send({message(0x00, bytes)}); }

    void draw(Byte x, Byte width, Byte page, Byte count) {
        if (has_windows) {
            command({0x21, x, Byte(x + width - 1), 0x22, page, Byte(page + count - 1)});
            twins.send({noise(width * count)});
            return;
        }
        for (const int end = page + count; page < end; page++) {
            command({Byte(0xB0 + page), Byte((x + 2) & 15), Byte(0x10 | (x + 2) >> 4)});
            twins.send({noise(width)});
        }
    }

    // Any scroll, for which the pages are written first, as the datasheet asks.
    void scroll() {
        const Byte first = below(pages), last = first + below(pages - first), speed = below(8);
        command({0x2E});
        draw(0, 128, 0, pages);
        if (below(3))
            command({Byte(0x26 + below(2)), 0, first, speed, last, 0x00, 0xFF, 0x2F});
        else
            command({0xA3, 0, Byte(8 * pages), 0x29, 0, first, speed, last, 1, 0x2F});
    }

    Twins twins;
    const Byte pages;
    const bool has_windows;
    unsigned step = 0;

private:
    Bytes noise(unsigned count) {
        Bytes bytes(count);
        std::generate(bytes.begin(), bytes.end(), [this] { return random_(); });
        return message(0x40, bytes);
    }

    std::mt19937 random_{31};
};

struct Kind {
    const char* name;
    // Sends something, and gives the milliseconds to wait.
    std::function<unsigned(Player&)> act;
    bool needs_scroll = false;
    // The bound is missed on shorter glass: the driver gets no hidden row until it comes into view.
    bool needs_all_rows = false;
};

std::function<unsigned(Player&)> blinking(Byte opcode) {
    return [opcode](Player& player) {
        player.command({Byte(opcode + player.step % 2)});
        return 50 + player.below(200);
    };
}

const Kind kinds[] = {
    {"WholeFrames",
     [](Player& player) {
         player.draw(0, 128, 0, player.pages);
         return player.below(3) * 60;
     }},
    {"SmallUpdates",
     [](Player& player) {
         player.draw(player.below(96), 6 + player.below(26), player.below(player.pages - 1),
                     1 + player.below(2));
         return player.below(100);
     }},
    {"LinesOfText",
     [](Player& player) {
         player.draw(0, 128, player.below(player.pages), 1);
         return 100U;
     }},
    {"Scrolls",
     [](Player& player) {
         player.scroll();
         return 1000 + player.below(4000);
     },
     true},
    {"ATicker",
     [](Player& player) {
         player.command({0x2E});
         player.draw(0, 128, 1, 1);
         player.command({0x27, 0, 1, 7, 1, 0x00, 0xFF, 0x2F});
         return 500U;
     },
     true},
    {"ABlinkingScroll",
     [](Player& player) {
         if (!player.step)
             player.command({0x26, 0, 0, 7, 3, 0x00, 0xFF, 0x2F});
         return blinking(0xAE)(player);
     },
     true},
    {"TheStartLine",
     [](Player& player) {
         player.command({Byte(0x40 + player.step % 64)});
         return 30U;
     },
     false, true},
    {"OffAndOn", blinking(0xAE)},
    {"Inversion", blinking(0xA6)},
    {"AllOn", blinking(0xA4)},
    {"Fades",
     [](Player& player) {
         player.command({0x81, Byte(player.step & 256 ? player.step : ~player.step)});
         return 10U;
     }},
    {"Idling", [](Player&) { return 1000U; }}};

struct Sample {
    unsigned long long ms, bare, ours;
};

// The most by which ten seconds cost more than 1.1 times the bare clocks, as a share of the bus.
double worst_excess(const Pairing& pairing, const Kind& kind) {
    Player player(pairing);
    Twins& twins = player.twins;
    // So that the periodic refresh falls within the play.
    twins.wait_ms(20'000);
    std::vector<Sample> samples;
    const auto sample = [&] {
        samples.push_back({twins.bare.now_ms(), twins.bare.panel.counters().clocks,
                           twins.driven.panel.counters().clocks});
    };
    for (sample(); samples.back().ms < samples[0].ms + 12'000; sample(), player.step++)
        twins.wait_ms(kind.act(player));
    EXPECT_GT(twins.driven.stats().refreshes, 0U);
    EXPECT_TRUE(broke_no_rule(twins.driven));
    EXPECT_TRUE(kind.needs_scroll || twins.look_alike());

    double worst = 0;
    for (const Sample& from : samples) {
        for (const Sample* to = &from; to <= &samples.back() && to->ms <= from.ms + 10'000; to++)
            worst =
                std::max(worst, double(to->ours - from.ours) - 1.1 * double(to->bare - from.bare));
    }
    return worst / (10.0 * pairing.hz);
}

using StandInTraffic = testing::TestWithParam<Kind>;

TEST_P(StandInTraffic, IsNeverMuchDearerThanTheBareBus) {
    const Pairing pairings[] = {{.meant = "ssd1306-128x64", .guesses = true, .hz = 100'000},
                                {.meant = "ssd1306-128x32", .guesses = true, .hz = 100'000},
                                {.meant = "ssd1306-128x64", .guesses = true},
                                {.meant = "sh1106-128x64", .guesses = true, .hz = 100'000}};
    for (const Pairing& pairing : pairings) {
        if ((GetParam().needs_scroll && !pairing.meant.starts_with("ssd")) ||
            (GetParam().needs_all_rows && !pairing.meant.ends_with("x64")))
            continue;
        EXPECT_LE(worst_excess(pairing, GetParam()), 0.02) << pairing.meant << ", " << pairing.hz;
    }
}

INSTANTIATE_TEST_SUITE_P(Kinds, StandInTraffic, testing::ValuesIn(kinds),
                         [](const auto& info) { return info.param.name; });

unsigned long long clocks_of(Twins& twins, const Messages& messages, unsigned ms) {
    twins.driven.panel.reset_counters();
    twins.send(messages);
    twins.wait_ms(ms);
    return twins.driven.panel.counters().clocks;
}

TEST(StandInCost, OffAndOnCostWhatTheyDoBare) {
    Player player({"ssd1306-128x64"});
    player.twins.wait_ms(100);
    EXPECT_EQ(clocks_of(player.twins, {{0x00, 0xAE}}, 1000), 29U);
    EXPECT_TRUE(player.twins.driven.panel.dark());
    EXPECT_EQ(clocks_of(player.twins, {{0x00, 0xAF}}, 1000), 29U);
    EXPECT_TRUE(player.twins.look_alike());
}

TEST(StandInCost, ADisplayThatStaysOffLosesItsPump) {
    Player player({"ssd1306-128x64"});
    player.twins.wait_ms(100);
    const auto pump = [&] { return player.twins.driven.panel.registers().pump; };
    player.command({0xAE});
    player.twins.wait_ms(40'000);
    EXPECT_TRUE(pump());
    player.twins.wait_ms(30'000);
    EXPECT_FALSE(pump());
    player.command({0xAF});
    EXPECT_TRUE(player.twins.look_alike());
}

TEST(StandInScroll, StartsAgainFromTheSamePicture) {
    Player player({"ssd1306-128x64"});
    for (int round = 0; round < 2; round++) {
        player.command({0x2E, 0x21, 0, 127, 0x22, 0, 0});
        player.twins.send({message(0x40, {0xFF}), message(0x40, Bytes(127, 0))});
        player.command({0x26, 0, 0, 6, 0, 0x00, 0xFF, 0x2F});
        EXPECT_TRUE(player.twins.look_alike()) << round;
        player.twins.wait_ms(2000);
    }
}

// The different pictures that a panel shows from now on.
std::vector<Frame> film(Rig& rig, size_t count) {
    std::vector<Frame> frames = {rig.glass()};
    for (int ms = 0; frames.size() < count && ms < 10'000; ms++) {
        const auto before = rig.panel.counters().pictures;
        rig.panel.wait(1'000'000);
        if (rig.panel.counters().pictures != before)
            frames.push_back(rig.glass());
    }
    return frames;
}

TEST(StandInScroll, GoesToTheRealChipWithTheSameSteps) {
    const Node turned = {"ssd1306", {{"rotation", {180}}}};
    const Node on_its_side = {"ssd1306", {{"rotation", {90}}}};
    const std::pair<Pairing, Bytes> cases[] = {
        {{"ssd1306-128x64"}, {0x26, 0, 2, 1, 5, 0x00, 0xFF}},
        {{"ssd1306-128x64"}, {0xA1, 0xC8, 0x48, 0x27, 0, 2, 1, 5, 0x00, 0xFF}},
        {{"ssd1306-128x64"}, {0xA3, 8, 48, 0x29, 0, 0, 1, 7, 3}},
        {{"ssd1306-128x64", "ssd1306-128x64", turned}, {0xC8, 0xA3, 0, 40, 0x2A, 0, 1, 1, 2, 5}},
        {{"ssd1306-128x64", "ssd1306-128x64", on_its_side}, {0xA7, 0x26, 0, 0, 1, 0, 0x00, 0xFF}},
        {{"ssd1306-128x32"}, {0xA8, 31, 0xDA, 2, 0xA1, 0x27, 0, 0, 1, 15, 0x00, 0xFF}},
        {{"ssd1309-128x64"}, {0x26, 0, 0, 1, 7, 0, 0, 127}},
        {{"ssd1306-128x64", "ssd1309-128x64"}, {0x29, 0, 0, 1, 7, 1}}};
    for (const auto& [pairing, set_up] : cases) {
        SCOPED_TRACE(pairing.real + " " + testing::PrintToString(set_up));
        Twins twins(pairing);
        twins.send(traffic::Program(pairing.meant, 1).start());
        twins.send({message(0x00, set_up)});
        twins.wait_ms(100);
        EXPECT_LT(clocks_of(twins, {{0x00, 0x2F}}, 20), 300U);
        EXPECT_EQ(tinyoled_decoder_due(twins.decoder()), TINYOLED_DECODER_IDLE);
        const std::vector<Frame> ours = film(twins.driven, 4), meant = film(twins.bare, 4);
        ASSERT_EQ(ours.size(), 4U);
        for (size_t step = 0; step < ours.size(); step++)
            EXPECT_EQ(difference(ours[step], meant.at(step)), "") << step;
        EXPECT_TRUE(broke_no_rule(twins.driven));
        // The picture stays where the program's own chip would have stopped it.
        twins.send({{0x00, 0x2E}});
        EXPECT_TRUE(twins.look_alike());
    }
}

TEST(StandInScroll, IsDrawnWithATenthOfTheBusWhereTheRealChipCannotShowIt) {
    const Bytes whole = {0x26, 0, 0, 7, 7, 0x00, 0xFF};
    const std::pair<Pairing, Bytes> cases[] = {
        {{.meant = "ssd1306-128x64", .real = "sh1106-128x64", .hz = 100'000}, whole},
        {{"ssd1306-128x64", "sh1106-128x64"}, {0xD5, 0xF1, 0xA3, 8, 48, 0x29, 0, 0, 7, 7, 3}},
        {{"ssd1306-64x48"}, whole},
        {{"ssd1306-128x64"}, {0x43, 0x27, 0, 2, 7, 2, 0x00, 0xFF}},
        {{"ssd1305-128x64"}, {0x27, 3, 1, 0, 6}},
        {{"ssd1309-128x64"}, {0x26, 0, 0, 0, 7, 0, 16, 99}},
        {{"ssd1315-128x64"}, {0xA1, 0x2A, 1, 0, 0, 7, 2, 10, 100}}};
    for (const auto& [pairing, set_up] : cases) {
        SCOPED_TRACE(pairing.real + " " + testing::PrintToString(set_up));
        Twins twins(pairing);
        twins.send(traffic::Program(pairing.meant, 1).start());
        twins.send({message(0x00, set_up), {0x00, 0x2F}});
        twins.wait_ms(300);
        twins.pictures.clear();
        const auto clocks = clocks_of(twins, {}, 5000);
        EXPECT_LE(clocks, pairing.hz * 5 / 10);
        EXPECT_GE(twins.pictures.size(), 4U);
        for (const size_t shown = twins.pictures.size(); twins.pictures.size() == shown;)
            twins.wait_ms(1);
        EXPECT_EQ(difference(twins.driven.glass(), twins.bare.glass()), "");
    }
}

TEST(StandInScroll, OutlastsTheRefreshAndIdleTimesButNotAReset) {
    Player player({"ssd1306-128x64"});
    Rig& driven = player.twins.driven;
    for (const char* setting : {"blank_seconds", "shift_seconds"})
        ASSERT_TRUE(driven.store(setting, "5"));
    player.command({0x26, 0, 0, 3, 7, 0x00, 0xFF, 0x2F});
    player.twins.wait_ms(100);
    EXPECT_LT(clocks_of(player.twins, {}, 100'000), 200U);
    EXPECT_EQ(driven.stats().refreshes, 3U);
    driven.panel.brown_out();
    player.twins.wait_ms(30'000);
    EXPECT_TRUE(driven.panel.registers().scroll.active && !driven.panel.dark());
}

TEST(StandInScroll, GivesWayToAnotherPictureUntilTheProgramDraws) {
    for (const std::string real : {"ssd1306-128x64", "sh1106-128x64"}) {
        Player player({"ssd1306-128x64", real});
        Twins& twins = player.twins;
        player.command({0xA7, 0x26, 0, 0, 0, 7, 0x00, 0xFF, 0x2F});
        twins.wait_ms(500);
        twins.cover(noise_for(twins.driven, 1));
        twins.wait_ms(1000);
        EXPECT_TRUE(shows(twins.driven, noise_for(twins.driven, 1))) << real;
        EXPECT_EQ(tinyoled_decoder_due(twins.decoder()), TINYOLED_DECODER_IDLE);
        player.command({0xA6});
        const Frame resumed = twins.driven_glass();
        twins.wait_ms(500);
        EXPECT_NE(difference(twins.driven.glass(), resumed), "") << real;
    }
}

} // namespace
} // namespace unit
