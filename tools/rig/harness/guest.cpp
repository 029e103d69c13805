// SPDX-License-Identifier: GPL-2.0
#include "guest.hpp"

#include <fcntl.h>
#include <glob.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <stdexcept>
#include <thread>

namespace harness {
namespace {

std::string read_all(int fd, const std::string& what) {
    std::string text;
    char block[16384];
    while (const ssize_t count = read(fd, block, sizeof(block))) {
        if (count < 0)
            check(errno, "read " + what);
        text.append(block, count);
    }
    return text;
}

} // namespace

Duration now() {
    return std::chrono::steady_clock::now().time_since_epoch();
}

void sleep_for(Duration duration) {
    std::this_thread::sleep_for(duration);
}

bool eventually(const std::function<bool()>& condition, Duration timeout) {
    const Duration start = now(), deadline = start + timeout;
    for (;;) {
        // The last look starts after the deadline, so a slow one cannot cause a false failure.
        const bool last_look = now() >= deadline;
        if (condition())
            return true;
        if (last_look)
            return false;
        // Idle time is skipped and each look is emulated, so a long wait looks less often.
        sleep_for(std::min(std::clamp<Duration>((now() - start) / 4, 5ms, 25ms), deadline - now()));
    }
}

void check(int error, const std::string& what) {
    if (error != 0)
        throw std::runtime_error(what + ": " + std::strerror(error));
}

File::File(const std::string& path, int flags) : fd_(open(path.c_str(), flags | O_CLOEXEC, 0644)) {
    if (fd_ < 0)
        check(errno, "open " + path);
}

File::File(int descriptor, const std::string& what) : fd_(descriptor) {
    if (fd_ < 0)
        check(errno, what);
}

File::~File() {
    close(fd_);
}

int File::try_ioctl(unsigned long request, void* argument) const {
    while (::ioctl(fd_, request, argument) < 0) {
        if (errno != EINTR && errno != EAGAIN)
            return errno;
    }
    return 0;
}

void File::ioctl(unsigned long request, void* argument, const char* what) const {
    check(try_ioctl(request, argument), what);
}

Mapping::Mapping(int fd, std::size_t size, std::uint64_t offset) {
    void* memory =
        mmap64(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, static_cast<off64_t>(offset));
    if (memory == MAP_FAILED)
        check(errno, "mmap");
    bytes_ = {static_cast<std::uint8_t*>(memory), size};
}

Mapping::~Mapping() {
    munmap(bytes_.data(), bytes_.size());
}

int from_environment(const char* name, int fallback) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stoi(text) : fallback;
}

bool exists(const std::string& path) {
    return access(path.c_str(), F_OK) == 0;
}

std::vector<std::string> matching(const std::string& pattern) {
    glob_t found{};
    glob(pattern.c_str(), 0, nullptr, &found);
    std::vector<std::string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    return paths;
}

std::string base_name(const std::string& path) {
    return path.substr(path.rfind('/') + 1);
}

std::string read_file(const std::string& path) {
    return read_all(File(path, O_RDONLY).fd(), path);
}

std::string read_line(const std::string& path) {
    const std::string text = read_file(path);
    return text.substr(0, text.find('\n'));
}

int try_write(const std::string& path, const std::string& text) {
    const File file(path, O_WRONLY | O_TRUNC | (exists(path) ? 0 : O_CREAT));
    const ssize_t count = write(file.fd(), text.data(), text.size());
    if (count < 0)
        return errno;
    return static_cast<std::size_t>(count) == text.size() ? 0 : EMSGSIZE;
}

void write_file(const std::string& path, const std::string& text) {
    check(try_write(path, text), "write " + path);
}

Figures::Figures(const std::string& path) {
    std::istringstream lines(read_file(path));
    std::string name;
    for (std::int64_t value = 0; lines >> name >> value;)
        values_[name] = value;
}

std::int64_t Figures::operator[](const std::string& name) const {
    const auto found = values_.find(name);
    if (found == values_.end())
        throw std::runtime_error("no figure called " + name);
    return found->second;
}

Outcome run_program(const std::vector<std::string>& words) {
    std::vector<char*> arguments;
    for (const std::string& word : words)
        arguments.push_back(const_cast<char*>(word.c_str()));
    arguments.push_back(nullptr);

    int ends[2];
    check(pipe2(ends, O_CLOEXEC) < 0 ? errno : 0, "pipe");
    const File output(ends[0], "pipe");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
        posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    check(error, "start " + words[0]);

    std::string text = read_all(output.fd(), words[0]);
    int status = 0;
    check(waitpid(child, &status, 0) < 0 ? errno : 0, "wait for " + words[0]);
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, std::move(text)};
}

Outcome run(const std::string& shell_command) {
    return run_program({"/bin/sh", "-c", shell_command});
}

std::string must_run(const std::string& shell_command) {
    const Outcome outcome = run(shell_command);
    if (outcome.status != 0)
        throw std::runtime_error(shell_command + " failed:\n" + outcome.output);
    return outcome.output;
}

} // namespace harness
