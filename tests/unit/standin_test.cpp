// SPDX-License-Identifier: GPL-2.0-only
// The stand-in's decoder. The judge is a second panel, which gets the same bytes with no driver.
#include "checks.hpp"
#include "chip_traffic.hpp"
#include "core/hardware/catalogue.hpp"
#include "standin/api.h"

namespace unit {
namespace {

using traffic::message;
using traffic::Messages;

constexpr unsigned long long millisecond = 1'000'000;

// One program, on the bare bus and on the stand-in at once. The bare panel keeps the time.
class Twins {
public:
    explicit Twins(const std::string& glass) : Twins(glass, node_for(glass)) {}
    Twins(const std::string& glass, const Node& node)
        : bare({.glass = glass}), driven({.glass = glass}), bus_(bare.panel),
          memory_(tinyoled_decoder_size()) {
        driven.start(node);
        const auto show = [](void* self) { static_cast<Twins*>(self)->render(); };
        if (!tinyoled_decoder_init(decoder(), outputs().chip, show, this))
            throw std::runtime_error("no stand-in for " + glass);
    }

    void send(const Messages& messages) {
        for (const Bytes& bytes : messages) {
            const auto began = bare.panel.now();
            bus_.write(bytes.data(), bytes.size());
            tinyoled_decoder_write(decoder(), bytes.data(), bytes.size(), began, bare.panel.now());
            tinyoled_decoder_poll(decoder(), bare.panel.now(), covered);
        }
    }

    // From the bare bus, and from the stand-in.
    std::pair<Bytes, Bytes> read(unsigned count) {
        std::pair<Bytes, Bytes> answers{Bytes(count), Bytes(count)};
        bus_.read(answers.first.data(), count);
        tinyoled_decoder_read(decoder(), answers.second.data(), count);
        return answers;
    }

    void wait_ms(unsigned ms) {
        while (ms--) {
            bare.panel.wait(millisecond);
            tinyoled_decoder_poll(decoder(), bare.panel.now(), covered);
        }
    }

    Frame driven_glass() {
        driven.show(pictures.back());
        return driven.glass();
    }

    testing::AssertionResult look_alike() {
        wait_ms(20);
        const std::string wrong = difference(driven_glass(), bare.glass());
        return wrong.empty() ? testing::AssertionSuccess() : testing::AssertionFailure() << wrong;
    }

    tinyoled_decoder* decoder() { return reinterpret_cast<tinyoled_decoder*>(memory_.data()); }

    Rig bare, driven;
    std::vector<Frame> pictures;
    bool lit = false, covered = false;

private:
    [[nodiscard]] tinyoled_outputs outputs() const {
        const tinyoled_source upright = {};
        tinyoled_outputs found = {};
        if (!tinyoled_mailbox_outputs(driven.mailbox, &upright, &found))
            throw std::runtime_error("not a mono chip");
        return found;
    }

    void render() {
        const tinyoled_outputs glass = outputs();
        tinyoled_standin_picture picture;
        tinyoled_decoder_render(decoder(), &glass, &picture);
        lit = !picture.mode.off;
        pictures.push_back(Frame::drawn(glass.width, glass.height, [&](int x, int y) {
            return picture.bits[y][x / 8] >> x % 8 & 1 ? 0xFFFFFF : 0;
        }));
    }

