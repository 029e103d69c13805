// SPDX-License-Identifier: GPL-2.0
// Odd and senseless requests from user space. Each gets a right picture or an error.
#include <sys/ioctl.h>
#include <unistd.h>

#include <climits>

#include "lit_panel.hpp"

namespace harness {
namespace {

class OddKmsRequest : public testing::Test {
protected:
    void SetUp() override {
        ASSERT_EQ(kms.commit(buffer), 0);
        ASSERT_TRUE(glass.shows(picture));
    }

    Board board{{.bus = Bus::spi}};
    Glass& glass = board.glass();
    Kms kms{board.device()};
    Picture picture = Picture::noise(128, 64, 1);
    Buffer buffer{kms, picture};
};

TEST_F(OddKmsRequest, PitchesAndOffsetsOffEveryAlignmentShowExactly) {
    unsigned seed = 2;
    for (const Format format : {Format::xrgb8888, Format::rgb565, Format::r8, Format::r1}) {
        for (const auto& [padding, offset] : {std::pair{1, 0}, {0, 3}, {4099, 4095}}) {
            picture = Picture::noise(128, 64, seed++);
            const Buffer odd(kms, picture, {format, padding, offset});
            ASSERT_EQ(kms.commit(odd), 0);
            EXPECT_TRUE(glass.shows(picture))
                << bits_per_pixel(format) << " bits, " << padding << ", " << offset;
        }
    }
}

TEST_F(OddKmsRequest, LayoutsThatLeaveTheMemoryAreRefused) {
    struct Layout {
        std::uint32_t width, height, pitch, offset, format = DRM_FORMAT_XRGB8888;
    };
    const auto add = [&](const Layout& layout) {
        drm_mode_fb_cmd2 request{0, layout.width, layout.height, layout.format};
        request.handles[0] = buffer.handle();
        request.pitches[0] = layout.pitch;
        request.offsets[0] = layout.offset;
        return kms.file().try_ioctl(DRM_IOCTL_MODE_ADDFB2, &request);
    };
    ASSERT_EQ(add({128, 64, 512, 0}), 0);
    const Layout layouts[] = {{128, 64, 0, 0},          {128, 64, 511, 0},
                              {128, 64, 513, 0},        {128, 64, 0xFFFFFFFF, 0},
                              {128, 64, 0x04000000, 0}, {128, 64, 512, 1},
                              {128, 64, 512, ~0U},      {0, 0, 512, 0},
                              {128, ~0U, 512, 0},       {128, 64, 512, 0, DRM_FORMAT_YUYV}};
    for (const Layout& layout : layouts) {
        const int error = add(layout);
        EXPECT_TRUE(error == EINVAL || error == ERANGE) << &layout - layouts << ": " << error;
    }
    EXPECT_TRUE(glass.shows(picture, 0s));
}

TEST_F(OddKmsRequest, APlaneShowsAnyWindowOfALargerBuffer) {
    const Picture large = Picture::noise(201, 99, 2);
    const Buffer window(kms, large, {.format = Format::r1});
    for (const Rect area : {Rect{3, 5, 128, 64}, Rect{73, 35, 128, 64}}) {
        const Commit pan{.properties = {{"SRC_X", area.x << 16},
                                        {"SRC_Y", area.y << 16},
                                        {"SRC_W", 128 << 16},
                                        {"SRC_H", 64 << 16}}};
        ASSERT_EQ(kms.commit(window, pan), 0);
        EXPECT_TRUE(glass.shows(large.cropped(area)));
    }
}

TEST_F(OddKmsRequest, APlaneThatIsScaledOrOutOfItsBufferIsRefused) {
    const Buffer other(kms, picture.inverted());
    const std::pair<const char*, std::uint64_t> settings[] = {
        {"SRC_X", 1 << 16},  {"SRC_Y", 0xFFFFFFFF}, {"SRC_W", 64 << 16},
        {"CRTC_X", INT_MAX}, {"CRTC_W", INT_MAX},   {"CRTC_H", 32},
        {"rotation", 0},     {"rotation", 3},       {"rotation", DRM_MODE_ROTATE_90}};
    for (const auto& [name, value] : settings)
        EXPECT_NE(kms.commit(other, {.properties = {{name, value}}}), 0) << name << " " << value;
    EXPECT_TRUE(glass.shows(picture, 0s));
}

TEST_F(OddKmsRequest, ASmallOrOverhangingPlaneShowsOnBlack) {
    for (const int degrees : {0, 90, 180, 270}) {
        for (const Rect area : {Rect{16, 0, 96, 64}, Rect{127, 63, 1, 1}, Rect{-7, 41, 50, 33}}) {
            SCOPED_TRACE(testing::Message() << degrees << " degrees at " << area.x);
            Picture drawn = Picture::noise(area.width, area.height, 2).turned(360 - degrees);
            Buffer small(kms, drawn);
            const auto expected = [&] {
                return Picture(128, 64).paste(drawn.turned(degrees), area.x, area.y);
            };
            ASSERT_EQ(kms.commit(small, {.properties = {{"CRTC_X", area.x},
                                                        {"CRTC_Y", area.y},
                                                        {"CRTC_W", area.width},
                                                        {"CRTC_H", area.height},
                                                        {"rotation", 1 << degrees / 90}}}),
                      0);
            EXPECT_TRUE(glass.shows(expected(), 0s));

            const Rect middle{drawn.width() / 2, drawn.height() / 2, 1, 1};
            drawn.at(middle.x, middle.y) ^= white;
            small.draw(drawn);
            ASSERT_EQ(small.dirty({middle}), 0);
            EXPECT_TRUE(glass.shows(expected(), 0s));
        }
    }
}

TEST_F(OddKmsRequest, AModeOfTheRightSizePassesUnlessItsClockIsAbsurd) {
    for (const auto& [clock, error] : {std::pair{1000, 0}, {INT_MAX, EINVAL}}) {
        drm_mode_crtc request{.set_connectors_ptr = user_pointer(&kms.connector().connector_id),
                              .count_connectors = 1,
                              .crtc_id = kms.crtc_id(),
                              .fb_id = buffer.id(),
                              .mode_valid = 1,
                              .mode = kms.mode()};
        request.mode.clock = clock;
        EXPECT_EQ(kms.file().try_ioctl(DRM_IOCTL_MODE_SETCRTC, &request), error) << clock;
    }
}

TEST_F(OddKmsRequest, IgnoringAlphaShowsTheSamePicture) {
    const Buffer argb(kms, picture.inverted(), {Format::argb8888});
    constexpr int blend_none = 2;
    ASSERT_EQ(kms.commit(argb, {.properties = {{"pixel blend mode", blend_none}}}), 0);
    EXPECT_TRUE(glass.shows(picture.inverted(), 0s));
}

TEST_F(OddKmsRequest, ClipsThatAreEmptyOrOutsideCostNothing) {
    glass.settle();
    glass.reset_counters();
    // Every pixel is new, so any that a clip lets through reaches the bus.
    buffer.draw(picture.inverted());
    for (const Rect clip : {Rect{5, 5, 0, 0}, Rect{128, 0, 9, 9}, Rect{0, 64, 9, 9},
                            Rect{-20, -20, 10, 10}, Rect{50, 50, -10, -10},
                            Rect{INT_MAX - 1, INT_MAX - 1, 1, 1}, Rect{INT_MIN, INT_MIN, 1, 1}}) {
        const int error = kms.commit(buffer, {.damage = {clip}});
        EXPECT_TRUE(error == 0 || error == EINVAL) << clip.x << ": " << error;
        // DIRTYFB has 16 bits for each edge, in which the last clip is the first pixel.
        const int dirty_error =
            buffer.dirty({clip.x == INT_MIN ? Rect{-32768, -32768, 1, 1} : clip});
        EXPECT_TRUE(dirty_error == 0 || dirty_error == EINVAL) << clip.x << ": " << dirty_error;
        ASSERT_EQ(glass.counters()["messages"], 0) << clip.x;
    }
    EXPECT_TRUE(glass.shows(picture, 0s));
    ASSERT_EQ(buffer.dirty({picture.bounds()}), 0);
    EXPECT_TRUE(glass.shows(picture.inverted(), 0s));
}

TEST_F(OddKmsRequest, ClipsOverTheEdgeAreRefusedOrShowWhatIsInside) {
    for (const Rect clip : {Rect{-9, -9, 30, 30}, Rect{107, 50, 60000, 60000}}) {
        const Picture before = picture;
        buffer.draw(picture.fill({std::max(clip.x, 0), std::max(clip.y, 0), 21, 14}, white));
        const int error = kms.commit(buffer, {.damage = {clip}});
        EXPECT_TRUE(error == 0 || error == EINVAL) << error;
        EXPECT_TRUE(glass.shows(error == 0 ? picture : before));
        ASSERT_EQ(kms.commit(buffer), 0);
    }
}

TEST_F(OddKmsRequest, ThousandsOfClipsAreQuick) {
    std::vector<Rect> pixels;
    for (int index = 0; index < 128 * 64; ++index)
        pixels.push_back({index % 128, index / 128, 1, 1});
    buffer.draw(picture.inverted());
    const Duration start = now();
    ASSERT_EQ(kms.commit(buffer, {.damage = pixels}), 0);
    EXPECT_LT(now() - start, 100ms);
    EXPECT_TRUE(glass.shows(picture.inverted()));
    EXPECT_EQ(buffer.dirty(pixels), EINVAL) << "DIRTYFB takes 256 at most";
}

TEST(NonsenseInSysfs, IsRefusedAndChangesNothing) {
    LitPanel panel;
    // The limit on the driver's explanations reports itself.
    kernel_log().allow("callbacks suppressed");
    const std::map<std::string, std::vector<std::string>> near_misses = {
        {"dither", {"orderedx", "blue", "ordered ordered", "1"}},
        {"threshold", {"0", "256"}},
        {"invert", {"2"}},
        {"all_on", {"2"}},
        {"zoom", {"2"}},
        {"test_card", {"2"}},
        {"refresh", {"0", "11"}},
        {"dim_seconds", {"86401"}},
        {"blank_seconds", {"86401"}},
        {"shift_seconds", {"86401"}},
        {"fade", {"out frames=0", "blink frames=9", "out frames=", "off off"}},
        {"scroll", {"left pages=3-2", "left pages=0-8", "right frames=7", "left area=60+5"}}};
    const std::string nonsense[] = {"\n",
                                    "-1",
                                    "4294967297",
                                    "18446744073709551617",
                                    "1 1",
                                    "1x",
                                    "\xFF\xFE",
                                    std::string("\0001", 2),
                                    std::string(4096, '9')};
    for (auto [name, texts] : near_misses) {
        const auto value = [&, name = name] {
            return name == "refresh" ? "" : attribute(panel.device, name);
        };
        const std::string before = value();
        texts.insert(texts.end(), std::begin(nonsense), std::end(nonsense));
        for (const std::string& text : texts) {
            EXPECT_EQ(try_write(panel.device.sysfs() + "/" + name, text), EINVAL)
                << name << ": " << text.substr(0, 30);
        }
        EXPECT_EQ(value(), before) << name;
    }
    for (const char* text : {"256", "-1", "bright"})
        EXPECT_EQ(try_write(panel.device.backlight() + "/brightness", text), EINVAL) << text;
    for (const char* parameter : {"refresh_interval", "fb_depth"}) {
        for (const char* text : {"-1", "4294967297", "soon"})
            EXPECT_NE(try_write(std::string("/sys/module/tinyoled/parameters/") + parameter, text),
                      0);
    }
    kernel_log().expect("fb_depth is soon");
    kernel_log().allow("fb_depth is");
    kernel_log().expect("refresh_interval is soon");
    kernel_log().allow("refresh_interval is");

    EXPECT_EQ(panel.glass.counters()["messages"], 0);
    // Ten for the attributes, and one for each write to a parameter
    EXPECT_LE(kernel_log().count("allowed"), 10 + 6) << "refusals flood the log";
}

class NonsenseInFbdev : public testing::TestWithParam<int> {
protected:
    void TearDown() override {
        EXPECT_TRUE(panel.glass.shows(panel.picture));
        EXPECT_TRUE(shows_noise(panel.device, panel.glass));
    }

