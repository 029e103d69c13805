// SPDX-License-Identifier: GPL-2.0
// Other processes, and ways to hold one up.
#pragma once

#include <sys/types.h>

#include <optional>

#include "guest.hpp"

namespace harness {

// Runs a function in a process of its own, which is killed if it is still there at the end.
class Child {
public:
    explicit Child(const std::function<void()>& body);
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child();

    void kill() const;
    // Whether the function returned, with no exception and no signal.
    [[nodiscard]] bool succeeds();

private:
    pid_t pid_;
};

// A page whose first use waits until fill() is called.
class SlowPage {
public:
    // Not on a kernel without userfaultfd.
    static bool is_possible();
    SlowPage();
    SlowPage(const SlowPage&) = delete;
    SlowPage& operator=(const SlowPage&) = delete;
    ~SlowPage();

    [[nodiscard]] void* address() const { return address_; }
    void await_use() const;
    // The rest of the page is zero.
    void fill(const void* bytes, std::size_t count) const;

private:
    File faults_;
    void* address_;
};

// Keeps the processor busy.
void spin_until(Duration time);

} // namespace harness
