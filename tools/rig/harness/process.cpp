// SPDX-License-Identifier: GPL-2.0
#include "process.hpp"

#include <fcntl.h>
#include <linux/userfaultfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace harness {

Child::Child(const std::function<void()>& body) : pid_(fork()) {
    if (pid_ < 0)
        check(errno, "fork");
    if (pid_ != 0)
        return;
    try {
        body();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "in a child: %s\n", error.what());
        _exit(1);
    }
    _exit(0);
}

Child::~Child() {
    kill();
    static_cast<void>(succeeds());
}

void Child::kill() const {
    if (pid_ > 0)
        ::kill(pid_, SIGKILL);
}

bool Child::succeeds() {
    int status = -1;
    if (pid_ > 0)
        waitpid(std::exchange(pid_, 0), &status, 0);
    return status == 0;
}

bool SlowPage::is_possible() {
    return exists("/proc/sys/vm/unprivileged_userfaultfd");
}

SlowPage::SlowPage()
    : faults_(static_cast<int>(syscall(SYS_userfaultfd, O_CLOEXEC)), "userfaultfd"),
      address_(mmap(nullptr, getpagesize(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1,
                    0)) {
    uffdio_api api{.api = UFFD_API};
    faults_.ioctl(UFFDIO_API, &api, "UFFDIO_API");
    uffdio_register page{{reinterpret_cast<std::uintptr_t>(address_), unsigned(getpagesize())},
                         UFFDIO_REGISTER_MODE_MISSING};
    faults_.ioctl(UFFDIO_REGISTER, &page, "UFFDIO_REGISTER");
}

SlowPage::~SlowPage() {
    munmap(address_, getpagesize());
}

void SlowPage::await_use() const {
    uffd_msg fault{};
    if (read(faults_.fd(), &fault, sizeof(fault)) < 0)
        check(errno, "wait for the page fault");
}

void SlowPage::fill(const void* bytes, std::size_t count) const {
    std::vector<char> page(getpagesize());
    std::memcpy(page.data(), bytes, count);
    uffdio_copy copy{reinterpret_cast<std::uintptr_t>(address_),
                     reinterpret_cast<std::uintptr_t>(page.data()), page.size()};
    faults_.ioctl(UFFDIO_COPY, &copy, "UFFDIO_COPY");
}

void spin_until(Duration time) {
    while (now() < time)
        for (int turn = 0; turn < 2000; ++turn)
            asm volatile("");
}

} // namespace harness
