// SPDX-License-Identifier: GPL-2.0-only
// The C callbacks, as the rest of the core likes to call them.
#pragma once

#include "port.h"
#include "text.hpp"

// There is no <new> in a kernel.
struct Place {
    void* memory;
};

inline void* operator new(decltype(sizeof(0)), Place place) {
    return place.memory;
}

namespace tinyoled {

// Not inlined, so that a caller with many messages keeps a small stack frame. Static, since the
// kernel's build would keep each file's copy anyway, but without its name.
template <class... Parts>
[[gnu::noinline]] static void log_line(const tinyoled_port& port, tinyoled_level level,
                                       Parts... parts) {
    Text line;
    port.log(port.context, level, (line << ... << parts).c_str());
}

struct Port : tinyoled_port {
    u64 now() const { return now_ms(context); }
    void wait_ms(u32 ms) const { sleep(context, ms * 1000); }

    template <class... Parts>
    [[gnu::always_inline]] void say(tinyoled_level level, Parts... parts) const {
        log_line(*this, level, parts...);
    }
};

// A panel's buffers: taken before it is lit, and given back together.
class Memory {
public:
    template <class T>
    T* take(const Port& port, u32 count) {
        void* block =
            count_ < count_of(blocks_) ? port.allocate(port.context, count * sizeof(T)) : nullptr;
        if (block)
            blocks_[count_++] = block;
        else
            exhausted_ = true;
        return static_cast<T*>(block);
    }

    template <class T, class... Arguments>
    T* make(const Port& port, Arguments&... arguments) {
        void* block = take<T>(port, 1);
        return block ? new (Place{block}) T(arguments...) : nullptr;
    }

    bool exhausted() const { return exhausted_; }

    void release(const Port& port) {
        while (count_)
            port.release(port.context, blocks_[--count_]);
    }

private:
    // As many as a grey panel with two chips takes
    void* blocks_[14] = {};
    u32 count_ = 0;
    bool exhausted_ = false;
};

} // namespace tinyoled
