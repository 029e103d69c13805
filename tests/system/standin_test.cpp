// SPDX-License-Identifier: GPL-2.0
// The stand-in bus, as a program finds it through i2c-dev.
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <thread>

#include "../unit/chip_traffic.hpp"
#include "lit_panel.hpp"

namespace harness {
namespace {

using traffic::Bytes;
using traffic::message;
using traffic::Messages;

constexpr int sensor = 0x48;

// The calls give 0 or an errno value.
class I2cFile {
public:
    explicit I2cFile(const std::string& adapter) : file_("/dev/" + base_name(adapter), O_RDWR) {}

    [[nodiscard]] int write(int address, const Bytes& bytes) const {
        if (::ioctl(file_.fd(), I2C_SLAVE, address) < 0)
            return errno;
        return ::write(file_.fd(), bytes.data(), bytes.size()) < 0 ? errno : 0;
    }

    [[nodiscard]] int smbus(int address, int direction, int command, int size,
                            i2c_smbus_data* data = nullptr) const {
        i2c_smbus_ioctl_data call = {__u8(direction), __u8(command), __u32(size), data};
        return ::ioctl(file_.fd(), I2C_SLAVE, address) < 0 ? errno
                                                           : file_.try_ioctl(I2C_SMBUS, &call);
    }

    [[nodiscard]] int transfer(std::vector<i2c_msg> messages) const {
        i2c_rdwr_ioctl_data call = {messages.data(), __u32(messages.size())};
        return file_.try_ioctl(I2C_RDWR, &call);
    }

    // By write(), SMBus and I2C_RDWR in turn.
    void send(int address, const Messages& messages) {
        for (Bytes bytes : messages) {
            const int way = sent_++ % 3;
            i2c_smbus_data block = {};
            if (way == 0 && bytes.size() <= I2C_SMBUS_BLOCK_MAX + 1) {
                block.block[0] = bytes.size() - 1;
                std::copy(bytes.begin() + 1, bytes.end(), block.block + 1);
                check(smbus(address, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_I2C_BLOCK_DATA, &block),
                      "I2C_SMBUS");
            } else if (way == 1) {
                check(transfer({{__u16(address), 0, __u16(bytes.size()), bytes.data()}}), "RDWR");
            } else {
                check(write(address, bytes), "write");
            }
        }
    }

private:
    File file_;
    int sent_ = 0;
};

Messages drawing(const Picture& picture) {
    Bytes pages;
    for (int page = 0; page < 8; ++page)
        std::ranges::copy(traffic::page_of(picture, page), std::back_inserter(pages));
    return {{0x00, 0xA8, 63, 0x20, 0, 0x21, 0, 127, 0x22, 0, 7, 0xA1, 0xC8, 0x8D, 0x14, 0xAF},
            message(0x40, pages)};
}

std::string fitted(const std::string& glass, const std::string& address) {
    return "glass=" + glass + ":i2c-address=" + address;
}

std::string bound(const std::string& glass = "ssd1306-128x64", const std::string& address = "0x3c",
                  const std::string& more = "") {
    return fitted(glass, address) + "/device=" + glass + ":reg=" + address + more;
}

Device panel_of(const Board& board, int index = 0) {
    return board.device_at(Bus::i2c, 0x3c + index);
}

// Its directory in sysfs, or "" unless the panel is bound.
std::string standin_of(const Device& device) {
    std::error_code absent;
    return std::filesystem::canonical(device.sysfs() + "/standin", absent);
}

class StandIn : public testing::Test {
protected:
    void SetUp() override { must_run("modprobe -a i2c-dev tinyoled-standin"); }
    void TearDown() override { must_run("rmmod tinyoled-standin"); }

