// SPDX-License-Identifier: GPL-2.0
// A program that stalls in the middle of a call, or of its own end, holds nobody else up.
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <future>

#include "harness/process.hpp"
#include "text_panel.hpp"

namespace harness {
namespace {

class StalledCall : public TextPanel {
protected:
    void SetUp() override {
        if (!SlowPage::is_possible())
            GTEST_SKIP() << "the kernel has no userfaultfd";
    }

    Fb fb{device};
};

TEST_F(StalledCall, ThatOutlastsTheDeviceIsRefused) {
    for (const unsigned long request : {FBIOPAN_DISPLAY, FBIOPUT_VSCREENINFO}) {
        const Fb client(device);
        fb_var_screeninfo mode = client.variable();
        mode.activate = FB_ACTIVATE_FORCE;
        const SlowPage page;
        auto call = std::async(std::launch::async,
                               [&] { return client.file().try_ioctl(request, page.address()); });
        page.await_use();
        device.unbind();
        page.fill(&mode, sizeof(mode));
        EXPECT_EQ(call.get(), ENODEV);
        ASSERT_EQ(device.rebind(), 0);
    }
}

TEST_F(StalledCall, ToWriteDoesNotHoldUpALargerMode) {
    const SlowPage page;
    auto writing = std::async(std::launch::async,
                              [&] { return pwrite(fb.file().fd(), page.address(), 4, 0); });
    page.await_use();
    auto growing = std::async(std::launch::async, [&] { Fb(device).set_mode({32, false, 192}); });
    EXPECT_EQ(growing.wait_for(patience), std::future_status::ready);
    page.fill(&white, sizeof(white));
    EXPECT_EQ(writing.get(), 4);
    EXPECT_TRUE(glass.shows(Picture(128, 64).fill({0, 0, 1, 1}, white)));
}

// The kernel lets go of the module before it asks the module to free the framebuffer.
TEST(StalledExit, IsWaitedForByTheUnload) {
    for (int round = 0; round < 3; ++round) {
        Board board = text_board();
        const Device device = board.device_at(Bus::i2c, 0x3C);
        Child holder([&] {
            Fb fb(device);
            stay_on_the_first_processor();
            fb.draw(Picture(128, 64, white));
            setpriority(PRIO_PROCESS, 0, 19);
            pause();
        });
        ASSERT_TRUE(board.glass().shows(Picture(128, 64, white)));
        use_only(Driver::none);
        holder.kill();
        Child unloader([] {
            stay_on_the_first_processor();
            const Duration end = now() + patience;
            while (syscall(SYS_delete_module, "tinyoled", O_NONBLOCK) != 0)
                check(now() < end ? 0 : errno, "unload");
        });
        EXPECT_TRUE(unloader.succeeds());
    }
}

} // namespace
} // namespace harness
