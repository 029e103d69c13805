// SPDX-License-Identifier: GPL-2.0
// FBIOPUT_VSCREENINFO and FBIOPAN_DISPLAY, and /dev/fb beside KMS clients.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstring>

#include "harness/process.hpp"
#include "harness/text_screen.hpp"
#include "text_panel.hpp"

namespace harness {
namespace {

const FbMode every_depth[] = {{1}, {8, true}, {8}, {16}, {24}, {32}};

using FbModes = TextPanel;

TEST_F(FbModes, EveryDepthIsGrantedLastsAndShows) {
    unsigned seed = 0;
    for (const FbMode& mode : every_depth) {
        SCOPED_TRACE(mode.depth);
        Fb(device).set_mode(mode);
        Fb fb(device);
        ASSERT_EQ(fb.variable().bits_per_pixel, mode.depth);
        EXPECT_EQ(fb.variable().grayscale, mode.grey);
        EXPECT_EQ(fb.fixed().line_length, 16 * mode.depth);
        EXPECT_TRUE(glass.shows(Picture(128, 64))) << "the old pixels are gone";
        EXPECT_TRUE(shows_noise(device, glass, Depth::mono, ++seed));
        const Picture picture = Picture::shapes(128, 64, seed);
        fb.draw(picture);
        EXPECT_TRUE(glass.shows(picture));
    }
}

TEST_F(FbModes, ANewPaletteShowsWithNoDrawing) {
    Fb fb(device);
    fb.set_mode({8});
    EXPECT_EQ(fb.fixed().visual, FB_VISUAL_PSEUDOCOLOR);
    const Picture picture = Picture::shapes(128, 64, 1);
    fb.write(picture);
    ASSERT_TRUE(glass.shows(picture));

    std::uint16_t levels[256] = {0xFFFF};
    fb_cmap palette{0, 256, levels, levels, levels, nullptr};
    fb.file().ioctl(FBIOPUTCMAP, &palette, "FBIOPUTCMAP");
    EXPECT_TRUE(glass.shows(picture.inverted()));
    levels[255] = 1;
    fb.file().ioctl(FBIOGETCMAP, &palette, "FBIOGETCMAP");
    EXPECT_EQ(levels[255], 0);
}

TEST_F(FbModes, PanningFlipsWholePictures) {
    Fb fb(device);
    EXPECT_EQ(fb.fixed().smem_len, 128 * 64 * 4U) << "memory is taken only when asked for";
    for (const unsigned depth : {32, 1}) {
        fb.set_mode({.depth = depth, .lines = 192});
        ASSERT_EQ(fb.variable().yres_virtual, 192U);
        Picture screens(128, 192);
        glass.settle();
        for (const int top : {64, 128, 0, 64}) {
            SCOPED_TRACE(top);
            const Picture before = glass.picture(), next = Picture::noise(128, 64, top + depth);
            fb.draw(screens.paste(next, 0, top), {0, top, 128, 64});
            sleep_for(80ms);
            ASSERT_EQ(difference(before, glass.picture()), "") << "before the pan";
            ASSERT_EQ(fb.pan(top), 0);
            ASSERT_TRUE(glass.shows(next));
        }
        ASSERT_EQ(fb.pan(101), 0);
        fb.draw(screens.fill({5, 100, 30, 9}, white), {5, 100, 30, 9});
        EXPECT_TRUE(glass.shows(screens.cropped({0, 101, 128, 64})));
        EXPECT_EQ(fb.pan(129), EINVAL);
        ASSERT_EQ(fb.pan(0), 0);
    }
}

TEST_F(FbModes, AnOldMappingOutlivesEveryChange) {
    Fb early(device), other(device);
    early.draw(Picture::noise(128, 64, 1));
    for (const FbMode& mode :
         {FbMode{1}, {.depth = 24, .lines = 128}, {.depth = 32, .lines = 192}}) {
        other.set_mode(mode);
        early.draw(Picture::noise(128, 64, mode.depth));
    }
    EXPECT_TRUE(glass.shows(Picture::noise(128, 64, 32)));
}

class FbModesWithConsole : public TextPanel {
protected:
    FbModesWithConsole() : TextPanel("", {.console = true}) {}
};

TEST_F(FbModesWithConsole, TheTextFollowsEveryDepth) {
    TextScreen screen(device, "VGA8x8");
    for (const FbMode& mode : every_depth) {
        Fb(device).set_mode(mode);
        screen.print(sample_line(static_cast<int>(mode.depth), 15));
        EXPECT_TRUE(glass.shows(screen.rendered(128, 64))) << mode.depth;
        EXPECT_EQ(Fb(device).variable().bits_per_pixel, mode.depth);
    }
}

using FbBesideKms = TextPanel;

std::uint32_t framebuffer_on_show(const Kms& kms) {
    drm_mode_get_plane plane{.plane_id = kms.plane_id()};
    kms.file().ioctl(DRM_IOCTL_MODE_GETPLANE, &plane, "GETPLANE");
    return plane.fb_id;
}

TEST_F(FbBesideKms, ComesBackWhenTheMasterLeavesThoughTheCardStaysOpen) {
    const Picture picture = Picture::noise(128, 64, 1);
    Fb(device).write(picture);
    std::optional<File> bystander;
    {
        const Kms kms(device);
        const Buffer buffer(kms, picture.inverted());
        ASSERT_EQ(kms.commit(buffer), 0);
        bystander.emplace(device.card(), O_RDWR);
    }
    EXPECT_TRUE(glass.shows(picture));
}

TEST_F(FbBesideKms, APanTakesThePlaneFromAClientThatIsNoLongerMaster) {
    const Picture picture = Picture::noise(128, 64, 1);
    const Fb fb(device);
    fb.write(picture);
    const Kms kms(device);
    const Buffer buffer(kms, picture.inverted());
    ASSERT_EQ(kms.commit(buffer), 0);
    ASSERT_EQ(fb.pan(0), 0);
    kms.file().ioctl(DRM_IOCTL_DROP_MASTER, nullptr, "DROP_MASTER");
    glass.settle();
    EXPECT_TRUE(glass.shows(picture.inverted(), 0s));
    ASSERT_EQ(fb.pan(0), 0);
    EXPECT_TRUE(glass.shows(picture));
}

TEST_F(FbBesideKms, StaysBlankedWhenTheCardIsOpenedAndClosed) {
    const Fb fb(device);
    const Picture picture = Picture::noise(128, 64, 1);
    fb.write(picture);
    fb.blank(true);
    must_run(": < " + device.card());
    glass.settle();
    EXPECT_TRUE(glass.goes_dark(0s));
    fb.blank(false);
    EXPECT_TRUE(glass.shows(picture));
}

TEST_F(FbBesideKms, ComesBackLitAfterAMasterHasLitABlankedPanel) {
    const Fb fb(device);
    const Picture picture = Picture::noise(128, 64, 1);
    fb.write(picture);
    fb.blank(true);
    {
        const Kms kms(device);
        const Buffer buffer(kms, picture.inverted());
        ASSERT_EQ(kms.set_mode(buffer), 0);
        ASSERT_TRUE(glass.shows(picture.inverted()));
    }
    EXPECT_TRUE(glass.shows(picture));
}

TEST_F(FbBesideKms, ComesBackAfterAMasterHasSwitchedItOff) {
    const Picture picture = Picture::noise(128, 64, 1);
    Fb(device).write(picture);
    std::optional<File> bystander;
    {
        const Kms kms(device);
        bystander.emplace(device.card(), O_RDWR);
        ASSERT_EQ(kms.set_dpms(false), 0);
        ASSERT_TRUE(glass.goes_dark(0s));
    }
    EXPECT_TRUE(glass.shows(picture));
}

TEST_F(FbBesideKms, IsReadThroughGetfb2AndItsHandleOutlivesTheDevice) {
    Fb fb(device);
    fb.set_mode({.depth = 16, .lines = 128});
    ASSERT_EQ(fb.pan(64), 0);
    const Kms kms(device);
    drm_mode_fb_cmd2 shown{.fb_id = framebuffer_on_show(kms)};
    kms.file().ioctl(DRM_IOCTL_MODE_GETFB2, &shown, "GETFB2");
    EXPECT_EQ(shown.pixel_format, DRM_FORMAT_RGB565);
    ASSERT_EQ(std::pair(shown.pitches[0], shown.offsets[0]), std::pair(256U, 256U * 64));

    drm_mode_map_dumb map{.handle = shown.handles[0]};
    kms.file().ioctl(DRM_IOCTL_MODE_MAP_DUMB, &map, "MAP_DUMB");
    const Mapping dumb(kms.file().fd(), 256 * 128, map.offset);
    drm_prime_handle prime{.handle = shown.handles[0], .flags = DRM_RDWR};
    kms.file().ioctl(DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime, "PRIME_HANDLE_TO_FD");
    const File dma_buf(prime.fd, "export");
    const Mapping exported(dma_buf.fd(), 256 * 64, 256 * 64);

    ASSERT_EQ(pwrite(fb.file().fd(), "live", 4, 256 * 65), 4);
    EXPECT_EQ(std::memcmp(&dumb.bytes()[256 * 65], "live", 4), 0);
    device.unbind();
    EXPECT_EQ(std::memcmp(&exported.bytes()[256], "live", 4), 0);
}

// A disk writes behind the mapping's back in the same way, after a read with O_DIRECT.
TEST_F(FbBesideKms, FsyncShowsAWriteThatNoPageFaultReported) {
    Fb fb(device);
    fb.draw(Picture(128, 64, white));
    ASSERT_TRUE(glass.shows(Picture(128, 64, white)));
    const Kms kms(device);
    drm_mode_fb_cmd2 shown{.fb_id = framebuffer_on_show(kms)};
    kms.file().ioctl(DRM_IOCTL_MODE_GETFB2, &shown, "GETFB2");
    drm_mode_map_dumb map{.handle = shown.handles[0]};
    kms.file().ioctl(DRM_IOCTL_MODE_MAP_DUMB, &map, "MAP_DUMB");
    const Mapping memory(kms.file().fd(), 512 * 64, map.offset);
    for (const Colour colour : {black, white}) {
        std::ranges::fill(memory.bytes(), colour & 0xFF);
        ASSERT_EQ(fsync(fb.file().fd()), 0);
        EXPECT_TRUE(glass.shows(Picture(128, 64, colour), 2s));
    }
}

// The grabber gets so little of the processor that it stands still, often inside the call, while
// the driver goes. KASAN judges.
TEST_F(FbBesideKms, AGrabberThatOutlastsTheDeviceIsRefused) {
    for (int round = 0; round < 8; ++round) {
        const Kms kms(device);
        const std::uint32_t id = framebuffer_on_show(kms);
        Child grabber([&] {
            const sched_param none{};
            stay_on_the_first_processor();
            sched_setscheduler(0, SCHED_IDLE, &none);
            int error = 0;
            for (drm_mode_fb_cmd shown{.fb_id = id}; error == 0;)
                error = kms.file().try_ioctl(DRM_IOCTL_MODE_GETFB, &shown);
            check(error == ENODEV || error == ENOENT ? 0 : error, "GETFB");
        });
        sleep_for(20ms + round * 1ms);
        {
            const Child hog([] {
                stay_on_the_first_processor();
                spin_until(now() + 300ms);
            });
            device.unbind();
        }
        EXPECT_TRUE(grabber.succeeds());
        ASSERT_EQ(device.rebind(), 0);
    }
}

} // namespace
} // namespace harness