    DriverParameter depth{"fb_depth", GetParam()};
    LitPanel panel{{.bus = Bus::spi}};
    const File& file = panel.fb.file();
};

TEST_P(NonsenseInFbdev, ModesThatCannotBeGrantedGiveTheRealOne) {
    using Mode = fb_var_screeninfo;
    const Mode real = panel.fb.variable();
    const auto put = [&](std::uint32_t Mode::*field, std::uint32_t value) {
        Mode mode = real;
        mode.activate = FB_ACTIVATE_NOW;
        mode.*field = value;
        const int error = file.try_ioctl(FBIOPUT_VSCREENINFO, &mode);
        file.ioctl(FBIOGET_VSCREENINFO, &mode, "FBIOGET_VSCREENINFO");
        EXPECT_EQ(mode.*field, real.*field) << value;
        return error;
    };
    for (const auto field : {&Mode::xres, &Mode::yres, &Mode::xres_virtual, &Mode::yres_virtual,
                             &Mode::xoffset, &Mode::yoffset, &Mode::bits_per_pixel}) {
        for (const std::uint32_t value : {193U, 4096U})
            EXPECT_EQ(put(field, value), 0) << value;
        // The kernel itself refuses some sizes.
        for (const std::uint32_t value : {0U, 0x80000000U, 0xFFFFFFFFU}) {
            const int error = put(field, value);
            EXPECT_TRUE(error == 0 || error == EINVAL) << value << ": " << error;
        }
    }
    for (const auto field : {&Mode::pixclock, &Mode::rotate, &Mode::grayscale, &Mode::nonstd})
        EXPECT_EQ(put(field, 0xFFFFFFFF), 0);
}

TEST_P(NonsenseInFbdev, PansPalettesAndAccessPastTheEndDoNoHarm) {
    for (const std::uint32_t offset : {1U, 64U, 0xFFFFFFFFU}) {
        fb_var_screeninfo pan = panel.fb.variable();
        pan.yoffset = offset;
        EXPECT_EQ(file.try_ioctl(FBIOPAN_DISPLAY, &pan), EINVAL) << offset;
    }
    std::uint16_t levels[4] = {};
    // The kernel passes over entries that a driver does not have.
    for (const auto& [start, error] : {std::pair{256U, 0}, {0xFFFFFFFEU, EINVAL}}) {
        fb_cmap palette{start, 4, levels, levels, levels, nullptr};
        EXPECT_EQ(file.try_ioctl(FBIOPUTCMAP, &palette), error) << start;
    }
    EXPECT_EQ(file.try_ioctl(FBIOPUT_VSCREENINFO, nullptr), EFAULT);
    EXPECT_EQ(file.try_ioctl(_IO('F', 0x7F), nullptr), ENOTTY);
    EXPECT_EQ(ioctl(file.fd(), FBIOBLANK, 99), -1);

    const off_t size = panel.fb.fixed().smem_len;
    for (const off_t position : {size, size + 1, off_t{INT_MAX}})
        EXPECT_EQ(pwrite(file.fd(), levels, sizeof(levels), position), -1) << position;
    // A write across the end keeps the part that fits.
    const std::vector<std::uint8_t> lit(64, 0xFF);
    EXPECT_EQ(pwrite(file.fd(), lit.data(), lit.size(), size - 4), 4);
    const int pixels = 32 / GetParam();
    panel.picture.fill({128 - pixels, 63, pixels, 1}, white);
}

INSTANTIATE_TEST_SUITE_P(, NonsenseInFbdev, testing::Values(1, 32),
                         testing::PrintToStringParamName());

} // namespace
} // namespace harness
