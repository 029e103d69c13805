// SPDX-License-Identifier: GPL-2.0
// A program with its own SSD1306 driver, which sends whole frames as fast as its bus takes them.
// Usage: chip-player BUS FRAMES BYTES-A-MESSAGE|scroll|blink GLASS-DIRECTORY
// Prints the nanoseconds that all frames after the first took, by the clock and of the processor.
// With `scroll` or `blink` it has the chip do that to the first frame for ten seconds instead.
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

namespace {

constexpr int frame_bytes = 1024;
constexpr useconds_t settling_us = 200'000;

long long read_clock(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return time.tv_sec * 1'000'000'000LL + time.tv_nsec;
}

// Of every other task. Here those are the kernel's threads, and shells that wait.
long long processor_time_of_others() {
    long long total = 0;
    for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
        const pid_t pid = std::atoi(entry.path().filename().c_str());
        if (clockid_t clock = 0; pid && pid != getpid() && clock_getcpuclockid(pid, &clock) == 0)
            total += read_clock(clock);
    }
    return total;
}

void send(int bus, const std::string& message) {
    if (write(bus, message.data(), message.size()) != std::ssize(message))
        throw std::system_error(errno, std::generic_category(), "write");
}

void show(int bus, const std::string& frame, int chunk) {
    send(bus, {0x00, 0x21, 0, 127, 0x22, 0, 7});
    for (int at = 0; at < frame_bytes; at += chunk)
        send(bus, '\x40' + frame.substr(at, chunk));
}

void play_effect(int bus, bool scrolls) {
    if (scrolls)
        send(bus, {"\x00\x26\x00\x00\x00\x07\x00\xFF\x2F", 9});
    for (int quarter = 0; quarter < 40; quarter++) {
        if (!scrolls)
            send(bus, {0x00, char(0xAE + quarter % 2)});
        usleep(250'000);
    }
}

} // namespace

int main(int count, char** arguments) {
    if (count != 5)
        return 2;
    const std::string way = arguments[3];
    const bool is_effect = way == "scroll" || way == "blink";
    const int bus = open(arguments[1], O_RDWR), chunk = is_effect ? frame_bytes : std::stoi(way);
    if (bus < 0 || ioctl(bus, I2C_SLAVE, 0x3C) < 0)
        throw std::system_error(errno, std::generic_category(), arguments[1]);
    std::ifstream file(arguments[2], std::ios::binary);
    std::vector<std::string> frames;
    for (std::string frame(frame_bytes, 0); file.read(frame.data(), frame_bytes);)
        frames.push_back(frame);

    send(bus, {"\x00\x2E\x20\x00\xA1\xC8\x8D\x14\xAF", 9});
    show(bus, frames.at(0), chunk);
    usleep(settling_us);
    std::ofstream(std::string(arguments[4]) + "/control") << "reset-counters";
    if (is_effect) {
        play_effect(bus, way == "scroll");
        return 0;
    }

    const long long others = processor_time_of_others();
    const long long began = read_clock(CLOCK_MONOTONIC), used = read_clock(CLOCK_THREAD_CPUTIME_ID);
    for (size_t index = 1; index < frames.size(); index++)
        show(bus, frames[index], chunk);
    const long long own = read_clock(CLOCK_THREAD_CPUTIME_ID) - used;
    std::cout << "elapsed_ns " << read_clock(CLOCK_MONOTONIC) - began << "\n";
    usleep(settling_us);
    std::cout << "processor_ns " << own + processor_time_of_others() - others << "\n";
}