    vpanel::I2cPort bus_;
    Bytes memory_;
};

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
    Twins twins(GetParam());
    compare_random_traffic(twins, GetParam(), 40);
}

INSTANTIATE_TEST_SUITE_P(Mono, StandInGlass, testing::ValuesIn(mono_glass()), glass_name);

TEST(StandIn, TakesTheLaterSsd1306sCommands) {
    Twins twins("ssd1306b-128x64", node_for("ssd1306-128x64"));
    compare_random_traffic(twins, "ssd1306b-128x64", 60);
}

TEST(StandIn, KnowsEveryMonoChipAndNoOther) {
    Bytes memory(tinyoled_decoder_size());
    auto* decoder = reinterpret_cast<tinyoled_decoder*>(memory.data());
    tinyoled::first_chip([&](const tinyoled::Chip& chip) {
        EXPECT_EQ(tinyoled_decoder_init(decoder, chip.name, nullptr, nullptr), chip.bits == 1)
            << chip.name;
        return false;
    });
}

TEST(StandIn, NeitherRotationNorAMirrorActsTwice) {
    for (const std::string glass : {"ssd1306-96x16", "sh1106-128x32", "sh1107-64x128"}) {
        for (const unsigned degrees : {90, 180, 270}) {
            Node node = node_for(glass);
            node.properties["rotation"] = {degrees};
            Twins twins(glass, node);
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
        Twins twins(glass, node);
        compare_random_traffic(twins, glass, 10);
    }
}

TEST(StandIn, ScrollsInStepWithTheChip) {
    const std::pair<std::string, Bytes> cases[] = {
        {"ssd1306-128x64", {0x26, 0, 2, 0, 5, 0x00, 0xFF}},
        {"ssd1306-128x32", {0xA1, 0x27, 0, 0, 5, 3, 0x00, 0xFF}},
        {"ssd1306-128x64", {0xD5, 0xF1, 0xD9, 0xF1, 0xA3, 8, 48, 0x29, 0, 0, 7, 7, 3}},
        {"ssd1305-128x64", {0x27, 3, 1, 0, 6}},
        {"ssd1309-128x64", {0x26, 0, 0, 0, 7, 0, 16, 99}},
        {"ssd1315-128x64", {0xA1, 0x2A, 1, 0, 0, 7, 2, 10, 100}}};
    for (const auto& [glass, set_up] : cases) {
        SCOPED_TRACE(glass + " " + testing::PrintToString(set_up));
        Twins twins(glass);
        twins.send(traffic::Program(glass, 1).start());
        twins.send({message(0x00, set_up)});
        twins.wait_ms(20);
        const size_t before = twins.pictures.size();
        twins.send({{0x00, 0x2F}});
        while (twins.pictures.size() < before + 20 && twins.bare.now_ms() < 10'000) {
            const size_t shown = twins.pictures.size();
            twins.wait_ms(1);
            if (twins.pictures.size() > shown) {
                ASSERT_EQ(difference(twins.driven_glass(), twins.bare.glass()), "") << shown;
            }
        }
        ASSERT_EQ(twins.pictures.size(), before + 20);
        EXPECT_NE(difference(twins.pictures.back(), twins.pictures[before]), "");
        twins.send({{0x00, 0x2E}});
        EXPECT_TRUE(twins.look_alike());
        EXPECT_EQ(tinyoled_decoder_due(twins.decoder()), TINYOLED_DECODER_IDLE);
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

    Twins twins{"ssd1306-128x64"};
};

TEST_F(StandInTiming, ShowsEachFrameOnceAndWhole) {
    for (const int chunk : {1, 16, 1024}) {
        twins.pictures.clear();
        for (int frame = 0; frame < 6; frame++)
            fill(frame % 2 ? 0x00 : 0xFF, chunk);
        twins.wait_ms(20);
        std::vector<int> lit;
        for (const Frame& picture : twins.pictures)
            lit.push_back(picture.lit_pixels());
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
    tinyoled_standin_contrast contrast = {};
    EXPECT_TRUE(tinyoled_decoder_take_contrast(twins.decoder(), &contrast));
    EXPECT_EQ(contrast.level, 99);
    EXPECT_FALSE(tinyoled_decoder_take_contrast(twins.decoder(), &contrast));
}

TEST_F(StandInTiming, AScrollGivesWayToAnotherPictureUntilTheProgramDraws) {
    twins.send({{0x00, 0x26, 0, 0, 0, 7, 0x00, 0xFF, 0x2F}});
    twins.wait_ms(200);
    twins.covered = true;
    twins.pictures.clear();
    twins.wait_ms(200);
    EXPECT_TRUE(twins.pictures.empty());
    EXPECT_EQ(tinyoled_decoder_due(twins.decoder()), TINYOLED_DECODER_IDLE);
    twins.covered = false;
    twins.send({{0x00, 0xA7}});
    twins.wait_ms(200);
    EXPECT_GT(twins.pictures.size(), 3);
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
        Twins twins(glass);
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
        Twins twins("ssd1306-128x64", node);
        twins.send({{0x00, 0x8D, 0x10, 0xAF}});
        twins.wait_ms(20);
        EXPECT_EQ(twins.lit, external);
    }
}

} // namespace
} // namespace unit
