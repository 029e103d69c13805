// SPDX-License-Identifier: GPL-2.0
// The kernel's own drivers know nothing of the model, so a right picture from them proves it.
#include "harness.hpp"

namespace harness {
namespace {

struct Case {
    const char* name;
    Bus bus;
    const char* glass;
    std::string node;
};

// ssd130x skips a page unless told otherwise.
std::string node(const std::string& compatible, int width, int height, const std::string& more) {
    return "compatible = \"" + compatible + "\"; solomon,page-offset = <0>; solomon,width = <" +
           std::to_string(width) + ">; solomon,height = <" + std::to_string(height) + ">; " + more;
}

const std::string upright = "solomon,com-invdir;";
const std::string usual_node = node("solomon,ssd1306", 128, 64, upright);

class Peer : public testing::Test {
protected:
    void SetUp() override {
        if (!is_installed(Driver::ssd130x))
            GTEST_SKIP() << "this kernel has no ssd130x";
        kernel_log().allow("using dummy regulator");
    }

    // ssd130x sends its first frame before it resets and sets up the chip, and then lights the
    // glass.
    static void allow_its_start(Board& board) {
        for (const char* words : {"not for page addressing", "does not promise", "never written"})
            board.glass().allow_violation(words);
    }

    static constexpr auto ssd130x = Driver::ssd130x;
};

class PeerPanels : public Peer, public testing::WithParamInterface<Case> {};

TEST_P(PeerPanels, Ssd130xShowsTheRightPicture) {
    const Case& c = GetParam();
    Board board({.bus = c.bus, .glass = c.glass, .node = c.node, .pins = reset_pin},
                {.driver = ssd130x});
    allow_its_start(board);
    // It sends the charge-pump command to every die.
    if (!std::string(c.glass).starts_with("ssd1306"))
        board.glass().allow_violation("command 8Dh is not in the command table");

    const Fb fb(board.device());
    Picture picture = Picture::noise(fb.width(), fb.height(), 1);
    // It goes on trusting the address window of that first frame until it needs another one.
    board.glass().settle();
    fb.write(picture, {8, 8, 8, 1});
    board.glass().settle();
    fb.write(picture);
    EXPECT_TRUE(board.glass().shows(picture));

    // Not by mmap: on Linux 6.12, unbinding ssd130x after that never finishes freeing the buffer.
    const Rect area{6, 3, 20, 9};
    fb.write(picture.fill(area, white), area);
    EXPECT_TRUE(board.glass().shows(picture));
}

INSTANTIATE_TEST_SUITE_P(
    , PeerPanels,
    testing::Values(Case{"I2c", Bus::i2c, "ssd1306-128x64", usual_node},
                    Case{"Spi", Bus::spi, "ssd1306-128x64", usual_node},
                    Case{"Sequential", Bus::i2c, "ssd1306-128x32",
                         node("solomon,ssd1306", 128, 32, upright + "solomon,com-seq;")},
                    Case{"Cfa10036", Bus::i2c, "ssd1306-128x32-cfa10036",
                         node("solomon,ssd1306", 128, 32,
                              upright + "solomon,com-offset = <32>; solomon,com-lrremap;")},
                    Case{"OffCentre", Bus::spi, "ssd1306-64x48",
                         node("solomon,ssd1306", 64, 48, upright + "solomon,col-offset = <32>;")},
                    Case{"Ssd1305", Bus::i2c, "ssd1305-128x64-yapp4",
                         node("solomon,ssd1305", 128, 64, "solomon,col-offset = <4>;")},
                    Case{"Ssd1309", Bus::i2c, "ssd1309-128x64-yapp4",
                         node("solomon,ssd1309", 128, 64, "solomon,segment-no-remap;")}),
    [](const auto& info) { return info.param.name; });

TEST_F(Peer, AWrongNodeGivesTheWrongPicture) {
    Board board({.node = node("solomon,ssd1306", 128, 64, "")}, {.driver = ssd130x});
    allow_its_start(board);
    const Picture picture = Picture::noise(128, 64, 2);
    Fb(board.device()).write(picture);
    EXPECT_TRUE(board.glass().shows(picture.turned(180).mirrored()));
}

TEST_F(Peer, AFrameCostsItsKnownClocksAndWireTime) {
    Board board({.node = usual_node}, {.driver = ssd130x});
    allow_its_start(board);
    const Glass& glass = board.glass();
    const Fb fb(board.device());
    fb.write(Picture::noise(128, 64, 3));
    glass.settle();
    glass.reset_counters();

    const Picture picture = Picture::noise(128, 64, 4);
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));
    glass.settle();
    const Figures counters = glass.counters();
    EXPECT_EQ(counters["clocks"], 9236);
    EXPECT_EQ(counters["ram_bytes"], 1024);
    EXPECT_GE(counters["wire_ns"], 9236 * 2500);
}

TEST_F(Peer, EveryKmsPathReachesTheGlass) {
    Board board({.bus = Bus::spi, .node = usual_node}, {.driver = ssd130x});
    allow_its_start(board);
    const Glass& glass = board.glass();
    const Kms kms(board.device());
    EXPECT_EQ(kms.driver_name(), "ssd130x");

    Picture picture = Picture::noise(128, 64, 5);
    Buffer first(kms, picture);
    ASSERT_EQ(kms.set_mode(first), 0);
    ASSERT_EQ(kms.commit(first), 0);
    EXPECT_TRUE(glass.shows(picture));

    // Only the damage may arrive, although the whole buffer has changed.
    const Rect area{8, 16, 24, 8};
    first.draw(Picture(128, 64, white));
    ASSERT_EQ(kms.commit(first, {.damage = {area}}), 0);
    EXPECT_TRUE(glass.shows(picture.fill(area, white)));
    ASSERT_EQ(first.dirty(), 0);
    EXPECT_TRUE(glass.shows(Picture(128, 64, white)));

    picture = Picture::shapes(128, 64, 6);
    const Buffer second(kms, picture, {.padding = 12});
    ASSERT_EQ(kms.page_flip(second), 0);
    kms.wait_for_flip();
    EXPECT_TRUE(glass.shows(picture));

    ASSERT_EQ(kms.set_dpms(false), 0);
    EXPECT_TRUE(glass.goes_dark());
}

TEST_F(Peer, Ssd1307fbShowsTheRightPictureAtOneBit) {
    kernel_log().allow("not in virtual address space");
    Board board({.node = node("solomon,ssd1306fb-i2c", 128, 64, upright)},
                {.driver = Driver::ssd1307fb});
    const Fb fb(board.device());
    EXPECT_EQ(fb.format(), Format::fb_mono);
    const Picture picture = Picture::noise(128, 64, 7);
    fb.write(picture);
    EXPECT_TRUE(board.glass().shows(picture));
}

TEST_F(Peer, FbtftShowsTheRightColours) {
    Board board({.bus = Bus::spi,
                 .glass = "ssd1331-96x64",
                 .node = R"(compatible = "solomon,ssd1331"; buswidth = <8>;)",
                 .pins = reset_pin},
                {.driver = Driver::fbtft});
    board.glass().allow_violation("");
    const Picture picture = Picture::noise(96, 64, 8, Depth::rgb565);
    Fb fb(board.device());
    fb.draw(picture);
    EXPECT_TRUE(board.glass().shows(picture));
}

} // namespace
} // namespace harness