    const Picture picture = Picture::noise(128, 64, 23);
};

TEST_F(StandIn, RandomTrafficGivesThePictureOfTheBareBus) {
    for (const std::string glass : {"ssd1305-128x32", "ssd1306-128x64", "ssd1309-128x64",
                                    "ssd1315-128x64", "sh1106-128x64", "sh1107-64x128"}) {
        Board board =
            Board::from_text(bound(glass, "0x3c", ":rotation=90") + "/" + fitted(glass, "0x3d"));
        board.glass(1).allow_violation("");
        I2cFile standin(standin_of(panel_of(board))), bare(board.i2c_adapter());
        traffic::Program program(glass, 23);
        const auto send = [&](const Messages& messages) {
            standin.send(0x3c, messages);
            bare.send(0x3d, messages);
        };
        send(program.start());
        for (int round = 0; round < 6; ++round) {
            for (int step = 0; step < 12; ++step)
                send(program.next());
            if (round % 2)
                send(traffic::Program::light());
            ASSERT_TRUE(board.glass(0).shows(board.glass(1).picture())) << glass << " " << round;
        }
    }
}

TEST_F(StandIn, DrawsAtEveryDepthAndOverAnotherPicture) {
    Board board = Board::from_text(bound());
    I2cFile bus(standin_of(panel_of(board)));
    Fb fb(panel_of(board));
    for (const FbMode& mode : {FbMode{1}, {8}, {8, true}, {16}, {24}, {32}}) {
        fb.set_mode(mode);
        fb.write(Picture(128, 64));
        ASSERT_TRUE(board.glass().shows(Picture(128, 64)));
        bus.send(0x3c, drawing(picture));
        ASSERT_TRUE(board.glass().shows(picture)) << mode.depth;
    }
}

TEST_F(StandIn, ContrastAndOffReachTheChipAndTheNextPictureShows) {
    Board board = Board::from_text(bound());
    I2cFile bus(standin_of(panel_of(board)));
    bus.send(0x3c, drawing(picture));
    bus.send(0x3c, {{0x00, 0x81}, {0x00, 99}});
    EXPECT_TRUE(eventually([&] { return board.glass().registers()["contrast"] == 99; }));
    for (int round = 0; round < 2; ++round) {
        bus.send(0x3c, {{0x00, 0xAF}});
        EXPECT_TRUE(board.glass().shows(picture));
        bus.send(0x3c, {{0x00, 0xAE}});
        EXPECT_TRUE(board.glass().goes_dark());
    }
    EXPECT_TRUE(shows_noise(panel_of(board), board.glass()));
}

TEST_F(StandIn, AProgramsContrastIsNeverTheOwners) {
    Board board = Board::from_text(bound());
    const Device device = panel_of(board);
    I2cFile bus(standin_of(device));
    const auto reaches = [&](int level) {
        return eventually([&] { return board.glass().registers()["contrast"] == level; });
    };
    set_brightness(device, 20);
    bus.send(0x3c, {{0x00, 0xAE, 0xA8, 63}, {0x00, 0x81, 0xCF}});
    bus.send(0x3c, drawing(picture));
    ASSERT_TRUE(board.glass().shows(picture));
    EXPECT_EQ(board.glass().registers()["contrast"], 20);
    bus.send(0x3c, {{0x00, 0x81, 99}});
    EXPECT_TRUE(reaches(99));
    EXPECT_EQ(read_line(device.backlight() + "/actual_brightness"), "20");
    ASSERT_TRUE(shows_noise(device, board.glass()));
    EXPECT_TRUE(reaches(20));
    bus.send(0x3c, {drawing(picture)[1]});
    EXPECT_TRUE(reaches(99));
}

TEST_F(StandIn, AScrollMovesUntilAnotherProgramDraws) {
    Board board = Board::from_text(bound());
    Fb fb(panel_of(board));
    const DriverParameter no_refresh("refresh_interval", 0);
    I2cFile bus(standin_of(panel_of(board)));
    bus.send(0x3c, drawing(picture));
    bus.send(0x3c, {{0x00, 0x26, 0, 0, 6, 7, 0x00, 0xFF, 0x2F}});
    EXPECT_TRUE(eventually([&] {
        const Picture seen = board.glass().picture();
        for (int steps = 2; steps < 128; ++steps) {
            if (seen == picture.rolled(steps, 0))
                return true;
        }
        return false;
    }));
    EXPECT_EQ(traffic_of(board.glass(), [] { sleep_for(600ms); })["clocks"], 0);
    fb.write(picture.inverted());
    EXPECT_TRUE(board.glass().shows(picture.inverted()));
    sleep_for(600ms);
    EXPECT_EQ(board.glass().picture(), picture.inverted());
}

TEST_F(StandIn, UnderAMasterItWakesNothingAndItsContrastWaits) {
    Board board = Board::from_text(bound());
    const Device device = panel_of(board);
    I2cFile bus(standin_of(device));
    {
        const Kms kms(device);
        const Buffer buffer(kms, picture.inverted());
        ASSERT_EQ(kms.commit(buffer), 0);
        set_attribute(device, "sleep", "1");
        bus.send(0x3c, drawing(picture));
        bus.send(0x3c, {{0x00, 0x81, 99}});
        sleep_for(300ms);
        EXPECT_EQ(board.glass().registers()["lit"], 0);
    }
    EXPECT_TRUE(board.glass().shows(picture));
    EXPECT_TRUE(eventually([&] { return board.glass().registers()["contrast"] == 99; }));
}

TEST_F(StandIn, AnSsd1306ProgramDrawsOnAnSh1106) {
    Board board = Board::from_text(bound("sh1106-128x64"));
    const std::string chip = standin_of(panel_of(board)) + "/chip";
    I2cFile bus(standin_of(panel_of(board)));
    EXPECT_EQ(read_line(chip), "auto");
    bus.send(0x3c, drawing(picture));
    EXPECT_TRUE(board.glass().shows(picture));

    // Pages from column 0 give nothing away.
    write_file(chip, "SSD1306\n");
    kernel_log().allow("standin/chip is");
    for (const char* wrong : {"ssd1327", "ssd1307", "ssd1306 ssd1306 ssd1306", "\n"})
        EXPECT_ANY_THROW(write_file(chip, wrong)) << wrong;
    EXPECT_EQ(read_line(chip), "ssd1306");
    bus.send(0x3c, {{0x00, 0xA8, 63, 0xA1, 0xC8, 0xAF}});
    for (unsigned char page = 0; page < 8; ++page) {
        bus.send(0x3c, {{0x00, static_cast<unsigned char>(0xB0 + page), 0x00, 0x10},
                        message(0x40, traffic::page_of(picture.inverted(), page))});
    }
    EXPECT_TRUE(board.glass().shows(picture.inverted()));
}

TEST_F(StandIn, ATransactionIsWhole) {
    Board board = Board::from_text(bound());
    const std::string adapter = standin_of(panel_of(board));
    I2cFile(adapter).send(0x3c, drawing(picture.inverted()));
    // Each takes every other page. One asks a sensor between its window and its data.
    const auto draw = [&](unsigned char first) {
        const I2cFile bus(adapter);
        for (unsigned char page = first; page < 8; page += 2) {
            Bytes window = {0x00, 0x21, 0, 127, 0x22, page, page}, reading(40), nop = {0x00, 0xE3};
            Bytes data = message(0x40, traffic::page_of(picture, page));
            nop.resize(100, 0xE3);
            const i2c_msg between = first ? i2c_msg{sensor, I2C_M_RD, 40, reading.data()}
                                          : i2c_msg{0x3c, 0, 100, nop.data()};
            EXPECT_EQ(
                bus.transfer({{0x3c, 0, 7, window.data()}, between, {0x3c, 0, 129, data.data()}}),
                0);
        }
    };
    std::jthread other(draw, 1);
    draw(0);
    other.join();
    EXPECT_TRUE(board.glass().shows(picture));
}

TEST_F(StandIn, ASensorDoesNotWaitForAPicture) {
    Board board = Board::from_text(bound());
    const std::string adapter = standin_of(panel_of(board));
    std::atomic<bool> drawn = false;
    const std::jthread program([&] {
        // Seven seconds on the wire, to a chip whose display is off
        Bytes data(8000, 0x40);
        EXPECT_EQ(I2cFile(adapter).transfer(std::vector(40, i2c_msg{0x3c, 0, 8000, data.data()})),
                  0);
        drawn = true;
    });
    sleep_for(1s);
    EXPECT_EQ(I2cFile(adapter).write(sensor, {0}), 0);
    EXPECT_FALSE(drawn);
}

TEST_F(StandIn, AnswersScansAndReadsWithoutDrawing) {
    Board board = Board::from_text(bound("sh1106-128x64"));
    ASSERT_TRUE(shows_noise(panel_of(board), board.glass()));
    I2cFile bus(standin_of(panel_of(board)));
    const Picture before = board.glass().picture();
    std::vector<int> found;
    for (int address = 0x08; address < 0x78; ++address) {
        if (bus.smbus(address, I2C_SMBUS_WRITE, 0, I2C_SMBUS_QUICK) == 0)
            found.push_back(address);
    }
    EXPECT_EQ(found, (std::vector{0x3c, sensor}));

    i2c_smbus_data status = {};
    EXPECT_EQ(bus.smbus(0x3c, I2C_SMBUS_READ, 0x00, I2C_SMBUS_BYTE_DATA, &status), 0);
    EXPECT_EQ(status.byte, 0x48);
    bus.send(0x3c, {{0x00, 0xB1, 0x05, 0x10}, {0x40, 0xA5, 0x5A}, {0x00, 0x05, 0x10}});
    Bytes data = {0x40}, answer(3), reading = {0xFF};
    EXPECT_EQ(bus.transfer({{0x3c, 0, 1, data.data()},
                            {sensor, I2C_M_RD, 1, reading.data()},
                            {0x3c, I2C_M_RD, 3, answer.data()}}),
              0);
    EXPECT_EQ(Bytes(answer.begin() + 1, answer.end()), (Bytes{0xA5, 0x5A}));
    EXPECT_EQ(reading[0], 0);
    sleep_for(200ms);
    EXPECT_EQ(board.glass().picture(), before);
}

TEST_F(StandIn, ReachesASensorOnABusThatSpeaksOnlySmbus) {
    Board board = Board::from_text("i2c-smbus-block/" + bound());
    I2cFile bus(standin_of(panel_of(board)));
    i2c_smbus_data reading = {.byte = 0xFF};
    EXPECT_EQ(bus.smbus(sensor, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE_DATA, &reading), 0);
    EXPECT_EQ(reading.byte, 0);
    EXPECT_EQ(bus.smbus(0x49, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE_DATA, &reading), ENXIO);
    bus.send(0x3c, drawing(picture));
    EXPECT_TRUE(board.glass().shows(picture));
}

TEST_F(StandIn, LeavesAloneAnAddressThatADriverHolds) {
    Board board = Board::from_text(bound() + "/" + bound("ssd1327-128x128", "0x3d"));
    EXPECT_EQ(standin_of(panel_of(board, 1)), "");
    write_file(board.i2c_adapter() + "/new_device", "dummy 0x48");
    const I2cFile bus(standin_of(panel_of(board)));
    Bytes off = {0x00, 0xAE};
    for (const __u16 held : {0x3d, sensor}) {
        EXPECT_EQ(bus.write(held, off), EBUSY);
        EXPECT_EQ(bus.smbus(held, I2C_SMBUS_WRITE, 0, I2C_SMBUS_BYTE), EBUSY);
        EXPECT_EQ(bus.transfer({{__u16(held | 0x80), 0, 2, off.data()}}), EINVAL);
    }
    write_file(board.i2c_adapter() + "/delete_device", "0x48");
    EXPECT_EQ(bus.write(sensor, off), 0);
}

TEST_F(StandIn, ServesEachPanelOfItsBus) {
    Board board = Board::from_text(bound() + "/" + bound("ssd1306-128x64", "0x3d"));
    I2cFile bus(standin_of(panel_of(board)));
    bus.send(0x3c, drawing(picture));
    bus.send(0x3d, drawing(picture.inverted()));
    EXPECT_TRUE(board.glass(0).shows(picture));
    EXPECT_TRUE(board.glass(1).shows(picture.inverted()));
    for (const int index : {0, 1})
        EXPECT_GE(std::stoi(base_name(standin_of(panel_of(board, index))).substr(4)), 1000);
}

TEST_F(StandIn, StandsInForAPanelOnSpi) {
    if (!can_apply_overlays())
        GTEST_SKIP() << "this kernel has no CONFIG_OF_OVERLAY";
    Board board({.bus = Bus::spi});
    I2cFile bus(standin_of(board.device()));
    bus.send(0x3c, drawing(picture));
    EXPECT_TRUE(board.glass().shows(picture));
    EXPECT_EQ(bus.write(sensor, {0}), ENXIO);
}

TEST_F(StandIn, AWriteTakesItsWireTimeAndAnUnchangedPictureIsNotSent) {
    Board board = Board::from_text(bound());
    I2cFile bus(standin_of(panel_of(board)));
    bus.send(0x3c, drawing(picture));
    ASSERT_TRUE(board.glass().shows(picture));
    const DriverParameter no_refresh("refresh_interval", 0);
    const Figures traffic = traffic_of(board.glass(), [&] {
        const Duration began = now();
        bus.send(0x3c, Messages(4, drawing(picture)[1]));
        EXPECT_GE(now() - began, 4 * 1026 * 9 * 2500ns);
    });
    EXPECT_EQ(traffic["clocks"], 0);
}

TEST_F(StandIn, RepairsAChipThatTheProgramHasReset) {
    Board board = Board::from_text(bound());
    const DriverParameter no_refresh("refresh_interval", 0);
    ASSERT_TRUE(shows_noise(panel_of(board), board.glass()));
    board.glass().settle();
    board.glass().control("brown-out");
    I2cFile(standin_of(panel_of(board))).send(0x3c, drawing(picture));
    EXPECT_TRUE(board.glass().shows(picture));
}

TEST_F(StandIn, FollowsAChangeOfChip) {
    Board board = Board::from_text(bound());
    board.glass().allow_violation("");
    const I2cFile bus(standin_of(panel_of(board)));
    set_attribute(panel_of(board), "chip", "sh1106");
    i2c_smbus_data status = {};
    EXPECT_TRUE(eventually([&] {
        return !bus.smbus(0x3c, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE_DATA, &status) &&
               status.byte == 0x48;
    }));
}

TEST_F(StandIn, AProgramOutlivesAnUnbindAndKeepsTheModuleLoaded) {
    Board board = Board::from_text(bound());
    Device device = panel_of(board);
    I2cFile bus(standin_of(device));
    bus.send(0x3c, drawing(picture));
    ASSERT_TRUE(board.glass().shows(picture));
    device.unbind();
    EXPECT_EQ(bus.write(0x3c, {0x00, 0xE3}), ENODEV);
    EXPECT_EQ(bus.write(sensor, {0}), 0);
    EXPECT_NE(run("rmmod tinyoled-standin").status, 0);
    ASSERT_EQ(device.rebind(), 0);
    EXPECT_TRUE(board.glass().shows(picture));
}

TEST_F(StandIn, TheChipOutlivesAnUnbindWithNoFileOpen) {
    Board board = Board::from_text(bound());
    Device device = panel_of(board);
    const std::string adapter = standin_of(device);
    I2cFile(adapter).send(0x3c, drawing(picture));
    ASSERT_TRUE(board.glass().shows(picture));
    device.unbind();
    EXPECT_FALSE(std::filesystem::exists(adapter + "/panel"));
    EXPECT_EQ(standin_of(device), "");
    ASSERT_EQ(device.rebind(), 0);
    EXPECT_EQ(standin_of(device), adapter);
    EXPECT_TRUE(std::filesystem::exists(adapter + "/panel"));
    I2cFile(adapter).send(0x3c, {drawing(picture.inverted())[1]});
    EXPECT_TRUE(board.glass().shows(picture.inverted()));
}

TEST_F(StandIn, ASetUpWhileThePanelIsOffLeavesTheRealChipAlone) {
    Board board = Board::from_text(bound());
    const DriverParameter no_refresh("refresh_interval", 0);
    I2cFile bus(standin_of(panel_of(board)));
    write_file(panel_of(board).backlight() + "/bl_power", "4");
    EXPECT_EQ(traffic_of(board.glass(), [&] { bus.send(0x3c, drawing(picture)); })["clocks"], 0);
}

TEST_F(StandIn, AnyBytesWhileTheBoardComesAndGoes) {
    std::optional<I2cFile> bus;
    std::atomic<int> taken = 0;
    std::jthread program;
    for (int round = 0; round < 4; ++round) {
        Board board = Board::from_text(bound());
        if (!bus) {
            bus.emplace(standin_of(panel_of(board)));
            program = std::jthread([&](const std::stop_token& stop) {
                std::mt19937 random(23);
                while (!stop.stop_requested()) {
                    Bytes bytes(random() % 64);
                    std::ranges::generate(bytes, std::ref(random));
                    if (bus->write(random() % 4 ? 0x3c : sensor, bytes) == 0)
                        ++taken;
                    else
                        sleep_for(1ms);
                }
            });
        }
        const int before = taken;
        EXPECT_TRUE(eventually([&] { return taken > before + 200; }));
    }
    EXPECT_EQ(kernel_log().count("stand-in"), 0);
}

TEST_F(StandIn, LoadsAndUnloadsUnderAScroll) {
    Board board = Board::from_text(bound());
    for (int round = 0; round < 3; ++round) {
        I2cFile(standin_of(panel_of(board)))
            .send(0x3c, {{0x00, 0xAF, 0x27, 0, 0, 7, 7, 0, 255, 0x2F}});
        must_run("rmmod tinyoled-standin");
        EXPECT_EQ(standin_of(panel_of(board)), "");
        EXPECT_TRUE(shows_noise(panel_of(board), board.glass()));
        must_run("modprobe tinyoled-standin");
    }
}

} // namespace
} // namespace harness
