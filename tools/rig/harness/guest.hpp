// SPDX-License-Identifier: GPL-2.0
// Files, commands and time in the guest.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace harness {

using namespace std::chrono_literals;
using Duration = std::chrono::nanoseconds;

// Long enough for any healthy update, on the slowest kernel.
constexpr Duration patience = 10s;

// CLOCK_MONOTONIC, which the virtual panel uses too.
Duration now();
void sleep_for(Duration duration);
// Polls until the condition holds; false if it never does.
bool eventually(const std::function<bool()>& condition, Duration timeout = patience);

// Throws, saying what failed, unless the errno value is 0.
void check(int error, const std::string& what);

class File {
public:
    File(const std::string& path, int flags);
    // Takes over what a call returned, and throws if that was a failure.
    File(int descriptor, const std::string& what);
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File();

    [[nodiscard]] int fd() const { return fd_; }
    // 0 or an errno value.
    [[nodiscard]] int try_ioctl(unsigned long request, void* argument) const;
    void ioctl(unsigned long request, void* argument, const char* what) const;

private:
    int fd_;
};

class Mapping {
public:
    Mapping(int fd, std::size_t size, std::uint64_t offset = 0);
    Mapping(const Mapping&) = delete;
    Mapping& operator=(const Mapping&) = delete;
    ~Mapping();

    [[nodiscard]] std::span<std::uint8_t> bytes() const { return bytes_; }

private:
    std::span<std::uint8_t> bytes_;
};

int from_environment(const char* name, int fallback);

bool exists(const std::string& path);
// The paths that match a shell pattern, sorted.
std::vector<std::string> matching(const std::string& pattern);
std::string base_name(const std::string& path);
std::string read_file(const std::string& path);
// Without the final newline.
std::string read_line(const std::string& path);
// In one write(). Gives 0 or an errno value.
[[nodiscard]] int try_write(const std::string& path, const std::string& text);
void write_file(const std::string& path, const std::string& text);

// A file of "name number" lines. Asking for a name that it lacks throws.
class Figures {
public:
    explicit Figures(const std::string& path);
    [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
    std::int64_t operator[](const std::string& name) const;

private:
    std::map<std::string, std::int64_t> values_;
};

struct Outcome {
    int status;
    std::string output; // standard output and standard error
};
// With no shell, whose start costs an emulated guest as much as a small program's.
Outcome run_program(const std::vector<std::string>& words);
Outcome run(const std::string& shell_command);
// Gives the output, and throws if the command fails.
std::string must_run(const std::string& shell_command);

} // namespace harness
