// SPDX-License-Identifier: GPL-2.0
#include "kernel_log.hpp"

#include <fcntl.h>
#include <syslog.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

namespace harness {
namespace {

bool contains(const std::string& text, const std::string& words) {
    return text.find(words) != std::string::npos;
}

} // namespace

KernelLog::KernelLog() : kmsg_("/dev/kmsg", O_RDONLY | O_NONBLOCK) {
    lseek(kmsg_.fd(), 0, SEEK_END);
}

// A record is "priority,sequence,time,flags;text\n", then lines of metadata.
void KernelLog::catch_up() {
    char buffer[8192];
    for (;;) {
        const ssize_t size = read(kmsg_.fd(), buffer, sizeof(buffer));
        if (size < 0 && errno == EPIPE) {
            lines_.push_back({LOG_WARNING, "the log overflowed, and may have lost a warning"});
            continue;
        }
        if (size <= 0)
            return;
        const std::string record(buffer, size);
        const int priority = std::atoi(record.c_str());
        const std::size_t start = record.find(';') + 1;
        if ((priority & LOG_FACMASK) == LOG_KERN)
            lines_.push_back({LOG_PRI(priority), record.substr(start, record.find('\n') - start)});
    }
}

int KernelLog::count(const std::string& words) {
    catch_up();
    return static_cast<int>(std::ranges::count_if(
        lines_, [&](const Line& line) { return contains(line.text, words); }));
}

bool KernelLog::eventually_has(const std::string& words, Duration timeout) {
    return eventually([&] { return count(words) > 0; }, timeout);
}

std::string KernelLog::text() {
    catch_up();
    std::string text;
    for (const Line& line : lines_)
        text += line.text + "\n";
    return text;
}

void KernelLog::expect(const std::string& words) {
    allow(words);
    expected_.push_back(words);
}

void KernelLog::begin_test() {
    lines_.clear();
    expected_.clear();
    // What loading a module says about the module, and not about the test.
    allowed_ = {"taints kernel", "module is from the staging directory", "has no spi_device_id"};
    // QEMU runs the guest's processors in turn, and may leave one inside its timer interrupt.
    allow("hrtimer: interrupt took");
}

std::string KernelLog::end_test() {
    catch_up();
    std::string wrong;
    for (const Line& line : lines_) {
        const auto excuses = [&](const std::string& words) { return contains(line.text, words); };
        if (line.level <= LOG_WARNING && std::ranges::none_of(allowed_, excuses))
            wrong += "kernel: " + line.text + "\n";
    }
    for (const std::string& words : expected_) {
        if (count(words) == 0)
            wrong += "the kernel never logged \"" + words + "\"\n";
    }
    return wrong;
}

KernelLog& kernel_log() {
    static KernelLog log;
    return log;
}

} // namespace harness
