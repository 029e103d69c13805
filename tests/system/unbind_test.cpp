// SPDX-License-Identifier: GPL-2.0
// The driver goes away under clients that are busy with it, and comes back.
#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <thread>

#include "lit_panel.hpp"

namespace harness {
namespace {

// Repeats a step in a thread. Like a careless program, it carries on after an error.
class BusyClient {
public:
    explicit BusyClient(const std::function<void(int)>& step)
        : thread_([this, step](const std::stop_token& stop) {
              for (; !stop.stop_requested(); ++steps_) {
                  try {
                      step(steps_);
                  } catch (const std::runtime_error&) {
                      ++errors_;
                  }
                  sleep_for(7ms);
              }
          }) {}

    [[nodiscard]] bool keeps_going() const {
        const int start = steps_;
        return eventually([&] { return steps_ >= start + 3; }, 2s);
    }
    [[nodiscard]] int errors() const { return errors_; }

private:
    std::atomic<int> steps_ = 0;
    std::atomic<int> errors_ = 0;
    std::jthread thread_;
};

class DriverLeaves : public OnEachBus {
protected:
    // The clients keep their files and mappings of the old device while the new one is tried.
    void leave_and_return(const std::vector<const BusyClient*>& clients) {
        for (const BusyClient* client : clients) {
            ASSERT_TRUE(client->keeps_going());
            EXPECT_EQ(client->errors(), 0);
        }
        ASSERT_TRUE(eventually([&] { return glass.registers()["lit"] == 1; }));

        if (by_rmmod)
            must_run("rmmod " + module);
        else
            device.unbind();
        EXPECT_TRUE(glass.goes_dark(0s));
        glass.reset_counters();
        for (const BusyClient* client : clients)
            EXPECT_TRUE(client->keeps_going());
        EXPECT_EQ(glass.counters()["messages"], 0);

        if (by_rmmod)
            must_run("modprobe " + module);
        else
            ASSERT_EQ(device.rebind(), 0);
        expect_working();
    }

    void expect_working() {
        const Picture picture = Picture::noise(128, 64, 3);
        const Kms kms(device);
        const Buffer buffer(kms, picture);
        ASSERT_EQ(kms.set_mode(buffer), 0);
        EXPECT_TRUE(glass.shows(picture));
    }

    Board board{{.bus = GetParam(), .pins = reset_pin | vdd_supply}, {.console = true}};
    Device& device = board.device();
    Glass& glass = board.glass();
    const std::string module = GetParam() == Bus::i2c ? "tinyoled_i2c" : "tinyoled_spi";
    const Picture frames[2] = {Picture::noise(128, 64, 1), Picture::noise(128, 64, 2)};
    bool by_rmmod = false;
};

TEST_P(DriverLeaves, WhileClientsWriteMapAndPrint) {
    for (const bool rmmod : {false, true}) {
        by_rmmod = rmmod;
        Fb fb(device);
        const File terminal("/dev/tty1", O_WRONLY | O_NOCTTY);
        const std::string brightness = device.backlight() + "/brightness";
        const BusyClient writer([&](int step) { fb.write(frames[step % 2], {0, 9, 128, 1}); });
        const BusyClient mapper([&](int step) { fb.draw(frames[step % 2], {8, 20, 8, 40}); });
        const BusyClient printer([&](int) {
            if (write(terminal.fd(), "text\n", 5) < 0)
                check(errno, "print");
        });
        const BusyClient dimmer(
            [&](int step) { check(try_write(brightness, std::to_string(step % 200)), "dim"); });
        leave_and_return({&writer, &mapper, &printer, &dimmer});
    }
}

TEST_P(DriverLeaves, WhileAClientFlips) {
    for (const bool rmmod : {false, true}) {
        by_rmmod = rmmod;
        const Kms kms(device);
        Buffer buffers[2] = {{kms, frames[0]}, {kms, frames[1], {.imported = true}}};
        ASSERT_EQ(kms.set_mode(buffers[1]), 0);
        // A flip that was accepted owes its event, or this client would be stuck for 10 s.
        const BusyClient flipper([&](int step) {
            buffers[step % 2].draw(frames[step / 2 % 2], {0, 0, 8, 64});
            check(kms.page_flip(buffers[step % 2]), "flip");
            kms.wait_for_flip();
        });
        leave_and_return({&flipper});
        EXPECT_EQ(kms.commit(buffers[0]), ENODEV);
    }
}

TEST_P(DriverLeaves, TheCoreModuleOnlyOnceItsLastFileIsClosed) {
    {
        const Fb fb(device);
        use_only(Driver::none);
        EXPECT_TRUE(glass.goes_dark(0s));
        EXPECT_NE(run("rmmod tinyoled").status, 0);
    }
    must_run("rmmod tinyoled");
    use_only(Driver::tinyoled);
    expect_working();
}

INSTANTIATE_TEST_SUITE_P(, DriverLeaves, testing::Values(Bus::i2c, Bus::spi), name_of_bus);

} // namespace
} // namespace harness
